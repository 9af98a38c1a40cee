"""Real and complex balls. A comparison of balls is true only when it is certain."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, TypeVar

from sage.libs.pari import pari
from sage.rings.complex_arb import ComplexBallField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.real_arb import RealBallField

from .. import limits
from ..errors import NotApplicable, PrecisionError
from ..runtime.clock import check_time
from ..runtime.interrupts import uninterrupted
from .exact import Gen
from .field import RATIONALS, Field
from .isolation import isolate_roots

Ball = Any
Result = TypeVar("Result")
START_BITS = 64
# A fixed field for the constants of estimates, which need an upper bound and no cancellation.
Real = RealBallField(START_BITS)
LOG_2 = Real(2).log()


@cache
def polynomial_ring(bits: int) -> Any:
    return PolynomialRing(ComplexBallField(bits), "t")


def _prepare(bits: int) -> None:
    """Sage takes milliseconds to build a ring and to find its coercions, which is longer than most problems take."""
    ring = polynomial_ring(bits)
    polynomial = ring([Rational(-2), Rational(0), Rational(1)])
    root, _ = isolate_roots(polynomial)
    (polynomial.derivative() * 2 + root) * root
    Real(root.abs().log())
    (2 * turn(root) - Rational(1)).mid()


def with_enough_precision(compute: Callable[[int], Result], bits: int = START_BITS) -> Result:
    """Call ``compute(bits)``, and double ``bits`` for as long as it raises ``PrecisionError``."""
    while bits <= limits.BALL_BITS:
        check_time()
        try:
            return compute(bits)
        except PrecisionError:
            bits *= 2
    raise NotApplicable(f"balls of {limits.BALL_BITS} bits are too wide")


def accurate(ball: Ball) -> Ball:
    """Return a ball around a number known to be non-zero, once its leading 24 bits are certain."""
    if ball.accuracy() < 24 or ball.is_zero():
        raise PrecisionError
    return ball


def largest(balls: Iterable[Ball]) -> Ball:
    first, *rest = balls
    return first.max(*rest)


def smallest(balls: Iterable[Ball]) -> Ball:
    first, *rest = balls
    return first.min(*rest)


def combination(integers: Iterable[int], balls: Iterable[Ball]) -> Ball:
    return sum(n * ball for n, ball in zip(integers, balls, strict=True))


def turn(z: Ball) -> Ball:
    """arg(z) / 2 pi up to an integer, computed away from the branch cut."""
    full = 2 * z.real().parent().pi()
    return (-z).arg() / full + Rational((1, 2)) if z.real().squash() < 0 else z.arg() / full


class Embedding:
    """One embedding of K in the complex balls of one precision."""

    def __init__(self, field: Field, generator: Ball) -> None:
        self.field = field
        self.generator = generator
        self.bits = generator.parent().precision()
        self.ring = polynomial_ring(self.bits)

    def rational_polynomial(self, f: Gen) -> Any:
        return _in_ring(self.ring, [Rational(c) for c in f.Vecrev()])

    def polynomial(self, f: Gen) -> Any:
        """The image of a polynomial in t over K."""
        if self.field.is_rational:
            return self.rational_polynomial(f)
        in_y = (self.rational_polynomial(c) for c in pari.Pol(f).liftpol().Vecrev())
        return _in_ring(self.ring, [value_at(c, self.generator) for c in in_y])


@uninterrupted
def _in_ring(ring: Any, coefficients: list[Any]) -> Any:
    return ring(coefficients)


@cache
def _rational_embedding(field: Field, bits: int) -> Embedding:
    return Embedding(field, polynomial_ring(bits).base_ring().zero())


def embeddings(field: Field, bits: int) -> list[Embedding]:
    """All complex embeddings of K. Their order may change with the precision."""
    if field.is_rational:
        return [_rational_embedding(field, bits)]
    modulus = _rational_embedding(RATIONALS, bits).rational_polynomial(field.modulus)
    return [Embedding(field, root) for root in isolate_roots(modulus)]


@uninterrupted
def derivative(f: Any) -> Any:
    return f.derivative()


@uninterrupted
def value_at(f: Any, z: Ball) -> Ball:
    return f(z)


@uninterrupted
def quotient_at(f: Any, g: Any, z: Ball) -> Ball:
    return f(z) / g(z)


def same_root(f: Any, a: Ball, b: Ball) -> bool:
    """
    Decide whether two roots of ``f``, a ball polynomial with simple roots, are equal.

    f(a) - f(b) is a - b times the mean of f' along the segment. The enclosure of f' on a box around both is convex,
    so it holds that mean. If it misses 0, then f(a) = f(b) gives a = b.
    """
    if not a.overlaps(b):
        return False
    if value_at(derivative(f), a.union(b)).contains_zero():
        raise PrecisionError
    return True


for _bits in (START_BITS, 128, 256, 512, 1024):
    _prepare(_bits)
