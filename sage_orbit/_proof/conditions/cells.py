"""
A tail from the cells into which polynomials cut a torus (doc/proofs_conditions.rst, Lemma L2). It needs no small boxes.

Hypothesis: each leading part f is within m/2 of a trigonometric polynomial g with rational coefficients, and no g - m
or g + m is identically zero. On each open cell that these leave, the sequences with |g| > m settle the condition, with
one truth for all cells.

Conclusion: it has that truth once each sequence differs from its leading part by less than m/2.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from math import prod

from sage.libs.pari import pari
from sage.rings.rational import Rational

from .. import limits
from ..arithmetic.balls import Ball, Real, polynomial_ring, with_enough_precision
from ..arithmetic.exact import Gen
from ..arithmetic.open_cells import VARIABLES, sample_points
from ..errors import NotApplicable, PrecisionError
from ..normal_form.condition import ANY, NEGATIVE, POSITIVE
from .branch import Branch
from .rotations import Rotations
from .tails import CELLS, Tail
from .torus import Box, LeadingParts, Trigonometric, Unsettled

_FIRST_BITS = 16


def fits_cells(rotations: Rotations) -> bool:
    monomials = prod(2 * degree + 1 for degree in rotations.degrees())
    return 0 < rotations.rank <= len(VARIABLES) and monomials <= limits.CELL_MONOMIALS


def cells(branch: Branch, atoms: Sequence[int], signs: Sequence[int]) -> Tail:
    parts = LeadingParts(branch, atoms, signs)
    rank, degrees = parts.rotations.rank, parts.rotations.degrees()
    if not fits_cells(parts.rotations):
        raise NotApplicable("the leading terms have too many rotations, or too high powers of them, for cells")
    bits = _FIRST_BITS
    examples: dict[bool, Box] = {}
    while bits <= parts.most_bits and len(examples) < 2:
        margin = pari(2) ** -bits
        rounded = with_enough_precision(partial(_rounded_sums, parts, bits), max(4 * bits, 128))
        bounds = [(top - margin * bottom, top + margin * bottom) for top, bottom, _ in rounded]
        if not all(f for pair in bounds for f in pair):  # a polynomial that is zero leaves no open cell
            bits *= 2
            continue
        cases = set()
        for point in sample_points([f for pair in bounds for f in pair], rank):
            case = tuple(_sign_beyond(pair, point) for pair in bounds)
            cases.add(case)
            if (truth := parts.truth(case)) is not None and truth not in examples:
                examples[truth] = _box_around(point, bits + (16 * sum(degrees)).bit_length())
        truths = set(map(parts.truth, cases))
        if truths in ({True}, {False}):
            margins = {j: Real(scale) * Real(2) ** (-bits - 1) for j, (_, _, scale) in enumerate(rounded)}
            return parts.tail(CELLS, cases, {j: m for j, m in margins.items() if any(case[j] != ANY for case in cases)})
        has_two_signs = len(atoms) == 1 and {(POSITIVE,), (NEGATIVE,)} <= cases
        if has_two_signs or any(parts.truth(case) is None and ANY not in case for case in cases):
            break  # no smaller margin would help
        bits *= 2
    raise Unsettled(parts.rotations, examples)


def _rounded_sums(parts: LeadingParts, bits: int, precision: int) -> list[tuple[Gen, Gen, Ball]]:
    return [_rounded(terms, bits) for terms in parts.sums(precision)]


def _rounded(terms: Trigonometric, bits: int) -> tuple[Gen, Gen, Ball]:
    """
    (P, Q, s): the sum over s is within 2^(-bits - 1) of P/Q, as a function of the tangents of half the angles. Q > 0.
    """
    size: Ball = sum(c.abs() for c, _ in terms)
    scale, grid = size.upper().exact_rational(), len(terms) << (bits + 2)
    degrees = [max(abs(k[i]) for _, k in terms) for i in range(len(terms[0][1]))]
    top, i = pari(0), pari("I")
    for c, k in terms:
        scaled = c * grid / scale
        if not (scaled.real().rad() < 0.5 and scaled.imag().rad() < 0.5):
            raise PrecisionError
        real, imaginary = (int(x.mid().round()) for x in (scaled.real(), scaled.imag()))
        # With t = tan(x/2), exp(i x) is (1 + i t) / (1 - i t).
        powers = (
            (1 + i * t) ** (d + e) * (1 - i * t) ** (d - e) for t, d, e in zip(VARIABLES, degrees, k, strict=False)
        )
        top += prod(powers, start=real + i * imaginary).real()
    return top, prod(((1 + t * t) ** d for t, d in zip(VARIABLES, degrees, strict=False)), start=pari(grid)), scale


def _sign_beyond(bounds: tuple[Gen, Gen], point: Sequence[Gen]) -> int:
    less, more = (pari.substvec(f, list(VARIABLES[: len(point)]), list(point)).simplify() for f in bounds)
    return POSITIVE if less > 0 else NEGATIVE if more < 0 else ANY


def _box_around(point: Sequence[Gen], bits: int) -> Box:
    reals = polynomial_ring(1 << (bits + 64).bit_length()).base_ring().base()
    turns = (reals(Rational(t)).arctan() / reals.pi() for t in point)
    return Box(tuple(turn.mid().exact_rational() for turn in turns), Rational((1, 2**bits)))
