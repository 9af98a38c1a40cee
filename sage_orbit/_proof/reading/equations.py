"""Equations and their side conditions, from their text."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from .. import limits
from ..arithmetic.embedded import Embedded
from ..language import names
from ..language.polynomials import expanded, linear_form
from ..language.ranges import hint_of_negative_values, starts_along_chains, stated_range
from ..language.syntax import Parser
from ..language.tokens import Text, Token, with_numbered_names
from ..language.tree import Node, difference, links, without_not
from ..normal_form.condition import ConditionQuestion
from ..normal_form.equation import EquationQuestion
from ..normal_form.question import RecurrenceQuestion
from ..normal_form.relations import EQUAL
from ..normal_form.understood import Understood
from . import k_steps, vocabulary
from .implied import Directions, non_zero_denominators, with_implied
from .one_index import in_one_index
from .preperiods import names_of
from .subjects import Subject
from .systems import cases_of
from .vocabulary import Given


class Reading:
    """The tree of an equation, with its indices and its sequences."""

    def __init__(self, text: Text, given: Given) -> None:
        parser = Parser(text, _tokens(text, given), given.sequences, given.constants)
        tree = vocabulary.as_condition(text, parser.clauses(), "fibonacci(n) = 2^a")
        tree = k_steps.with_family_names(text, tree, given)
        self.text, self.doubts, self._given = text, parser.doubts, given
        self.sequences: dict[str, RecurrenceQuestion] = vocabulary.known_sequences(text, tree, given)
        self.tree = vocabulary.with_rational_constants(tree, given)
        self.indices = tuple(sorted(self.tree.names()))
        self._k_step_terms = k_steps.terms_in(self.tree, given)
        for call in self.tree.calls():
            if call.value not in self.sequences and call not in self._k_step_terms:
                vocabulary.require_a_free_name(text, call, given, self.indices)
                vocabulary.refuse_a_sequence(text, call)
        vocabulary.require_one_argument(text, self.tree, self._k_step_terms)
        for node in self.tree.walk():
            if node.kind == "name":
                self._require_an_index(node)
        if not 0 < len(self.indices) <= limits.INDICES:
            text.fail(0, f"an equation has from 1 to {limits.INDICES} indices")

    def _require_an_index(self, node: Node) -> None:
        """Refuse a name that is likely a number, a function, or two names with nothing between them."""
        name, others = node.value, set(self.indices) - {node.value}
        first, rest = name[0], name[1:].removeprefix("_")
        if rest and first in self.sequences and rest.isalnum() and set(rest) <= others:
            self.text.fail(node.position, f"{name} is not known; for a term, write `{first}({'*'.join(rest)})`")
        if rest and set(name) <= others:
            self.text.fail(node.position, f"{name} would be a new index; for a product, write `{'*'.join(name)}`")
        if not names.may_be_an_index(name):
            self.text.fail(
                node.position,
                f"{name} cannot be an index; a number must be rational, and a function needs brackets",
            )

    def question(self, row: dict[str, Any]) -> EquationQuestion | ConditionQuestion:
        """In one index, whatever is more than a polynomial equation is a condition."""
        understood = self._understood()
        if len(self.indices) > 1 or any(term.parts[0].names() for term in self._k_step_terms):
            return EquationQuestion(understood, cases_of(self.text, understood), names_of(understood), row)
        with contextlib.suppress(ValueError):
            cases = cases_of(self.text, understood)
            kinds = {tuple(relation.kind for relation in case.relations) for case in cases}
            if kinds <= {(EQUAL,), ()} and (kinds != {()} or _has_an_equality(understood.condition)):
                return EquationQuestion(understood, cases, names_of(understood), row)
        (index,), start = self.indices, min(understood.starts.values())
        if self._k_step_terms:
            self.tree = k_steps.with_constant_orders(self.text, self.tree, self._given)
            self.sequences = vocabulary.known_sequences(self.text, self.tree, self._given)
        doubts = [*self.doubts, *self._doubts_about_negative_first_indices()]
        understood = in_one_index(
            self.text, self.tree, index, 0, self.sequences, Given(), doubts, start, is_an_equation=True
        )
        return ConditionQuestion(Subject(self.text, Embedded(), understood), row)

    def _understood(self) -> Understood:
        condition = without_not(self.tree)
        lows = {index: stated_range(self.tree, index, through_bars=True).low for index in self.indices}
        starts = {
            index: self._start_of(index, low, condition) for index, low in starts_along_chains(self.tree, lows).items()
        }
        directions = Directions(condition, starts, {index for index, start in starts.items() if start < 0})

        def needs(node: Node) -> Iterator[Node]:
            yield from non_zero_denominators(node)
            if k_steps.is_a_term(node, self._given):
                yield from k_steps.needs_of(self.text, node, directions)
            elif node.kind == "call":
                first = self.sequences[node.value].first_index
                vocabulary.require_a_term(self.text, node, first)
                if directions.runs_backward(node) and self.sequences[node.value].terms.preperiod:
                    self.text.fail(
                        node.position, f"{node.value} has no terms before the index {first}: it does not run backward"
                    )
                yield from directions.needed_term(node, first)

        backward = frozenset(call.value for call in condition.calls() if directions.runs_backward(call))
        vocabulary.require_no_backward_k_steps(self.text, condition, backward)
        doubts = (
            *self.doubts,
            *self._doubts_about_idle_indices(condition),
            *self._doubts_about_negative_first_indices(),
        )
        return Understood(with_implied(condition, needs), starts, self.sequences, {}, backward, doubts)

    def _start_of(self, index: str, low: int | None, condition: Node) -> int:
        if low is None and (hint := hint_of_negative_values(condition, index)):
            self.text.fail(
                hint.position,
                f"this suggests that {index} may be negative, but an index runs from 0 unless it has a constant "
                f"lower bound; add `{index} >= -100` or `{index} >= 0`",
            )
        return min(low or 0, 0)

    def _doubts_about_negative_first_indices(self) -> Iterator[str]:
        for call in self.tree.calls():
            first = self.sequences[call.value].first_index if call.value in self.sequences else 0
            index = call.parts[0].value if call.parts[0].kind == "name" else None
            if first < 0 and index and stated_range(self.tree, index, through_bars=True).low is None:
                reason = f"{call.value} starts at {first}, but {index} runs from 0"
                yield self.text.located(call.position, f"{reason}; add `{index} >= {first}` or `{index} >= 0`")

    def _doubts_about_idle_indices(self, condition: Node) -> Iterator[str]:
        """Those that stand only in linear inequalities, as after a slip of the pen."""
        comparisons = [link for node in condition.walk() if node.kind == "compare" for link in links(node)]
        busy = {
            name
            for link in comparisons
            if link.value == ("=",) or linear_form(expanded(difference(*link.parts)), self.indices) is None
            for name in link.names()
        }
        for index in self.indices if busy else ():
            if index not in busy:
                position = next(node.position for node in condition.walk() if node.value == index)
                twin = f"; did you mean `{index.swapcase()}`?" * (index.swapcase() in busy)
                yield self.text.located(position, f"{index} is an index of its own, and occurs in no equation{twin}")


def _has_an_equality(condition: Node) -> bool:
    return any(node.kind == "compare" and "=" in node.value for node in condition.walk())


def _tokens(text: Text, given: Given) -> list[Token]:
    """A small letter with only numbers as its subscripts, as in n_1 and n_2, names several indices."""
    tokens = text.tokens()
    rest = with_numbered_names(tokens, lambda name: True)
    called = {token.text for token, after in pairwise(rest) if after.text == "_"}
    taken = {*called, *given.sequences, *given.constants}
    return with_numbered_names(
        tokens, lambda name: name.islower() and name not in taken and not names.is_classical(name)
    )
