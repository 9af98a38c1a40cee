"""A loop in Python's syntax, as its statements. Python only parses it."""

from __future__ import annotations

import ast
import re
import unicodedata
import warnings
from collections.abc import Iterator
from itertools import accumulate
from typing import Any, NoReturn

from .. import limits
from ..language.syntax import Parser
from ..language.tokens import Text
from ..language.tree import Node, without_not
from ..normal_form.linear_loop import Program
from ..normal_form.understood import Assignment
from .vocabulary import OUR_FUNCTIONS, as_condition

AFFINE = "a loop's body must be affine: sums of constant multiples of its variables"
_FENCE = re.compile(r"\s*(```+|~~~+)\s*\w*\s*")  # a line of Markdown
_AUGMENTED = {ast.Add: ("sum", 1), ast.Sub: ("sum", -1), ast.Mult: ("product", 1), ast.Div: ("product", -1)}
# Only these mean to the reader of formulas what they mean to Python. But ^ is a power, and any bracket groups.
_OPERATIONS = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Mod, ast.Pow, ast.BitXor, ast.UAdd, ast.USub, ast.Not)
_EXPRESSIONS = (ast.Name, ast.Constant, ast.BinOp, ast.UnaryOp, ast.BoolOp, ast.Compare, ast.Call, ast.List, ast.Set)
_STEP_OF_C = re.compile(r"(\+\+|--)\s*[^\W\d]")
_SIGNS_OF_C = re.compile(r"while\s*\(.*\)\s*(\{|\w.*;)|&&|\|\||\w(\+\+|--)\s*;|\b(int|long)\s+\w+\s*[;,=(]")
_FOR_C = (
    "; it looks like C. Leave out the declarations, braces and semicolons, write `and`, `or` and `x += 1`, "
    "and put conditions on the inputs after `assert`, as in `assert y >= 1` and then `while x >= 0: x = x - y`"
)


