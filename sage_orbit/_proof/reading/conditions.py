"""Conditions on an orbit or a sequence, from their text."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from ..arithmetic import exact
from ..arithmetic.embedded import Embedded
from ..language import names
from ..language.classical import CLASSICAL
from ..language.ranges import stated_range
from ..language.syntax import Parser
from ..language.tokens import Text, with_numbered_names
from ..language.tree import Node
from ..normal_form.question import OrbitQuestion, RecurrenceQuestion
from ..normal_form.understood import Understood
from . import k_steps, vocabulary
from .closed_forms import Evaluator
from .one_index import in_one_index
from .vocabulary import Given

_COORDINATE = re.compile(r"x(0|[1-9][0-9]{0,8})")
_OEIS_NUMBER = re.compile(r"A[0-9]{6}")
_SHIFTS_COMPARED = 8
_TEXTS_KEPT = 16


def on_orbit(text: Text, orbit: OrbitQuestion, given: Given) -> Understood:
    def is_coordinate(name: str) -> bool:
        return bool(_COORDINATE.fullmatch(name))

    if name := next(filter(_COORDINATE.fullmatch, (*given.sequences, *given.constants)), None):
        raise ValueError(f"{text.name}: {name} is a coordinate, so no number or sequence can have that name")
    tokens = with_numbered_names(text.tokens(), lambda name: name == "x" and "x" not in given.sequences)
    parser = Parser(text, tokens, given.sequences, given.constants, is_coordinate)
    tree = _condition(parser, given, "x0 > 0")
    sequences = vocabulary.known_sequences(text, tree, given)

    counted_from_one: dict[int, int] = {}  # where a coordinate is written as in MATLAB or in Mathematica

    def resolved(node: Node) -> Node:
        if node.kind == "call" and node.value == "x" and "x" not in sequences:
            j = Evaluator(text, Embedded(), "n").integer(node.parts[0], "the number of a coordinate")
            if text.text.startswith(("x(", "x[["), node.position):
                counted_from_one[j] = node.position
            node = Node("name", f"x{j}", (), node.position)
        if node.kind not in ("name", "call") or node.value in (*sequences, *given.constants):
            return node
        if is_coordinate(node.value) and int(node.value[1:]) < len(orbit.start):
            is_at_n = node.kind == "call" and (node.parts[0].kind, node.parts[0].value) == ("name", "n")
            return Node("name", node.value, (), node.position) if is_at_n else node
        if node.kind == "call" and not is_coordinate(node.value):
            vocabulary.require_a_free_name(text, node, given, ["n"])
            vocabulary.refuse_a_sequence(text, node)
        if node.value not in ("n", "I"):
            _refuse_a_name(
                text,
                node,
                f"the coordinates are x0 to x{len(orbit.start) - 1}, the index is n, and a number may be a keyword",
            )
        return node

    low = stated_range(tree, "n", through_bars=False).low
    tree = tree.rewritten(resolved)
    if counted_from_one and 0 not in counted_from_one:
        j = min(counted_from_one)
        parser.doubt(counted_from_one[j], f"the coordinates count from 0; if you mean that, write `x{j}`")
    understood = in_one_index(text, tree, "n", 0, sequences, given, parser.doubts, low)
    runs_backward = understood.starts["n"] < 0 or any(map(is_coordinate, understood.backward))
    if runs_backward and not orbit.matrix.matdet():
        raise ValueError(f"{text.name}: the matrix is singular, so the orbit has no negative indices")
    return understood


def on_sequence(text: Text, subject: RecurrenceQuestion, given: Given) -> Understood:
    is_plain = not (given.sequences or given.constants or text.is_python)
    tree, doubts, multiplied = _parsed_before(text.text, text.name) if is_plain else _parsed(text, given)
    sequences = vocabulary.known_sequences(text, tree, given)
    inner = {name for call in tree.calls() for name in call.names()} - given.constants.keys()
    index = "n" if "n" in inner else min(inner, default="n")
    own = [call for call in tree.calls() if call.value not in sequences]
    for call in own:
        vocabulary.require_a_free_name(text, call, given, [index])
    for call in own:
        if call.value != own[0].value:
            vocabulary.refuse_a_sequence(text, call)
    for node in tree.walk():
        if node.kind == "name" and node.value not in (index, "I", *given.constants):
            _refuse_a_name(text, node, f"write the sequence as `u({index})`, and pass a number as a keyword")
    new_names = {("name", index): "n"}
    if own:
        name = own[0].value
        if names.is_reserved(name):  # it had a subscript, and the statement will give it brackets
            name = next(f"u{j or ''}" for j in count() if f"u{j or ''}" not in {*given.sequences, *given.constants})
            new_names["call", own[0].value] = name
        sequences = {name: subject} | sequences
        doubts += tuple(_doubts_about_an_abbreviation(text, own[0], subject))
    else:
        _require_no_other_name_for(subject, text, tree, given, multiplied)
    renamed = _renamed(tree, new_names)
    low, high = stated_range(renamed, "n", through_bars=False)
    understood = in_one_index(text, renamed, "n", subject.first_index, sequences, given, doubts, low)
    if own and understood.starts["n"] >= 0 > (high or 0):
        text.fail(0, f"n starts at {understood.starts['n']}; for negative indices, give a bound such as `n >= -100`")
    return understood


class _Parsed(NamedTuple):
    tree: Node
    doubts: tuple[str, ...]
    multiplied: Mapping[str, int]  # where a variable is followed at once by a bracket


def _parsed(text: Text, given: Given) -> _Parsed:
    parser = Parser(text, None, given.sequences, given.constants)
    tree = _condition(parser, given, "u(n) > 0")
    return _Parsed(tree, tuple(parser.doubts), parser.multiplied)


@lru_cache(_TEXTS_KEPT)
def _parsed_before(text: str, name: str) -> _Parsed:
    """A batch asks one condition of many sequences."""
    return _parsed(Text(text, name), Given())


def _renamed(tree: Node, new_names: Mapping[tuple[str, str], str]) -> Node:
    """``new_names`` is keyed by the kind and the name of a node."""
    if all(old == new for (_, old), new in new_names.items()):
        return tree
    return tree.rewritten(lambda node: node._replace(value=new_names.get((node.kind, node.value), node.value)))


def _condition(parser: Parser, given: Given, example: str) -> Node:
    if "n" in given.constants or "n" in given.sequences:
        raise ValueError(f"{parser.text.name}: n is the index, so no number or sequence can have that name")
    tree = vocabulary.as_condition(parser.text, parser.clauses(), example)
    tree = k_steps.with_constant_orders(parser.text, k_steps.with_family_names(parser.text, tree, given), given)
    for call in tree.calls():
        if call.value not in given.sequences and len(call.parts) > 1:
            vocabulary.require_a_free_name(parser.text, call, given, [])
    vocabulary.require_one_argument(parser.text, tree)
    return vocabulary.with_rational_constants(tree, given)


def _refuse_a_name(text: Text, node: Node, advice: str) -> None:
    if not names.may_be_an_index(node.value) or node.value in ("e", "E"):
        text.fail(node.position, f"{node.value!r} is not known; a number must be rational, or made of radicals")
    text.fail(node.position, f"{node.value!r} is not known; {advice}")


def _doubts_about_an_abbreviation(text: Text, call: Node, subject: RecurrenceQuestion) -> list[str]:
    if _OEIS_NUMBER.fullmatch(call.value):
        return [text.located(call.position, f"{call.value} is not among our sequences, and is read as your own")]
    full = names.abbreviated_name(call.value) or _suggested_by_an_initial(call.value, subject)
    if full is None or _shift_between(subject, vocabulary.classical(full)) is not None:
        return []
    reason = f"{call.value} is read as your own sequence; for the classical one, write `{full}`"
    return [text.located(call.position, reason)]


def _suggested_by_an_initial(letter: str, subject: RecurrenceQuestion) -> str | None:
    """Anyone may call their own sequence L. But nobody calls the Fibonacci numbers so: that means the Lucas numbers."""
    if (full := names.name_with_initial(letter)) is None:
        return None
    own_names = [name for name in CLASSICAL if _shift_between(subject, vocabulary.classical(name)) is not None]
    initials = {word[0].upper() for name in own_names for word in name.split("_")}
    return full if own_names and letter not in initials else None


def _require_no_other_name_for(
    subject: RecurrenceQuestion, text: Text, tree: Node, given: Given, multiplied: Mapping[str, int]
) -> None:
    """The text has no free name for the sequence. So one of its other names may have been meant for it."""
    for name in multiplied.keys() & given.constants.keys() if subject.field.degree > 1 else ():
        text.fail(multiplied[name], f"{name} is a number; write the sequence as `u(n)`, or a product as `{name}*(n)`")
    for call in tree.calls():
        is_from_the_oeis = call.value not in given.sequences and not names.family_and_order(call.value)
        if is_from_the_oeis and _shift_between(subject, vocabulary.classical(call.value)):
            number = CLASSICAL[names.classical_name(call.value) or ""][0]
            text.fail(
                call.position,
                f"your sequence is {call.value} with other indices than those of {number}; write `u(n)` for yours, "
                f'or ask `LinearRecurrence.named("{names.classical_name(call.value)}")`',
            )


def _shift_between(subject: RecurrenceQuestion, classical: RecurrenceQuestion) -> int | None:
    """A small s with subject(n) = classical(n + s), for all large n."""
    own, theirs = subject.terms, classical.terms
    if exact.without_root_zero(own.modulus) != theirs.modulus or abs(subject.first_index) > 100:
        return None
    late = subject.first_index + own.preperiod
    terms = own.subsequence(1, own.preperiod).initial
    shifts = range(-_SHIFTS_COMPARED, _SHIFTS_COMPARED + 1)
    return next((s for s in shifts if classical.terms_at(1, late + s).initial == terms), None)


def coordinates_in(understood: Understood) -> dict[str, int]:
    used = {node.value for node in understood.condition.walk() if node.kind in ("name", "call")}
    return {name: int(name[1:]) for name in sorted(used) if _COORDINATE.fullmatch(name)}
