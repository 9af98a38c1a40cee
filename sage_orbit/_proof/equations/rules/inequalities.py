"""The rules for inequalities (doc/proofs_equations.rst, Lemma XN)."""

from __future__ import annotations

from dataclasses import replace

from sage.rings.rational import Rational

from ...errors import NotApplicable
from ...normal_form.equation import Case
from ...normal_form.relations import (
    ABOVE,
    AT_LEAST,
    EQUAL,
    NEAR,
    UNEQUAL,
    Monomial,
    Relation,
    collected,
    multiplied,
    negated,
)
from ...reading.part import Part
from ..context import Context, Outcome, chosen_relation


def squeezed(case: Case, first: Relation, second: Relation) -> Case:
    """If P >= 0 and Q >= 0, then |P - Q| / 2 <= (P + Q) / 2."""
    p, q = (multiplied([Monomial(Rational((1, 2)))], relation.monomials) for relation in (first, second))
    near = Relation(NEAR, collected(p + negated(q)), collected(p + q))
    return replace(case, relations=(*case.relations, near))


def squeeze(context: Context, case: Case, node: Part) -> Outcome:
    entries = node.only("rule", "relations", "proof")["relations"].items(2, 2)
    first, second = (chosen_relation(case, entry, AT_LEAST, ABOVE)[1] for entry in entries)
    return context.union([squeezed(case, first, second)], [node["proof"]], (first, second))


def only_the_opposite(case: Case, number: int) -> Case:
    return replace(case, relations=(case.relations[number].opposite(),))


def always(context: Context, case: Case, node: Part) -> Outcome:
    """A relation whose opposite has no solution in the region may be dropped."""
    node.only("rule", "relation", "never", "proof")
    number, _ = chosen_relation(case, node["relation"], AT_LEAST, ABOVE, EQUAL, UNEQUAL)
    never = context.check(only_the_opposite(case, number), node["never"])
    if never.solutions:
        raise NotApplicable("the opposite relation has a solution")
    rest = context.check(case.with_relation(number), node["proof"])
    return Outcome(rest.solutions, [never, rest], number)
