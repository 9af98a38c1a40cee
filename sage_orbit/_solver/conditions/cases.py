"""The work on one class of indices: its tail, and the pieces below that."""

from __future__ import annotations

import contextlib
import logging
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from math import isqrt, lcm

from ..._proof import limits
from ..._proof.arithmetic.balls import START_BITS, with_enough_precision
from ..._proof.arithmetic.residues import prime_divisors
from ..._proof.conditions import tails
from ..._proof.conditions.branch import Branch, NeedsSplit
from ..._proof.conditions.cells import cells, fits_cells
from ..._proof.conditions.dominance import dominant, maxima
from ..._proof.conditions.findings import BOXES, CIRCLE, INTERVAL, POINTS, Findings
from ..._proof.conditions.intervals import localised, middle_and_half, norm
from ..._proof.conditions.one_rotation import Arcs, touch
from ..._proof.conditions.signs import Signed, Wave, bits_for
from ..._proof.conditions.tails import Tail
from ..._proof.conditions.tangent import tangent
from ..._proof.conditions.torus import LeadingParts, Unsettled, torus
from ..._proof.errors import NotApplicable
from ..._proof.normal_form.condition import NON_ZERO
from ..zeros.records import Step
from ..zeros.search.least import least
from .samples import Sampler

logger = logging.getLogger("sage_orbit")
_SHORT = 64  # a threshold that is not worth lowering
_SMALL_MODULUS = 12
_FIRST_SAMPLES, _MORE_SAMPLES, _LAST_SAMPLES = 64, 2**10, 2**14
_SCANNED_AT_ONCE = 512
_SCANNED_BEFORE_A_SPLIT = 2048
_SCANNED_BEFORE_BOXES = 2**13
_FEW = 4
_FEW_TURNS = 24
_FEW_BOXES = 3000


