"""The grammar of conditions: comparisons, congruences and divisibility, joined by words and commas."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from . import spellings as signs
from .commas import resolve_commas
from .printing import written
from .tree import COMPARISONS, CONDITIONS, Node, compared, joined, minus, number
from .values import EITHER_SIGN, ValueParser

_CONGRUENCES = {signs.CONGRUENT: True, "=": True, signs.INCONGRUENT: False, "!=": False}
_LINKS = ("with", "where", "for")
# Each is a congruence modulo its divisor: the residue, the divisor if the words give it, and whether it holds.
_PHRASES = {
    "is even": (0, 2, True),
    "even": (0, 2, True),
    "is odd": (1, 2, True),
    "odd": (1, 2, True),
    "is divisible by": (0, None, True),
    "divisible by": (0, None, True),
    "is a multiple of": (0, None, True),
    "is not divisible by": (0, None, False),
    "is not a multiple of": (0, None, False),
}


class Parser(ValueParser):
    def whole(self) -> Node:
        node = self.condition()
        self._require_the_end()
        return node

    def clauses(self) -> Node:
        """The whole text, in which a comma, a new line, "with" and "where" may stand for "and"."""
        groups = [[self.condition()]]  # the members of a group have only a comma between them
        while self.next.kind != "end" and (self.next.text, self.ahead(1).kind) != (".", "end"):
            if self.next.text == ",":
                self._require_no_comma_in_a_number()
            is_comma = bool(self.take(","))
            is_linked = bool(self.take(";", *_LINKS)) or self.take_words("such that")
            if not (is_comma or is_linked or self.next.is_apart):
                self._require_the_end()
            is_linked |= bool(self.take("and", *_LINKS))
            if is_comma and not is_linked:
                groups[-1].append(self.condition())
            else:
                groups.append([self.condition()])
        return joined("and", (part for group in groups for part in resolve_commas(self, group)))

    def _require_no_comma_in_a_number(self) -> None:
        after = self.ahead(1)
        may_go_on = len(after.text) == 3 or self.ahead(2).text not in COMPARISONS
        if self.previous.kind == after.kind == "number" and not after.is_spaced and may_go_on:
            self.fail("a comma between digits is not clear; write `1000` or `0.5`, or put `and` between conditions")

    def _require_the_end(self) -> None:
        if self.next.kind != "end":
            self.fail("this is not understood")

    def condition(self) -> Node:
        return self._joined(("or", "||"), lambda: self._joined(("and",), self._negation))

    def _joined(self, spellings: tuple[str, ...], read: Callable[[], Node]) -> Node:
        parts = [read()]
        while self.take(*spellings):
            parts.append(read())
        return Node(spellings[0], None, tuple(parts), parts[0].position) if len(parts) > 1 else parts[0]

    def _negation(self) -> Node:
        position = self.next.position
        return Node("not", None, (self.nested(self._negation),), position) if self.take("not") else self.comparison()

    def comparison(self) -> Node:
        start = self.at
        left = self._left_side()
        node = self._divisibility(left) or self._membership(left) or self._congruence(left) or self._chain(left)
        if node is not left:
            self._require_values(node)
        if node.kind in CONDITIONS and any(token.text == signs.PLUS_OR_MINUS for token in self.tokens[start : self.at]):
            return self._with_both_signs(node)
        return node

    def _require_values(self, relation: Node) -> None:
        sides = (side for part in relation.walk() if part.kind in ("compare", "congruent") for side in part.parts)
        if inner := next((part for side in sides for part in side.walk() if part.kind in CONDITIONS), None):
            self.text.fail(inner.position, "expected a value, not a comparison")

    def _left_side(self) -> Node:
        is_bracketed = self.next.text == "("
        left = self.sum()
        if not is_bracketed and self._is_a_constant_remainder(left) and self.next.text in ("=", "!="):
            self.fail("write a congruence with `mod` at its end, as in `n = 2 mod 5`")
        return left

    def _is_a_constant_remainder(self, node: Node) -> bool:
        return node.kind == "mod" and self._is_constant(node) and not self.text.is_python

    def _is_constant(self, node: Node) -> bool:
        return not node.calls() and node.names() <= self._constants

    def _divisibility(self, left: Node) -> Node | None:
        if self.next.text == "|" and left.kind in CONDITIONS:
            self.fail("for a choice between conditions, write `or`")
        holds = bool(self.take("|", signs.DIVIDES)) if not self._open_bars else False
        if holds or self.take(signs.DOES_NOT_DIVIDE) or self.take_words("does not divide"):
            node = Node("congruent", holds, (self.sum(), number(0), left), left.position)
            if self.next.text in (*COMPARISONS, "|", signs.DIVIDES):
                self.fail("a bar between two values means that the first divides the second; for a choice, write `or`")
            return node
        for phrase, (residue, divisor, holds) in _PHRASES.items():
            if self.take_words(phrase):
                modulus = self.power() if divisor is None else number(divisor)
                return Node("congruent", holds, (left, number(residue), modulus), left.position)
        return None

    def _membership(self, left: Node) -> Node | None:
        """As in d in {1, 3, 7}, or d in {1, ..., 9}."""
        if self.take(signs.NOT_IN) or self.take_words("not in"):
            return Node("not", None, (self._set(left),), left.position)
        return self._set(left) if self.take("in") else None

    def _set(self, left: Node) -> Node:
        if not (opening := self.take("{", signs.SET_OPENS)):
            self.fail("expected a set in braces; write `n in {1, 2, 5}`, or a range such as `1 <= n <= 5`")
        members = [self.sum()]
        while self.next.text == "," and self.ahead(1).text not in ("...", ".."):
            self.at += 1
            members.append(self.sum())
        self.take(",")
        node = self._run(left, members) if self.take("...", "..") else None
        self.require("}" if opening == "{" else signs.SET_CLOSES)
        return node or joined("or", (compared(left, "=", member) for member in members))

    def _run(self, left: Node, first: list[Node]) -> Node:
        self.take(",")
        values: list[Any] = [member.value if member.kind == "number" else None for member in first]
        is_consecutive = None not in values and values == [values[0] + j for j in range(len(values))]
        if left.kind != "name" or self.is_coordinate(left.value) or not (len(first) == 1 or is_consecutive):
            self.text.fail(left.position, "dots can only stand for consecutive values of an index")
        return Node("compare", ("<=", "<="), (first[0], left, self.sum()), left.position)

    def _congruence(self, left: Node) -> Node | None:
        """It has its own sign, or a modulus in brackets, or a constant before `mod`."""
        if self.next.text not in _CONGRUENCES or self.text.is_python or not self._has_a_modulus_or_its_own_sign():
            return None
        start, sides, relations = self.at, [left], []
        while relation := self.take(*_CONGRUENCES):
            relations.append(relation)
            sides.append(self.sum(stop_at_mod=True))
        residues = [sides.pop(), *self._further_residues()]
        is_marked = any(relation in (signs.CONGRUENT, signs.INCONGRUENT) for relation in relations)
        has_a_remainder = any(side.kind == "mod" for side in sides)
        modulus = self._modulus(is_marked or (self._is_constant(residues[0]) and not has_a_remainder))
        if modulus is None:
            if is_marked:
                self.fail("a congruence needs its modulus at the end, as in `(mod 5)`")
            self.at = start
            return None
        if self.next.text in ("+", "-", "*", "/", "mod", *COMPARISONS) or self._continues_a_product():
            self.fail("a congruence ends with its modulus; bracket a longer modulus, or a remainder")
        return _congruences(sides, relations, residues, modulus)

    def _has_a_modulus_or_its_own_sign(self) -> bool:
        """A look ahead, so that nested comparisons are not all read twice."""
        after_a_comma = False
        for token, depth in self.until_the_bracket_closes(self.at):
            if token.text in ("mod", signs.MODULUS, signs.CONGRUENT, signs.INCONGRUENT) and depth <= 1:
                return True
            if depth == 0 and (token.text in ("and", "or", ";") or (token.kind == "name" and after_a_comma)):
                break
            after_a_comma = token.text == ","
        return False

    def _further_residues(self) -> list[Node]:
        """As in n = 1, 2 mod 5, which is how a set of witnesses prints."""
        start, residues = self.at, []
        while self.next.text == "," and self.ahead(1).kind != "name":
            self.at += 1
            residues.append(self.sum(stop_at_mod=True))
        if self.next.text in ("mod", signs.MODULUS) or self.opens_a_modulus():
            return residues
        self.at = start
        return []

    def _modulus(self, may_be_bare: bool) -> Node | None:
        if self.take(signs.MODULUS):
            return self.nested(self._bracket) if self.next.text == "{" else self.power()
        if self.opens_a_modulus():
            self.at += 2
            modulus = self.nested(self.sum)
            self.require(")")
            return modulus
        return self.power() if may_be_bare and self.take("mod") else None

    def _chain(self, left: Node) -> Node:
        parts, relations = [left], []
        while relation := self.take(*COMPARISONS):
            start, spaced_before = self.at, len(self._spaced_factors)
            parts.append(self.sum())
            relations.append(relation)
            if self.next.text in COMPARISONS:
                self._doubt_a_spaced_factor(self._spaced_factors[spaced_before:])
            if relation in _CONGRUENCES and parts[-1].kind == "mod" and parts[-2].kind != "mod":
                self._doubt_a_remainder(parts[-2], relation, parts[-1], start)
        if relations and self.next.text == "|" and not (self._open_bars or self.next.is_apart):
            self.fail("for a choice between conditions, write `or`")
        if self.next.text == signs.MODULUS or self.opens_a_modulus():
            self.fail("a modulus belongs to a congruence, such as `n = 2 (mod 5)`")
        return Node("compare", tuple(relations), tuple(parts), left.position) if relations else left

    def _doubt_a_spaced_factor(self, factors: list[tuple[int, int]]) -> None:
        """In the middle of a chain, as in u(n) > 100  n <= 20, it may start a second condition."""
        if positions := [position for depth, position in factors if depth == self._depth]:
            self.doubt(positions[0], "this is read as a factor; put `*` before it, or `and` if it starts a condition")

    def _doubt_a_remainder(self, left: Node, relation: str, right: Node, start: int) -> None:
        """For a = b mod m, where b is no constant, or where `mod` is written as a function."""
        tokens = self.until_the_bracket_closes(start)
        outer = [token.text for (token, depth), _ in zip(tokens, range(self.at - start), strict=False) if not depth]
        value, modulus = (written(part, tightly=True) for part in right.parts)
        congruence = f"`{written(left)} {relation} {written(right.parts[0])} (mod {written(right.parts[1])})`"
        remainder = f"`{written(left)} {relation} {value} % {modulus}`"
        if right.value == "function" and self._is_a_constant_remainder(right):
            self.text.fail(
                right.position, f"this could be a congruence or a remainder; write {congruence} or {remainder}"
            )
        if right.value != "function" and "mod" in outer:
            self.doubt(
                right.position, f"this is read as the remainder {remainder}; for a congruence, write {congruence}"
            )

    def _with_both_signs(self, node: Node) -> Node:
        """A comparison with one plus-or-minus holds for either sign, and its negation for neither."""
        if node.kind in ("and", "or", "not"):
            return node.with_parts(map(self._with_both_signs, node.parts))
        places = [part for part in node.walk() if part.kind == EITHER_SIGN]
        if not places:
            return node
        relations = {node.value} if node.kind == "congruent" else set(node.value or ())
        if len(places) > 1 or relations not in ({"="}, {"!="}, {True}, {False}):
            self.text.fail(
                places[-1].position,
                "one plus-or-minus can be read, in an equality or a congruence; write out the cases with `or`",
            )
        (place,), word = places, "or" if relations in ({"="}, {True}) else "and"
        return joined(word, (_with_sign(node, place, sign) for sign in (1, -1)))


def _with_sign(node: Node, place: Node, sign: int) -> Node:
    def settled(part: Node) -> Node:
        if part.kind == "sum" and place in part.parts[1:]:
            j = part.parts.index(place)
            operations = (*part.value[:j], sign * part.value[j], *part.value[j + 1 :])
            return part._replace(value=operations).replaced(place, place.parts[0])
        return part

    return node.rewritten(settled).replaced(place, place.parts[0] if sign > 0 else minus(place.parts[0]))


def _congruences(sides: list[Node], relations: list[str], residues: list[Node], modulus: Node) -> Node:
    """The last side is congruent to one of the residues, or to none of them."""

    def link(left: Node, relation: str, right: Node) -> Node:
        return Node("congruent", _CONGRUENCES[relation], (left, right, modulus), left.position)

    word = "or" if _CONGRUENCES[relations[-1]] else "and"
    last = joined(word, (link(sides[-1], relations[-1], residue) for residue in residues))
    return joined("and", [*map(link, sides, relations, sides[1:]), last])
