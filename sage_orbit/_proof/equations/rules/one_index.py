"""An equality in one index is the Skolem Problem for one sequence (doc/proofs_equations.rst, Lemma XZ)."""

from __future__ import annotations

from functools import reduce

from sage.libs.pari import pari

from ... import limits
from ...arithmetic.field import RATIONALS
from ...arithmetic.sequences import Terms, total
from ...errors import NotApplicable
from ...normal_form.equation import Case
from ...normal_form.problem import Problem
from ...normal_form.question import Reduction
from ...normal_form.relations import EQUAL, Relation, Sum, has_radicals
from ...reading.part import Part
from ...witness_set import WitnessSet
from ..context import Context, Outcome, chosen_relation
from ..data import integers
from .special import SpecialCases


def along(terms: Terms, start: int, step: int) -> Terms:
    """The terms at start + step k."""
    if not step:
        return Terms.constant(terms.shifted(start).at(0))
    return (terms.shifted(start) if step > 0 else terms.reversed().shifted(-start)).subsequence(abs(step), 0)


def as_one_sequence(monomials: Sum, j: int, first: int) -> Terms:
    """The sum at x_j = first + k. It must have no other index."""
    parts = []
    for coefficient, factors in monomials:
        terms = (along(s.terms, a.constant + a.coefficients[j] * first, a.coefficients[j]) for s, a in factors)
        parts.append(reduce(Terms.times, terms, Terms.constant(pari(coefficient))))
    return total(parts)


def reduction_of(case: Case, relation: Relation) -> tuple[int, int, Reduction]:
    """The one index, its least value, and the problem in the steps from there."""
    if len(relation.indices) != 1 or has_radicals(relation.monomials):
        raise NotApplicable("the relation must have one index")
    (j,) = relation.indices
    if (first := case.region.least(case.index(j))) is None:
        raise NotApplicable("the index has no least value")
    sequence = as_one_sequence(relation.monomials, j, first)
    return j, first, Reduction.of(Problem.zeros_of(RATIONALS, sequence.modulus, [sequence.initial.Col()]))


def zeros(context: Context, case: Case, node: Part) -> Outcome:
    node.only("rule", "relation", "steps", "progressions", "proof", "special")
    number, relation = chosen_relation(case, node["relation"], EQUAL)
    j, first, reduction = context.memory.made(reduction_of, case, relation, key=(relation, case.region.forms))
    steps = integers(node["steps"], len(node["steps"].items(limits.ORTHANTS)))
    pairs = (integers(entry, 2) for entry in node["progressions"].items(limits.SIEVE_CLASSES))
    progressions = [(start, stride) for start, stride in pairs]
    if WitnessSet(steps, progressions) != reduction.witness_set(context.zeros(reduction.problem, node["proof"])):
        raise NotApplicable("these are not the zeros that the proof shows")
    special, index = SpecialCases(context, case, node), case.index(j)
    for step in steps:
        special.settle([index.shifted(-first - step)])
    solutions = special.solutions
    for start, stride in progressions:
        line = (
            case.with_relation(number).substituted(j, index.plus(index, stride - 1).shifted(first + start)).where(index)
        )
        if (verdict := line.verdict()) is None:
            raise NotApplicable("a progression of zeros needs all other relations to be settled")
        solutions += line.points() if verdict else []
    return Outcome(solutions, special.children, (number, j, first, steps, progressions, node["proof"].value))