class Case:
    """A class of indices. Once it is split, its ``children`` take its place."""

    def __init__(self, branch: Branch) -> None:
        self.branch = branch
        self.findings = Findings(branch)
        self.children: list[Case] = []
        self.lemmas: list[Tail] = []
        self.zero_proofs: dict[int, Step] = {}
        self.stage = 0  # how many kinds of attempt on the tail are over
        self._scanned = 0  # since the last look for roots of unity
        self.effort = 0  # of all sweeps, in about the cost of one index

    def leaves(self) -> Iterator[Case]:
        yield from (leaf for child in self.children for leaf in child.leaves()) if self.children else [self]

    def split(self, modulus: int) -> None:
        e = modulus if modulus <= _SMALL_MODULUS else prime_divisors(modulus)[-1]
        if e * self.branch.stride > limits.SIEVE_CLASSES:
            raise NotApplicable(f"the indices need a split into more than {limits.SIEVE_CLASSES} classes")
        logger.info("splitting the indices modulo %d", e * self.branch.stride)
        self.children = [Case(part) for part in self.branch.split(e)]

    @property
    def is_settled(self) -> bool:
        return self.findings.threshold is not None or self.findings.oscillation is not None

    @cached_property
    def sampler(self) -> Sampler:
        return Sampler(self.branch)

    def _signs(self) -> list[int]:
        signs = self.findings.eventual_signs()
        for tail in self.lemmas:
            signs = tails.signs_after(signs, tail)
        return signs

    def _open(self) -> list[int]:
        """The sequences that still matter, short ones first."""
        return sorted(
            set(self.branch.formula.open_atoms(self._signs())), key=lambda j: (self.branch.atoms[j].terms.order, j)
        )

    def _conclude(self, tail: Tail | None = None) -> bool:
        """Keep a lemma that says something, and see whether the tail is settled."""
        signs = self._signs()
        truth = self.branch.formula.verdict(signs) if tail is None else tails.truth_after(self.branch, signs, tail)
        if tail is not None and (truth is not None or tails.signs_after(signs, tail) != signs):
            self.lemmas.append(tail)
        if truth is not None:
            start = least(lambda n: all(lemma.holds_from(n) for lemma in self.lemmas), _SHORT, limits.INDEX_BITS // 2)
            if start is None:
                raise NotApplicable("the index from which the signs are known is too large to reach")
            logger.info("the condition is %s from an index of %d bits on", truth, start.bit_length())
            self.findings.truth, self.findings.threshold = (
                truth,
                max(start * bool(self.lemmas), self.findings.after_zeros()),
            )
        return truth is not None

    def _try(self, lemma: Callable[..., Tail], atoms: list[int]) -> bool:
        """Whether the class is settled by this lemma, or by what its failure has shown."""
        try:
            return self._conclude(lemma(self.branch, atoms, self._signs()))
        except Unsettled as failure:
            self.findings.oscillation = self.sampler.in_boxes(failure.rotations, failure.boxes)
            return self.is_settled
        except NotApplicable:
            return False

    def _try_each(self, *lemmas: Callable[..., Tail]) -> bool:
        pairs = ((lemma, j) for j in self._open() for lemma in lemmas)
        return any(j in self._open() and self._try(lemma, [j]) for lemma, j in pairs)

    def _try_together(self, lemma: Callable[..., Tail]) -> bool:
        return self._try(lemma, sorted(self._open()))

    def settle_by_dominance(self) -> None:
        if self._conclude():
            return
        periods = {j: period for j in self._open() if (period := self._long_period(j))}
        for j in self._open():
            lemma = dominant if self.branch.is_a_recurrence(j) else maxima
            if j in self._open() and j not in periods and self._try(lemma, [j]):
                return
        if (period := lcm(*(periods.get(j, 1) for j in self._open()))) > 1:
            raise NeedsSplit(period)
        if self._needs_only_zeros():
            return
        orders = [_torsion(sequence, sequence.leading) for sequence in self.branch.recurrences(self._open())]
        if lcm(*orders) > 1:
            raise NeedsSplit(lcm(*orders))

    def _long_period(self, j: int) -> int | None:
        """Of a periodic sequence with many roots. A split needs none of them."""
        is_long = self.branch.is_a_recurrence(j) and self.branch.atoms[j].terms.order > _SMALL_MODULUS
        return len(table) if is_long and (table := self.branch.recurrence(j).one_period) else None

    def _needs_only_zeros(self) -> bool:
        return self.branch.formula.verdict([s & NON_ZERO or s for s in self._signs()]) is not None

    def settle_by_rotations(self, zeros_of: Callable[[Signed], Step]) -> None:
        """The cheap attempts come first."""
        few_boxes = partial(torus, most_boxes=_FEW_BOXES)
        attempts: list[Callable[[], bool]] = [
            lambda: self._needs_only_zeros() and self._by_zeros(self._open(), zeros_of),
            lambda: self.sample(_FIRST_SAMPLES),
            lambda: self._by_zeros([j for j in self._open() if self._only_its_zeros_matter(j)], zeros_of),
            lambda: self._by_arcs(_FEW_TURNS),
            lambda: self._try_each(touch, _few_arcs, few_boxes),
            lambda: self._by_arcs(_FEW_TURNS),
            lambda: len(self._open()) > 1 and self._try_together(few_boxes),
            lambda: self._needs_only_zeros() and self._by_zeros(self._open(), zeros_of),
            lambda: self.sample(_MORE_SAMPLES),
            lambda: self._try_each(cells, tangent),
            lambda: len(self._open()) > 1 and self._try_together(cells),
            lambda: self._has_many_turns() and (self._try_together(torus) or self._by_arcs(limits.ARC_TURNS)),
            lambda: self._needs_only_zeros() and self._by_zeros(self._open(), zeros_of),
            lambda: self.sample(_LAST_SAMPLES),
        ]
        any(attempt() for attempt in attempts)

    def _has_many_turns(self) -> bool:
        """Whether the leading terms were too much for cells."""
        try:
            return not fits_cells(LeadingParts(self.branch, self._open(), self._signs()).rotations)
        except NotApplicable:
            return False

    def what_is_missing(self) -> str:
        """For a class that no attempt has settled."""
        if not all(map(self.branch.is_a_recurrence, self._open())):
            return "a long sum of absolute values or maxima keeps changing its leading terms, which no lemma follows"
        try:
            rank = LeadingParts(self.branch, self._open(), self._signs()).rotations.rank
        except NotApplicable as reason:
            return str(reason)
        dominant_terms = (
            t for s in self.branch.recurrences(self._open()) for t in with_enough_precision(s.expansion).dominant
        )
        if any(term.degree for term in dominant_terms):
            return (
                "a dominant root is repeated and the leading terms touch the bound, so the answer depends on how well "
                "a rotation's angle can be approximated by fractions, which no known theorem says"
            )
        return (
            f"the leading terms, in {rank} independent rotations, come too near the bound without clearly crossing it; "
            "that needs a lower bound for a sum of several powers, which no known theorem gives effectively"
        )

    def _only_its_zeros_matter(self, j: int) -> bool:
        signs = self._signs()
        return j not in self.branch.formula.open_atoms(tails.narrowed(signs, [j], [NON_ZERO]))

    def _by_zeros(self, atoms: list[int], zeros_of: Callable[[Signed], Step]) -> bool:
        for j in atoms:
            if j in self._open() and j not in self.zero_proofs and self.branch.is_a_recurrence(j):
                proof = zeros_of(self.branch.recurrence(j))
                if proof.witnesses.classes:
                    raise NeedsSplit(lcm(*(m for _, m in proof.witnesses.classes)))
                if any(method in (CIRCLE, BOXES) for _, method in self.findings.pieces):
                    # A check would know the zeros from the start, and might follow another rotation there.
                    self.findings = Findings(self.branch, zeros=self.findings.zeros)
                self.zero_proofs[j], self.findings.zeros[j] = proof, list(proof.witnesses.isolated)
                if self._conclude():
                    return True
        return False

    def _by_arcs(self, most_turns: int) -> bool:
        try:
            arcs = Arcs(self.branch, sorted(self._open()), most_turns)
        except NotApplicable:
            return False
        self.findings.oscillation = self.sampler.on_arcs(arcs, self._signs())
        return self.is_settled or self._conclude(arcs.tail())

    def sample(self, count: int) -> bool:
        found = self.sampler.search(count)
        for low, _ in self.findings.stretches[-3:]:
            found = found or self.sampler.around(low, True)
        self.findings.oscillation = found
        return found is not None

    def sweep(self, stop: int, until_a_witness: bool, be_patient: Callable[[], None]) -> None:
        """Cover the indices below ``stop``, or below the threshold if that is less."""
        findings = self.findings
        ends = [stop if findings.threshold is None else min(stop, findings.threshold)]
        while ends and not (until_a_witness and findings.stretches):
            be_patient()
            first, end = findings.covered, ends[-1]
            if end <= first or self._covers(first, end):
                ends.pop()
            else:
                ends.append(
                    max(isqrt(first * end), first + _SHORT) if end > 4 * (first + _SHORT) else (first + end) // 2
                )

    def _covers(self, first: int, end: int) -> bool:
        findings, atoms = self.findings, self.branch.recurrences()
        if end - first <= _FEW or (end <= _SCANNED_AT_ONCE and all(atom.is_cheap_below(end) for atom in atoms)):
            findings.cover(end, POINTS)
            return True
        with contextlib.suppress(NotApplicable):
            findings.cover(end, INTERVAL)
            return True
        waves = {atom: with_enough_precision(partial(_turning, atom, first, end), bits_for(end)) for atom in atoms}
        turning = [atom for atom in atoms if waves[atom]]
        if not turning:
            return False
        period = lcm(*(wave.term.root.factor.order for own in waves.values() for wave in own))  # or 0, if there is none
        if end - first > _SCANNED_AT_ONCE and 1 < period <= _SMALL_MODULUS:
            raise NeedsSplit(period)
        if self._scanned > _SCANNED_BEFORE_A_SPLIT:
            self._scanned = 0
            if (
                e := lcm(*(_torsion(atom, partial(_turning, atom, first, end), bits_for(end)) for atom in turning))
            ) > 1:
                raise NeedsSplit(e)
        if end - first <= _SCANNED_AT_ONCE:
            findings.cover(end, POINTS)
            self._scanned += end - first
            self.effort += end - first
            return True
        with contextlib.suppress(NotApplicable):
            self._scanned += _SCANNED_AT_ONCE  # an attempt costs about as much
            findings.cover(end, CIRCLE)
            return True
        if end - first > _SCANNED_BEFORE_BOXES:
            with contextlib.suppress(NotApplicable):
                findings.cover(end, BOXES)
                return True
        return False


def _few_arcs(branch: Branch, atoms: list[int], _signs: list[int]) -> Tail:
    return Arcs(branch, atoms, _FEW_TURNS).tail()


def _torsion(sequence: Signed, waves: Callable[[int], list[Wave]], bits: int = START_BITS) -> int:
    """A modulus after which none of these waves has a direction that is a root of unity other than 1."""
    return with_enough_precision(
        lambda bits: lcm(*(sequence.order_of_direction(w, bits) or 1 for w in waves(bits))), bits
    )


def _turning(sequence: Signed, first: int, end: int, bits: int) -> list[Wave]:
    """The waves that turn quickly on an interval, and are large enough to matter there."""
    waves = localised(sequence.waves(bits), first, end - 1)
    half, scale = middle_and_half(first, end - 1)[1], max(norm(wave.amplitude).squash() for wave in waves)
    quick = (wave for wave in waves if not wave.wave.is_positive and not wave.exponent(half).imag().abs() < 1)
    return [wave.wave for wave in quick if not wave.size * (end - first + 16) < scale]
