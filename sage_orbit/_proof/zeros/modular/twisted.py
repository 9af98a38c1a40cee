"""A class whose only p-adic zero is a rational number that is not in the class (doc/proofs_zeros.rst, Lemma Z2).

Source: the twisted rational zeros of Bilu, Luca, Nieuwveld, Ouaknine and Worrell (arXiv:2401.06537).

Hypothesis: the problem is one sequence u, and all its roots have the period m = m0 p^e at p. The rational z = a/b has
no p in its denominator, is congruent to r modulo p^e, and is no integer of the class of r modulo m. On that class the
series of u has Strassmann index 1. Its value at z vanishes modulo the power of p that ``digits_needed`` gives.

Conclusion: that value is an algebraic number too small for Liouville's inequality, so it is zero. Thus z is the one
zero of the series, and the class has no witness.
"""

from __future__ import annotations

from math import factorial, gcd, prod

from sage.libs.pari import pari
from sage.rings.rational import Rational

from ... import limits
from ...arithmetic import exact
from ...arithmetic.balls import Ball, Real
from ...errors import NotApplicable
from ...normal_form.problem import Problem
from ...spectrum.factor import Factor
from ...spectrum.roots import spectrum_of
from ..bound.expansion import coefficient_height
from .local import Local

_FIRST_DIGITS = 8  # a cheap look that rejects most candidates


def require_no_witness(local: Local, r: int, z: Rational) -> None:
    problem, p = local.problem, local.prime.p
    if problem.codimension != 1 or exact.degree(local.image.modulus) != problem.degree:
        raise NotApplicable("a twisted zero needs one sequence, all of whose roots have the period")
    wild = local.period // _tame_part(local)
    if z.denominator() % p == 0 or (z - r).numerator() % wild or ((z - r) / local.period).denominator() == 1:
        raise NotApplicable("a twisted zero must lie in the class p-adically, and not as an integer")
    if value_near(local, r, z, _FIRST_DIGITS):
        raise NotApplicable("the series does not vanish at the twisted zero")
    if (disc := local.disc(r, 0, 0, limits.ZERO_ORDER)) is None or disc.zeros > 1:
        raise NotApplicable("the class of a twisted zero may have another zero")
    digits = digits_needed(local, r, z)
    if digits * p.bit_length() > limits.PADIC_BITS:
        raise NotApplicable(f"a twisted zero needs more than the limit of {limits.PADIC_BITS} bits")
    if value_near(local, r, z, digits):
        raise NotApplicable("the series does not vanish at the twisted zero")


def value_near(local: Local, r: int, z: Rational, digits: int) -> int:
    """The series of the class of r at z, modulo p^digits. It is u(n), for an n in the class that is near z.

    With z = a/b, such a power t^n solves y^(b m0) = t^(a m0) and is t^r modulo p. As p does not divide b m0, there is
    just one such y, and each step of Newton's method doubles its known digits.
    """
    problem, (a, b), tame = local.problem, map(int, z.as_integer_ratio()), _tame_part(local)
    y = exact.power_of_t(r, problem.field.residue(problem.modulus, local.prime))
    for halvings in reversed(range(digits.bit_length() + 1)):
        precision = -(-digits >> halvings)
        modulus = problem.field.residue(problem.modulus, local.prime, precision)
        root = pari.Mod(y.liftall() * modulus.pollead(), modulus)
        error = root ** (b * tame) * exact.power_of_t(-a * tame, modulus) - 1
        y = (root - root * error / (b * tame)).lift()
    equation = problem.field.residue(problem.equations[0], local.prime, digits)
    return int((equation.Vec() * exact.column(y, problem.degree)).lift())


def _tame_part(local: Local) -> int:
    """The part m0 of the period that is prime to p."""
    return local.period // gcd(local.period, local.prime.p ** local.period.bit_length())


def digits_needed(local: Local, r: int, z: Rational) -> int:
    """More than the valuation of the value, unless it is zero."""
    problem, p, (a, b) = local.problem, local.prime.p, map(int, z.as_integer_ratio())
    factors = spectrum_of(problem).factors
    roots, tame = sum(factor.degree for factor in factors), _tame_part(local)
    twists = int(pari.eulerphi(tame // gcd(tame, r * b - a)))
    degree = problem.field.degree * prod(factorial(factor.degree) for factor in factors) * twists * b**roots
    terms = (
        factor.degree * (abs(z) * factor.height + _height_of_the_polynomial(problem, factor, z)) for factor in factors
    )
    return int((degree * (sum(terms) + Real(roots).log()) / Real(p).log()).upper().floor()) + 1


def _height_of_the_polynomial(problem: Problem, factor: Factor, z: Rational) -> Ball:
    """Of P(z) for a root of this factor, by Lagrange's formula in the first values of P."""
    m = factor.multiplicity
    at_an_index = coefficient_height(problem, factor) + (m - 1) * Real(m).log()
    weights = (Rational(prod((z - i) / (j - i) for i in range(m) if i != j)) for j in range(m))
    return sum(Real(weight.height()).log() + at_an_index for weight in weights if weight) + Real(m).log()
