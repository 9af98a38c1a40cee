"""Tails by the triangle inequality (doc/proofs_zeros.rst, Lemma O; doc/proofs_conditions.rst, Lemma Max)."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sage.libs.pari import pari

from ..arithmetic.balls import (
    Real,
    accurate,
    with_enough_precision,
)
from ..arithmetic.sequences import total
from ..errors import NotApplicable
from ..normal_form.condition import ANY, ZERO
from ..zeros.bound.one_dominant import margin_of, outweighs
from .branch import Branch
from .maxima import SignedMaxima
from .signs import Signed
from .tails import DOMINANT, MAXIMA, Tail, only_sequence, strict_sign


def dominant(branch: Branch, atoms: Sequence[int], _signs: Sequence[int] = ()) -> Tail:
    """The term of a positive root outweighs all others together."""
    sign, holds_from = _dominant_sign(only_sequence(branch, atoms))
    return Tail(DOMINANT, atoms, [[sign]], holds_from)


def _dominant_sign(sequence: Signed) -> tuple[int, Callable[[int], bool]]:
    if not sequence.terms.order:
        return ZERO, lambda start: True

    def argue(bits: int) -> tuple[int, Callable[[int], bool]]:
        expansion = sequence.expansion(bits)
        main, margin = margin_of(expansion)
        if margin < 0 or not expansion.roots.is_real(main.root) or main.root.ball.real() < 0:
            raise NotApplicable("no term of a positive root outweighs the others of the largest modulus")
        if (margin.accuracy() < 24 or margin.is_zero()) and bits >= sequence.most_bits:
            raise NotApplicable("the terms of the largest modulus may cancel")
        return strict_sign(main.lead.real()), outweighs(expansion, main.degree, Real(accurate(margin)))

    return with_enough_precision(argue)


def maxima(branch: Branch, atoms: Sequence[int], _signs: Sequence[int] = ()) -> Tail:
    """
    In a sum of maxima, let B be the base and the maxima whose winners dominance shows, and let r maxima be left.
    If B + r t and B - r t have the sign of B for each of their options t, then so has the sum.
    """
    atom = branch.atoms[atoms[0]]
    if len(atoms) != 1 or not isinstance(atom, SignedMaxima):
        raise NotApplicable("this lemma is about one sum of maxima")
    checks = []

    def eventual_signs(sequence: Signed) -> int:
        try:
            sign, holds_from = _dominant_sign(sequence)
        except NotApplicable:
            return ANY
        checks.append(holds_from)
        return sign

    winners = atom.winners(eventual_signs)
    settled, others = atom.sum_of(winners), atom.without_a_winner(winners)
    shifts = [
        option.scaled(pari(r)) for _, options in others for option in options for r in (len(others), -len(others))
    ]
    signs = {
        eventual_signs(sequence) for sequence in (settled, *(atom.signed(total([settled.terms, t])) for t in shifts))
    }
    if len(signs) > 1 or ANY in signs:
        raise NotApplicable("the maxima that keep changing their winners are not small beside the rest")
    return Tail(MAXIMA, atoms, [list(signs)], lambda start: all(holds(start) for holds in checks), rank=len(others))
