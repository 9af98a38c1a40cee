"""
The search for a proof by congruences, after Bertók and Hajdu (arXiv:1407.6499).

A congruence cannot rule out a solution that exists. So each index of an integer power gets a *start*, such that no
known solution has all of them at or past their starts. The values below the starts become cases with one index fewer.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import product
from math import gcd, lcm, log, prod

from sage.libs.pari import pari

from ..._proof import limits
from ..._proof.arithmetic import exact
from ..._proof.arithmetic.regions import Region
from ..._proof.arithmetic.residues import small_factors
from ..._proof.equations.context import Memory
from ..._proof.equations.rules.congruence import Survivors, cycle, first_argument, sifted
from ..._proof.equations.rules.search import halves_of, points_in
from ..._proof.errors import NotApplicable
from ..._proof.normal_form.equation import Case
from ..._proof.normal_form.factors import Recurrence
from ..._proof.normal_form.relations import Relation
from ..._proof.runtime.clock import check_time
from . import moves
from .moves import Move, Node

QUICK, THOROUGH = 0, 1
_LARGEST_PRIME = (250, 60_000)  # for each effort
_MOST_TUPLES = (20_000, 4_000_000)
_MOST_MODULI = (6, 60)
_STARTS_TRIED = (2, 11)
_OTHER_WAYS = 3
_HIGHEST_START = (8, 60)
_FEW_TUPLES = 2000
_PATIENCE = 8  # moduli in a row that leave as many tuples as before
_MOST_KNOWN = (12, 400)  # solutions
_LOOKED_AT = (1000, 30_000)  # points in each half of the first search
_SMOOTH = 2**16 * 3**10 * 5**6 * 7**4 * 11**3 * 13**2 * 17 * 19 * 23


def by_congruences(case: Case, number: int, effort: int, memory: Memory) -> Node | Move | None:
    """The node, if the case has no solution; or else the move that takes the first values of an index apart."""
    relation = case.relations[number]
    for starts in _choices_of_starts(case, relation, effort):
        late = case.where(*(case.index(j).shifted(-start) for j, start in starts.items()))
        if late.region.is_empty or not (moduli := moduli_for(relation, late.region, effort)):
            continue
        node = {"rule": "congruence", "relation": number, "moduli": moduli}
        return _peeled(case, starts, node, memory, relation) or node
    return None


def planned(case: Case, number: int, memory: Memory) -> Node | Move | None:
    """The next step of a proof by congruences that has been found for a case above."""
    if (plan := memory.get((planned, case.relations[number], case.region.forms))) is None:
        return None
    starts, node = plan
    return _peeled(case, starts, node, memory, case.relations[number]) or node | {"relation": number}


def _peeled(case: Case, starts: Mapping[int, int], node: Node, memory: Memory, relation: Relation) -> Move | None:
    for j, start in starts.items():
        if (least := case.region.least(case.index(j)) or 0) < start:
            move = moves.each_value(case, case.index(j), range(least, start))
            memory[planned, relation, move.cases[-1].region.forms] = starts, node
            return move
    return None


def primes_of_indices(relation: Relation) -> dict[int, int]:
    """For each index of a sequence that some prime does not let run backward, the least such prime."""
    primes: dict[int, int] = {}
    for sequence, argument in (factor for monomial in relation.monomials for factor in monomial.factors):
        for p in map(int, small_factors(abs(int(sequence.coefficients[-1].numerator())))):
            primes |= {j: min(p, primes.get(j, p)) for j in argument.indices if argument.coefficients[j] > 0}
    return primes


def _choices_of_starts(case: Case, relation: Relation, effort: int) -> Iterator[dict[int, int]]:
    primes, indices = primes_of_indices(relation), relation.indices
    larger_half = halves_of(relation, dict.fromkeys(indices, range(2)))[1]
    side = min(int(_LOOKED_AT[effort] ** (1 / len(larger_half))), 80)
    least = {j: case.region.least(case.index(j)) or 0 for j in indices}
    # A congruence sees the solutions outside the region too, unless a power rules them out.
    box = {j: range(least[j], least[j] + side) if j in primes else range(-side // 2, side) for j in indices}
    known = points_in(relation, Region(case.region.size, ()), box)
    highest = {j: least[j] + _HIGHEST_START[effort] for j in primes}
    if len(known) > _MOST_KNOWN[effort] or any(all(point[j] >= highest[j] for j in primes) for point in known):
        return
    options = [sorted({least[j], least[j] + 1, *(point[j] + 1 for point in known)})[:12] for j in primes]
    choices = [dict(zip(primes, choice, strict=True)) for choice in product(*options)]
    clear = [c for c in choices if not any(all(point[j] >= start for j, start in c.items()) for point in known)]
    clear.sort(key=lambda c: sum((start - least[j]) * (1 + log(primes[j])) for j, start in c.items()))
    if clear:
        best = clear[0]
        later = [{j: max(start, least[j] + 1) + extra for j, start in best.items()} for extra in (0, 1, 2)]
        others = [{j: max(start, least[j] + 1) for j, start in c.items()} for c in clear[1:40]]
        ordered = (best, *later[:2], *others[:4], later[2], *_other_ways(clear))
        tried = [dict(c) for c in dict.fromkeys(tuple(c.items()) for c in ordered)]
        fitting = (c for c in tried if all(start - least[j] <= _HIGHEST_START[effort] for j, start in c.items()))
        yield from list(fitting)[: _STARTS_TRIED[effort]]


def _other_ways(choices: Sequence[dict[int, int]]) -> list[dict[int, int]]:
    """
    After the first of some choices of starts, the cheapest ones that do not just raise the starts of an earlier one.

    A late start for a small base costs more cases, but a power of a small prime keeps the periods short.
    """
    ways = [choices[0]]
    for choice in choices:
        if len(ways) > _OTHER_WAYS:
            break
        if not any(all(choice[j] >= start for j, start in way.items()) for way in ways):
            ways.append(choice)
    return ways[1:]


@cache
def _primes(limit: int) -> list[int]:
    """The small ones, and those at which all orders are smooth."""
    return [p for p in map(int, pari.primes([2, limit])) if p < 250 or _SMOOTH % (p - 1) == 0]


@lru_cache(maxsize=2**16)
def _period(sequence: Recurrence, first: int, modulus: int) -> int:
    """A multiple of the period, or 0 if it is long or there is none."""
    if any(gcd(int(x.denominator()), modulus) > 1 for x in (*sequence.coefficients, *sequence.initial)):
        return 0
    is_a_unit = gcd(int(sequence.coefficients[-1].numerator()), modulus) == 1
    if is_a_unit and sequence.order == 1:
        period = int(pari.Mod(sequence.coefficients[0], modulus).znorder())
        return period if period <= limits.CONGRUENCE_PERIOD else 0
    if is_a_unit and modulus**sequence.order > 3000 and pari.isprime(modulus):
        rule = sequence.terms.modulus * pari.Mod(1, modulus)
        period = next((m for m in (modulus - 1, 2 * modulus + 2) if exact.power_of_t(m, rule) == 1), 0)
        for q in map(int, small_factors(period)) if period else ():
            while period % q == 0 and exact.power_of_t(period // q, rule) == 1:
                period //= q
        return period
    if not is_a_unit and sequence.order == 1 and gcd(int(sequence.at(first).numerator()), modulus) < modulus:
        return 0
    prime = min(map(int, small_factors(modulus)), default=modulus)
    if prime < modulus and not 0 < prime * _period(sequence, first, modulus // prime) <= limits.CONGRUENCE_PERIOD:
        return 0  # each further power nearly always multiplies the period by the prime
    with contextlib.suppress(NotApplicable):
        return len(cycle(sequence, 0 if is_a_unit else first, modulus))
    return 0


def candidates_for(relation: Relation, region: Region, effort: int) -> dict[int, list[int]]:
    """Each modulus with the periods of the indices."""
    factors = list({factor for monomial in relation.monomials for factor in monomial.factors})
    own = _own_primes(relation)
    highest = [2000 if p not in own else limits.PRIME if effort else 10**5 for p in (*own, 2, 3, 5, 7, 11, 13)]
    powers = {
        p**k for p, top in zip((*own, 2, 3, 5, 7, 11, 13), highest, strict=True) for k in range(1, 31) if p**k < top
    }
    firsts = [first_argument(f, region) for f in factors]
    denominator, found = prod(int(monomial.coefficient.denominator()) for monomial in relation.monomials), {}
    for modulus in sorted({*powers, *_primes(_LARGEST_PRIME[effort])}):
        check_time()
        periods = []
        for factor, first in zip(factors, firsts, strict=True):
            is_a_unit = gcd(int(factor.sequence.coefficients[-1].numerator()), modulus) == 1
            periods.append(_period(factor.sequence, 0 if is_a_unit else first, modulus))
            if not periods[-1]:
                break
        if all(periods) and gcd(denominator, modulus) == 1:
            found[modulus] = [
                lcm(*(t // gcd(t, f.argument.coefficients[j]) for f, t in zip(factors, periods, strict=True)))
                for j in relation.indices
            ]
    return found


def moduli_for(relation: Relation, region: Region, effort: int) -> list[int]:
    """Each time, the modulus that is expected to leave the fewest tuples. The list is empty if that fails."""
    candidates, left = candidates_for(relation, region, effort), Survivors.everything(relation.indices)
    chosen: list[int] = []
    # Only the highest powers of the bases' own primes can part the case from the solutions just outside it.
    vital = {max((m for m in candidates if m % p == 0), default=0) for p in _own_primes(relation)}
    sizes: list[int] = []
    for _ in range(3 * _MOST_MODULI[effort]):
        growth = {
            m: prod(t // gcd(t, old) for t, old in zip(ts, left.periods, strict=True)) for m, ts in candidates.items()
        }
        fitting = [m for m in candidates if left.size * growth[m] <= _MOST_TUPLES[effort]]
        is_stuck = len(sizes) > _PATIENCE and len(set(sizes[-_PATIENCE:])) == 1
        if not fitting or len(chosen) >= _MOST_MODULI[effort] or (is_stuck and vital.isdisjoint(fitting)):
            break
        urgent = [m for m in fitting if m in vital and (is_stuck or left.size * growth[m] <= _FEW_TUPLES)]
        modulus = min(urgent or fitting, key=lambda m: growth[m] / _news(m, chosen))
        del candidates[modulus]
        with contextlib.suppress(NotApplicable):
            after = left.modulo(relation, region, modulus)
            if after.size < left.size * growth[modulus]:
                left = after
                chosen.append(modulus)
        sizes.append(left.size)
        if not left.size:
            return _shortened(relation, region, chosen)
    return []


def _own_primes(relation: Relation) -> set[int]:
    lasts = {factor.sequence.coefficients[-1] for monomial in relation.monomials for factor in monomial.factors}
    return {int(p) for last in lasts for p in small_factors(abs(int(last.numerator())))}


def _news(modulus: int, chosen: Sequence[int]) -> float:
    """The part of it that the others lack."""
    return modulus // max((gcd(modulus, other) for other in chosen), default=1) - 0.999


def _shortened(relation: Relation, region: Region, moduli: list[int]) -> list[int]:
    for modulus in moduli[-2::-1] if len(moduli) <= 8 else ():
        with contextlib.suppress(NotApplicable):
            if not sifted(relation, region, fewer := [m for m in moduli if m != modulus])[-1].size:
                moduli = fewer
    return moduli
