"""
The conditions that a text implies: a denominator is not zero, and a sequence has the term that is asked of it.

They are joined to the comparison that needs them. So a comparison that makes no sense is false, and so is its negation.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property

from ..language.cases import is_never_negative
from ..language.polynomials import constant_of, expanded
from ..language.ranges import is_never_positive, slacks_in
from ..language.tree import Node, compared, difference, each_comparison, index_and_shift, joined, number


def with_implied(condition: Node, needs: Callable[[Node], Iterator[Node]]) -> Node:
    """``needs`` gives the comparisons that one node of a formula implies."""

    def guarded(comparison: Node) -> Node:
        implied = (need for node in comparison.walk() for need in needs(node))
        return joined("and", [*(Node("implied", None, (need,), need.position) for need in implied), comparison])

    return each_comparison(condition, guarded)


def denominators(node: Node) -> list[Node]:
    if node.kind == "product":
        return [part for operation, part in zip(node.value, node.parts, strict=True) if operation < 0]
    if node.kind == "power" and (constant_of(expanded(node.parts[1])) or 0) < 0:
        return [node.parts[0]]
    return []


def non_zero_denominators(node: Node) -> Iterator[Node]:
    for part in denominators(node):
        if not _is_never_zero(part):
            yield compared(part, "!=", number(0))


def _is_never_zero(value: Node) -> bool:
    """By its form alone. A constant that is zero is refused when it is evaluated."""
    if value.kind == "power":
        return bool(constant_of(expanded(value.parts[0]))) or not (value.names() or value.calls())
    if value.kind == "product":
        return all(map(_is_never_zero, value.parts))
    return not (value.names() or value.calls())


class Directions:
    """Which terms run backward: those whose index is never positive, or has an index that starts below 0."""

    def __init__(self, condition: Node, starts: Mapping[str, int], moved: set[str]) -> None:
        self._condition, self._starts, self._moved = condition, starts, moved

    def runs_backward(self, call: Node) -> bool:
        index = call.parts[-1]
        if index.names() & self._moved:
            return True
        if is_never_negative(index) and min(self._starts.values()) >= 0:
            return False
        if not self._slacks and (plain := index_and_shift(index)) and plain[0] in self._starts:
            return False  # nothing bounds it from above
        return bool(expanded(index)) and is_never_positive(index, self._slacks, self._starts)

    @cached_property
    def _slacks(self) -> list[Node]:
        return slacks_in(self._condition)

    def needed_term(self, call: Node, first_index: int) -> Iterator[Node]:
        """That a term which does not run backward is not before the first."""
        first = number(first_index)
        slack = expanded(difference(call.parts[-1], first))
        is_evident = all(c >= 0 and all(unknown in self._starts for unknown, _ in m) for m, c in slack.items())
        is_evident |= first_index <= 0 and is_never_negative(call.parts[-1])
        if not self.runs_backward(call) and not (is_evident and min(self._starts.values()) >= 0):
            yield compared(call.parts[-1], ">=", first)
