"""
An equality that fails modulo some numbers (doc/proofs_equations.rst, Lemma XM).

Source: Bertók and Hajdu, arXiv:1407.6499. Each factor is periodic modulo each modulus, from its least argument in the
region on. So a modulus rules out some tuples of residues of the indices, and all together must leave none.
"""

from __future__ import annotations

import importlib
from collections.abc import Sequence
from functools import lru_cache
from math import gcd, lcm, prod
from typing import Any, NamedTuple

from sage.libs.pari import pari

from ... import limits
from ...arithmetic import exact
from ...arithmetic.exact import T
from ...arithmetic.regions import Region
from ...errors import NotApplicable
from ...normal_form.equation import Case
from ...normal_form.factors import Recurrence
from ...normal_form.relations import EQUAL, Factor, Relation, has_radicals
from ...reading.part import Part
from ...runtime.clock import check_time
from ..context import Context, Outcome, chosen_relation

_LONGEST_JOINT_PERIOD = 2**40  # so that 64-bit integers hold every argument
_FIRST_TERMS = 32  # so many come one by one


@lru_cache(maxsize=2048)
def cycle(sequence: Recurrence, first: int, modulus: int) -> Any:
    """One period of the terms from ``first`` on, which must come back to their start."""
    numpy, order = importlib.import_module("numpy"), sequence.order
    try:
        terms = numpy.array(sequence.residues(first, 2 * order + _FIRST_TERMS, modulus), dtype="int64")
    except ZeroDivisionError:
        raise NotApplicable(f"a denominator is no unit modulo {modulus}") from None
    longest = min(modulus**order, limits.CONGRUENCE_PERIOD)
    while True:
        returns = numpy.arange(1, min(len(terms) - order, longest) + 1)  # where the first terms may come again
        for j in range(order):
            returns = returns[terms[returns + j] == terms[j]]
        if len(returns):
            return terms[: returns[0]].copy()
        if len(terms) - order >= longest:
            raise NotApplicable(f"a factor has no period of at most {limits.CONGRUENCE_PERIOD} modulo {modulus}")
        terms = _nearly_doubled(terms, sequence, modulus)


def _nearly_doubled(terms: Any, sequence: Recurrence, modulus: int) -> Any:
    """If t^s is the sum of w_j t^j modulo the rule, then u(n + s) is the sum of w_j u(n + j), for each n."""
    check_time()
    shift = len(terms) - sequence.order + 1
    rule = (T**sequence.order - pari.Pol(list(sequence.coefficients))) * pari.Mod(1, modulus)
    weights = exact.column(exact.power_of_t(shift, rule), sequence.order).lift()
    later = sum(int(weight) * terms[j : j + shift] % modulus for j, weight in enumerate(weights)) % modulus
    return importlib.import_module("numpy").concatenate([terms[:shift], later])


def first_argument(factor: Factor, region: Region) -> int:
    """The least argument in the region. If there is none, 0: the factor must then run backward modulo the modulus."""
    return region.least(factor.argument) or 0


def _cycle_of(factor: Factor, region: Region, modulus: int) -> tuple[int, Any]:
    is_reversible = gcd(int(factor.sequence.coefficients[-1].numerator()), modulus) == 1
    if not is_reversible and region.least(factor.argument) is None:
        raise NotApplicable(f"a factor has no least argument, and does not run backward modulo {modulus}")
    first = 0 if is_reversible else first_argument(factor, region)
    return first, cycle(factor.sequence, first, modulus)


class Survivors(NamedTuple):
    """Tuples of residues of some indices, as one array for each index."""

    indices: Sequence[int]
    periods: Sequence[int]
    columns: Sequence[Any]
    size: int

    @classmethod
    def everything(cls, indices: Sequence[int]) -> Survivors:
        zero = importlib.import_module("numpy").zeros(1, dtype="int64")
        return cls(indices, [1] * len(indices), [zero] * len(indices), 1)

    def modulo(self, relation: Relation, region: Region, modulus: int, allowed: Any = None) -> Survivors:
        """Those at which the sum is 0 modulo this number too; or, given a table of residues, is ``allowed`` there."""
        check_time()
        cycles = {f: _cycle_of(f, region, modulus) for monomial in relation.monomials for f in monomial.factors}
        periods = [
            lcm(old, *(len(c) // gcd(len(c), f.argument.coefficients[j]) for f, (_, c) in cycles.items()))
            for j, old in zip(self.indices, self.periods, strict=True)
        ]
        lifts = [new // old for new, old in zip(periods, self.periods, strict=True)]
        if self.size * prod(lifts) > limits.CONGRUENCE_TUPLES or max(periods, default=1) > _LONGEST_JOINT_PERIOD:
            raise NotApplicable(f"a congruence has more than the limit of {limits.CONGRUENCE_TUPLES} tuples")
        numpy, axes = importlib.import_module("numpy"), len(lifts) + 1
        # Axis 0 runs over the old tuples, and axis i + 1 over the lifts of index number i.
        lifted = [
            column.reshape([-1] + [1] * len(lifts))
            + old * numpy.arange(count, dtype="int64").reshape([count if a == i + 1 else 1 for a in range(axes)])
            for i, (column, old, count) in enumerate(zip(self.columns, self.periods, lifts, strict=True))
        ]
        whole = numpy.zeros([1] * axes, dtype="int64")
        for coefficient, factors in relation.monomials:
            if gcd(int(coefficient.denominator()), modulus) > 1:
                raise NotApplicable(f"a denominator is no unit modulo {modulus}")
            value = int(coefficient % modulus)
            for factor in factors:
                (first, terms), (slopes, constant) = cycles[factor], factor.argument
                steps = (slopes[j] % len(terms) * x for j, x in zip(self.indices, lifted, strict=True) if slopes[j])
                value = value * terms[sum(steps, (constant - first) % len(terms)) % len(terms)] % modulus
            whole = whole + value
        fits = whole % modulus == 0 if allowed is None else allowed[whole % modulus]
        old, *steps_taken = numpy.nonzero(numpy.broadcast_to(fits, [self.size, *lifts]))
        columns = [c[old] + p * step for c, p, step in zip(self.columns, self.periods, steps_taken, strict=True)]
        return Survivors(self.indices, periods, columns, len(old))


def sifted(relation: Relation, region: Region, moduli: Sequence[int]) -> list[Survivors]:
    """What is left after each modulus."""
    stages = [Survivors.everything(relation.indices)]
    for modulus in moduli:
        stages.append(stages[-1].modulo(relation, region, modulus))
    return stages[1:]


def congruence(_context: Context, case: Case, node: Part) -> Outcome:
    number, relation = chosen_relation(case, node.only("rule", "relation", "moduli")["relation"], EQUAL)
    moduli = [entry.integer(2, limits.PRIME - 1) for entry in node["moduli"].items(limits.SIEVE_PRIMES)]
    if has_radicals(relation.monomials) or not moduli or (stages := sifted(relation, case.region, moduli))[-1].size:
        raise NotApplicable("some tuple of residues is left")
    return Outcome([], (), (number, moduli, [brief(stage) for stage in stages]))


def brief(stage: Survivors) -> Survivors:
    """With only the first tuples, for the written proof."""
    return stage._replace(columns=[column[:24].tolist() for column in stage.columns])
