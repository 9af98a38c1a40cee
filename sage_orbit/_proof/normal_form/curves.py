"""Families of solutions in which one entry is not linear, such as (n, x) = (2 s, 2^s) for s >= 0."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from sage.rings.rational import Rational

from ..arithmetic.orthants import Linear, Orthant, Point
from ..runtime.clock import check_time
from .factors import Recurrence
from .relations import Factor, Monomial, Sum, collected, negated, vanishes_identically


class Curve(NamedTuple):
    """
    The points of an orthant, whose entry number ``place`` is 0, with the value of the ``formula`` there.

    The indices of the formula are the *steps* along the directions of the orthant, and its values are integers.
    """

    orthant: Orthant
    place: int
    formula: Sum

    def as_data(self) -> tuple[Any, ...]:
        """For a pickle, which must name no private class."""
        formula = [(c, [(s.coefficients, s.initial, *form) for s, form in factors]) for c, factors in self.formula]
        return *self.orthant, self.place, formula

    @classmethod
    def from_data(cls, data: Any) -> Curve:
        base, directions, place, formula = data
        monomials = (
            Monomial(c, tuple(Factor(Recurrence(rule, initial), Linear(*form)) for rule, initial, *form in factors))
            for c, factors in formula
        )
        return cls(Orthant(base, directions), place, tuple(monomials))

    def value(self, steps: Sequence[int]) -> Rational:
        return sum((monomial.at(steps) for monomial in self.formula), Rational(0))

    def point(self, steps: Sequence[int]) -> Point:
        return self._with_entry(self.orthant.point(steps), int(self.value(steps)))

    @property
    def first(self) -> Point:
        return self.point([0] * len(self.orthant.directions))

    def _with_entry(self, point: Point, entry: int) -> Point:
        return (*point[: self.place], entry, *point[self.place + 1 :])

    def holds(self, point: Point) -> bool:
        steps = self.orthant.steps_to(self._with_entry(point, 0))
        if steps is None:
            return False
        caps = (2**bits for bits in range(8, max(steps).bit_length())) if self._never_falls else ()
        if any(self.value([min(step, cap) for step in steps]) > point[self.place] for cap in caps):
            return False  # without the value itself, which may be too large to write down
        return bool(self.value(steps) == point[self.place])

    @property
    def _never_falls(self) -> bool:
        """A sufficient test, for steps from 0 on."""
        return all(not factors or (c > 0 and all(map(_rises, factors))) for c, factors in self.formula)

    def on(self, steps: Orthant) -> Curve:
        """The points whose steps lie in this orthant."""
        directions = tuple(map(self.orthant._replace(base=(0,) * len(self.orthant.base)).point, steps.directions))
        return Curve(Orthant(self.orthant.point(steps.base), directions), self.place, pulled_back(self.formula, steps))

    def shifted(self, j: int, by: int) -> Curve:
        """With step number j from ``by`` on."""
        return self.on(Orthant.whole(len(self.orthant.directions)).along(j, by, 1))

    def lies_in(self, other: Curve) -> bool:
        cone = other.orthant._replace(base=(0,) * len(other.orthant.base))
        base, directions = other.orthant.steps_to(self.orthant.base), list(map(cone.steps_to, self.orthant.directions))
        if self.place != other.place or base is None or None in directions:
            return False
        steps = Orthant(tuple(base), tuple(tuple(d or ()) for d in directions))
        return vanishes_identically(self.formula + negated(pulled_back(other.formula, steps)))

    def below(self, limit: int) -> Iterator[Point]:
        """The points whose entries are all smaller."""
        never_falls = self._never_falls

        def has_small_indices(steps: Point) -> bool:
            return all(entry < limit for i, entry in enumerate(self.orthant.point(steps)) if i != self.place)

        def from_here(steps: Point, j: int) -> Iterator[Point]:
            while has_small_indices(steps) and not (never_falls and self.value(steps) >= limit):
                check_time()
                yield from from_here(steps, j + 1) if j + 1 < len(steps) else [self.point(steps)]
                steps = (*steps[:j], steps[j] + 1, *steps[j + 1 :])

        return (point for point in from_here((0,) * len(self.orthant.directions), 0) if point[self.place] < limit)


def pulled_back(monomials: Sum, orthant: Orthant) -> Sum:
    """As a function of the steps."""
    return collected(
        Monomial(coefficient, tuple(Factor(sequence, orthant.pulled_back(form)) for sequence, form in factors))
        for coefficient, factors in monomials
    )


def _rises(factor: Factor) -> bool:
    """The first terms are at least 0 and do not fall, and the rule hands that on."""
    sequence, form = factor
    rule = sequence.coefficients
    first = [0, *(sequence.at(form.constant + k) for k in range(sequence.order + 1))]
    # In order 2, U(k + 1) - U(k) = (c1 + c2 - 1) U(k) - c2 (U(k) - U(k - 1)).
    hands_on = min(rule, default=-1) >= 0 or (len(rule) == 2 and rule[1] < 0 and sum(rule) >= 1)
    return hands_on and min(form.coefficients) >= 0 and all(a <= b for a, b in pairwise(first))


Piece = Orthant | Curve  # of a set of solutions
