"""
A *balance* sets some terms of a relation against all else (doc/proofs_equations.rst, Lemmas X2 and X3).

Those terms form *groups*, and the first of a group is its *head*. All else is the *rest*, whose *parts* are the other
terms, and the errors of the grouped ones. If the groups do not nearly cancel, then some part is nearly as large as
every head. How much smaller it may be, as a logarithm, is the *depth*.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ...arithmetic.balls import LOG_2, Ball, smallest
from ...arithmetic.orthants import Linear
from ...arithmetic.regions import Region
from ...errors import NotApplicable
from ...normal_form.relations import ABOVE, AT_LEAST, UNEQUAL, Relation
from .bases import Bases, Wide
from .estimates import Estimate
from .logarithms import Bound, LogSize, total
from .terms import Term

Group = tuple[int, ...]  # the numbers of its terms
Place = tuple[int, ...]  # the number of a term; or that, and the number of one of its factors
Fact = tuple[LogSize, Bound]  # the first is at most the second


class Sizes:
    """The terms of one relation on one region. Those of its slack come last."""

    def __init__(self, relation: Relation, region: Region, bases: Bases, estimates: Sequence[Sequence[Estimate]]):
        if relation.kind == UNEQUAL or region.is_empty:
            raise NotApplicable("sizes need a region that is not empty, and another relation than !=")
        self.relation, self.region, self.bases, self.logarithms = relation, region, bases, bases.logarithms()
        pairs = zip(relation.monomials + relation.slack, estimates, strict=True)
        self.terms = [Term(monomial, own, bases, region) for monomial, own in pairs]

    def excess(self, first: LogSize, second: LogSize) -> Ball | None:
        """A bound on first - second over the region."""
        return first.plus(second, -1).supremum(self.region, self.logarithms)

    def deduced(self, form: Linear, weighted: Iterable[tuple[Fact, Ball]]) -> Bound:
        """A bound on the form: the weighted sum of the facts, and the most that the form exceeds their left sides."""
        left, bounds = LogSize.of(form, self.bases), []
        for (size, bound), weight in weighted:
            left = left.plus(size, -weight)
            bounds.append(bound.times(weight))
        if (excess := left.supremum(self.region, self.logarithms)) is None:
            raise NotApplicable("with these weights, the facts do not bound the form")
        return total([*bounds, Bound(excess)])

    def shares(self, group: Group, exact: Iterable[Place], sign: int) -> list[Ball | None]:
        """For each term, the least that sign * its kept value is, over the head's main part; None if there is none."""
        head, shares = self.terms[group[0]], []
        for number in group:
            term = self.terms[number]
            low, high = term.kept_over_main([place for t, place in exact if t == number])
            least = low if sign > 0 else -high
            if term is head:
                shares.append(least)
            elif least >= 0:
                below = self.excess(head.main, term.main)
                shares.append(Wide(0) if below is None else least * (-below).exp())
            else:
                above = self.excess(term.main, head.main)
                shares.append(None if above is None else least.min(Wide(0)) * above.exp())
        return shares

    def floor(self, group: Group, exact: Sequence[Place]) -> tuple[int, Ball] | None:
        """The sign of the sum of the kept values, and a positive lower bound on its size over the head's main part."""
        for sign in (self.terms[group[0]].sign, -self.terms[group[0]].sign):
            shares = [share for share in self.shares(group, exact, sign) if share is not None]
            if len(shares) == len(group) and (floor := sum(shares)) > 0:
                return sign, floor
        return None


class Balance:
    """With ``is_a_pair``, two groups stand against each other. Otherwise all groups have one sign."""

    def __init__(self, sizes: Sizes, groups: Sequence[Group], exact: Sequence[Place], is_a_pair: bool) -> None:
        self.sizes, self.groups, self.exact, self.is_a_pair = sizes, groups, exact, is_a_pair
        members = [number for group in groups for number in group]
        if len(set(members)) < len(members) or (is_a_pair and len(groups) != 2):
            raise NotApplicable("the groups must not overlap, and a linear form needs two")
        if any(number >= len(sizes.relation.monomials) or sizes.terms[number].is_rough for number in members):
            raise NotApplicable("a group may hold neither slack nor a rough term")
        if any(number not in members or place not in sizes.terms[number].spreads for number, place in exact):
            raise NotApplicable("an exact factor must have an error, and belong to a group")
        floors = [floor for group in groups if (floor := sizes.floor(group, exact))]
        if len(floors) < len(groups):
            raise NotApplicable("the terms of a group may cancel")
        self.signs = [sign for sign, _ in floors]
        self.floor = smallest(floor for _, floor in floors)
        if not is_a_pair and len(set(self.signs)) > 1:
            raise NotApplicable("the groups have different signs")
        if sizes.relation.kind in (AT_LEAST, ABOVE) and max(self.signs) > 0:
            raise NotApplicable("an inequality bounds only its negative terms")
        self.parts: dict[Place, LogSize] = {}
        for number, term in enumerate(sizes.terms):
            if number not in members:
                self.parts[(number,)] = term.size
                continue
            self.parts |= {(number, i): term.error(i) for i in term.spreads if (number, i) not in exact}

    def weight(self, stand_ins: Mapping[Place, Place]) -> Ball:
        """W such that the rest is at most W times the largest of the parts that stand in for the others."""
        weight = Wide(0)
        for place, size in self.parts.items():
            other = stand_ins.get(place, place)
            if (excess := Wide(0) if other == place else self.sizes.excess(size, self.parts[other])) is None:
                raise NotApplicable("a part may be far larger than the one that stands in for it")
            weight += excess.exp()
        return weight

    def loss(self, stand_ins: Mapping[Place, Place]) -> Ball:
        """The depth, less the cost of a pair."""
        return (self.weight(stand_ins).max(Wide(1)) / self.floor).log() + LOG_2 * self.is_a_pair

    def facts(self, place: Place, depth: Bound) -> list[Fact]:
        """One for each head, where this part is the largest."""
        return [(self.sizes.terms[group[0]].main.plus(self.parts[place], -1), depth) for group in self.groups]
