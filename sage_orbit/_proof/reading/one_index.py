"""Where the index of a condition starts, and the doubts about that."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import inf

from ..language.polynomials import expanded, linear_form
from ..language.ranges import hint_of_negative_values, stated_range
from ..language.tokens import Text
from ..language.tree import Node, index_and_shift, without_not
from ..normal_form.question import RecurrenceQuestion, require_a_first_index
from ..normal_form.understood import Understood
from . import vocabulary
from .implied import Directions, non_zero_denominators, with_implied
from .vocabulary import Given


def in_one_index(
    text: Text,
    tree: Node,
    index: str,
    first: int,
    sequences: Mapping[str, RecurrenceQuestion],
    given: Given,
    doubts: Sequence[str],
    low: int | None,
    is_an_equation: bool = False,
) -> Understood:
    """
    The index runs from ``first``, or from the text's own bound ``low`` if that is negative and lower. It starts later
    if a sequence has no terms yet. In an equation, a missing term rules out only the comparison that names it.

    A name that is called and is not among the ``sequences`` is a coordinate.
    """
    condition = without_not(tree)
    is_moved = low is not None and low < min(first, 0)
    floor = low if low is not None and is_moved else first
    if low is None and floor >= 0 and (hint := hint_of_negative_values(condition, index)):
        reason = f"{index} runs from {floor} on; for negative values, give a bound such as `{index} >= -100`"
        doubts = [*doubts, text.located(hint.position, reason)]
    directions = Directions(condition, {index: floor}, {index} if is_moved else set())
    forward = [call for call in condition.calls() if not directions.runs_backward(call)]
    backward = frozenset(call.value for call in set(condition.calls()).difference(forward))
    vocabulary.require_no_backward_k_steps(text, condition, backward)
    first_terms = {call: sequences[call.value].first_index if call.value in sequences else 0 for call in forward}
    beginnings = {
        call: beginning
        for call in forward
        if (beginning := _beginning_of(text, call, index, first_terms[call])) is not None
    }
    start = max([floor, *beginnings.values()])
    if start > min(floor, 0):
        earliest = _earliest(condition, index, min(floor, 0), beginnings)
        if not is_an_equation:
            doubts = [*doubts, *_doubts_about_the_start(text, index, start, earliest, low)]
        elif earliest < start:
            start = int(earliest)

    def needs(node: Node) -> Iterator[Node]:
        yield from non_zero_denominators(node)
        is_a_moving_term = node.kind == "call" and node in first_terms and node.names()
        if is_a_moving_term and beginnings.get(node, inf) > start:
            yield from directions.needed_term(node, first_terms[node])

    guarded = with_implied(condition, needs)
    require_a_first_index(start, text.name)
    constants = {name: value for name, value in given.constants.items() if name in guarded.names()}
    return Understood(guarded, {index: start}, sequences, constants, backward, tuple(doubts))


def _beginning_of(text: Text, call: Node, index: str, first_term: int) -> int | None:
    """The value of the index from which this term exists. None unless its argument is linear and increasing."""
    if (plain := index_and_shift(call.parts[0])) and plain[0] == index:
        return first_term - plain[1]
    vocabulary.require_a_term(text, call, first_term)
    slopes, offset = linear_form(expanded(call.parts[0]), [index]) or ({}, 0)
    return int(((first_term - offset) / slopes[index]).ceil()) if slopes.get(index, 0) > 0 else None


def _earliest(condition: Node, index: str, floor: int, beginnings: Mapping[Node, int]) -> float:
    """The least value from ``floor`` on at which some case of the condition has its terms, and meets its bounds."""
    if condition.kind in ("and", "or"):
        values = [_earliest(part, index, floor, beginnings) for part in condition.parts]
        return max(values, default=floor) if condition.kind == "and" else min(values, default=inf)
    low = stated_range(condition, index, through_bars=False).low
    own = (beginnings[call] for call in condition.calls() if call in beginnings)
    return max(floor, floor if low is None else low, *own)


def _doubts_about_the_start(text: Text, index: str, start: int, earliest: float, low: int | None) -> Iterator[str]:
    if earliest < start:
        yield text.located(
            0,
            f"{index} starts at {start}, although the condition could hold from {index} = {earliest} on; "
            f"RecurrenceEquation counts from 0 in each case, and `{index} >= {start}` keeps this start",
        )
    elif low is not None and low < start:
        yield text.located(
            0,
            f"{index} starts at {start}, where all terms exist, and not at the bound {low}; "
            f"only a negative bound continues a sequence backward, and `{index} >= {start}` keeps this start",
        )
