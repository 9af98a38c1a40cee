"""
A tail for a leading part in two rotations that touches zero (doc/proofs_conditions.rst, Lemma K2).

Hypothesis: the dominant roots are simple, and their directions are monomials in two numbers z and w of modulus 1. The
leading part f(z^n, w^n) never changes its sign on the torus. With G the polynomial that f is up to a monomial, the
resultant D(z) of G and its derivative in w is not zero, and z is no root of unity.
If that fails with the first generator as z, the second is taken.

Conclusion: |f| >= |D(z^n)|^2 / C, with C as below. By Lemma J, the sequence has the sign of f in the end.
"""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from functools import partial
from math import prod

from sage.libs.pari import pari

from .. import limits
from ..arithmetic import exact
from ..arithmetic.balls import Ball, Real, value_at, with_enough_precision
from ..arithmetic.embedded import Embedded
from ..arithmetic.exact import Gen, T
from ..arithmetic.isolation import isolate_roots
from ..errors import NotApplicable, PrecisionError
from ..runtime.clock import check_time
from .branch import Branch
from .one_rotation import arcs_between_roots, keeps_apart
from .rotations import Rotations, order_as_root_of_unity
from .signs import Signed
from .tails import TANGENT, Tail, only_sequence, simple_waves, strict_sign

_CHANGES_SIGN = "the leading part changes its sign"


class _NoResultant(NotApplicable):
    """The lemma fails for this order of the two rotations, and may hold for the other."""


def tangent(branch: Branch, atoms: Sequence[int], _signs: Sequence[int] = ()) -> Tail:
    sequence = only_sequence(branch, atoms)
    rotations = Rotations([(sequence, wave) for wave in with_enough_precision(partial(simple_waves, sequence))])
    if rotations.rank != 2:
        raise NotApplicable(f"the dominant roots need {rotations.rank} rotations, and not two")
    if prod(2 * degree + 1 for degree in rotations.degrees()) > limits.CELL_MONOMIALS:
        raise NotApplicable("the dominant roots are too high powers of their rotations")
    with contextlib.suppress(_NoResultant):
        return _in_order(sequence, atoms, rotations, (0, 1))
    return _in_order(sequence, atoms, rotations, (1, 0))


def _in_order(sequence: Signed, atoms: Sequence[int], rotations: Rotations, order: tuple[int, int]) -> Tail:
    """``order`` says which of the generators are z and w."""
    z, tower = rotations.generators()[order[0]], rotations.tower
    shifts = [rotations.degrees()[i] for i in order]
    coefficients = _coefficients_in_w(rotations, order, shifts)
    resultant = _resultant(coefficients, 2 * shifts[0])
    if not resultant or exact.degree(cuts := exact.without_root_zero(resultant)) < 1 or order_as_root_of_unity(z):
        raise _NoResultant("the leading part has a repeated factor, or no zero")
    sign = with_enough_precision(partial(_only_sign, tower.numbers, coefficients, shifts, exact.radical(cuts)), 128)
    size = with_enough_precision(partial(_size, tower.numbers, coefficients))
    d = len(coefficients) - 1
    divisor = 9 * d * d * size * (2 * d - 1) ** 2 * (d * size) ** (4 * d - 4)
    form, holds_from = keeps_apart(sequence, tower, z, cuts, 2, divisor)
    return Tail(TANGENT, atoms, [[sign]], holds_from, form, 2, (tower.numbers, z))


def _coefficients_in_w(rotations: Rotations, order: tuple[int, int], shifts: list[int]) -> list[Gen]:
    """Of G = z^a w^b f, where (a, b) are the ``shifts``. Each is a polynomial in z."""
    (a, b), coefficients = shifts, [pari.Pol(0)] * (2 * shifts[1] + 1)
    for wave, exponents in zip(rotations.exact, rotations.exponents, strict=True):
        j, k = (exponents[i] for i in order)
        c, conjugate = wave.coefficients(rotations.tower)
        coefficients[b + k] += c * T ** (a + j)
        if wave.root != wave.conjugate:
            coefficients[b - k] += conjugate * T ** (a - j)
    return coefficients


def _resultant(coefficients: list[Gen], degree_in_z: int) -> Gen:
    """From its values at integers at which G keeps its degree in w."""
    points: list[int] = []
    values, candidate = [], 0
    while len(points) <= (2 * len(coefficients) - 3) * degree_in_z:
        check_time()
        candidate += 1
        if coefficients[-1].subst(T, candidate):
            g = exact.polynomial([c.subst(T, candidate) for c in coefficients])
            points.append(candidate)
            values.append(pari.polresultant(g, g.deriv()))
    return pari.Pol(pari.polinterpolate(points, values))


def _size(numbers: Embedded, coefficients: list[Gen], bits: int) -> Ball:
    """The sum of the absolute values of all coefficients of G."""
    return Real(sum(c.abs() for f in coefficients for c in numbers.embedding(bits).polynomial(f)))


def _only_sign(numbers: Embedded, coefficients: list[Gen], shifts: list[int], cuts: Gen, bits: int) -> int:
    """Between two zeros of D, the number of roots w on the unit circle is constant. It must be 0."""
    embedding, signs = numbers.embedding(bits), set()
    in_z = [embedding.polynomial(f) for f in coefficients]
    for _, _, z in arcs_between_roots(embedding.polynomial(cuts)):
        check_time()
        g = embedding.ring([value_at(f, z) for f in in_z])
        if g.degree() < len(in_z) - 1 or g[0].contains_zero() or g[g.degree()].contains_zero():
            raise PrecisionError
        roots = isolate_roots(g)
        for root in (root for root in roots if (root.abs() - 1).contains_zero()):
            # The roots are symmetric in the circle, so one that is its own mirror image lies on it.
            if sum(other.overlaps(1 / root.conjugate()) for other in roots) == 1:
                raise NotApplicable(_CHANGES_SIGN)
            raise PrecisionError
        signs.add(strict_sign((sum(g) / z ** shifts[0]).real()))
    if len(signs) > 1:
        raise NotApplicable(_CHANGES_SIGN)
    return signs.pop()
