"""A flow as users state it."""

from __future__ import annotations

from typing import Any

from sage.libs.pari import pari

from .._proof.normal_form.flow import FlowQuestion
from .._proof.reading.entries import is_left
from .._proof.reading.flows import with_its_row
from .._proof.runtime.interrupts import interruptible
from .base import Base, common_base
from .doubts import warn
from .shapes import matrix_rows, vector_entries


def flow_between(A: Any, x: Any, y: Any, side: Any) -> tuple[Base, FlowQuestion]:
    rows = matrix_rows(A, "A")
    size = len(rows)
    entries = [entry for row in rows for entry in row]
    base, (a, start, point) = common_base(entries, vector_entries(x, "x", size), vector_entries(y, "y", size))
    numbers = interruptible(base.embedded)()
    if not base.field.is_rational and numbers.near is None:
        raise ValueError(
            "the times depend on the complex embedding of the number field K, and it has none; create K with "
            "embedding=..., or apply one of K.embeddings(QQbar) to each entry"
        )
    matrix = pari.matrix(size, size, a)
    on_columns = matrix.mattranspose() if is_left(side) else matrix
    question = with_its_row(numbers, on_columns, pari.Col(start), pari.Col(point))
    if side is None:
        warn(about_the_side(question))
    return base, question


@interruptible
def about_the_side(question: FlowQuestion) -> str | None:
    """A Markov chain in continuous time whose rates are written by rows."""
    matrix, start, size = question.matrix, question.start, len(question.start)
    if not question.field.is_rational or start.vecsum() != 1 or start.vecmin() < 0:
        return None
    ones = pari.Col([1] * size)
    if matrix * ones or not ones.Vec() * matrix:
        return None
    if any(matrix[i, j] < 0 for i in range(size) for j in range(size) if i != j):
        return None
    return (
        "the rows of A sum to 0 and x is a distribution, yet the flow is exp(A t) x. "
        'For the Markov chain x exp(A t), set side to "left"; to keep exp(A t) x with no warning, set it to "right"'
    )
