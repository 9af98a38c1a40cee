"""The first points of an orbit, one step at a time, with no reduction of its matrix."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from sage.libs.pari import pari

from ..runtime.clock import check_time
from .exact import ZERO, Gen

_POSITIONS = pari("v -> select(x -> x != 0, v, 1)")
_SPARSE = 16  # a matrix with at most one entry in so many is multiplied entry by entry
_MOST_WORK = 2**32  # entries times bytes; then the reduction is likely the quicker way


def non_zero_entries(matrix: Gen) -> list[list[tuple[int, Gen]]]:
    """For each column, pairs of a row and its entry."""
    return [[(i - 1, column[i - 1]) for i in _POSITIONS(column).python_list_small()] for column in matrix]


def first_points(matrix: Gen, start: Gen) -> Iterator[Gen]:
    """x, A x, A^2 x, ..., for as long as that is cheap."""
    size, columns = len(start), non_zero_entries(matrix)
    entries, point, work = sum(map(len, columns)), start, 0
    is_sparse = entries * _SPARSE < size * size
    while (work := work + (entries * _SPARSE if is_sparse else size * size) * point.sizebyte() // size) < _MOST_WORK:
        check_time()
        yield point
        point = _sparse_product(columns, point) if is_sparse else matrix * point


def multiplication_by(matrix: Gen) -> Callable[[Gen], Gen]:
    """The map from a column to the matrix times it, which skips the zeros of a large sparse matrix."""
    size = len(matrix)
    if size > _SPARSE**2 // 2 and sum(map(len, columns := non_zero_entries(matrix))) * _SPARSE < size * size:
        return partial(_sparse_product, columns)
    return lambda vector: matrix * vector


def _sparse_product(columns: list[list[tuple[int, Gen]]], vector: Gen) -> Gen:
    product = [ZERO] * len(columns)
    for j in _POSITIONS(vector).python_list_small():
        weight = vector[j - 1]
        for i, entry in columns[j - 1]:
            product[i] += entry * weight
    return pari(product).Col()
