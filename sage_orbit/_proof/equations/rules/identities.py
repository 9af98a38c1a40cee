"""The rules that write the sum of a relation in another way (doc/proofs_equations.rst, Lemma XI)."""

from __future__ import annotations

from sage.rings.rational import Rational

from ...errors import NotApplicable
from ...normal_form.equation import Case
from ...normal_form.factors import Recurrence
from ...normal_form.relations import EQUAL, Monomial, Relation, Sum, multiplied, negated, vanishes_identically
from ...reading.part import Part
from ..context import Context, Outcome, chosen_relation


def _require_the_same(relation: Relation, monomials: Sum) -> None:
    if not vanishes_identically(relation.monomials + negated(monomials)):
        raise NotApplicable("this is not the same sum")


def rewrite(context: Context, case: Case, node: Part) -> Outcome:
    """An equality may be divided by a product of powers, which is never zero."""
    number, relation = chosen_relation(case, node.only("rule", "relation", "monomials", "by", "proof")["relation"])
    monomials = context.read.monomials(node["monomials"])
    divisor = context.read.monomial(node["by"]) if "by" in node else Monomial(Rational(1))
    are_powers = all(isinstance(s, Recurrence) and s.is_a_power for s, _ in divisor.factors)
    if "by" in node and not (relation.kind == EQUAL and are_powers):
        node["by"].fail("only an equality may be divided, and only by powers")
    _require_the_same(relation, multiplied([divisor], monomials))
    rewritten = case.with_relation(number, relation._replace(monomials=monomials))
    return context.union([rewritten], [node["proof"]], (number, divisor))


def factor(context: Context, case: Case, node: Part) -> Outcome:
    number, relation = chosen_relation(case, node.only("rule", "relation", "factors", "cases")["relation"], EQUAL)
    factors = [context.read.monomials(entry) for entry in node["factors"].items(2, 2)]
    _require_the_same(relation, multiplied(*factors))
    cases = [case.with_relation(number, Relation(EQUAL, monomials)) for monomials in factors]
    return context.union(cases, node["cases"].items(2, 2), number)
