"""The bounds that a condition gives its indices."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from .cases import with_single_choices_split, without_choices
from .polynomials import constant_of, expanded, linear_form
from .tree import MIRRORED, ORDERS, Node, conjuncts, difference, links, minus


class Range(NamedTuple):
    """None stands for no bound."""

    low: int | None = None
    high: int | None = None

    def meet(self, other: Range) -> Range:
        lows, highs = ([end for end in ends if end is not None] for ends in zip(self, other, strict=True))
        return Range(max(lows, default=None), min(highs, default=None))

    def hull(self, other: Range) -> Range:
        lows: Any = self.low, other.low
        highs: Any = self.high, other.high
        return Range(None if None in lows else min(lows), None if None in highs else max(highs))


def _range_from(sign: str, bound: Any) -> Range:
    """Of the integers that stand in this relation to a rational number."""
    low = {">": bound.floor() + 1, ">=": bound.ceil(), "=": bound.ceil()}.get(sign)
    high = {"<": bound.ceil() - 1, "<=": bound.floor(), "=": bound.floor()}.get(sign)
    return Range(*(None if end is None else int(end) for end in (low, high)))


def stated_range(condition: Node, index: str, through_bars: bool) -> Range:
    """
    From the comparisons of the index by itself with a number, as in -5 <= n < 9. If ``through_bars``, |n| <= 5 counts
    too. A comparison under `not` states nothing.
    """
    if condition.kind in ("and", "or"):
        found = [stated_range(part, index, through_bars) for part in condition.parts] or [Range()]
        while len(found) > 1:
            found.append((Range.meet if condition.kind == "and" else Range.hull)(found.pop(), found.pop()))
        return found[0]
    whole = Range()
    for side, sign, other in _sides_with(condition, index):
        if (bound := constant_of(expanded(other))) is not None:
            own = _range_from(sign, bound)
            if side.kind == "name":
                whole = whole.meet(own)
            elif through_bars and own.high is not None:
                whole = whole.meet(Range(-own.high, own.high))
    return whole


def _sides_with(comparison: Node, index: str) -> list[tuple[Node, str, Node]]:
    """Each link that has the index, or its absolute value, as one side; turned so that this side is on the left."""
    turned = []
    for link in links(comparison) if comparison.kind == "compare" else ():
        (left, right), (sign,) = link.parts, link.value
        turned += [(left, sign, right), (right, MIRRORED[sign], left)]
    return [triple for triple in turned if _is_the_index(triple[0], index)]


def _is_the_index(side: Node, index: str) -> bool:
    inner = side.parts[0] if (side.kind, side.value) == ("function", "abs") else side
    return (inner.kind, inner.value) == ("name", index)


def starts_along_chains(condition: Node, lows: Mapping[str, int | None]) -> dict[str, int | None]:
    """In -5 <= m < n, the negative bound passes on to n, if that has none."""
    found = dict(lows)
    for chain in condition.parts if condition.kind == "and" else [condition]:
        rising = links(chain) if chain.kind == "compare" and chain.value[0][0] == "<" else []
        falling = links(chain)[::-1] if chain.kind == "compare" and chain.value[0][0] == ">" else []
        for link in (*rising, *falling) if len(chain.parts) > 2 else ():
            smaller, larger = link.parts if link.value[0][0] == "<" else link.parts[::-1]
            low = (
                found.get(smaller.value) if smaller.kind == larger.kind == "name" and link.value[0] in ORDERS else None
            )
            if low is not None and low < 0 and lows[larger.value] is None:
                found[larger.value] = low + (len(link.value[0]) == 1)
    return found


def hint_of_negative_values(condition: Node, index: str) -> Node | None:
    """A part that is only worth writing if the index may be negative: n < 0, n = -3, n >= -m, n + 9 >= 0, or |n|."""
    for node in condition.walk():
        if (node.kind, node.value) == ("function", "abs") and _is_the_index(node, index):
            return node
        for _, sign, other in _sides_with(node, index):
            bound = expanded(other)
            value = constant_of(bound)
            says_nothing = (value == 0 and sign != "<") or (value is not None and _range_from(sign, value).low == 0)
            if max(bound.values(), default=0) <= 0 and not says_nothing:
                return node
    about_the_index = (part for part in conjuncts(with_single_choices_split(condition)) if not part.calls())
    bounds = ((part, range_of_one_index(part, [index])) for part in about_the_index)
    lows = [(found[1].low, part) for part, found in bounds if found and found[1].low is not None]
    low, part = max(lows, key=lambda pair: pair[0] or 0, default=(0, None))
    return part if (low or 0) < 0 else None


def range_of_one_index(comparison: Node, indices: Collection[str]) -> tuple[str, Range] | None:
    """The index and its range, if that is all that a comparison of two sides says."""
    comparison = comparison.parts[0] if comparison.kind == "implied" else comparison
    if comparison.kind != "compare" or len(comparison.value) > 1 or comparison.value[0] in ("=", "!="):
        return None
    form = linear_form(expanded(difference(*comparison.parts)), indices)
    if form is None or len(form[0]) != 1:
        return None
    ((index, slope),), (sign,) = form[0].items(), comparison.value
    return index, _range_from(sign if slope > 0 else MIRRORED[sign], -form[1] / slope)


def slacks_in(condition: Node) -> list[Node]:
    """Values with no term of a sequence, of which the condition says that they are at least 0."""
    slacks: list[Node] = []
    for part in conjuncts(without_choices(condition, 2)):
        if part.kind == "compare" and part.value[0] not in ("=", "!=") and not part.calls():
            gap = difference(*part.parts)
            slacks.append(gap if part.value[0][0] == ">" else minus(gap))
    return slacks


def is_never_positive(value: Node, slacks: list[Node], lows: Mapping[str, int]) -> bool:
    """Whether a linear form is at most 0 wherever the indices start at ``lows`` and one slack is at least 0."""
    candidates = [value, *(Node("sum", (1, 1), (value, slack), 0) for slack in slacks)]
    return any(_largest(candidate, lows) <= 0 for candidate in candidates)


def _largest(value: Node, lows: Mapping[str, int]) -> Any:
    form = linear_form(expanded(value), lows)
    if form is None or any(slope > 0 for slope in form[0].values()):
        return float("inf")
    return form[1] + sum(slope * lows[index] for index, slope in form[0].items())
