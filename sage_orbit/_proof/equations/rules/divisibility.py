"""
U(n) + P(m) b^m = 0, where the polynomial defeats the reduction (doc/proofs_equations.rst, Lemma XD).

Matveev's theorem bounds n. A prime p that divides b divides U(n) at least m times, and lifting the zeros of U modulo
the powers of p shows how often it can below that bound.
"""

from __future__ import annotations

from typing import NamedTuple

from sage.libs.pari import pari
from sage.rings.rational import Rational

from ... import limits
from ...arithmetic import exact
from ...arithmetic.balls import Ball, Real
from ...arithmetic.exact import T
from ...errors import NotApplicable
from ...normal_form.equation import Case
from ...normal_form.relations import EQUAL, Relation, has_radicals
from ...reading.part import Part
from ...runtime.clock import check_time
from ...transcendence import theorems
from ..context import Context, Outcome, chosen_relation
from ..data import read_bases, read_estimate, read_rows
from ..sizes.bases import Bases, height_of_a_root
from ..sizes.estimates import Main, lead_of, lead_polynomial
from ..sizes.linear_form import LEAST_SIZE, bits_for, lattice_of
from ..sizes.logarithms import Bound
from ..sizes.terms import Term
from .congruence import cycle

SHAPE = "with a polynomial factor, the equation must be U(n) = P(m) b^m, for an integer b and an integer recurrence U"
_MOST_CLASSES = 2**15


class Cullen:
    """The two monomials of the relation. The ``bases`` are the dominant root of U, and b."""

    def __init__(self, case: Case, relation: Relation, bases: Bases, estimate: Main) -> None:
        shape = [(c, len(factors)) for c, factors in relation.monomials]
        if shape != [(1, 1), (1, 1)] or has_radicals(relation.monomials) or len(bases) != 2 or estimate.root != (1, 0):
            raise NotApplicable(SHAPE)
        ((self.sequence, self.n),), ((right, self.m),) = (factors for _, factors in relation.monomials)
        self.bases, self.estimate, self.base = bases, estimate, -bases[1].polynomial[0]
        if bases[1].polynomial[1:] != (1,) or self.base < 2 or right.terms.modulus != (T - self.base) ** right.order:
            raise NotApplicable(SHAPE)
        values = [term / self.base**k for k, term in enumerate(right.initial)]
        self.polynomial = pari.Pol(pari.polinterpolate(list(range(right.order)), values))
        numbers = pari([*self.sequence.coefficients, *self.sequence.initial, *self.polynomial.Vec()])
        firsts = [case.region.least(form) for form in (self.n, self.m)]
        if numbers.denominator() != 1 or any(first is None or first < 0 for first in firsts):
            raise NotApplicable(SHAPE)
        self.first = firsts[0] or 0
        spreads = Term(relation.monomials[0], [estimate], bases, case.region).spreads
        if not all(spread < 1 for spread in spreads.values()) or not bases.logarithms()[0] > 0:
            raise NotApplicable("the main part of U must grow, and outweigh its error")

    def height(self) -> Ball:
        """H with h(P(m) / a) <= H L, where N = max(n, m, 1)."""
        lead = height_of_a_root(lead_polynomial(self.sequence, self.bases, (1, 0)))
        return lead + Real(Rational(self.polynomial.normlp(1))).log() + exact.degree(self.polynomial)

    def matveev_sizes(self) -> list[Ball]:
        return [(self.bases.degree * h).max(LEAST_SIZE) for h in (*(base.height for base in self.bases), self.height())]

    def stretch(self) -> Ball:
        """N is at most this times max(n, 1), as b^m <= |U(n)| <= 2 |a| rho^n."""
        rate, log_b = map(Real, self.bases.logarithms())
        return ((rate + Real(2 * abs(lead_of(self.sequence, self.bases, (1, 0)))).log().max(Real(0))) / log_b).max(
            Real(1)
        )

    def bound_on_n(self) -> Bound:
        """On N, wherever P(m) is not zero."""
        cost = theorems.real_matveev(self.bases.degree, self.matveev_sizes()) + Real(1 + self.estimate.error).log()
        by_matveev = self.stretch() * (cost / self.estimate.decay + 1)
        return Bound(by_matveev.max(self.bases.relation_bound((0, 1)) * self.height()), 2)

    def largest_m(self, p: int, bound: int) -> int:
        """Modulo p^k, U has the period T p^(k-1), if t^T = 1 modulo p."""
        if self.base % p or not self.sequence.coefficients[-1] % p or not pari.isprime(p):
            raise NotApplicable("the prime must divide b, and not the last coefficient of U")
        modulus, initial = self.sequence.terms
        impulse = type(self.sequence)(
            self.sequence.coefficients, (*[Rational(0)] * (self.sequence.order - 1), Rational(1))
        )
        period = len(cycle(impulse, 0, p))
        classes = list(range(self.first, self.first + period))
        roots = [int(root) for root in pari.nfroots(None, self.polynomial) if root.type() == "t_INT"]
        for k in range(1, 64 * bound.bit_length()):
            check_time()
            reduced = modulus * pari.Mod(1, p**k)
            classes = [n for n in classes if not initial * exact.column(exact.power_of_t(n, reduced), len(initial))]
            if not classes:
                return max([k - 1, *roots])
            classes = [n + j * period for n in classes for j in range(p) if n + j * period <= bound]
            period *= p
            if len(classes) > _MOST_CLASSES:
                break
        raise NotApplicable(f"the zeros of the sequence modulo the powers of {p} do not come apart")


class Details(NamedTuple):
    lemma: Cullen
    bound: int
    prime: int
    most: int


def divisibility(context: Context, case: Case, node: Part) -> Outcome:
    node.only("rule", "relation", "bases", "estimate", "bound", "rows", "prime", "most", "proof")
    relation, bases = chosen_relation(case, node["relation"], EQUAL)[1], read_bases(node["bases"])
    if not isinstance(estimate := read_estimate(node["estimate"], bases), Main):
        raise NotApplicable(SHAPE)
    lemma, bound = Cullen(case, relation, bases, estimate), node["bound"].natural(limits.FRACTION_BITS) or 1
    if not (lemma.bound_on_n().excludes_from(bound) and bases.relation_bound((0, 1)) <= Real(bound)):
        node["bound"].fail("Matveev's theorem does not give this bound")
    rows = read_rows(node["rows"])
    lattice_of(bases, (0, 1), bound, rows, bits_for(bound, rows))  # so the bases are independent
    prime, most = node["prime"].integer(2, limits.PRIME), node["most"].natural(limits.INDEX_BITS)
    if lemma.largest_m(prime, bound) > most:
        node["most"].fail("a higher power of the prime may divide a term")
    bounded = case.where(lemma.m.negated().shifted(most))
    return context.union([bounded], [node["proof"]], Details(lemma, bound, prime, most))
