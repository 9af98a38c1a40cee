"""
The rule of sizes: rounds that bound the indices, and then a search (doc/proofs_equations.rst, Lemma X6).

A *round* is a tree of balances. Each balance has a *branch* for each part that may be the largest of the rest. There
the facts bound some forms, which either are all the indices, or let the next balance hold more terms.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ... import limits
from ...arithmetic.balls import Ball, Real
from ...arithmetic.orthants import Linear
from ...errors import NotApplicable
from ...normal_form.equation import Case
from ...normal_form.relations import Relation
from ...reading.part import Part
from ..context import Context, Memory, Outcome, chosen_relation
from ..data import positive, read_bases, read_bound, read_estimate, read_rows
from ..sizes.balance import Balance, Fact, Group, Place, Sizes
from ..sizes.bases import Bases
from ..sizes.gaps import Known, box_around
from ..sizes.linear_form import Candidate, LinearForm, Rows
from ..sizes.logarithms import Bound, total
from .search import Box, special_cases_in
from .special import SpecialCases

SIZE, MATVEEV, REDUCTION = "size", "matveev", "reduction"
_DEEPEST = 24


class Deduction(NamedTuple):
    form: Linear
    weights: list[Any]  # one for each fact on the path
    most: Bound


class Branch(NamedTuple):
    part: Place
    deductions: list[Deduction]
    next: Step | None


class Step(NamedTuple):
    """One balance, as it was checked."""

    balance: Balance
    method: str
    known: Known
    stand_ins: dict[Place, Place]
    depth: Bound
    form: LinearForm | None
    exceptions: list[tuple[Candidate, bool | None]]  # each with its verdict
    branches: list[Branch]


class Round(NamedTuple):
    root: Step
    before: int | None  # the bound on N that it starts from
    rows: Rows | None
    after: int | None


class Details(NamedTuple):
    sizes: Sizes
    rounds: list[Round]
    box: Box


def sizes_of(memory: Memory, case: Case, relation: Relation, bases: Bases, estimates: Any) -> Sizes:
    key = (relation, case.region.forms, bases, estimates)
    return memory.made(Sizes, relation, case.region, bases, estimates, key=key)


def sizes(context: Context, case: Case, node: Part) -> Outcome:
    node.only("rule", "relation", "bases", "estimates", "rounds", "special")
    relation, bases = chosen_relation(case, node["relation"])[1], read_bases(node["bases"])
    monomials = relation.monomials + relation.slack
    estimates = tuple(
        tuple(read_estimate(entry, bases) for entry in own.items(len(factors), len(factors)))
        for own, (_, factors) in zip(node["estimates"].items(len(monomials), len(monomials)), monomials, strict=True)
    )
    special = SpecialCases(context, case, node)
    walk = _Walk(context, sizes_of(context.memory, case, relation, bases, estimates), special)
    entries = node["rounds"].items(_DEEPEST)
    rounds = [walk.round(entry, is_last=entry is entries[-1]) for entry in entries]
    if not rounds:
        node["rounds"].fail("expected at least one")
    box = box_around(walk.ends, relation.indices)
    for zero in special_cases_in(context.memory, case, relation, box) if walk.ends else ():
        special.settle(zero)
    return Outcome(special.solutions, special.children, Details(walk.sizes, rounds, box))


class _Walk:
    def __init__(self, context: Context, own_sizes: Sizes, special: SpecialCases) -> None:
        self._context, self.sizes, self._special = context, own_sizes, special
        self._form: LinearForm | None = None  # the first; all must have its exponents
        self._bound: int | None = None
        self._rows: Rows | None = None
        self.ends: list[Known] = []  # of the paths of the latest round
        self._vanishing: list[Bound] = []  # on N, where a form of that round is zero

    def round(self, entry: Part, is_last: bool) -> Round:
        before = self._bound
        entry.only("tree", *["rows"] * (before is not None), *["bound"] * (not is_last))
        self.ends, self._vanishing = [], []
        if before is not None and self._form:
            self._rows = read_rows(entry["rows"])
            self._form.lattice(before, self._rows)  # in the second round, this shows that the bases are independent
        root = self._step(entry["tree"], Known(self.sizes.region, {}), [], 0)
        if is_last and self._vanishing:
            entry.fail("the last round must not use Matveev's theorem")
        self._bound = None if is_last else self._new_bound(entry["bound"])
        return Round(root, before, self._rows, self._bound)

    def _new_bound(self, part: Part) -> int:
        bound = part.natural(limits.FRACTION_BITS)
        if self._form is None or not bound:
            part.fail("only a round with a linear form bounds N, and by a positive number")
        if self._bound is None and not self.sizes.bases.relation_bound(self._form.numbers) <= Real(bound):
            part.fail("the first bound must reach that of a relation among the bases")
        ends = [end for known in self.ends for end in known.bounds_on_n(self._form.exponents)]
        if not all(end.excludes_from(bound) for end in (*ends, *self._vanishing)):
            part.fail("the tree does not give this bound")
        return bound

    def _step(self, node: Part, known: Known, facts: list[Fact], level: int) -> Step:
        method = node.only("by", "groups", "exact", "parameters", "depth", "rest")["by"].choice(
            (SIZE, MATVEEV, REDUCTION)
        )
        groups = tuple(map(self._group, node["groups"].items(len(self.sizes.terms))))
        exact = tuple(map(_place, node["exact"].items(limits.MONOMIALS)))
        if level > _DEEPEST or not groups or any(len(place) != 2 for place in exact):
            node.fail("expected some groups, pairs as exact factors, and a shallow tree")
        balance = self._context.memory.made(Balance, self.sizes, groups, exact, method != SIZE)
        entries = {_place(entry["part"]): entry for entry in node["rest"].items(len(balance.parts), len(balance.parts))}
        stand_ins = {p: _place(e.only("part", "below")["below"]) for p, e in entries.items() if "below" in e}
        if entries.keys() != balance.parts.keys() or not set(stand_ins.values()) <= entries.keys() - stand_ins.keys():
            node["rest"].fail("each part needs one entry, and may be below only a part that has a branch")
        depth, loss = read_bound(node["depth"]), Bound(balance.loss(stand_ins))
        form = None if method == SIZE else self._linear_form(balance, node["parameters"])
        exceptions: list[tuple[Candidate, bool | None]] = []
        if form is None:
            node.only("by", "groups", "exact", "depth", "rest")
            needed = loss
        elif method == MATVEEV:
            height = form.height([known.size(parameter) for parameter in form.parameters])
            needed = total([form.matveev_cost(height), loss])
            self._vanishing.append(form.where_it_vanishes(height))
        else:
            cost, exceptions = self._reduction(form, known, Real(depth.factor - loss.factor))
            needed = total([Bound(cost), loss])
        if not needed.is_within(depth):
            node["depth"].fail(f"this is less than what {'Matveev' if method == MATVEEV else 'the ' + method} gives")
        branches = [
            self._branch(entry, known, [*facts, *balance.facts(place, depth)], level)
            for place, entry in entries.items()
            if place not in stand_ins
        ]
        return Step(balance, method, known, stand_ins, depth, form, exceptions, branches)

    def _group(self, part: Part) -> Group:
        count = len(self.sizes.terms)
        if not (group := tuple(entry.integer(0, count - 1) for entry in part.items(count))):
            part.fail("a group must not be empty")
        return group

    def _linear_form(self, balance: Balance, part: Part) -> LinearForm:
        parameters = tuple(map(self._context.read.bare_form, part.items(self.sizes.region.size)))
        form = self._context.memory.made(LinearForm, balance, parameters)
        self._form = self._form or form
        if (form.numbers, form.exponents) != (self._form.numbers, self._form.exponents):
            raise NotApplicable("all linear forms must have the same exponents")
        return form

    def _reduction(self, form: LinearForm, known: Known, allowed: Ball) -> tuple[Ball, list[tuple[Candidate, Any]]]:
        """The cost of the lattice, and the candidates at which the form may be below exp(-allowed)."""
        ranges = tuple(values for parameter in form.parameters if (values := known.values(parameter)) is not None)
        if self._bound is None or self._rows is None or len(ranges) < len(form.parameters):
            raise NotApplicable("a reduction needs numbers as bounds on N and on the parameters")
        candidates = form.candidates(ranges, self._bound, self._rows)
        small = [candidate for candidate in candidates if not Real(candidate.size) >= (-allowed).exp()]
        cost = form.lattice(self._bound, self._rows).cost.max(Real(0))
        return cost, [(candidate, self._special.settle(candidate.zero)) for candidate in small]

    def _branch(self, entry: Part, known: Known, facts: Sequence[Fact], level: int) -> Branch:
        lines = entry.only("part", "bounds", "next")["bounds"].items(limits.MONOMIALS)
        deductions = [self._deduction(line, facts) for line in lines]
        known = known.learning((form, most) for form, _, most in deductions)
        if "next" in entry:
            return Branch(_place(entry["part"]), deductions, self._step(entry["next"], known, list(facts), level + 1))
        if not known.is_impossible:
            self.ends.append(known)
        return Branch(_place(entry["part"]), deductions, None)

    def _deduction(self, line: Part, facts: Sequence[Fact]) -> Deduction:
        form = self._context.read.bare_form(line.only("form", "weights", "most")["form"])
        weights = [positive(entry, may_be_zero=True) for entry in line["weights"].items(len(facts), len(facts))]
        most = read_bound(line["most"])
        if not self.sizes.deduced(form, ((f, w) for f, w in zip(facts, weights, strict=True) if w)).is_within(most):
            line["most"].fail("the facts do not give this bound")
        return Deduction(form, weights, most)


def _place(part: Part) -> Place:
    return tuple(entry.integer(0, limits.MONOMIALS) for entry in part.items(2))
