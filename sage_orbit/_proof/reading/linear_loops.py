"""A loop with free inputs, as matrices and clauses. A variable that is read before it is set is an input."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import product
from math import prod
from typing import Any

from sage.libs.pari import pari

from .. import limits
from ..arithmetic import exact
from ..arithmetic.embedded import Embedded
from ..arithmetic.exact import Gen
from ..arithmetic.sequences import Terms
from ..language import names
from ..language.cases import is_a_choice, without_choices
from ..language.numerals import shown
from ..language.tokens import Text
from ..language.tree import Node, difference, links
from ..normal_form.condition import ANY, NEGATIVE, NON_ZERO, POSITIVE, ZERO, sign_set
from ..normal_form.linear_loop import DOMAINS, Clause, Clauses, Literal, LoopQuestion, Program
from .closed_forms import Evaluator, with_radicals
from .linear import linear_parts
from .programs import program_of

MOST_VARIABLES = 200
_LINEAR = "with free inputs, each value and each side of a comparison is a sum of constant multiples of variables"
_SIGNS = {"<": NEGATIVE, "<=": NEGATIVE | ZERO, ">": POSITIVE, ">=": POSITIVE | ZERO, "=": ZERO, "!=": NON_ZERO}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


def linear_loop_question(row: Mapping[str, Any]) -> LoopQuestion:
    def read(numbers: Embedded, _: Any) -> LoopQuestion:
        if not numbers.field.is_rational:
            raise ValueError("loop: with free inputs, all numbers must be rational")
        return _question(program, domain, {"loop": row["loop"], "inputs": domain})

    if (domain := row["inputs"]) not in DOMAINS:
        raise ValueError(f'inputs: expected "integer", "rational" or "real", not {shown(domain)}')
    program = program_of(Text(row["loop"], "loop"), has_free_inputs=True)
    return with_radicals(Embedded(), read)


def _inputs_and_variables(program: Program) -> tuple[tuple[str, ...], tuple[str, ...]]:
    inputs: set[str] = set()
    assigned: set[str] = set()
    for step in (*program.setup, program.guard, *program.body):
        values = [step] if isinstance(step, Node) else [value for _, value in step]
        for node in (node for value in values for node in value.walk()):
            if node.kind == "call":
                program.text.fail(node.position, f"{node.value!r} is not known here; {_LINEAR}")
            if node.kind == "name" and node.value not in assigned:
                if not names.may_be_an_index(node.value.replace("_", "") or "x"):
                    program.text.fail(
                        node.position, f"{node.value} cannot be an input, as it names a number or a function"
                    )
                inputs.add(node.value)
        assigned |= set() if isinstance(step, Node) else {name for name, _ in step}
    if len(inputs | assigned) > MOST_VARIABLES:
        program.text.fail(0, f"with free inputs, a loop may have at most {MOST_VARIABLES} variables")
    return tuple(sorted(inputs)), tuple(sorted(inputs | assigned))


class _Forms:
    """Each variable that has a value, as a row whose last entry is its constant."""

    def __init__(self, text: Text, unknowns: tuple[str, ...]) -> None:
        *units, self.one = (column.Vec() for column in pari.matid(len(unknowns) + 1))
        self.rows: dict[str, Gen] = dict(zip(unknowns, units, strict=True))
        self._numbers = Evaluator(text, Embedded(), None, 0, self._number)

    def constant(self, name: str) -> Gen | None:
        *slopes, constant = self.rows[name]
        return None if any(slopes) else constant

    def _number(self, node: Node) -> Terms | None:
        return Terms.constant(self.constant(node.value)) if node.kind == "name" else None

    def of(self, value: Node) -> Gen:
        unknowns, others = linear_parts(
            self._numbers, value, lambda node: node.kind == "name" and self.constant(node.value) is None, _LINEAR
        )
        constant = sum(weight * self._numbers.constant(node) for weight, node in others)
        return sum((weight * self.rows[node.value] for weight, node in unknowns), self.one * constant).simplify()

    def assign(self, assignment: list[tuple[str, Node]]) -> None:
        self.rows |= {name: self.of(value) for name, value in assignment}

    def matrix(self, variables: tuple[str, ...]) -> Gen:
        """A variable that has no value yet is 0."""
        rows = [*(self.rows.get(name, 0 * self.one) for name in variables), self.one]
        return exact.as_matrix([row.Col() for row in rows]).mattranspose()


def _question(program: Program, domain: str, row: dict[str, Any]) -> LoopQuestion:
    text, (inputs, variables) = program.text, _inputs_and_variables(program)
    before, assertions = _Forms(text, inputs), _Condition(text)
    for step in program.setup:
        if isinstance(step, Node):
            assertions.require(step, before.of)
        else:
            before.assign(step)
    state, guard = _Forms(text, variables), _Condition(text)
    changed = {name for assignment in program.body for name, _ in assignment}
    for name in before.rows.keys() - changed:
        if (value := before.constant(name)) is not None:
            state.rows[name] = value * state.one
    guard.require(program.guard, state.of)
    for assignment in program.body:
        state.assign(assignment)
    matrices = before.matrix(variables), state.matrix(variables)
    return LoopQuestion(program, domain, inputs, variables, *matrices, assertions.whole(), guard.whole(), row)


class _Condition:
    """It collects clauses. Each atom has coprime integer entries, of which the first that is not 0 is positive."""

    def __init__(self, text: Text) -> None:
        self._text = text
        self._atoms: list[Gen] = []
        self._clauses: list[Clause] = []

    def whole(self) -> Clauses:
        return Clauses(self._atoms, list(dict.fromkeys(self._clauses)))

    def require(self, condition: Node, row_of: Callable[[Node], Gen]) -> None:
        self._clauses += self._clauses_of(without_choices(condition, limits.CASES), row_of)

    def _clauses_of(self, condition: Node, row_of: Callable[[Node], Gen]) -> list[Clause]:
        if condition.kind == "and":
            return [clause for part in condition.parts for clause in self._clauses_of(part, row_of)]
        if condition.kind == "compare":
            return [clause for link in links(condition) for clause in self._comparison(link, row_of)]
        if condition.kind != "or":
            self._text.fail(condition.position, f"a remainder or a parity is not linear; {_LINEAR}")
        parts = [self._clauses_of(part, row_of) for part in condition.parts]
        if prod(map(len, parts)) > 16 * limits.CASES:
            self._text.fail(condition.position, f"this has more than the limit of {16 * limits.CASES} clauses")
        return list(dict.fromkeys(clause for choice in product(*parts) for clause in _either(choice)))

    def _comparison(self, link: Node, row_of: Callable[[Node], Gen]) -> list[Clause]:
        if any(map(is_a_choice, link.walk())):
            self._text.fail(link.position, f"this splits into more than the limit of {limits.CASES} cases")
        row, (relation,) = row_of(difference(*link.parts)), link.value
        *slopes, constant = row
        if not any(slopes):
            return [] if sign_set(int(constant.sign())) & _SIGNS[relation] else [()]
        sign = int(next(slope for slope in slopes if slope).sign())
        if (atom := exact.primitive(row) * sign) not in self._atoms:
            self._atoms.append(atom)
        return [
            (Literal(self._atoms.index(atom), _SIGNS[relation if sign > 0 else _MIRRORED.get(relation, relation)]),)
        ]


def _either(clauses: tuple[Clause, ...]) -> Iterator[Clause]:
    """Their disjunction, with one literal for each atom; nothing if it always holds."""
    signs: dict[int, int] = {}
    for atom, allowed in (literal for clause in clauses for literal in clause):
        signs[atom] = signs.get(atom, 0) | allowed
    if ANY not in signs.values():
        yield tuple(Literal(*pair) for pair in sorted(signs.items()))
