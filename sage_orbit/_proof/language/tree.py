"""The tree of a formula, and ways to build and change one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from sage.rings.rational import Rational

ORDERS = ("<", "<=", ">", ">=")
COMPARISONS = (*ORDERS, "=", "!=")
MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "!=": "!="}
_NEGATED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "!=", "!=": "="}
CONDITIONS = ("compare", "congruent", "implied", "and", "or", "not")


class Node(NamedTuple):
    """
    ============== ================================================= ==========================================
    ``kind``       ``value``                                         ``parts``
    ============== ================================================= ==========================================
    number, name   the rational number; the name
    call           the name of a sequence                            its index
    function       the name of one of our functions                  its arguments
    sum, product   1 or -1 for each part: add or subtract, and
                   multiply or divide
    power, mod                                                       base and exponent; number and modulus
    compare        the signs between the parts
    congruent      whether it says congruent, or not congruent       the two sides and the modulus
    implied                                                          a comparison that the text needs to make sense
    and, or, not                                                     with no parts, "and" is true and "or" is false
    ============== ================================================= ==========================================
    """

    kind: str
    value: Any
    parts: tuple[Node, ...]
    position: int

    def walk(self) -> Iterator[Node]:
        """This node and all below it, from left to right."""
        pending = [self]
        while pending:
            yield (node := pending.pop())
            pending += reversed(node.parts)

    def names(self) -> set[str]:
        """Those that stand with no argument."""
        return {node.value for node in self.walk() if node.kind == "name"}

    def calls(self) -> list[Node]:
        return [node for node in self.walk() if node.kind == "call"]

    def with_parts(self, parts: Iterable[Node]) -> Node:
        return Node(self.kind, self.value, tuple(parts), self.position)

    def rewritten(self, change: Callable[[Node], Node]) -> Node:
        """With ``change`` applied to each node, the lowest first."""
        return change(self.with_parts(part.rewritten(change) for part in self.parts) if self.parts else self)

    def replaced(self, old: Node, new: Node) -> Node:
        if self == old:
            return new
        return self.with_parts(part.replaced(old, new) for part in self.parts) if self.parts else self


def number(value: Any, position: int = 0) -> Node:
    value = Rational(value)
    return Node("number", value, (), position) if value >= 0 else minus(number(-value, position))


def index_and_shift(value: Node) -> tuple[str, int] | None:
    """(n, c), if the value is written as n, n + c or n - c with an integer c. Most indices are."""
    if value.kind == "name":
        return value.value, 0
    if value.kind != "sum" or len(value.parts) != 2 or value.value[0] < 0:
        return None
    name, shift = value.parts
    if (name.kind, shift.kind) != ("name", "number") or shift.value.denominator() != 1:
        return None
    return name.value, value.value[1] * int(shift.value)


def minus(node: Node) -> Node:
    return Node("sum", (-1,), (node,), node.position)


def difference(left: Node, right: Node) -> Node:
    return Node("sum", (1, -1), (left, right), left.position)


def compared(left: Node, sign: str, right: Node) -> Node:
    return Node("compare", (sign,), (left, right), left.position)


def joined(word: str, parts: Iterable[Node]) -> Node:
    """The "and" or "or" of conditions, with no such node directly below it."""
    flat = tuple(inner for part in parts for inner in (part.parts if part.kind == word else (part,)))
    return flat[0] if len(flat) == 1 else Node(word, None, flat, flat[0].position if flat else 0)


def links(chain: Node) -> list[Node]:
    """The comparisons of two sides that a chain such as a < b < c stands for."""
    return [compared(*link) for link in zip(chain.parts, chain.value, chain.parts[1:], strict=False)]


def conjuncts(condition: Node) -> list[Node]:
    """The conditions that must all hold, with chains taken apart."""
    if condition.kind == "and":
        return [inner for part in condition.parts for inner in conjuncts(part)]
    return links(condition) if condition.kind == "compare" else [condition]


def without_not(condition: Node, negate: bool = False) -> Node:
    """The same condition, or its negation, with each `not` taken into the comparisons."""
    if condition.kind in ("not", "implied") and (negate or condition.kind == "not"):
        return without_not(condition.parts[0], negate != (condition.kind == "not"))
    if condition.kind in ("and", "or"):
        word = "and" if (condition.kind == "and") != negate else "or"
        return joined(word, (without_not(part, negate) for part in condition.parts))
    if not negate:
        return condition
    if condition.kind == "congruent":
        return condition._replace(value=not condition.value)
    return joined("or", (link._replace(value=(_NEGATED[link.value[0]],)) for link in links(condition)))


def each_comparison(condition: Node, change: Callable[[Node], Node]) -> Node:
    """With ``change`` applied to each comparison and congruence of a condition that has no `not`."""
    if condition.kind in ("and", "or"):
        return joined(condition.kind, (each_comparison(part, change) for part in condition.parts))
    return change(condition)
