"""
A *term* is a monomial with an estimate for each factor, on one region (doc/proofs_equations.rst, Lemma X1).

Its *main part* is the size of the coefficient times all the a rho^k. A term with a rough factor has none.
"""

from __future__ import annotations

from collections.abc import Container, Sequence
from itertools import product

from sage.rings.rational import Rational

from ... import limits
from ...arithmetic.balls import Ball, largest, smallest
from ...arithmetic.orthants import Linear
from ...arithmetic.regions import Region
from ...errors import NotApplicable
from ...normal_form.factors import Radical
from ...normal_form.relations import Factor, Monomial
from .bases import Bases, Wide
from .estimates import Estimate, Main, Rough, lead_of, least_error, least_size
from .logarithms import LogSize


class Term:
    def __init__(self, monomial: Monomial, estimates: Sequence[Estimate], bases: Bases, region: Region) -> None:
        self.monomial, self.estimates = monomial, estimates
        self.sign = int(monomial.coefficient.sign())  # of the coefficient times the leads
        self.is_rough = any(isinstance(estimate, Rough) for estimate in estimates)
        self.spreads: dict[int, Ball] = {}  # for each factor that has an error, a bound on it over the region
        self.tables: dict[int, list[Rational]] = {}  # the values of each listed factor
        self.main = LogSize.of(Linear((0,) * region.size), bases).changed(Wide(abs(monomial.coefficient)).log())
        self._excess = LogSize.of(Linear((0,) * region.size), bases)
        for place, (factor, estimate) in enumerate(zip(monomial.factors, estimates, strict=True)):
            if isinstance(estimate, Rough):
                self._add_rough(factor, estimate, region)
            elif isinstance(factor.sequence, Radical):
                raise NotApplicable("a radical needs a rough estimate")
            elif isinstance(estimate, Main):
                self._add_main(place, factor, estimate, bases, region)
            else:
                self._add_listed(place, factor, region)
        self.size = self.main.plus(self._excess)  # at least the logarithm of its absolute value

    def _add_main(self, place: int, factor: Factor, estimate: Main, bases: Bases, region: Region) -> None:
        sequence, argument = factor
        lead = lead_of(sequence, bases, estimate.root)
        self.sign *= 1 if lead > 0 else -1
        exponents = tuple(own.plus(argument, e) for own, e in zip(self.main.exponents, estimate.root, strict=True))
        self.main = self.main.changed(abs(lead).log())._replace(exponents=exponents)
        if sequence.terms.order > 1:
            first = _first_value(argument, region)
            if not least_error(sequence, bases, estimate.root, estimate.decay, min(first, 0)) <= estimate.error:
                raise NotApplicable("the error of a main part may be larger than this")
            self.spreads[place] = estimate.error * Wide(-estimate.decay * first).exp()
            self._excess = self._excess.changed(self.spreads[place].log1p())

    def _add_rough(self, factor: Factor, estimate: Rough, region: Region) -> None:
        first = _first_value(factor.argument, region)
        if not least_size(factor.sequence, estimate.rate, min(first, 0)) <= estimate.size:
            raise NotApplicable("a factor may be larger than this")
        self._excess = self._excess.changed(Wide(estimate.size).log(), factor.argument, estimate.rate)

    def _add_listed(self, place: int, factor: Factor, region: Region) -> None:
        values = region.values(factor.argument)
        if not values or values[limits.LISTED_INDICES :]:
            raise NotApplicable(f"a listed factor must have from 1 to {limits.LISTED_INDICES} arguments")
        self.tables[place] = [factor.sequence.at(k) for k in values]
        self._excess = self._excess.changed(Wide(max(1, *map(abs, self.tables[place]))).log())

    def error(self, place: int) -> LogSize:
        """The share of one factor's error in the distance of the term from its kept value."""
        estimate, argument = self.estimates[place], self.monomial.factors[place].argument
        assert isinstance(estimate, Main)
        return self.size.changed(Wide(estimate.error).log() - self.spreads[place].log1p(), argument, -estimate.decay)

    def kept_over_main(self, exact: Container[int]) -> tuple[Ball, Ball]:
        """
        The least and the greatest ratio of its *kept value* to its main part.

        That value keeps the listed and the ``exact`` factors, and has a rho^k for each of the others.
        """
        ends = [(Wide(min(table)), Wide(max(table))) for table in self.tables.values()]
        ends += [(1 - spread, 1 + spread) for place, spread in self.spreads.items() if place in exact]
        low = high = Wide(self.sign)
        for pair in ends:
            corners = [a * b for a, b in product((low, high), pair)]
            low, high = smallest(corners), largest(corners)
        return low, high


def _first_value(argument: Linear, region: Region) -> int:
    if (first := region.least(argument)) is None:
        raise NotApplicable("the argument of an estimate has no lower bound")
    return first
