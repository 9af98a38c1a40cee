"""
A condition over a long interval of indices on which several rotations matter (doc/proofs_conditions.rst, Lemma U).

It is the method of ``circle.py`` on a torus: halve the boxes until each has the expected truth or few visitors, and
test those one by one.
"""

from __future__ import annotations

from functools import cache, partial

from ..arithmetic.balls import Ball, combination, with_enough_precision
from ..arithmetic.visits import BoxVisits
from ..errors import NotApplicable
from ..normal_form.condition import ANY
from ..runtime.clock import check_time
from .branch import Branch
from .intervals import Local, localised, middle_and_half, norm, signs_of
from .rotations import Generators, short_combinations
from .signs import bits_for
from .torus import Box, Trigonometric, on_box

_MOST_ROTATIONS = 3
_MOST_WAVES = 8
_MOST_VISITORS = 200
_BOXES_PER_BIT = 400
_TOO_MANY = "too many indices of this interval visit the boxes where the condition is in doubt"


def exceptions_in_boxes(branch: Branch, signs: list[int], first: int, last: int, truth: bool) -> list[int]:
    """The indices from ``first`` to ``last`` at which the condition is not ``truth``. ``signs`` hold on all of them."""
    bits = max(bits_for(last, 6), 512)
    found = with_enough_precision(partial(_visitors, branch, signs, first, last, truth), bits)
    return sorted(m for m in found if branch.holds_at(m) != truth)


def _rotations(sequences: list[list[Local]], half: int) -> tuple[list[Ball], dict[int, list[int]]]:
    """Some angles, and for the largest waves that turn quickly, by their ``id``, exponents. Any choice is sound."""
    shares = [(wave.size / sum(w.size for w in waves), wave) for waves in sequences for wave in waves]
    turning = [(share, wave) for share, wave in shares if not wave.exponent(half).imag().abs() < 1 and share * half > 1]
    waves = [wave for _, wave in sorted(turning, key=lambda pair: pair[0].squash(), reverse=True)[:_MOST_WAVES]]
    while waves:
        angles = [wave.wave.angle for wave in waves]
        generators = Generators(len(waves), short_combinations(angles)[0])
        if 0 < generators.rank <= _MOST_ROTATIONS:
            return generators.angles(angles), dict(zip(map(id, waves), generators.exponents, strict=True))
        waves.pop()
    raise NotApplicable("no rotation matters on this interval")


def _trigonometric(
    waves: list[Local], angles: list[Ball], exponents: dict[int, list[int]], half: int
) -> tuple[Trigonometric, Ball]:
    """The sequence is within the second value of the first, at the point (n - middle) * angles."""
    still = [0] * len(angles)
    terms: Trigonometric = [(waves[0].amplitude.base_ring().zero(), still)]
    spread = waves[0].size * 0
    for wave in waves:
        k = exponents.get(id(wave), still)
        drift = wave.exponent(half, combination(k, angles)).abs()
        if 4 * drift < 1:
            terms.append((wave.amplitude[0], k))
            spread += norm(wave.amplitude >> 1) + 2 * wave.size * drift
        else:
            spread += wave.size
    return terms, spread


def _visitors(branch: Branch, signs: list[int], first: int, last: int, truth: bool, bits: int) -> set[int]:
    middle, half = middle_and_half(first, last)
    atoms = filter(branch.is_a_recurrence, branch.formula.open_atoms(signs))
    sequences = {j: localised(branch.recurrence(j).waves(bits), first, last) for j in atoms}
    angles, exponents = _rotations(list(sequences.values()), half)
    sums = {j: _trigonometric(waves, angles, exponents, half) for j, waves in sequences.items()}
    visits = cache(lambda side: BoxVisits(angles, side, half))
    found: set[int] = set()
    level, boxes_left = [Box.whole(len(angles))], _BOXES_PER_BIT * (last.bit_length() + 8)
    while level:
        boxes_left -= len(level)
        expected = (2 * level[0].half) ** len(angles) * (last - first + 1)  # visitors of one box
        in_doubt = []
        for box in level:
            check_time()
            verdict, may_improve = _verdict(branch, signs, sums, box)
            if verdict is None and may_improve and expected > 1:
                in_doubt.append(box)
            elif verdict != truth:
                if expected > _MOST_VISITORS:
                    raise NotApplicable(_TOO_MANY)
                found.update(n for step in visits(box.half).near(box.middle) if first <= (n := middle + step) <= last)
            if boxes_left < 0 or len(found) > _MOST_VISITORS:
                raise NotApplicable(_TOO_MANY)
        level = [part for box in in_doubt for part in box.halved()]
    return found


def _verdict(
    branch: Branch, signs: list[int], sums: dict[int, tuple[Trigonometric, Ball]], box: Box
) -> tuple[bool | None, bool]:
    """The truth on a box; and whether smaller boxes might show a sign that this one does not."""
    here, may_improve = list(signs), False
    for j, (terms, spread) in sums.items():
        centre, variation = on_box(terms, box)
        here[j] &= (own := signs_of(centre, variation + spread))
        may_improve |= own == ANY and not 2 * variation < spread
    return branch.formula.verdict(here), may_improve
