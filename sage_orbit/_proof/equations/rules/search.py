"""All points of a box that meet a relation. Two sets of indices that share no monomial meet in the middle."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from math import prod
from operator import add, mul
from typing import Any

from sage.libs.pari import pari
from sage.rings.rational import Rational

from ... import limits
from ...arithmetic.orthants import Linear, Point
from ...arithmetic.regions import Region, points_of_a_box, rows_of_a_box
from ...errors import NotApplicable
from ...normal_form.equation import Case
from ...normal_form.factors import Radical, Recurrence
from ...normal_form.relations import EQUAL, NEAR, Factor, Monomial, Relation, has_k_step_terms, has_radicals, indices_in
from ...reading.part import Part
from ..context import Context, Outcome, chosen_relation
from .special import SpecialCases

Box = Mapping[int, range]  # the values of each index of the relation
_TOO_LARGE = "the box that is left is too large to search"
_PRIME = int(pari.nextprime(3**38))  # equalities are sifted modulo this, and then tested exactly


def search(context: Context, case: Case, node: Part) -> Outcome:
    _, relation = chosen_relation(case, node.only("rule", "relation", "special")["relation"], may_have_k_steps=True)
    box = {j: values for j in relation.indices if (values := case.region.values(case.index(j))) is not None}
    if len(box) < len(relation.indices):
        raise NotApplicable("an index of the relation has infinitely many values")
    special = SpecialCases(context, case, node)
    for zero in special_cases_in(context.memory, case, relation, box):
        special.settle(zero)
    return Outcome(special.solutions, special.children, box)


def special_cases_in(memory: Any, case: Case, relation: Relation, box: Box) -> list[list[Linear]]:
    key = (relation, case.region.forms, tuple(box.items()))
    points = memory.made(points_in, relation, case.region, box, key=key)
    others = [other for other in case.relations if other is not relation and box.keys() >= set(other.indices)]
    kept = (point for point in points if all(other.holds_at(point) for other in others))
    return [[case.index(j).shifted(-point[j]) for j in box] for point in kept]


def count(box: Box, indices: Any) -> int:
    return prod(max(box[j].stop - box[j].start, 0) for j in indices)


def halves_of(relation: Relation, box: Box) -> tuple[list[int], list[int]]:
    """The smaller comes first."""
    linked: list[set[int]] = [{j} for j in box]
    for own in (monomial.indices for monomial in relation.monomials if monomial.indices):
        linked = [*(some for some in linked if not some & own), own.union(*(some for some in linked if some & own))]
    halves: list[list[int]] = [[], []]
    for some in sorted(linked, key=lambda some: count(box, some), reverse=True):
        min(halves, key=lambda half: count(box, half)).extend(some)
    small, large = (sorted(half, key=lambda j: count(box, [j])) for half in sorted(halves, key=lambda h: count(box, h)))
    return small, large


def points_in(relation: Relation, region: Region, box: Box) -> list[Point]:
    """Each has 0 for the other indices. Some may lie outside the region."""
    if not count(box, box):
        return []
    has_only_recurrences = not has_radicals(relation.monomials) and not has_k_step_terms(relation.monomials)
    if box and relation.kind in (EQUAL, NEAR) and has_only_recurrences:
        candidates = _meeting(relation, region, box)
    elif count(box, box) <= limits.TESTED_POINTS:
        candidates = (dict(zip(box, point, strict=True)) for point in points_of_a_box(list(box.values()), []))
    else:
        raise NotApplicable(_TOO_LARGE)
    points = []
    for tested, values in enumerate(candidates):
        if tested > limits.TESTED_POINTS:
            raise NotApplicable(_TOO_LARGE)
        if relation.holds_at(point := tuple(values.get(j, 0) for j in range(region.size))):
            points.append(point)
    return points


def _meeting(relation: Relation, region: Region, box: Box) -> Iterator[dict[int, int]]:
    small, large = halves_of(relation, box)
    if count(box, large) > limits.SCAN * 8 or count(box, small) > limits.REDUCTION_CASES:
        raise NotApplicable(_TOO_LARGE)
    in_the_slack = set(indices_in(relation.slack))
    if in_the_slack and in_the_slack <= set(small) and count(box, large) <= limits.REDUCTION_CASES:
        small, large = large, small  # so that each look into the table knows its own slack
    modulus = _modulus_for(relation) if relation.kind == EQUAL else 0
    first = [m._replace(coefficient=-m.coefficient) for m in relation.monomials if m.indices <= set(small)]
    table: dict[Any, list[Point]] = {}
    for start, lasts, values in _sums(first, small, region, box, modulus):
        for last, value in zip(lasts, values, strict=True):
            table.setdefault(value, []).append((*start, last)[: len(small)])
    keys = [] if modulus else sorted(table)
    slack = _slack(relation, box)
    second = [monomial for monomial in relation.monomials if not monomial.indices <= set(small)]
    for start, lasts, values in _sums(second, large, region, box, modulus):
        if modulus and table.keys().isdisjoint(values):
            continue
        for last, value in zip(lasts, values, strict=True):
            if in_the_slack and in_the_slack <= set(large):
                slack = _slack(relation, {j: range(x, x + 1) for j, x in zip(large, (*start, last), strict=True)})
            for key in (
                [value] if modulus else keys[bisect_left(keys, value - slack) : bisect_right(keys, value + slack)]
            ):
                for other in table.get(key, ()):
                    yield dict(zip(small + large, (*other, *start, last), strict=False))


def _modulus_for(relation: Relation) -> int:
    """The prime, unless it divides a denominator; then 0, for exact values."""
    sequences = {factor.sequence for monomial in relation.monomials for factor in monomial.factors}
    numbers = [m.coefficient for m in relation.monomials] + [
        x for s in sequences for x in (*s.coefficients, *s.initial)
    ]
    return _PRIME * all(x.denominator() % _PRIME and (x.numerator() % _PRIME or not x) for x in numbers)


def _arguments(form: Linear, box: Box) -> range:
    ends = [sorted((form.coefficients[j] * box[j][0], form.coefficients[j] * box[j][-1])) for j in form.indices]
    values = range(form.constant + sum(low for low, _ in ends), form.constant + sum(high for _, high in ends) + 1)
    if values[32 * limits.TERMS :]:
        raise NotApplicable(_TOO_LARGE)
    return values


def _slack(relation: Relation, box: Box) -> Any:
    return sum(abs(c) * prod(_largest(factor, box) for factor in factors) for c, factors in relation.slack)


def _largest(factor: Factor, box: Box) -> Rational:
    sequence, values = factor.sequence, _arguments(factor.argument, box)
    if isinstance(sequence, Radical):
        powers = Recurrence.powers_of(sequence.base)
        return max(powers.at(values[0] // sequence.root), powers.at(-(-values[-1] // sequence.root)))
    return max(abs(sequence.at(k)) for k in values)


def _sums(
    monomials: Sequence[Monomial], indices: list[int], region: Region, box: Box, modulus: int
) -> Iterator[tuple[Point, range, list[Any]]]:
    """
    The values of the sum, one *row* of the box at a time: along a row, only the last index moves. With no indices,
    there is one value.
    """

    def local(form: Linear) -> Linear:
        return Linear(tuple(form.coefficients[j] for j in indices) or (0,), form.constant)

    def tabulated(factor: Factor) -> tuple[Linear, list[Any]]:
        """The place of its value in a list, and the list."""
        values, sequence = _arguments(factor.argument, box), factor.sequence
        terms = sequence.residues(values[0], len(values), modulus) if modulus else list(map(sequence.at, values))
        return local(factor.argument).shifted(-values[0]), terms

    factors = list(dict.fromkeys(factor for monomial in monomials for factor in monomial.factors))
    tables = list(map(tabulated, factors))
    steps = [place.coefficients[-1] for place, _ in tables]
    # Monomials with the same moving factors share one pass along the row. A factor goes by its number.
    sharing: dict[tuple[int, ...], list[tuple[Any, list[int]]]] = {}
    for coefficient, own in monomials:
        numbers = [factors.index(factor) for factor in own]
        moving, resting = tuple(f for f in numbers if steps[f]), [f for f in numbers if not steps[f]]
        sharing.setdefault(moving, []).append((int(coefficient % modulus) if modulus else coefficient, resting))
    inequalities = [local(form) for form in region.forms if set(form.indices) <= set(indices)]
    for start, lasts in rows_of_a_box([box[j] for j in indices] or [range(1)], inequalities):
        if not lasts:
            continue
        places = [place.at(start) + step * lasts[0] for (place, _), step in zip(tables, steps, strict=True)]
        firsts = [terms[place] for (_, terms), place in zip(tables, places, strict=True)]
        row = [0] * len(lasts)
        for moving, members in sharing.items():
            weight = sum(prod([firsts[f] for f in resting], start=c) for c, resting in members)
            values = [weight % modulus if modulus else weight] * len(lasts)
            for f in moving:
                along = range(places[f], places[f] + steps[f] * len(lasts), steps[f])
                values = list(map(mul, values, map(tables[f][1].__getitem__, along)))
            row = list(map(add, row, values))
        yield start, lasts, [value % modulus for value in row] if modulus else row
