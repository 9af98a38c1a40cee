"""
What a proof may claim about the size of one factor U(k), and its check (doc/proofs_equations.rst, Lemma X1).

By Lemma E, U(k) is the sum of a binomial(k, l) beta^k over the roots beta and the l below their multiplicities.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache, partial
from math import prod
from typing import NamedTuple

from sage.libs.pari import pari
from sage.rings.rational import Rational

from ...arithmetic import exact
from ...arithmetic.balls import LOG_2, Ball, Real, polynomial_ring, value_at, with_enough_precision
from ...arithmetic.exact import Gen, T
from ...arithmetic.field import RATIONALS, Y
from ...errors import NotApplicable, PrecisionError
from ...normal_form.factors import Radical, Recurrence
from ...transcendence.theorems import liouville
from .bases import BITS, Bases, Polynomial, Wide, height_of_a_root, primitive_polynomial, roots_of


class Main(NamedTuple):
    """U(k) = a rho^k (1 + e) with |e| <= error * exp(-decay * k). Here rho is the word ``root``, and a its *lead*."""

    root: tuple[int, ...]
    error: Rational
    decay: Rational


class Rough(NamedTuple):
    """|U(k)| <= size * exp(rate * k)."""

    size: Rational
    rate: Rational


class Listed(NamedTuple):
    """The argument has finitely many values, and U is computed at each."""


Estimate = Main | Rough | Listed


class Root(NamedTuple):
    polynomial: Polynomial
    value: Ball
    coefficients: list[Gen]  # the a for l = 0, 1, ..., as polynomials in the root

    def coefficient(self, place: int) -> Ball:
        ring = polynomial_ring(self.value.parent().precision())
        return value_at(ring([Rational(c) for c in self.coefficients[place].Vecrev()]), self.value)


@lru_cache(maxsize=1024)
def _expansion(sequence: Recurrence) -> list[tuple[Polynomial, list[Gen]]]:
    modulus, initial = sequence.terms
    top, found = exact.numerator(modulus, initial), []
    for f, m in RATIONALS.factor(modulus) if sequence.terms.order else ():
        root = pari.Mod(Y, f.subst(T, Y))
        above, below = (pari.Pol(g.subst(T, root * (1 + T))) for g in (top, modulus))
        series = pari.Ser(above, T, m) / pari.Ser(exact.shifted_down(below, m), T, m)
        coefficients = [pari.Pol((root * series.polcoef(m - 1 - place, T)).lift(), Y) for place in range(m)]
        found.append((primitive_polynomial(f), coefficients))
    return found


@lru_cache(maxsize=1024)
def roots_in(sequence: Recurrence, bits: int) -> list[Root]:
    return [Root(f, value, coefficients) for f, coefficients in _expansion(sequence) for value in roots_of(f, bits)]


@lru_cache(maxsize=1024)
def main_root(sequence: Recurrence, bases: Bases, word: tuple[int, ...], bits: int = BITS) -> tuple[Root, list[Root]]:
    """The simple root that equals the word, and the others. Liouville's inequality shows the equality."""
    degree = prod(base.degree for base, e in zip(bases, word, strict=True) if e)

    def attempt(precision: int) -> tuple[Root, list[Root]]:
        roots, target = roots_in(sequence, precision), bases.logarithm(word, precision).exp()
        for root in roots:
            if (distance := (root.value - target).abs()) > 0:
                continue
            height = height_of_a_root(root.polynomial) + bases.height(word) + LOG_2
            if not Real(distance.above_abs()) < (-liouville(degree * (len(root.polynomial) - 1), height)).exp():
                raise PrecisionError
            if len(root.coefficients) == 1:
                if root.coefficient(0).real().accuracy() < bits // 2:
                    raise PrecisionError
                return root, [other for other in roots if other is not root]
        raise NotApplicable("this word is no simple root of the sequence")

    return with_enough_precision(attempt, bits)


@lru_cache(maxsize=1024)
def lead_of(sequence: Recurrence, bases: Bases, word: tuple[int, ...], bits: int = BITS) -> Ball:
    return polynomial_ring(bits).base_ring().base()(main_root(sequence, bases, word, bits)[0].coefficient(0).real())


@lru_cache(maxsize=1024)
def lead_polynomial(sequence: Recurrence, bases: Bases, word: tuple[int, ...]) -> Polynomial:
    """The minimal polynomial of the lead."""
    root = main_root(sequence, bases, word)[0]
    lead = pari.Mod(root.coefficients[0], exact.polynomial(root.polynomial).subst(T, Y))
    return primitive_polynomial(exact.radical(lead.charpoly(T)))


def _summands(roots: list[Root], rate: Ball, first: int) -> Iterator[Ball]:
    """Each bounds one |a| binomial(k, l) |beta|^k exp(-rate k) for k >= first."""
    for root in roots:
        ratio = Wide(root.value.abs()) * (-rate).exp()
        is_simple = len(root.coefficients) == 1
        if not (ratio <= 1 if is_simple else ratio < 1 and first >= 0):
            raise NotApplicable("a root of the sequence is too large for this estimate")
        for place in range(len(root.coefficients)):
            # One term of the series for 1 / (1 - ratio)^(l + 1) is at most its sum.
            most = ratio**place / (1 - ratio) ** (place + 1) if place else ratio ** min(first, 0)
            yield Wide(root.coefficient(place).abs()) * most


@lru_cache(maxsize=4096)
def least_error(sequence: Recurrence, bases: Bases, word: tuple[int, ...], decay: Rational, first: int) -> Ball:
    """An ``error`` that holds for all k >= first."""
    others = main_root(sequence, bases, word)[1]
    return sum(_summands(others, bases.logarithm(word) - decay, first), Wide(0)) / abs(lead_of(sequence, bases, word))


@lru_cache(maxsize=4096)
def least_size(sequence: Recurrence | Radical, rate: Rational, first: int) -> Ball:
    """A ``size`` that holds for all k >= first."""
    if isinstance(sequence, Recurrence):
        return sum(_summands(with_enough_precision(partial(roots_in, sequence), BITS), Wide(rate), first), Wide(0))
    if not (excess := Wide(sequence.base).log() / sequence.root - rate) <= 0:
        raise NotApplicable("the rate is too small for this radical")
    return (excess * min(first, 0)).exp()
