"""Below a long bound, a witness of a rotation lies in a narrow arc (doc/proofs_zeros.rst, Lemma B2).

Hypothesis: every witness has |lambda^n - w| <= epsilon < 1 for one of the targets w, on some range of n.

Conclusion: there n theta is within epsilon / 4 of the angle of w, modulo 1. Euclid's algorithm lists these n.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from ..arithmetic.balls import Ball, Real
from ..arithmetic.visits import possible_visits
from ..errors import NotApplicable, PrecisionError
from ..normal_form.problem import Problem
from ..runtime.clock import check_time
from .bound.argument import Rotation
from .confirm.witness import confirmed, witnesses_between

_SHORT = 2**16
_SPARSE = 11  # testing one index costs as much as scanning about exp(11) of them


def scan_length(rotation: Rotation | None, bound: int) -> int:
    """How many indices below the bound are scanned. It only chooses between methods."""
    if rotation is None or rotation.rate is None or bound <= _SHORT:
        return bound
    sparse_from = (_log_distance(rotation, 0, bound) + _SPARSE) / rotation.rate
    return min(bound, max(int(sparse_from.upper().ceil()), _SHORT))


def witnesses_below(problem: Problem, rotation: Rotation | None, bound: int) -> list[int]:
    scanned = scan_length(rotation, bound)
    try:
        later = sorted(set(_visits(rotation, scanned, bound))) if rotation else []
    except PrecisionError:
        raise NotApplicable("the angle is not known well enough") from None
    return witnesses_between(problem, 0, scanned) + confirmed(problem, later)


def _log_distance(rotation: Rotation, start: int, stop: int) -> Ball:
    """log epsilon for start <= n < stop."""
    assert rotation.rate is not None  # or else everything is scanned
    return rotation.size + rotation.power * Real(stop).log() - rotation.rate * start


def _visits(rotation: Rotation, start: int, bound: int) -> Iterator[int]:
    grid = 16 << bound.bit_length()
    while start < bound:
        check_time()
        stop = min(bound, start + start // 16 + 1)
        distance = _log_distance(rotation, start, stop).exp()
        for target in rotation.targets:
            if not (distance < 1 and (target * grid).rad() < 0.5):
                raise PrecisionError
            centre, half = int((target * grid).mid().round()), int((distance * grid / 4).upper().ceil()) + 1
            yield from possible_visits(
                rotation.angle, Fraction(centre - half, grid), Fraction(2 * half, grid), start, stop - 1
            )
        start = stop
