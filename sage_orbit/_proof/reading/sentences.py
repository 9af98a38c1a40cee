"""A line such as "a(n) = 3*a(n-2) for n > 2; a(1) = 1, a(2) = 5.", cut into its rules, ranges and terms."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from itertools import pairwise

from ..arithmetic.embedded import Embedded
from ..language.names import is_classical
from ..language.syntax import Parser
from ..language.tokens import Text
from ..language.tree import MIRRORED, Node
from .closed_forms import Evaluator

# The signature that the OEIS prints after a formula.
_SIGNED = re.compile(r"\.\s+-\s+_?[^\W\d_][^=<>()*+^/]{2,60}, [A-Z][a-z]{2} \d\d \d{4}\.?\s*$")
_LINKS = (",", ";", ".", ":", "and", "with", "where", "then", "thereafter", "Thereafter")
_RANGE_WORDS = ("for", "For", "if", "If", "when")
_ONLY_RANGES = "a range must compare the index with a number, as in `for n > 2`; cases such as `n even` are not read"
_ONLY_RULES = (
    "a congruence or a choice of values defines no sequence; the remainder of a formula, as in `a(n) = n % 5`, does"
)


@dataclass
class Rule:
    """Sides that are all equal, for ``low`` <= n <= ``high``."""

    sides: tuple[Node, ...]
    low: int | None = None
    high: int | None = None


@dataclass
class Sentence:
    text: Text
    name: str | None = None  # of the sequence
    index: str | None = None
    rules: list[Rule] = field(default_factory=list)
    terms: list[tuple[int, Node]] = field(default_factory=list)

    def mentions(self, node: Node) -> bool:
        return any((part.kind, part.value) == ("call", self.name) for part in node.walk())


def sentence_of(text: Text) -> Sentence:
    signed = _SIGNED.search(text.text, max(len(text.text) - 100, 0))
    parser, sentence = Parser(text, text.tokens(0, signed.start() if signed else None)), Sentence(text)
    constants = Evaluator(text, Embedded(), None)
    clauses: list[Rule | tuple[int | None, int | None]] = []
    while parser.next.kind != "end":
        is_linked = not parser.at or parser.next.is_apart or parser.next.text in _RANGE_WORDS
        while parser.take(*_LINKS):
            is_linked = True
        if parser.next.kind == "end":
            break
        if not is_linked:
            parser.fail("this is not understood")
        if is_range := parser.take(*_RANGE_WORDS):
            parser.take("all")
        if is_range and parser.next.text in ("even", "odd"):
            parser.fail(_ONLY_RANGES)
        node = parser.comparison()
        if node.kind in ("congruent", "and", "or"):
            constants.fail(node, _ONLY_RANGES if is_range else _ONLY_RULES)
        sides = node.parts if node.kind == "compare" else (node,)
        _learn_names(sentence, node, bool(is_range))
        if is_range or (node.kind == "compare" and set(node.value) != {"="}):
            clauses.append(_range(sentence, constants, node))
        elif node.kind == "compare" and sentence.mentions(node) and not node.names() - {"I"}:
            sentence.terms += _terms(sentence, constants, parser, sides)
        else:
            clauses.append(Rule(sides))
    _attach_ranges(sentence, clauses)
    return sentence


def _learn_names(sentence: Sentence, node: Node, is_range: bool) -> None:
    calls = node.calls()
    # A classical name is the one that is being defined only if the line starts with it, and has no other name.
    own = [call for call in calls if not is_classical(call.value)] or [
        call for call in calls if node.kind == "compare" and call in node.parts[0].walk()
    ]
    for part in own:
        if node.kind == "compare" and sentence.name is None:
            sentence.name = part.value
            inner = [name for name in part.walk() if name.kind == "name"]
            sentence.index = sentence.index or (inner[0].value if inner else None)
    if sentence.index is None and len(names := node.names() - {"I"}) == 1 and not sentence.name and not is_range:
        sentence.index = next((name for name in names if name in "nkmijt"), None)
    for part in node.walk():
        if sentence.index is None and (part.kind, part.value) == ("call", sentence.name):
            sentence.index = min(part.names(), default=None)


def _range(sentence: Sentence, constants: Evaluator, node: Node) -> tuple[int | None, int | None]:
    if node.kind != "compare" or len(names := node.names()) != 1 or names != {sentence.index or min(names)}:
        constants.fail(node, _ONLY_RANGES)
    sentence.index = min(names)
    low = high = None
    for left, sign, right in zip(node.parts, node.value, node.parts[1:], strict=False):
        if sign == "!=" or "name" not in (left.kind, right.kind):
            constants.fail(node, _ONLY_RANGES)
        sign, limit = (sign, right) if left.kind == "name" else (MIRRORED[sign], left)
        n = constants.integer(limit, "the end of a range")
        low = n + (sign == ">") if sign in (">", ">=", "=") else low
        high = n - (sign == "<") if sign in ("<", "<=", "=") else high
    return low, high


def _terms(sentence: Sentence, constants: Evaluator, parser: Parser, sides: tuple[Node, ...]) -> list[tuple[int, Node]]:
    """From a(0) = 1, a(0) = a(1) = 1 or a(0..2) = 0, 4, 8."""
    *places, value = sides
    if sentence.mentions(value) or any(place.kind != "call" or len(place.parts) != 1 for place in places):
        constants.fail(sides[0], f"expected a term such as {sentence.name}(0) = 1")
    if any(place.value != sentence.name for place in places):
        constants.fail(sides[0], "one sequence can be defined at a time")
    if places[0].parts[0].kind != "range" or len(places) > 1:
        return [(constants.integer(place.parts[0], "an index"), value) for place in places]
    first, last = (constants.integer(end, "an index") for end in places[0].parts[0].parts)
    terms = [(first, value)]
    while first + len(terms) <= last:
        if not parser.take(","):
            parser.fail(f"expected {last - first + 1} terms")
        terms.append((first + len(terms), parser.sum()))
    return terms


def _attach_ranges(sentence: Sentence, clauses: list[Rule | tuple[int | None, int | None]]) -> None:
    rules = sentence.rules = [clause for clause in clauses if isinstance(clause, Rule)]
    ranges = [clause for clause in clauses if not isinstance(clause, Rule)]
    if not rules:
        sentence.text.fail(0, "expected a rule in n, such as a(n) = 2*a(n-1) + 1")
    alternate = all(isinstance(a, Rule) != isinstance(b, Rule) for a, b in pairwise(clauses))
    if len(clauses) > 1 and (len(ranges) != len(rules) or not alternate):
        sentence.text.fail(rules[-1].sides[0].position, "expected one rule, or several that each have one range")
    for rule, (low, high) in zip(rules, ranges, strict=False):
        rule.low, rule.high = low, high
