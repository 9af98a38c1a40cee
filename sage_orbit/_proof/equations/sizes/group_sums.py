"""The sums of one group at many values of the parameters, for a reduction."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import prod
from operator import itemgetter
from typing import Any, NamedTuple

from ...arithmetic.balls import Ball, polynomial_ring
from ...arithmetic.orthants import Linear, Point
from ...errors import PrecisionError
from ...normal_form.relations import Factor
from .balance import Sizes
from .estimates import Main, lead_of


class Member(NamedTuple):
    """A term of a group, with forms in the parameters."""

    number: int
    gaps: tuple[Linear, ...]  # the exponents of its main part over the head's
    arguments: dict[int, Linear]  # of its listed and its exact factors

    @property
    def parameters(self) -> list[int]:
        return sorted({i for form in (*self.gaps, *self.arguments.values()) for i in form.indices})


def _entries_at(places: Sequence[int]) -> Callable[[Point], Any]:
    return itemgetter(*places) if places else lambda values: ()


class GroupSums:
    """The sum of the kept values of one group, over the word in its head's main part."""

    def __init__(self, sizes: Sizes, members: list[Member], parameters: Sequence[Linear], bits: int) -> None:
        self._sizes, self._parameters, self._bits = sizes, parameters, bits
        self._balls = polynomial_ring(bits).base_ring().base()
        self._zero = self._balls.zero()
        listed = [self._listed_in(member) for member in members]
        # A digit that all terms share is taken out of the sum, so that the sum is computed once for all digits.
        shared = [factor for factor in listed[0] if all(factor in own for own in listed)]
        self._digits = [(factor.sequence, members[0].arguments[listed[0][factor]]) for factor in shared]
        self._members = [
            member._replace(arguments={p: a for p, a in member.arguments.items() if p not in map(own.get, shared)})
            for member, own in zip(members, listed, strict=True)
        ]
        self._in_the_sum = sorted({i for member in self._members for i in member.parameters})
        self._in_the_digits = sorted({i for _, argument in self._digits for i in argument.indices})
        # Each value is kept under the parameters on which it depends.
        self._values = [(member, _entries_at(member.parameters), dict[Any, Ball]()) for member in self._members]
        self._key_of_the_sum, self._key_of_the_digits = _entries_at(self._in_the_sum), _entries_at(self._in_the_digits)
        self._sums: dict[Any, Ball | None] = {}
        self._products: dict[Any, Ball | None] = {}

    def _listed_in(self, member: Member) -> dict[Factor, int]:
        term = self._sizes.terms[member.number]
        return {term.monomial.factors[place]: place for place in term.tables}

    def table(self, tuples: Iterator[Point]) -> list[tuple[Point, Ball]]:
        """The logarithm of its size at each tuple."""
        table = []
        for values in tuples:
            logarithm = self._logarithm_of_the_sum(values)
            if self._digits and logarithm is not None:
                other = self._logarithm_of_the_digits(values)
                logarithm = None if other is None else logarithm + other
            if logarithm is not None:
                table.append((values, logarithm))
            elif self._may_occur(values):
                raise PrecisionError  # by the group's floor, the sum is not zero
        return table

    def _logarithm_of_the_digits(self, values: Point) -> Ball | None:
        if (key := self._key_of_the_digits(values)) not in self._products:
            product = prod(sequence.at(argument.at(values)) for sequence, argument in self._digits)
            self._products[key] = self._balls(abs(product)).log() if product else None
        return self._products[key]

    def _logarithm_of_the_sum(self, values: Point) -> Ball | None:
        if (whole_key := self._key_of_the_sum(values)) in self._sums:
            return self._sums[whole_key]
        whole = self._zero
        for member, key_of, known in self._values:
            if (key := key_of(values)) not in known:
                known[key] = self._value(member, values)
            whole += known[key]
        logarithm = abs(whole).log() if whole.is_nonzero() else None
        if self._digits:
            self._sums[whole_key] = logarithm
        return logarithm

    def _may_occur(self, values: Point) -> bool:
        zero = [self._parameters[i].shifted(-values[i]) for i in (*self._in_the_sum, *self._in_the_digits)]
        return not self._sizes.region.where(*zero, *(form.negated() for form in zero)).is_empty

    def _value(self, member: Member, values: Point) -> Ball:
        term, bases = self._sizes.terms[member.number], self._sizes.bases
        value = self._balls(term.monomial.coefficient)
        word = [gap.at(values) for gap in member.gaps]
        for place, (factor, estimate) in enumerate(zip(term.monomial.factors, term.estimates, strict=True)):
            if place in member.arguments:
                k = member.arguments[place].at(values)
                value *= factor.sequence.at(k)
                if isinstance(estimate, Main):
                    word = [e - k * own for e, own in zip(word, estimate.root, strict=True)]
            elif isinstance(estimate, Main):
                value *= lead_of(factor.sequence, bases, estimate.root, self._bits)
        return value * bases.logarithm(word, self._bits).exp()
