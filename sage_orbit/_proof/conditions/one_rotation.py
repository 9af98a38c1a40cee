"""Tails in which the powers of one rotation stay away from some points (doc/proofs_conditions.rst, Lemmas J and K)."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise
from math import prod
from typing import Any

from sage.libs.pari import pari
from sage.rings.rational import Rational

from .. import limits
from ..arithmetic import exact
from ..arithmetic.balls import (
    LOG_2,
    START_BITS,
    Ball,
    Real,
    accurate,
    turn,
    value_at,
    with_enough_precision,
)
from ..arithmetic.exact import Gen, T
from ..arithmetic.heights import tuple_height
from ..arithmetic.isolation import isolate_roots
from ..errors import NotApplicable, PrecisionError
from ..normal_form.condition import sign_set
from ..transcendence.two_terms import MATVEEV, LinearForm, outgrows
from ..zeros.bound.one_dominant import margin_of
from .branch import Branch
from .rotations import Exact, Rotations, Tower, order_as_root_of_unity
from .signs import Signed, Wave
from .tails import ARCS, TOUCH, Tail, only_sequence, simple_waves, strict_sign


def touch(branch: Branch, atoms: Sequence[int], _signs: Sequence[int] = ()) -> Tail:
    """The amplitudes of the dominant rotations add up to exactly the coefficient of the positive root."""
    sequence = only_sequence(branch, atoms)

    def waves_and_sign(bits: int) -> tuple[list[Wave], int]:
        waves = sorted(simple_waves(sequence, bits), key=lambda wave: not wave.is_positive)
        if len(waves) < 2 or not waves[0].is_positive or not margin_of(sequence.expansion(bits))[1].contains_zero():
            raise NotApplicable("the dominant terms do not just cancel")
        if any(wave.is_real for wave in waves[1:]) or sequence.order_of_direction(waves[1], bits):
            raise NotApplicable("the direction of a dominant root is a root of unity")
        return waves, 1 if accurate(waves[0].term.lead.real()) > 0 else -1

    (waves, sign), tower = with_enough_precision(waves_and_sign, 4 * START_BITS), Tower(sequence.numbers)
    main, *others = (Exact.of(tower, sequence, wave) for wave in waves)
    sizes = [tower.modulus(*wave.coefficients(tower)) for wave in others]
    if sign * main.coefficients(tower)[0] != 2 * sum(tower.values[j] for j in sizes):
        raise NotApplicable("the dominant terms do not just cancel")
    c, conjugate = others[0].coefficients(tower)
    z = tower.values[others[0].root] / tower.values[main.root]
    form, holds_from = keeps_apart(sequence, tower, z, c * T**2 + 2 * sign * tower.values[sizes[0]] * T + conjugate)
    return Tail(TOUCH, atoms, [[sign_set(sign)]], holds_from, form, len(others), (tower.numbers, z))


def keeps_apart(
    sequence: Signed, tower: Tower, z: Gen, f: Gen, exponent: int = 1, divisor: Any = 1
) -> tuple[LinearForm, Callable[[int], bool]]:
    """
    From where on |f(z^n)|^exponent / divisor exceeds the sequence's tail.

    Hypothesis: z has modulus 1 and is no root of unity, and f(0) != 0. Source: Lemma J.
    """
    field, degree = tower.numbers.field, exact.degree(f)
    form = LinearForm(
        field.degree * degree, field.degree, tuple_height(field, pari([z])), tuple_height(field, f) + LOG_2, 0
    )
    lead = with_enough_precision(lambda bits: Real(accurate(tower.numbers.ball(f.pollead(), bits)).abs()))
    expansion = with_enough_precision(sequence.expansion)
    size, power = expansion.tail()

    def cost(log_n: Ball) -> Ball:
        return (
            (1 + size * divisor / lead**exponent).log()
            + power * log_n
            + exponent * degree * form.complex_cost(MATVEEV, log_n)
        )

    return (
        form,
        lambda start: form.is_non_zero_from(start) and (expansion.gap is None or outgrows(expansion.gap, cost, start)),
    )


class Arcs:
    """The dominant part of each sequence is f(z^n) for one rotation z. The zeros of the f cut the circle into arcs."""

    def __init__(self, branch: Branch, atoms: Sequence[int], most_turns: int = limits.ARC_TURNS) -> None:
        self.atoms, sequences = atoms, [branch.recurrence(j) for j in atoms]
        waves = [(s, wave) for s in sequences for wave in with_enough_precision(partial(simple_waves, s))]
        rotations = Rotations(waves)
        if rotations.rank != 1:
            raise NotApplicable(f"the dominant roots need {rotations.rank} rotations, and not one")
        if max(rotations.degrees()) > most_turns:
            raise NotApplicable(
                f"one dominant root turns more than the limit of {most_turns} times as fast as their rotation"
            )
        (self.z,), self.tower = rotations.generators(), rotations.tower
        if order_as_root_of_unity(self.z):
            raise NotApplicable("the rotation is a root of unity")
        self.sums = dict.fromkeys(sequences, exact.ZERO)
        for wave, (k,) in zip(rotations.exact, rotations.exponents, strict=True):
            c, conjugate = wave.coefficients(self.tower)
            self.sums[wave.sequence] += c * T**k + (conjugate * T**-k if wave.root != wave.conjugate else 0)
        self.polynomials = {s: pari.Pol(f * T ** -f.valuation(T)) for s, f in self.sums.items()}
        if any(exact.degree(f) < 1 for f in self.polynomials.values()):
            raise NotApplicable("a sequence has no dominant rotation")
        self.arcs = with_enough_precision(partial(self._arcs, exact.radical(prod(self.polynomials.values()))))

    def _arcs(self, cuts: Gen, bits: int) -> list[tuple[Fraction, Fraction, list[int]]]:
        """The two ends of a part of each arc in full turns, and the signs on it."""
        embedding = self.tower.numbers.embedding(bits)
        polynomials, arcs = [embedding.polynomial(f) for f in self.polynomials.values()], []
        for low, high, z in arcs_between_roots(embedding.polynomial(cuts)):
            arcs.append(
                (low, high, [strict_sign((value_at(f, z) / z ** (f.degree() // 2)).real()) for f in polynomials])
            )
        return arcs

    def angle(self, bits: int) -> Ball:
        return turn(self.tower.numbers.ball(self.z, bits))

    def tail(self) -> Tail:
        parts = [keeps_apart(sequence, self.tower, self.z, f) for sequence, f in self.polynomials.items()]
        cases = sorted({tuple(signs) for _, _, signs in self.arcs})

        def holds_from(start: int) -> bool:
            return all(holds(start) for _, holds in parts)

        return Tail(ARCS, self.atoms, cases, holds_from, parts[0][0], 1, (self.tower.numbers, self.z), self.arcs)


def arcs_between_roots(cuts: Any) -> Iterator[tuple[Fraction, Fraction, Ball]]:
    """
    The simple roots of a ball polynomial cut the unit circle into arcs. For each arc, and perhaps for parts of it, this
    gives the two ends of a piece in full turns, and the point in the middle.
    """
    near_the_circle = (root for root in map(accurate, isolate_roots(cuts)) if (root.abs() - 1).contains_zero())
    angles = [turn(root) - turn(root).mid().floor() for root in near_the_circle]
    ends = sorted([Fraction(*map(int, x.as_integer_ratio())) for x in angle.endpoints()] for angle in angles)
    ends = ends or [[Fraction(0)] * 2]
    for (_, low), (high, _) in pairwise([*ends, [ends[0][0] + 1] * 2]):
        if not low < high:
            raise PrecisionError
        yield low, high, cuts.base_ring()(Rational((low + high).as_integer_ratio())).exppii()


def arcs(branch: Branch, atoms: Sequence[int], _signs: Sequence[int] = ()) -> Tail:
    return Arcs(branch, atoms).tail()
