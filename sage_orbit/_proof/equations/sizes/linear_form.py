"""
The linear form in logarithms of a pair of groups (doc/proofs_equations.rst, Lemmas X4 and X5).

The ratio of the two sums is gamma times a word b. The exponents b are linear in the indices, and N is the largest of
their sizes. The number gamma depends only on the *parameters*: linear forms that already have bounds. The *cost* is
a C such that the ratio is no nearer to 1 than exp(-C).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from itertools import permutations
from math import lcm, prod
from typing import NamedTuple

from sage.libs.pari import pari
from sage.rings.rational import Rational

from ... import limits
from ...arithmetic import exact
from ...arithmetic.balls import Ball, Real, combination, largest, with_enough_precision
from ...arithmetic.orthants import Linear, Point
from ...arithmetic.regions import points_of_a_box
from ...errors import NotApplicable
from ...transcendence import theorems
from ...transcendence.lattice import Lattice
from .balance import Balance, Group, Sizes
from .bases import Bases, height_of_a_root, rational_height
from .estimates import Main, lead_of, lead_polynomial
from .group_sums import GroupSums, Member
from .logarithms import Bound, total

SLACK = 2**8  # a smaller form is asked for than Lemma R needs, so that candidates are rare
Rows = tuple[Point, ...]
LEAST_SIZE = Real(Rational((4, 25)))


@lru_cache(maxsize=4096)
def in_parameters(form: Linear, parameters: tuple[Linear, ...]) -> Linear | None:
    """The form as an integer combination of forms with no constants; None if none is found."""
    if not form.indices or not parameters:
        return None if form.indices else Linear((0,) * len(parameters), form.constant)
    columns = exact.as_matrix([pari.Col(list(parameter.coefficients)) for parameter in parameters])
    weights = columns.matinverseimage(pari.Col(list(form.coefficients)))
    return Linear(tuple(map(int, weights)), form.constant) if len(weights) and weights.denominator() == 1 else None


def exponents_between(sizes: Sizes, first: int, second: int) -> tuple[Linear, ...]:
    """Those of the bases in the ratio of the main parts of two terms."""
    pairs = zip(sizes.terms[first].main.exponents, sizes.terms[second].main.exponents, strict=True)
    return tuple(a.plus(b, -1) for a, b in pairs)


@lru_cache(maxsize=64)
def lattice_of(bases: Bases, numbers: tuple[int, ...], bound: int, rows: Rows, bits: int) -> Lattice:
    return Lattice([bases.logarithms(bits)[i] for i in numbers], bound, rows, SLACK)


def bits_for(bound: int, rows: Rows) -> int:
    return 1 << (max(abs(p) for row in rows for p in row).bit_length() + bound.bit_length() + 64).bit_length()


class Candidate(NamedTuple):
    """At these values of the parameters, the one b at which the form may be small."""

    zero: list[Linear]  # the forms in the indices that vanish there
    exponents: Point
    size: Ball  # of the linear form


class LinearForm:
    def __init__(self, balance: Balance, parameters: tuple[Linear, ...]) -> None:
        self.balance, self.parameters, self.sizes = balance, parameters, balance.sizes
        exponents = exponents_between(self.sizes, *(group[0] for group in balance.groups))
        self.numbers = tuple(i for i, form in enumerate(exponents) if form.indices or form.constant)  # of its bases
        self.exponents = tuple(exponents[i] for i in self.numbers)
        if not self.numbers:
            raise NotApplicable("the two heads have a constant ratio")
        self.groups = [[self._member(group, number) for number in group] for group in balance.groups]
        self._candidates: dict[tuple[tuple[range, ...], int, Rows], list[Candidate]] = {}

    def _member(self, group: Group, number: int) -> Member:
        def combined(form: Linear) -> Linear:
            if (found := in_parameters(form, self.parameters)) is None:
                raise NotApplicable("a gap or an argument in a group is no integer combination of the parameters")
            return found

        term = self.sizes.terms[number]
        kept = [*term.tables, *(place for t, place in self.balance.exact if t == number)]
        gaps = tuple(map(combined, exponents_between(self.sizes, number, group[0])))
        return Member(number, gaps, {place: combined(term.monomial.factors[place].argument) for place in kept})

    def height(self, most: Sequence[Bound]) -> Bound:
        """Of gamma, where the sizes of the parameters are at most these."""
        heights = [Bound(Real(len(group)).log()) for group in self.groups]
        return total([*heights, *(h for group in self.groups for m in group for h in self._heights_in(m, most))])

    def _heights_in(self, member: Member, most: Sequence[Bound]) -> Iterator[Bound]:
        def size_of(form: Linear) -> Bound:
            return total([Bound(abs(form.constant)), *(most[i].times(abs(form.coefficients[i])) for i in form.indices)])

        term, bases = self.sizes.terms[member.number], self.sizes.bases
        yield Bound(rational_height(term.monomial.coefficient))
        yield from (size_of(gap).times(base.height) for gap, base in zip(member.gaps, bases, strict=True))
        for place, ((sequence, argument), estimate) in enumerate(
            zip(term.monomial.factors, term.estimates, strict=True)
        ):
            if not isinstance(estimate, Main):
                yield Bound(largest(map(rational_height, term.tables[place])))
            elif place not in member.arguments:
                yield Bound(height_of_a_root(lead_polynomial(sequence, bases, estimate.root)))
            elif (self.sizes.region.least(argument) or 0) < 0:
                raise NotApplicable("the argument of an exact factor may be negative")
            else:
                start, step = (
                    lcm(*(int(c.denominator()) for c in cs)) for cs in (sequence.initial, sequence.coefficients)
                )
                largest_ratio = abs(lead_of(sequence, bases, estimate.root)) * (1 + term.spreads[place])
                growth = Real(bases.logarithm(estimate.root)).max(Real(0)) + rational_height(Rational(step))
                yield Bound(Real(largest_ratio).max(Real(1)).log() + rational_height(Rational(start)))
                yield size_of(member.arguments[place]).times(growth + bases.height(estimate.root))

    def matveev_sizes(self, height: Bound) -> list[Ball]:
        """The A_j. The last, that of gamma, is to be multiplied by the power of L in its height."""
        bases = self.sizes.bases
        return [
            (bases.degree * Real(h)).max(LEAST_SIZE) for h in (*(bases[i].height for i in self.numbers), height.factor)
        ]

    def matveev_cost(self, height: Bound) -> Bound:
        """It holds unless the ratio is 1."""
        return Bound(theorems.real_matveev(self.sizes.bases.degree, self.matveev_sizes(height)), height.power + 1)

    def where_it_vanishes(self, height: Bound) -> Bound:
        """A bound on N if the ratio is 1, by Lemma Y."""
        return height.times(self.sizes.bases.relation_bound(self.numbers))

    def lattice(self, bound: int, rows: Rows, bits: int = 0) -> Lattice:
        return lattice_of(self.sizes.bases, self.numbers, bound, rows, bits or bits_for(bound, rows))

    def used(self, side: int) -> set[int]:
        return {i for member in self.groups[side] for i in member.parameters}

    def work(self, ranges: Sequence[range]) -> int:
        """A bound on the sums that a reduction computes."""
        return sum(prod(max(ranges[i].stop - ranges[i].start, 0) for i in self.used(side)) for side in (0, 1))

    def candidates(self, ranges: tuple[range, ...], bound: int, rows: Rows) -> list[Candidate]:
        """With the parameters in these ranges and N <= bound, every other form is at least exp(-the lattice's cost)."""
        if self.work(ranges) > limits.REDUCTION_CASES:
            raise NotApplicable(f"a reduction has more than the limit of {limits.REDUCTION_CASES} cases")
        if (key := (ranges, bound, rows)) not in self._candidates:
            self._candidates[key] = with_enough_precision(partial(self._reduce, *key), bits_for(bound, rows))
        return self._candidates[key]

    def _reduce(self, ranges: tuple[range, ...], bound: int, rows: Rows, bits: int) -> list[Candidate]:
        lattice, found = self.lattice(bound, rows, bits), []
        logarithms = [self.sizes.bases.logarithms(bits)[i] for i in self.numbers]
        shared, sums = (
            self.used(0) & self.used(1),
            [GroupSums(self.sizes, group, self.parameters, bits) for group in self.groups],
        )
        for common in self._tuples(ranges, shared):
            narrowed = [range(common[i], common[i] + 1) if i in shared else some for i, some in enumerate(ranges)]
            first, second = (sums[side].table(self._tuples(narrowed, self.used(side))) for side in (0, 1))
            for i, k in lattice.suspects([value for _, value in first], [value for _, value in second]):
                beta = first[i][1] - second[k][1]
                zero = [*self.fixing(first[i][0], self.used(0)), *self.fixing(second[k][0], self.used(1) - shared)]
                for b in lattice.exceptions(beta):
                    at_b = [form.shifted(-e) for form, e in zip(self.exponents, b, strict=True)]
                    found.append(Candidate([*zero, *at_b], tuple(b), abs(beta + combination(b, logarithms))))
        return found

    def fixing(self, values: Point, used: set[int]) -> list[Linear]:
        return [self.parameters[i].shifted(-values[i]) for i in sorted(used)]

    def _tuples(self, ranges: Sequence[range], used: set[int]) -> Iterator[Point]:
        """The values of the used parameters, less some that the region rules out. The others are 0."""
        size, forms = len(ranges), []
        for i, k in permutations(used, 2):
            if (least := self.sizes.region.least(self.parameters[i].plus(self.parameters[k], -1))) is not None:
                forms.append(Linear.unit(size, i).plus(Linear.unit(size, k), -1).shifted(-least))
        return points_of_a_box([values if i in used else range(1) for i, values in enumerate(ranges)], forms)
