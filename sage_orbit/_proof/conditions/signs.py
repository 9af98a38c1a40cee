"""One real sequence as a sum of waves, and its exact sign at any index."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from itertools import repeat
from math import gcd, isqrt
from operator import mul
from typing import Any, NamedTuple

from sage.libs.pari import pari

from .. import limits
from ..arithmetic import exact
from ..arithmetic.balls import START_BITS, Ball, turn, value_at, with_enough_precision
from ..arithmetic.embedded import Embedded
from ..arithmetic.exact import Gen, T
from ..arithmetic.heights import tuple_height
from ..arithmetic.sequences import Terms, has_roots_of_unity_only
from ..errors import PrecisionError
from ..normal_form.condition import ZERO, sign_set
from ..normal_form.problem import Problem
from ..runtime.clock import check_time
from ..spectrum.degeneracy import classes_among, period
from ..spectrum.roots import Spectrum
from ..zeros.bound.expansion import Expansion, Term
from ..zeros.confirm.witness import is_witness

_EXACT_SCAN_BITS = 2**21
_EXACT_TERM_BITS = 2**13
_SHARE_SKIPPED = 32
_SHORT_PERIOD = 8
_SHORT_SCAN, _LONG_SCAN = 8, 1024  # how many indices share their powers, at least and at most
_FEWEST_BITS_OF_PATIENCE = 1024
_PATIENCE_PER_NAT = 8
_STUBBORN = 4  # times the usual precision


class Wave(NamedTuple):
    """The real part of amplitude(n) exp(n (growth + 2 pi i angle)): the term of a real root, or of a conjugate pair."""

    term: Term
    is_real: bool
    amplitude: Any  # a polynomial of balls
    growth: Ball
    angle: Ball

    @property
    def is_positive(self) -> bool:
        return self.is_real and self.angle.is_zero()

    def power(self, n: Any, growth: Ball = 0) -> Ball:
        """The n-th power of the root, over exp(n * growth)."""
        balls = self.term.lead.parent()
        return balls((self.growth - growth) * n).exp() * balls(2 * n * self.angle).exppii()

    def values(self, start: int, stop: int, growth: Ball) -> list[Ball]:
        """amplitude(n) times ``power`` for start <= n < stop. Each power is a product of two that many share."""
        check_time()
        block = isqrt(stop - start) or 1
        short = [self.power(j, growth) for j in range(1, block)]
        powers = []
        for first in range(start, stop, block):
            long = self.power(first, growth)
            powers += [long, *(long * power for power in short)]
        indices = range(start, stop)
        amplitudes = (value_at(self.amplitude, n) for n in indices) if self.term.degree else repeat(self.amplitude[0])
        return list(map(mul, amplitudes, powers[: len(indices)]))


def bits_for(n: int, factor: int = 2) -> int:
    return max(START_BITS, 1 << (factor * n.bit_length() + START_BITS // 2).bit_length())


class Signed:
    """A real sequence with no root 0. ``spectra`` shares the roots among sequences with one polynomial."""

    def __init__(self, numbers: Embedded, terms: Terms, spectra: dict[Any, Spectrum]) -> None:
        self.numbers, self.terms, self._spectra = numbers, terms, spectra
        self._expansions: dict[int, Expansion] = {}
        self._too_few_bits: set[int] = set()
        self._waves: dict[int, list[Wave]] = {}

    @cached_property
    def problem(self) -> Problem:
        """That of its zeros."""
        return Problem.zeros_of(self.numbers.field, self.terms.modulus, [self.terms.initial.Col()])

    @cached_property
    def most_bits(self) -> int:
        """The precision at which a number that still looks like zero is left to an exact lemma."""
        height = tuple_height(self.numbers.field, pari([self.terms.modulus, self.terms.initial]))
        return max(_FEWEST_BITS_OF_PATIENCE, _PATIENCE_PER_NAT * int(height.upper().ceil()))

    @cached_property
    def one_period(self) -> list[Gen] | None:
        """The terms, if the sequence is periodic and the period is within the limit."""
        modulus = self.terms.modulus
        if not self.terms.order or not has_roots_of_unity_only(modulus) or exact.radical(modulus) != modulus:
            return None
        plain, power = modulus.liftpol().simplify(), exact.ONE
        for length in range(1, limits.DIMENSION + 1):
            if (power := pari.Pol(power * T) % plain) == 1:
                return list(self.terms.first(length))
        return None

    def subsequence(self, step: int, start: int) -> Signed:
        if self.terms.order > _SHORT_PERIOD and (table := self.one_period):
            count = len(table) // gcd(len(table), step)
            terms = Terms.of(T**count - 1, [table[(start + step * j) % len(table)] for j in range(count)])
        else:
            terms = self.terms.subsequence(step, start)
        return Signed(self.numbers, terms.over(self.numbers.field), self._spectra)

    def expansion(self, bits: int) -> Expansion:
        if bits not in self._expansions:
            modulus, spectra = self.terms.modulus, self._spectra
            if modulus not in spectra:
                spectra[modulus] = Spectrum(self.numbers.field, modulus)
            try:
                if bits in self._too_few_bits:
                    raise PrecisionError
                self._expansions[bits] = Expansion(self.scaled, spectra[modulus].roots_at(self.numbers.embedding(bits)))
            except PrecisionError:
                self._too_few_bits.add(bits)
                raise
        return self._expansions[bits]

    @cached_property
    def scaled(self) -> Problem:
        """That of its zeros too, with the terms as they are."""
        return Problem(self.numbers.field, self.terms.modulus, equations=[self.terms.initial.Col()])

    def waves(self, bits: int) -> list[Wave]:
        """The dominant ones come first."""
        if bits not in self._waves:
            expansion = self.expansion(bits)
            waves = (self.wave(expansion, term) for term in (*expansion.dominant, *expansion.rest))
            self._waves[bits] = [wave for wave in waves if wave]
        return self._waves[bits]

    def leading(self, bits: int) -> list[Wave]:
        """The waves of the largest modulus and, among those, of the greatest multiplicity."""
        expansion = self.expansion(bits)
        degree = max(term.degree for term in expansion.dominant)
        waves = (self.wave(expansion, term) for term in expansion.dominant if term.degree == degree)
        return [wave for wave in waves if wave]

    def wave(self, expansion: Expansion, term: Term) -> Wave | None:
        """None for a root below the real axis, which its conjugate stands for."""
        z, is_real = term.root.ball, expansion.roots.is_real(term.root)
        if not is_real and z.imag() < 0:
            return None
        ring = expansion.roots.embedding.ring
        amplitude = ring(term.coefficients[-1])
        for j in reversed(range(term.degree)):
            amplitude = amplitude * ring([-j, 1]) * ring.base_ring()(j + 1) ** -1 + term.coefficients[j]
        angle = z.real().parent()(int(z.real() < 0)) / 2 if is_real else turn(z)
        return Wave(term, is_real, amplitude * (1 if is_real else 2), term.root.size.log(), angle)

    def order_of_direction(self, wave: Wave, bits: int) -> int | None:
        """The least e for which the e-th power of the root is positive; None if there is none."""
        if wave.is_real:
            return 1 if wave.is_positive else 2
        roots, root = self.expansion(bits).roots, wave.term.root
        if (fraction := roots.ratio_turn(root, roots.conjugate(root))) is None:
            return None
        e = int(fraction.denominator())
        return e if (root.ball**e).real() > 0 else 2 * e

    def sharper(self, ball: Ball, factor: Any) -> Callable[[int], Ball]:
        """Balls of any precision around the one root of this factor that ``ball`` holds."""

        def at(bits: int) -> Ball:
            roots = self.expansion(max(bits, ball.parent().precision())).roots.all
            inside = [r.ball for r in roots if r.factor is factor and ball.parent()(r.ball).overlaps(ball)]
            if len(inside) != 1:
                raise PrecisionError
            return inside[0]

        return at

    def same_wave(self, wave: Wave, bits: int) -> Wave:
        """A leading one, at a precision that may be higher."""
        known = wave.term.root
        if bits <= known.ball.parent().precision():
            return wave
        ball = self.sharper(known.ball, known.factor)(bits)
        return next(other for other in self.leading(bits) if other.term.root.ball is ball)

    def is_cheap_below(self, stop: int) -> bool:
        """Whether so many exact terms are small."""
        size = stop * (self._growth * stop or self.terms.order) * self.numbers.field.degree**2
        return stop <= self.terms.order or size <= _EXACT_SCAN_BITS

    @cached_property
    def _growth(self) -> int:
        """0 for a sequence that grows like a polynomial."""
        modulus = self._integral.modulus
        return 0 if has_roots_of_unity_only(exact.radical(modulus)) else exact.growth_bits(modulus)

    @cached_property
    def _integral(self) -> Terms:
        """q^n times the sequence. It has the same signs, and its terms need no fractions."""
        modulus, initial = self.terms
        if (q := pari.denominator(modulus.liftpol(), 1)) == 1:
            return self.terms
        return Terms(exact.monic(modulus.subst(T, T / q)), pari([u * q**j for j, u in enumerate(initial)]))

    def signs_between(self, start: int, stop: int) -> list[int]:
        if not self.terms.order:
            return [ZERO] * (stop - start)
        if self.is_cheap_below(stop) and stop <= _SHARE_SKIPPED * (stop - start):
            sign = pari.sign if self.numbers.field.is_rational else self.numbers.sign
            return [sign_set(int(sign(u))) for u in self._integral.first(stop).simplify()[start:]]
        if stop - start < _SHORT_SCAN or self._has_a_small_term(stop - 1):
            return [self.sign_at(n) for n in range(start, stop)]
        signs = []
        for first in range(start, stop, _LONG_SCAN):
            balls = partial(self._signs_of_balls, first, min(first + _LONG_SCAN, stop))
            shown = with_enough_precision(balls, bits_for(stop, 1))
            signs += [certain or self.sign_at(n) for n, certain in enumerate(shown, first)]
        return signs

    def sign_at(self, n: int) -> int:
        """A ball shows any sign but zero, and zero is decided exactly."""
        if not self.terms.order:
            return ZERO
        if self._has_a_small_term(n):
            return sign_set(self.numbers.sign(self._integral.at(n)))
        usual = bits_for(n, 1)
        if sign := with_enough_precision(partial(self._sign_of_ball, n), usual):
            return sign
        if is_witness(self.problem, n):
            return ZERO
        return with_enough_precision(partial(self._non_zero_sign, n, usual), 2 * usual)

    def _has_a_small_term(self, n: int) -> bool:
        return n < self.terms.order or (n * self._growth + n.bit_length()) * self.terms.order <= _EXACT_TERM_BITS

    def _sign_of_ball(self, n: int, bits: int) -> int | None:
        return self._signs_of_balls(n, n + 1, bits)[0]

    def _signs_of_balls(self, start: int, stop: int, bits: int) -> list[int | None]:
        """None where a ball holds zero."""
        waves = self.waves(bits)
        rows = zip(*(wave.values(start, stop, waves[0].growth) for wave in waves), strict=True)
        sums = (sum(others, first).real() for first, *others in rows)
        zero = waves[0].growth.parent().zero()
        return [sign_set(1) if value > zero else sign_set(-1) if value < zero else None for value in sums]

    def _non_zero_sign(self, n: int, usual: int, bits: int) -> int:
        check_time()
        if sign := self._sign_of_ball(n, bits):
            return sign
        if bits >= _STUBBORN * usual:
            # The largest terms may cancel exactly: on a whole class, or at a root of their polynomial.
            expansion = self.expansion(bits)
            e = period(classes_among(expansion.roots, [term.root for term in expansion.dominant]))
            if 1 < e <= min(n, limits.SPLIT_MODULUS):
                return self.subsequence(e, n % e).sign_at(n // e)
            if n * self._growth * self.terms.order < limits.ARITHMETIC_BITS // 8:
                return sign_set(self.numbers.sign(self._integral.at(n)))
            if (rest := self._without_vanishing_factors(n, expansion)) is not None:
                return rest.sign_at(n)
        raise PrecisionError

    def _without_vanishing_factors(self, n: int, expansion: Expansion) -> Signed | None:
        """The sequence less the terms of a dominant factor, if those add up to zero at n."""
        for factor in dict.fromkeys(term.root.factor for term in expansion.dominant):
            part, rest = self.terms.split(factor.power)
            if is_witness(Signed(self.numbers, part, {}).problem, n):
                return Signed(self.numbers, rest, self._spectra)
        return None
