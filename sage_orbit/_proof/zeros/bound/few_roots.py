"""A bound from k + 1 equations of the Master System, by heights alone (Theorem 2.1 of the paper).

Any k + 1 equations, closed downward in the order of the derivative, have a linear relation whose
coefficients are minors. At a witness it reads a_1 alpha_1^n + ... + a_s alpha_s^n = 0, where the a_i
are the non-zero values of its polynomials at n. We do not know which of them vanish, and cover every case.

Hypothesis: mu is not degenerate. The equations involve at most four roots, as they can for k <= 3; or at one place,
each subset of more than four of their roots has at most two dominant ones (three at a complex place).

Conclusion: a bound on the witnesses. The constants are derived in Lemma F of doc/proofs_zeros.rst. The cases are:

- s = 0: n is a root of a polynomial of bounded height. s = 1 cannot occur.
- s = 2: n h(alpha_1 / alpha_2) = h(a_2 / a_1).
- s = 3: by Kronecker's theorem the moduli differ at some place, so there at most two dominate.
- s = 4: if the moduli differ at a complex place, at most three dominate there. If they never do,
  complex conjugation inverts every ratio. The moduli differ at some prime ideal, and if three roots
  dominate there, then one does at its conjugate.
- s > 4: few roots dominate at the place of the hypothesis.

For s >= 3 the arguments for one, two and three dominant roots apply, with the least gap
that any place has, and with Liouville's inequality for the size of the a_i.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise
from math import factorial, prod

from sage.rings.integer import Integer

from ...arithmetic import exact
from ...arithmetic.balls import LOG_2, Ball, Real, accurate, largest, smallest
from ...arithmetic.heights import tuple_height
from ...errors import NotApplicable
from ...normal_form.problem import Problem
from ...spectrum.degeneracy import require_non_degenerate
from ...spectrum.factor import Factor
from ...spectrum.roots import Roots, spectrum_of
from ...transcendence.theorems import liouville
from ...transcendence.two_terms import LinearForm, outgrows
from .argument import Argument

_ALWAYS_DECIDED = 4


def roots_needed(problem: Problem, groups: Iterable[list[Factor]], may_dominate: int) -> int:
    """
    How many roots k + 1 equations involve, taken from ``groups`` of equal modulus, smallest first.

    Raises ``NotApplicable`` if a subset of more than four of them could have too many dominant roots.
    """
    equations = count = 0
    for group in groups:
        for taken, multiplicity in enumerate(sorted((factor.multiplicity for factor in group), reverse=True), 1):
            equations, count = equations + multiplicity, count + 1
            if count > _ALWAYS_DECIDED and taken > may_dominate:
                raise NotApplicable("too many roots of the chosen equations have one modulus")
            if equations > problem.dimension:
                return count
    raise NotApplicable("the target is the whole space")


def few_roots(problem: Problem, places: list[Roots], count: int, theorem: str, any_basis: bool) -> Argument:
    """The argument for equations with ``count`` roots, as ``roots_needed`` gives it."""
    require_non_degenerate(problem)
    field, factors, k = problem.field, spectrum_of(problem).factors, problem.dimension
    # Each further root of one factor lies in an extension whose degree is one less.
    steps = sorted((j + 1 for factor in factors for j in range(factor.degree)), reverse=True)
    degree, pair_degree = (field.degree * prod(steps[:j]) for j in (count, 2))
    exponent = min(pair_degree, 2 * field.degree * steps[0])  # a ratio has order below p^exponent modulo a prime
    root_height = largest(factor.height for factor in factors)
    slope = min(k, max(factor.multiplicity for factor in factors) - 1)

    # An entry of the system is the sum over i of w_i binomial(i, l) alpha^i.
    echelon = exact.echelon_basis([vector.Colrev() for vector in problem.basis])  # their order does not change a height
    bases = [list(map(exact.primitive, echelon)), *[problem.basis] * any_basis]
    basis_height = smallest(tuple_height(field, exact.as_matrix(basis)) for basis in bases)
    entries = basis_height + problem.degree * (count * root_height + LOG_2)
    height = k * entries + Real(factorial(k)).log()  # of the minors; a ratio a_i / a_j has this plus slope * L
    pair = LinearForm(degree, pair_degree, 2 * root_height, height, slope)
    circles = LinearForm(2 * degree**2, pair_degree, 2 * root_height, 2 * height + Real(6).log(), 2 * slope)
    complex_gap = _least_complex_gap(places) if count > 2 else None
    largest_prime = _largest_prime(factors) if count > 2 else 1

    def spread(log_n: Ball) -> Ball:
        """log of a bound on the tail over a dominant coefficient, at any place."""
        return liouville(degree, pair.heights(log_n)[1]) + Real(3 * count).log()

    def excludes_from(start: int) -> bool:
        # A root of a polynomial has at most the polynomial's height plus log 2.
        if slope and not Real(start).log() > height + Real(2 * factorial(slope + 1)).log():
            return False
        if count > 1 and not pair.is_non_zero_from(start):
            return False
        if largest_prime > 1 and not outgrows(
            LOG_2 / pair_degree,
            lambda log_n: spread(log_n) + pair.cost_at_primes_up_to(largest_prime, exponent, log_n),
            start,
            cubic=True,
        ):
            return False
        if complex_gap is None:
            return True
        if not outgrows(complex_gap, lambda log_n: spread(log_n) + pair.complex_cost(theorem, log_n), start):
            return False
        return count < 4 or (
            circles.is_non_zero_from(start)
            and outgrows(complex_gap, lambda log_n: 2 * spread(log_n) + 2 * circles.complex_cost(theorem, log_n), start)
        )

    return Argument(excludes_from, count, complex_gap, pair)


def _least_complex_gap(places: list[Roots]) -> Ball | None:
    gaps = [
        Real(accurate((larger[0].size / smaller[0].size).log()))
        for roots in places
        for larger, smaller in pairwise(roots.by_modulus())
    ]
    return smallest(gaps) if gaps else None


def _largest_prime(factors: list[Factor]) -> int:
    """A bound on the primes at which some root is no unit; 1 if there is none."""
    ends = (end for f in factors for end in (f.over_rationals.pollead(), f.over_rationals.polcoef(0)))
    return max(abs(int(Integer(end))) for end in ends)
