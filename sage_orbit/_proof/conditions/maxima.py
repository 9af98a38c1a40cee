"""
The sign of a sum of maxima (doc/proofs_conditions.rst, Lemma Max).

With one winner in each maximum, the sum is a recurrence.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from sage.libs.pari import pari

from ..arithmetic.embedded import Embedded
from ..arithmetic.sequences import Terms, total
from ..normal_form.condition import NEGATIVE, POSITIVE, sign_set
from ..normal_form.maxima import Maxima
from .signs import Signed

# For each maximum, the number of an option that is largest at all indices in question; None if none is known to be.
Winners = tuple[int | None, ...]
_SHARE_SKIPPED = 32


class SignedMaxima:
    """It stands among the sequences of a condition, like a ``Signed``."""

    def __init__(self, numbers: Embedded, terms: Maxima, spectra: dict[Any, Any]) -> None:
        self.numbers, self.terms, self._spectra = numbers, terms, spectra
        self._signed: dict[Terms, Signed] = {}
        self._leads: dict[tuple[int, int, int], Signed] = {}
        self._sums: dict[Winners, Signed] = {}

    def signed(self, sequence: Terms) -> Signed:
        if sequence not in self._signed:
            self._signed[sequence] = Signed(self.numbers, sequence.over(self.numbers.field), self._spectra)
        return self._signed[sequence]

    @cached_property
    def recurrences(self) -> list[Signed]:
        return [self.signed(sequence) for sequence in self.terms.sequences() if sequence.order]

    def subsequence(self, step: int, start: int) -> SignedMaxima:
        return SignedMaxima(self.numbers, self.terms.subsequence(step, start), self._spectra)

    def _lead(self, summand: int, option: int, rival: int) -> Signed:
        """One option less another."""
        if (summand, option, rival) not in self._leads:
            options = self.terms.summands[summand].options
            gap = total([options[option], options[rival].scaled(pari(-1))])
            self._leads[summand, option, rival] = self.signed(gap)
        return self._leads[summand, option, rival]

    def winners(self, signs_of: Callable[[Signed], int]) -> Winners:
        """``signs_of`` gives a set that holds all signs of a sequence at the indices in question."""
        return tuple(self._winner(summand, signs_of) for summand in range(len(self.terms.summands)))

    def _winner(self, summand: int, signs_of: Callable[[Signed], int]) -> int | None:
        best = 0
        for option in range(1, len(self.terms.summands[summand].options)):
            signs = signs_of(self._lead(summand, option, best))
            if signs & POSITIVE and signs & NEGATIVE:
                return None
            best = option if signs & POSITIVE else best
        return best

    def sum_of(self, winners: Winners) -> Signed:
        """The base, and the maxima that have a winner."""
        if winners not in self._sums:
            pairs = zip(self.terms.summands, winners, strict=True)
            parts = [options[j].scaled(pari(sign)) for (sign, options), j in pairs if j is not None]
            self._sums[winners] = self.signed(total([self.terms.base, *parts]))
        return self._sums[winners]

    def without_a_winner(self, winners: Winners) -> Sequence[Any]:
        return [summand for summand, j in zip(self.terms.summands, winners, strict=True) if j is None]

    def sign_at(self, n: int) -> int:
        return self.sum_of(self.winners(lambda lead: lead.sign_at(n))).sign_at(n)

    def signs_between(self, start: int, stop: int) -> list[int]:
        is_cheap = all(sequence.is_cheap_below(stop) for sequence in self.recurrences)
        if not is_cheap or stop > _SHARE_SKIPPED * (stop - start):
            return [self.sign_at(n) for n in range(start, stop)]
        return [sign_set(self.numbers.sign(value)) for value in self.terms.first(stop)[start:]]
