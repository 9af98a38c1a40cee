"""Conditions that hold infinitely often, and with no period (doc/proofs_conditions.rst, Lemma A).

The directions of the roots return arbitrarily near 1. So if the leading terms alone give the condition a truth at one
index, with strict signs, it has that truth infinitely often. If they give both truths at two indices that are congruent
modulo twice a period of the roots at an odd prime, both occur in each progression within that class.
"""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from sage.libs.pari import pari

from ..arithmetic import exact
from ..arithmetic.balls import with_enough_precision
from ..arithmetic.exact import Gen
from ..errors import NotApplicable
from ..normal_form.condition import ANY, ZERO
from .branch import Branch
from .intervals import signs_of
from .signs import Signed, bits_for


def _leading_sign(sequence: Signed, m: int, bits: int) -> int:
    waves = sequence.leading(bits)
    value = sum((wave.term.lead * (2 - wave.is_real) * wave.power(m, wave.growth)).real() for wave in waves)
    return signs_of(value, 0)


def truth_in_the_limit(branch: Branch, m: int) -> bool | None:
    """
    A truth that the condition has at infinitely many indices, from the leading terms at m; None if they give none.
    """
    signs = [ANY if atom.terms.order else ZERO for atom in branch.atoms]
    bits = bits_for(m, 1)
    while unknown := [j for j in set(branch.formula.open_atoms(signs)) if _may_show(branch, j, m, bits)]:
        for j in unknown:
            signs[j] = with_enough_precision(partial(_leading_sign, branch.recurrence(j), m), bits)
        bits *= 4
    return branch.formula.verdict(signs)


def _may_show(branch: Branch, j: int, m: int, bits: int) -> bool:
    return branch.is_a_recurrence(j) and bits <= 4 * (bits_for(m, 3) + branch.recurrence(j).most_bits)


def leading_polynomials(branch: Branch) -> list[Gen]:
    """The minimal polynomials over the integers of all leading roots."""
    sequences = branch.recurrences(filter(branch.is_a_recurrence, range(len(branch.atoms))))
    waves = (wave for sequence in sequences for wave in with_enough_precision(sequence.leading))
    return list(dict.fromkeys(wave.term.root.factor.over_rationals for wave in waves))


class Oscillation(NamedTuple):
    true_at: int
    false_at: int
    prime: int
    period: int

    def check(self, branch: Branch) -> None:
        if self.prime < 3 or not pari.isprime(self.prime) or self.period < 1:
            raise NotApplicable("it needs an odd prime and a positive period")
        for f in leading_polynomials(branch):
            if not f.pollead() % self.prime or exact.power_of_t(self.period, f * pari.Mod(1, self.prime)) != 1:
                raise NotApplicable("a leading root does not have this period modulo the prime")
        if (self.true_at - self.false_at) % (2 * self.period):
            raise NotApplicable("the two indices are not congruent modulo twice the period")
        if (truth_in_the_limit(branch, self.true_at), truth_in_the_limit(branch, self.false_at)) != (True, False):
            raise NotApplicable("the leading terms do not give the two truths at these indices")
