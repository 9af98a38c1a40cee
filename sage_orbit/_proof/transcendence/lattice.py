"""Reduction of a linear form in logarithms, in a shape that does not fail where the form vanishes.

Sources: Baker and Davenport (1969) for two unknowns; de Weger (1989) for more, here with the dual lattice.
The proof is Lemma R of doc/proofs_common.rst.

Hypothesis: Lambda = b_1 theta_1 + ... + b_n theta_n + beta, with integers |b_j| <= X. The integer ``rows`` p_i are
independent, and with s_i = p_in / theta_n each has X * (the sum over j of |s_i theta_j - p_ij|) <= 1/4.

Conclusion: if |Lambda| < 1 / (4 max |s_i|), then each p_i . b is within 1/2 of -s_i beta. So there is at most one
such b, whatever beta is.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from sage.libs.pari import pari

from ..arithmetic import exact
from ..arithmetic.balls import Ball, Real, combination, largest
from ..errors import NotApplicable, PrecisionError

_GRID = 2**32


class Lattice:
    """
    Outside ``exceptions(beta)``, every b has log |Lambda| >= -``cost``. A ``slack`` trades cost for fewer exceptions.
    """

    def __init__(self, logarithms: Sequence[Ball], bound: int, rows: Sequence[Sequence[int]], slack: int = 1) -> None:
        size = len(logarithms)
        matrix = exact.as_matrix([pari.Col(list(row)) for row in rows]).mattranspose()
        if len(rows) != size or any(len(row) != size for row in rows) or not matrix.matdet():
            raise NotApplicable("the rows of a reduction must be independent, and as many as the logarithms")
        self.bound = bound
        self._inverse = matrix**-1
        self._scales = [row[-1] / logarithms[-1] for row in rows]
        errors = [
            bound * sum(abs(s * theta - p) for theta, p in zip(logarithms, row, strict=True))
            for s, row in zip(self._scales, rows, strict=True)
        ]
        if not all(4 * error < 1 for error in errors):
            raise NotApplicable("the rows do not approximate the logarithms well enough")
        widest = slack * largest(abs(s) for s in self._scales)
        self._reach = [error + abs(s) / (4 * widest) for error, s in zip(errors, self._scales, strict=True)]
        self.cost = Real((4 * widest).log())

    def suspects(self, first: Sequence[Ball], second: Sequence[Ball]) -> Iterator[tuple[int, int]]:
        """The places of all pairs whose difference, as beta, may have exceptions. The pairs are not all formed."""
        window = int((self._reach[0] * _GRID).upper().ceil()) + 4
        buckets, scale = _GRID // window, self._scales[0] * _GRID

        def bucket(value: Ball) -> int:
            if not (scaled := scale * value).rad() < 1:
                raise PrecisionError
            return int(scaled.mid().round()) % _GRID * buckets // _GRID

        table: dict[int, list[int]] = {}
        for k, value in enumerate(second):
            table.setdefault(bucket(value), []).append(k)
        for i, near in enumerate(map(bucket, first)):
            for j in {(near - 1) % buckets, near, (near + 1) % buckets}:
                for k in table.get(j, ()):
                    yield i, k

    def exceptions(self, beta: Ball) -> list[list[int]]:
        """A list that holds every b with log |Lambda| < -``cost``. It is nearly always empty."""
        values = []
        for s, reach in zip(self._scales, self._reach, strict=True):
            centre = -s * beta
            if not centre.rad() < 0.25:
                raise PrecisionError
            below = int(centre.mid().floor())
            values.append([j for j in (below, below + 1) if not abs(centre - j) > reach])
            if not values[-1]:
                return []
        points = (self._inverse * pari.Col(list(choice)) for choice in product(*values))
        return [
            [int(b) for b in point] for point in points if point.denominator() == 1 and point.normlp() <= self.bound
        ]


def reduced_combinations(values: Sequence[Sequence[Ball]], weight: int, turn_at: int | None = None) -> list[list[int]]:
    """
    An LLL basis of the integer combinations of some ``values``, each a tuple of real balls.

    A vector holds the coefficients, and then the combination times the weight. Short ones are guesses at relations.
    With ``turn_at``, the last real counts modulo 1, and the vector for that takes this place among the values.
    """
    size = len(values)
    columns = [
        [*(int(i == j) for i in range(size)), *(int((weight * part).mid().round()) for part in value)]
        for j, value in enumerate(values)
    ]
    if turn_at is not None:
        columns.insert(turn_at, [0] * (len(columns[0]) - 1) + [weight])
    lattice = exact.as_matrix([pari.Col(column) for column in columns])
    return [[int(entry) for entry in vector] for vector in lattice * lattice.qflll(1)]


def short_relations(logarithms: Sequence[Ball]) -> list[list[int]]:
    """Small exponents at which a sum of these real logarithms may vanish. They are guesses."""
    weight = 2 ** (logarithms[0].parent().precision() // 2)
    guesses = (vector[:-1] for vector in reduced_combinations([[theta] for theta in logarithms], weight))
    return [row for row in guesses if not abs(combination(row, logarithms)) > 0]
