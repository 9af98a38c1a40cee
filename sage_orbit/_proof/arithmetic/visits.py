"""When a rotation visits an arc, and when several visit a box (doc/proofs_common.rst, Lemma V)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import prod
from operator import mul

from sage.libs.pari import pari
from sage.rings.rational import Rational

from ..errors import NotApplicable, PrecisionError
from . import exact
from .balls import Ball

_SPARE_BITS = 16
_MOST_LATTICE_POINTS = 20_000


def first_visit(step: int, start: int, modulus: int, width: int) -> int | None:
    """The least x >= 0 with (start + step * x) mod ``modulus`` <= ``width``; None if there is none."""
    if start % modulus <= width:
        return 0
    low = -start % modulus
    high, levels = low + width, []
    while True:
        step %= modulus
        if not step:
            return None
        x = -(-low // step)
        if step * x <= high:
            break
        # No multiple lands before the first wrap. So count the wraps, which turn by -modulus on a circle of this step.
        levels.append((step, modulus, low))
        step, modulus, low, high = modulus, step, -high % step, -low % step
    for step, modulus, low in reversed(levels):
        x = -(-(low + modulus * x) // step)
    return x


def possible_visits(angle: Ball, low: Fraction, width: Fraction, first: int, last: int) -> Iterator[int]:
    """Increasing n from ``first`` to ``last``, among them all with n * angle in [low, low + width] modulo 1."""
    farthest = max(abs(first), abs(last))
    modulus = 1 << (farthest.bit_length() + width.denominator.bit_length() + _SPARE_BITS)
    scaled = angle * modulus
    if not scaled.rad() < 0.5:
        raise PrecisionError
    step, slack = int(scaled.mid().round()), farthest + 2  # each step errs by at most 1
    origin, reach = int(low * modulus) - slack, int(width * modulus) + 2 * slack
    while (x := first_visit(step, step * first - origin, modulus, reach)) is not None and first + x <= last:
        yield first + x
        first += x + 1


class BoxVisits:
    """
    The n with |n| <= ``farthest`` at which each n * angle is within ``half`` of a given point, modulo 1.

    They are lattice points in a cube. In a reduced basis, each coordinate of such a point lies in a short range.
    """

    def __init__(self, angles: Sequence[Ball], half: Rational, farthest: int) -> None:
        self._modulus = 1 << (farthest.bit_length() + int(half.denominator()).bit_length() + _SPARE_BITS)
        if not all((angle * self._modulus).rad() < 0.5 for angle in angles):
            raise PrecisionError
        self._reach = int(half * self._modulus) + farthest + 3  # each step errs by at most 1
        self._weight = self._reach // max(farthest, 1)
        first = pari.Col([self._weight, *(int((angle * self._modulus).mid().round()) for angle in angles)])
        lattice = exact.as_matrix([first, *list(pari.matid(len(first)) * self._modulus)[1:]])
        basis = lattice * lattice.qflll(1)
        self._rows = [[int(entry) for entry in row] for row in basis.mattranspose()]
        self._determinant = abs(int(basis.matdet()))
        self._inverse = [[int(entry) for entry in row] for row in (basis**-1 * self._determinant).mattranspose()]

    def _target(self, middle: Sequence[Rational]) -> list[int]:
        return [0, *(int((x * self._modulus).floor()) for x in middle)]

    def near(self, middle: Sequence[Rational]) -> list[int]:
        """A list that holds them all."""
        target, ranges = self._target(middle), []
        for row in self._inverse:
            centre, spread = sum(map(mul, row, target)), self._reach * sum(map(abs, row))
            ranges.append(range(-((spread - centre) // self._determinant), (centre + spread) // self._determinant + 1))
        if prod(max(r.stop - r.start, 0) for r in ranges) > _MOST_LATTICE_POINTS:
            raise NotApplicable("too many indices may visit a box")
        points = ([sum(map(mul, row, steps)) for row in self._rows] for steps in product(*ranges))
        inside = (p for p in points if all(abs(x - y) <= self._reach for x, y in zip(p, target, strict=True)))
        return [point[0] // self._weight for point in inside]

    def guess(self, middle: Sequence[Rational]) -> int:
        """An n that is likely one of them, if they are many."""
        target = self._target(middle)
        steps = [
            (2 * sum(map(mul, row, target)) + self._determinant) // (2 * self._determinant) for row in self._inverse
        ]
        return sum(map(mul, self._rows[0], steps)) // self._weight
