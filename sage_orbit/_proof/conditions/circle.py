"""A condition over a long interval of indices on which one rotation matters (doc/proofs_conditions.rst, Lemma U).

On the interval, each sequence is a trigonometric polynomial in the rotation's angle, up to a spread. The circle is
halved until an arc has the expected truth, or few visitors. Those are found by Euclid's algorithm, and tested one by
one. This takes the place of Baker-Davenport reduction too.
"""

from __future__ import annotations

from collections import deque
from fractions import Fraction
from functools import partial
from itertools import combinations, islice
from math import factorial
from typing import NamedTuple

from sage.rings.rational import Rational

from ..arithmetic.balls import Ball, with_enough_precision
from ..arithmetic.visits import possible_visits
from ..errors import NotApplicable
from ..normal_form.condition import ANY
from ..runtime.clock import check_time
from .branch import Branch
from .intervals import Local, localised, middle_and_half, norm, signs_of
from .signs import Wave, bits_for

_HARMONICS = 12
_CANDIDATES = 5
_MOST_VISITORS = 48
_ARCS_PER_BIT = 60


class Trigonometric(NamedTuple):
    """Within ``spread`` of the real part of the sum of c_k exp(2 pi i k phi)."""

    coefficients: dict[int, Ball]
    spread: Ball

    def on_arc(self, middle: Fraction, half: Fraction) -> tuple[Ball, Ball]:
        """A centre, and how far the sum varies from it. The Taylor order exceeds that of any zero."""
        reals, order = self.spread.parent(), min(2 * max(map(abs, self.coefficients), default=0), 8) + 1
        balls = reals.complex_field()
        point, step = (2 * Rational((x.numerator, x.denominator)) for x in (middle, half))
        radians = balls(0, reals(step) * reals.pi())
        sums, remainder = [balls.zero()] * order, reals.zero()  # the Taylor terms, but for their factorials
        for k, c in self.coefficients.items():
            term, exponent = c * balls(k * point).exppii(), radians * k
            for j in range(order):
                sums[j] += term
                term *= exponent
            remainder += term.abs()
        values = [total.real() / factorial(j) for j, total in enumerate(sums)]
        return values[0], sum(map(abs, values[1:]), remainder / factorial(order))


class Survey(NamedTuple):
    """The condition has the expected truth wherever (n - middle) * ``angle`` lies outside the ``arcs``."""

    visitors: set[int]  # all indices that may lie in them
    arcs: list[tuple[Fraction, Fraction]]
    angle: Ball
    wave: Wave | None  # one that turns by this angle


def _harmonic(wave: Local, angle: Ball, half: int) -> int | None:
    """k such that the wave turns like k times the angle on the whole interval. Any k would be sound."""
    own, other = float(wave.wave.angle.mid()), float(angle.mid())
    near = (
        k
        for j in range(_HARMONICS + 1)
        for k in (j, -j)
        if abs((own - k * other + 0.5) % 1 - 0.5) * min(half, 1e6) < 0.1
    )
    return next((k for k in near if 4 * wave.exponent(half, k * angle).abs() < 1), None)


def _best_angle(sequences: list[list[Local]], half: int) -> Ball:
    """The rotation whose harmonics take in the largest share of the sequences."""
    shares = [
        (wave, float((wave.size / sum(w.size for w in waves)).squash().mid())) for waves in sequences for wave in waves
    ]
    turning = [(wave, share) for wave, share in shares if not wave.exponent(half).imag().abs() < 1 and share > 0]
    turning = sorted(turning, key=lambda pair: -pair[1])[:_CANDIDATES]
    if not turning:
        raise NotApplicable("no rotation matters on this interval")
    angles = [wave.wave.angle for wave, _ in turning]
    angles += [a + sign * b for a, b in combinations(angles[:3], 2) for sign in (1, -1)]
    return max(
        angles, key=lambda angle: sum(share for wave, share in turning if _harmonic(wave, angle, half) is not None)
    )


def _trigonometric(waves: list[Local], angle: Ball, half: int) -> Trigonometric:
    coefficients: dict[int, Ball] = {}
    spread = waves[0].size * 0
    for wave in waves:
        if (k := _harmonic(wave, angle, half)) is None:
            spread += wave.size
        else:
            coefficients[k] = coefficients.get(k, 0) + wave.amplitude[0]
            spread += norm(wave.amplitude >> 1) + 2 * wave.size * wave.exponent(half, k * angle).abs()
    return Trigonometric(coefficients, spread)


def exceptions_on(branch: Branch, signs: list[int], first: int, last: int, truth: bool) -> list[int]:
    """The indices from ``first`` to ``last`` at which the condition is not ``truth``. ``signs`` hold on all of them."""
    return sorted(m for m in survey(branch, signs, first, last, truth).visitors if branch.holds_at(m) != truth)


def survey(branch: Branch, signs: list[int], first: int, last: int, truth: bool) -> Survey:
    return with_enough_precision(partial(_survey, branch, signs, first, last, truth), bits_for(last, 6))


def _survey(branch: Branch, signs: list[int], first: int, last: int, truth: bool, bits: int) -> Survey:
    middle, half = middle_and_half(first, last)
    atoms = filter(branch.is_a_recurrence, branch.formula.open_atoms(signs))
    sequences = {j: localised(branch.recurrence(j).waves(bits), first, last) for j in atoms}
    angle = _best_angle(list(sequences.values()), half)
    sums = {j: _trigonometric(waves, angle, half) for j, waves in sequences.items()}  # in phi = (n - middle) * angle
    wave = next((own.wave for waves in sequences.values() for own in waves if own.wave.angle is angle), None)
    found: set[int] = set()
    visited: list[tuple[Fraction, Fraction]] = []
    arcs = deque([(Fraction(0), Fraction(1))])
    for _ in range(_ARCS_PER_BIT * (last.bit_length() + 8) * len(sums)):
        check_time()
        if not arcs:
            return Survey(found, visited, angle, wave)
        low, width = arcs.popleft()
        here, may_improve = list(signs), False
        for j, f in sums.items():
            centre, variation = f.on_arc(low + width / 2, width / 2)
            here[j] &= (own := signs_of(centre, variation + f.spread))
            may_improve |= (
                own == ANY
                and not abs(centre) + variation < f.spread
                and bool(variation > (centre + f.spread).rad_as_ball())
            )
        verdict = branch.formula.verdict(here)
        if verdict is None and may_improve and width * half > 1:
            arcs += [(low, width / 2), (low + width / 2, width / 2)]
        elif verdict != truth:
            visits = list(islice(possible_visits(angle, low, width, first - middle, last - middle), _MOST_VISITORS + 1))
            if len(visits) > 2 and verdict is None and may_improve and width * half**2 > 1:
                arcs += [(low, width / 2), (low + width / 2, width / 2)]
            elif len(found := found | {middle + n for n in visits}) > _MOST_VISITORS:
                break
            else:
                visited.append((low, low + width))
    raise NotApplicable("too many indices of this interval visit the arcs where the condition is in doubt")
