"""The linear part of a formula in some unknowns."""

from __future__ import annotations

from collections.abc import Callable

from sage.libs.pari import pari

from ..arithmetic import exact
from ..arithmetic.exact import Gen, T
from ..arithmetic.sequences import Terms
from ..language.tree import Node, index_and_shift
from ..normal_form.question import RecurrenceQuestion
from .closed_forms import Evaluator
from .vocabulary import rational

Multiples = list[tuple[Gen, Node]]
_ONE = Node("number", 1, (), 0)


def linear_parts(
    evaluator: Evaluator, whole: Node, is_unknown: Callable[[Node], bool], rule: str
) -> tuple[Multiples, Multiples]:
    """The formula as constant multiples of unknowns, and of parts with no unknown. ``rule`` says what is allowed."""
    unknowns: Multiples = []
    others: Multiples = []
    pending = [(exact.ONE, whole)]
    while pending:
        weight, node = pending.pop()
        inner = [j for j, part in enumerate(node.parts) if any(map(is_unknown, part.walk()))]
        if not inner:
            (unknowns if is_unknown(node) else others).append((weight, node))
        elif node.kind == "sum":
            pending += [(weight * sign, part) for sign, part in zip(node.value, node.parts, strict=True)]
        elif node.kind == "product" and len(inner) == 1 and node.value[inner[0]] > 0:
            for j, part in enumerate(node.parts):
                if j != inner[0]:
                    factor = evaluator.value(node._replace(value=(1, node.value[j]), parts=(_ONE, part))).as_constant()
                    if factor is None:
                        evaluator.fail(part, f"this coefficient depends on {evaluator.index}; {rule}")
                    weight *= factor
            pending.append((weight, node.parts[inner[0]]))
        else:
            evaluator.fail(node, f"this is not linear; {rule}")
    return unknowns, others


def linear_index(evaluator: Evaluator, call: Node) -> tuple[int, int]:
    """(a, b) for u(a n + b). The evaluator must start at 0."""
    name, shift = index_and_shift(call.parts[0]) or (None, 0)
    if name is not None and name == evaluator.index and len(call.parts) == 1:
        return 1, shift
    index = evaluator.value(call.parts[0])
    values = [rational(u) for u in index.first(2)]
    if (
        len(call.parts) > 1
        or (T - 1) ** 2 % index.modulus
        or any(v is None for v in values)
        or pari(values).denominator() != 1
    ):
        evaluator.fail(call, f"an index must be linear in {evaluator.index}, with integer coefficients")
    b, after = map(int, pari(values))
    return after - b, b


def term_along(evaluator: Evaluator, call: Node, sequence: RecurrenceQuestion, start: int) -> Terms:
    """u(a n + b) as a sequence in n, from n = ``start`` on. The evaluator must start at 0."""
    step, offset = linear_index(evaluator, call)
    try:
        return sequence.terms_at(step, step * start + offset)
    except ValueError as error:
        evaluator.fail(call, str(error))
