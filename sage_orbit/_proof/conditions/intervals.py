"""The signs of a sequence over a whole interval of indices (doc/proofs_conditions.rst, Lemma N).

Divide by the growth of the largest wave. Waves that then change slowly are summed as one Taylor polynomial, so that
nearly equal roots cancel. Each other wave is bounded by its amplitude.
"""

from __future__ import annotations

from functools import partial
from itertools import islice
from math import factorial
from typing import Any, NamedTuple

from sage.rings.rational import Rational

from ..arithmetic.balls import Ball, largest, with_enough_precision
from ..normal_form.condition import ANY, NEGATIVE, POSITIVE, ZERO
from ..runtime.clock import check_time
from ..runtime.interrupts import uninterrupted
from .branch import Branch
from .maxima import SignedMaxima
from .signs import Signed, Wave, bits_for

_HIGHEST_ORDER = 24
_DOUBLINGS = 6  # of the precision, where large coefficients cancel


class Local(NamedTuple):
    """
    A wave at n = middle + half * y for |y| <= 1: the real part of amplitude(y) exp(half * y * (growth + 2 pi i
    angle)).
    """

    wave: Wave
    amplitude: Any
    growth: Ball
    size: Ball  # a bound on its absolute value

    def exponent(self, half: int, angle: Ball = 0) -> Ball:
        """That of y, after a rotation by ``angle`` is taken out. Whole turns are too, as n is an integer."""
        rest = self.wave.angle - angle
        return self.amplitude.base_ring()(self.growth, 2 * rest.parent().pi() * (rest - rest.mid().round())) * half


def signs_of(centre: Ball, spread: Ball) -> int:
    """Of a number within ``spread`` of ``centre``. The two are kept apart, since a ball's own radius has few digits."""
    return POSITIVE if centre > spread else NEGATIVE if -centre > spread else ANY


def norm(f: Any) -> Ball:
    return sum((c.abs() for c in f), f.base_ring()(0).real())


def middle_and_half(first: int, last: int) -> tuple[int, int]:
    return (first + last) // 2, (last - first + 1) // 2


@uninterrupted
def localised(waves: list[Wave], first: int, last: int) -> list[Local]:
    middle, half = middle_and_half(first, last)
    amplitudes = [
        wave.amplitude(wave.amplitude.parent()([middle, half])) if wave.term.degree else wave.amplitude
        for wave in waves
    ]
    norms = [norm(amplitude) for amplitude in amplitudes]
    top = max(range(len(waves)), key=lambda j: (norms[j].above_abs().log() + waves[j].growth * middle).squash())
    found = []
    for wave, amplitude, size in zip(waves, amplitudes, norms, strict=True):
        growth, power = wave.growth - waves[top].growth, wave.power(middle, waves[top].growth)
        found.append(
            Local(
                wave, amplitude.parent()(amplitude) * power, growth, size * (growth * middle + abs(growth) * half).exp()
            )
        )
    return found


@uninterrupted
def _enclosure(waves: list[Local], half: int) -> tuple[Ball, Ball]:
    exponents = [wave.exponent(half) for wave in waves]
    slow = [(wave, s) for wave, s in zip(waves, exponents, strict=True) if s.abs() < 1]
    ring = waves[0].amplitude.parent()
    spread = sum((wave.size for wave, s in zip(waves, exponents, strict=True) if not s.abs() < 1), norm(ring(0)))
    order = min(2 + sum((wave.wave.term.degree + 1) * (2 - wave.wave.is_real) for wave, _ in slow), _HIGHEST_ORDER)
    total = ring(0)
    for wave, s in slow:
        total += wave.amplitude * ring([s**k * Rational((1, factorial(k))) for k in range(order)])
        spread += 3 * wave.size * s.abs() ** order / factorial(order)
    centre, *others = [c.real() for c in total] or [norm(total)]
    return centre, sum(map(abs, others), spread)


def signs_on(sequence: Signed | SignedMaxima, first: int, last: int) -> int:
    """A set that holds the signs from ``first`` to ``last``."""
    check_time()
    if isinstance(sequence, SignedMaxima):
        return _signs_of_maxima(sequence, first, last)
    if not sequence.terms.order:
        return ZERO
    for doublings in range(_DOUBLINGS):
        waves = with_enough_precision(sequence.waves, bits_for(last) << doublings)
        centre, spread = _enclosure(localised(waves, first, last), middle_and_half(first, last)[1])
        if signs_of(centre, spread) != ANY or (abs(centre) + spread).accuracy() > 8:
            break
    return signs_of(centre, spread)


def _signs_of_maxima(maxima: SignedMaxima, first: int, last: int) -> int:
    """Lemma Max. A maximum is within the largest spread of the largest centre, on one scale for all sequences."""
    winners = maxima.winners(lambda lead: signs_on(lead, first, last))
    settled, others = maxima.sum_of(winners), maxima.without_a_winner(winners)
    if not others:
        return signs_on(settled, first, last)
    sequences = [settled, *(maxima.signed(option) for summand in others for option in summand.options)]
    enclosures = iter(with_enough_precision(partial(_enclosures, sequences, first, last), bits_for(last)))
    centre, spread = next(enclosures)
    for sign, options in others:
        centres, spreads = zip(*islice(enclosures, len(options)), strict=True)
        centre, spread = centre + sign * largest(centres), spread + largest(spreads)
    return signs_of(centre, spread)


def _enclosures(sequences: list[Signed], first: int, last: int, bits: int) -> list[tuple[Ball, Ball]]:
    """Of each sequence over the same positive function."""
    waves = [sequence.waves(bits) if sequence.terms.order else [] for sequence in sequences]
    local = localised([wave for own in waves for wave in own], first, last)
    zero, half, remaining = local[0].size * 0, middle_and_half(first, last)[1], iter(local)
    return [_enclosure(list(islice(remaining, len(own))), half) if own else (zero, zero) for own in waves]


def all_signs_on(branch: Branch, zeros: dict[int, list[int]], first: int, last: int) -> list[int]:
    """``zeros`` has all zeros of some of the sequences."""
    signs = [
        ANY ^ ZERO * (j in zeros and not any(first <= m <= last for m in zeros[j])) for j in range(len(branch.atoms))
    ]
    for j, atom in enumerate(branch.atoms):
        if j in branch.formula.open_atoms(signs) and branch.formula.verdict(signs) is None:
            signs[j] &= signs_on(atom, first, last)
    return signs
