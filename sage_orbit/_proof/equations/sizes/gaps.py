"""The upper bounds on linear forms that one path of a tree of balances gives (doc/proofs_equations.rst, Lemma X6)."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from sage.rings.rational import Rational

from ...arithmetic.balls import Real
from ...arithmetic.orthants import Linear
from ...arithmetic.regions import Region
from ...errors import NotApplicable
from .logarithms import Bound, total


class Known(NamedTuple):
    """The bounds are rational, and their forms have no constant."""

    region: Region
    bounds: Mapping[Linear, Bound]

    def learning(self, bounds: Iterable[tuple[Linear, Bound]]) -> Known:
        return Known(self.region, {**self.bounds, **dict(bounds)})

    def ends(self, form: Linear) -> tuple[int, Bound]:
        """Its least value in the region, and the better of its two upper bounds."""
        least, most = self.region.least(form), self.region.most(form)
        options = [Bound(Rational(most))] if most is not None else []
        options += [self.bounds[form]] if form in self.bounds else []
        if least is None or not options:
            raise NotApplicable("a parameter or an index has no bound")
        return least, min(options, key=lambda bound: (bound.power, bound.factor))

    def size(self, form: Linear) -> Bound:
        least, most = self.ends(form)
        return Bound(max(abs(least), most.factor), most.power)

    def values(self, form: Linear) -> range | None:
        """None while its bound depends on N."""
        least, most = self.ends(form)
        return None if most.power else range(least, int(most.factor.floor()) + 1)

    @property
    def is_impossible(self) -> bool:
        return any(self.region.least(form) is not None and self.values(form) == range(0) for form in self.bounds)

    def bounds_on_n(self, exponents: Sequence[Linear]) -> list[Bound]:
        """One for each exponent, once all indices have bounds."""
        return [self._size_by_indices(form) for form in exponents]

    def _size_by_indices(self, form: Linear) -> Bound:
        sizes = (self.size(Linear.unit(self.region.size, j)).times(abs(form.coefficients[j])) for j in form.indices)
        return total([Bound(Real(Rational(abs(form.constant)))), *sizes])


def box_around(ends: Sequence[Known], indices: Sequence[int]) -> dict[int, range]:
    """The least box that holds those of all the paths. It is empty if there is none."""
    box = {}
    for j in indices:
        ranges = [values for known in ends if (values := known.values(Linear.unit(known.region.size, j))) is not None]
        if len(ranges) < len(ends):
            raise NotApplicable("the last round must bound the indices by numbers")
        box[j] = range(min((r.start for r in ranges), default=0), max((r.stop for r in ranges), default=0))
    return box