class Source:
    """Python finds the statements, and the one reader of formulas reads each expression."""

    def __init__(self, given: Text) -> None:
        lines = given.text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        lines = ["" if _FENCE.fullmatch(line) else line for line in lines]
        margin = min((len(line) - len(line.lstrip()) for line in lines if line.strip()[:1] not in ("", "#")), default=0)
        self._lines = [line[min(margin, len(line) - len(line.lstrip())) :] for line in lines]
        self._line_starts = [0, *accumulate(len(line) + 1 for line in self._lines)]
        self.text = Text("\n".join(self._lines), given.name, is_python=True)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                self.statements = ast.parse(self.text.text).body
        except SyntaxError as error:
            advice = _FOR_C * bool(_SIGNS_OF_C.search(given.text))
            raise ValueError(f"{given.name}: this is not Python: {error.msg}{advice} (line {error.lineno})") from None
        except (RecursionError, MemoryError, ValueError):
            raise ValueError(f"{given.name}: the text is nested too deeply, or is no text") from None

    def _position(self, line: int, byte: int) -> int:
        own = self._lines[line - 1]
        return self._line_starts[line - 1] + (byte if own.isascii() else len(own.encode()[:byte].decode()))

    def fail(self, node: Any, reason: str) -> NoReturn:
        self.text.fail(self._position(node.lineno, node.col_offset), reason)

    def formula(self, node: Any) -> Node:
        for part in ast.walk(node):
            if isinstance(part, ast.IfExp):
                self.fail(part, "a loop may have no branch")
            if isinstance(part, ast.BinOp | ast.UnaryOp) and not isinstance(part.op, _OPERATIONS):
                self.fail(part, f"operations on bits, and division that rounds, are not handled; {AFFINE}")
            if isinstance(part, ast.expr | ast.keyword) and not isinstance(part, _EXPRESSIONS):
                self.fail(part, "this part of Python is not read; a loop has only numbers, variables and comparisons")
            if isinstance(part, ast.Constant) and not re.fullmatch(r"[0-9_.eE+-]+|True|False", self._spelling(part)):
                self.fail(part, "expected a number in decimal digits")
        return Parser(self.text, self.text.tokens(*self._ends(node))).whole().rewritten(_named_as_in_python)

    def refuse_steps_of_c(self) -> None:
        for part in (part for statement in self.statements for part in ast.walk(statement)):
            if isinstance(part, ast.UnaryOp) and _STEP_OF_C.match(self._spelling(part)):
                self.fail(part, "to Python this is no step of a variable; change it in a statement, as in `x += 1`")

    def _spelling(self, node: Any) -> str:
        return self.text.text[slice(*self._ends(node))]

    def _ends(self, node: Any) -> tuple[int, int]:
        return self._position(node.lineno, node.col_offset), self._position(node.end_lineno, node.end_col_offset)

    def condition(self, node: Any) -> Node:
        condition = without_not(as_condition(self.text, self.formula(node), "x > 0"))
        for call in condition.calls():
            self.text.fail(call.position, f"{call.value!r} is not known here; a guard may use {OUR_FUNCTIONS}")
        return condition

    def assignments(self, statements: list[ast.stmt]) -> Iterator[Assignment]:
        for statement in statements:
            if isinstance(statement, ast.Assign):
                yield [pair for target in statement.targets for pair in self._pairs(target, statement.value)]
            elif isinstance(statement, ast.AugAssign) and type(statement.op) in _AUGMENTED:
                ((name, value),), (kind, sign) = (
                    self._pairs(statement.target, statement.value),
                    _AUGMENTED[type(statement.op)],
                )
                yield [(name, Node(kind, (1, sign), (self.formula(statement.target), value), value.position))]
            elif isinstance(statement, ast.If | ast.While | ast.For | ast.Break | ast.Continue):
                self.fail(statement, "a loop may have no branch, no break and no second loop")
            elif isinstance(statement, ast.Assert):
                self.fail(statement, "an assert may stand only before the while")
            elif not isinstance(statement, ast.Pass):
                self.fail(statement, f"expected an assignment with =, +=, -=, *= or /=; {AFFINE}")

    def _pairs(self, target: ast.expr, value: ast.expr) -> Assignment:
        if isinstance(target, ast.Name):
            return [(self.formula(target).value, self.formula(value))]
        lists = ast.Tuple | ast.List
        if not (isinstance(target, lists) and isinstance(value, lists) and len(target.elts) == len(value.elts)):
            self.fail(target, "expected variables on the left, and as many values on the right")
        return [pair for one, other in zip(target.elts, value.elts, strict=True) for pair in self._pairs(one, other)]


def _named_as_in_python(node: Node) -> Node:
    """Python takes the micro sign and the Greek mu for one name, and likewise all letters with one normal form."""
    return node._replace(value=unicodedata.normalize("NFKC", node.value)) if node.kind == "name" else node


def program_of(text: Text, has_free_inputs: bool = False) -> Program:
    source = Source(text)
    if has_free_inputs:  # from one start, --x keeps Python's meaning, on which stored problems may rely
        source.refuse_steps_of_c()
    place = next((j for j, statement in enumerate(source.statements) if isinstance(statement, ast.While)), None)
    setup: list[Assignment | Node] = []
    for statement in source.statements[:place]:
        if isinstance(statement, ast.Assert):
            if statement.msg and not isinstance(getattr(statement.msg, "value", None), str):
                source.fail(statement.msg, "Python takes this for the assert's message; join conditions with `and`")
            setup.append(source.condition(statement.test))
        else:
            setup += source.assignments([statement])
    if place is None:
        raise ValueError(f"{text.name}: expected assignments, and then one `while`")
    loop: Any = source.statements[place]
    for statement in [*loop.orelse, *source.statements[place + 1 :]]:
        source.fail(statement, "nothing may follow the loop")
    body = list(source.assignments(loop.body))
    if len({name for assignment in body for name, _ in assignment}) >= limits.DIMENSION:
        source.text.fail(0, f"a loop may have fewer than {limits.DIMENSION} variables")
    return Program(source.text, setup, source.condition(loop.test), body)
