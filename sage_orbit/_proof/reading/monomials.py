"""The sides of an equation, multiplied out into monomials in sequences and powers."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from math import factorial, prod

from sage.libs.pari import pari
from sage.rings.rational import Rational

from .. import limits
from ..arithmetic import exact
from ..arithmetic.embedded import Embedded
from ..arithmetic.exact import Gen, T
from ..arithmetic.orthants import Linear
from ..arithmetic.sequences import Terms
from ..language.tokens import Text
from ..language.tree import Node, difference
from ..normal_form.factors import INDEX, Radical, Recurrence
from ..normal_form.orders import FAMILIES, KStep
from ..normal_form.relations import Factor, Monomial, Sum, multiplied
from ..normal_form.understood import Understood
from .closed_forms import Evaluator, Lookup
from .linear import linear_parts

HANDLED = (
    "we handle sums of products of sequences, powers such as 2^a and rational numbers, "
    "one free unknown in a polynomial as in 2^n - 7 = x^2, "
    "and any use of an index with a finite range, such as 1 <= d <= 9"
)
_ONE = Rational(1)
_LARGEST_BINOMIAL = 8


class Expander:
    """The ``fixed`` indices have these values, and the others are free.

    The sequence of a factor is still a ``Terms`` if it may have a preperiod; see ``preperiods.py``.
    """

    def __init__(self, text: Text, understood: Understood, fixed: Mapping[str, int]) -> None:
        self._text, self._fixed = text, fixed
        self._indices, self._sequences = tuple(understood.starts), understood.sequences
        self._constants = Evaluator(text, Embedded(), None, 0, _values_of(fixed))
        self.exponents_of_zero: list[Linear] = []  # each must be at least 0

    def _is_free(self, node: Node) -> bool:
        return node.kind == "name" and node.value not in self._fixed

    def _is_constant(self, node: Node) -> bool:
        return not any(self._is_free(part) or part.kind == "call" for part in node.walk())

    def linear(self, node: Node, rule: str, must_be_integral: bool = True) -> Linear:
        """If it need not be integral, a positive multiple of it. ``rule`` says what is allowed."""
        form, denominator = self._over_a_denominator(node, rule)
        if must_be_integral and denominator != 1:
            self._text.fail(node.position, rule)
        return form

    def _over_a_denominator(self, node: Node, rule: str) -> tuple[Linear, int]:
        unknowns, others = linear_parts(self._constants, node, self._is_free, rule)
        weights = [sum(weight for weight, part in unknowns if part.value == name) for name in self._indices]
        values = pari([*weights, sum(weight * self._constants.constant(part) for weight, part in others)])
        *coefficients, constant = map(int, values * values.denominator())
        return Linear(tuple(coefficients), constant), int(values.denominator())

    def modulus(self, node: Node) -> int:
        if any(map(self._is_free, node.walk())) or not (modulus := self._constants.integer(node, "a modulus")):
            self._text.fail(node.position, "a modulus must be a constant other than 0")
        return abs(modulus)

    def is_true(self, non_zero: Node) -> bool:
        """For a denominator. One that is no constant is a power, or is refused with the equation."""
        return not self._is_constant(non_zero) or bool(self._constants.constant(non_zero.parts[0]))

    def comparison(self, node: Node) -> list[Monomial]:
        """Its left side less its right."""
        return self._expanded(difference(*node.parts))

    def _expanded(self, node: Node) -> list[Monomial]:
        if self._is_constant(node):
            return [Monomial(Rational(self._constants.constant(node)))]
        if node.kind == "name":
            return [Monomial(_ONE, (Factor(INDEX, self.linear(node, HANDLED)),))]
        if node.kind == "sum":
            terms = zip(node.value, node.parts, strict=True)
            return [Monomial(sign * c, factors) for sign, part in terms for c, factors in self._expanded(part)]
        if node.kind == "product":
            pairs = zip(node.value, node.parts, strict=True)
            return self._product(node, [self._expanded(part) if up > 0 else self._inverse(part) for up, part in pairs])
        if node.kind == "call":
            return self._term(node)
        if node.kind == "power":
            return self._power(node, *node.parts)
        if (node.kind, node.value) == ("function", "binomial") and self._is_constant(node.parts[1]):
            return self._binomial(node, *node.parts)
        self._text.fail(node.position, f"this is outside the method; {HANDLED}")

    def _binomial(self, node: Node, top: Node, bottom: Node) -> list[Monomial]:
        """The polynomial m (m - 1) ... (m - k + 1) / k! in its top m."""
        if not 0 <= (k := self._constants.integer(bottom, "the lower entry of a binomial")) <= _LARGEST_BINOMIAL:
            self._text.fail(bottom.position, f"in an equation, this must be from 0 to {_LARGEST_BINOMIAL}")
        m = self._expanded(top)
        factors = [[*m, Monomial(Rational(-j))] if j else m for j in range(k)]
        return self._product(node, [[Monomial(Rational((1, factorial(k))))], *factors])

    def _term(self, node: Node) -> list[Monomial]:
        rule = "an argument must be linear in the indices, with integer coefficients"
        if len(node.parts) == 2:
            order, index = (self.linear(part, rule) for part in node.parts)
            return [Monomial(_ONE, (Factor(KStep(FAMILIES[node.value], order), index),))]
        sequence = self._sequences[node.value]
        steps, start = self.linear(node.parts[0], rule)
        argument = Linear(steps, start - sequence.first_index)
        self._require_few_digits(node, sequence.terms.modulus, argument, "term")
        return [Monomial(_ONE, (Factor(sequence.terms, argument),))]

    def _power(self, node: Node, base: Node, exponent: Node) -> list[Monomial]:
        parts = self._expanded(base)
        if not any(map(self._is_free, exponent.walk())):
            if abs(k := self._constants.integer(exponent, "an exponent")) > limits.TEXT_POWER:
                self._text.fail(node.position, f"this exponent is past the limit of {limits.TEXT_POWER}")
            return self._product(node, [parts if k >= 0 else self._inverse(base)] * abs(k))
        if any(factors for _, factors in parts):
            self._text.fail(node.position, f"a free base with a free exponent is outside the method; {HANDLED}")
        value = sum(c for c, _ in parts)
        rule = "an exponent must be linear in the indices, with integer coefficients"
        form, root = self._over_a_denominator(exponent, rule)
        self._require_few_digits(node, T - value, form, "power")
        if root > 1:
            if value <= 0 or root > limits.TEXT_FIELD_DEGREE:
                self._text.fail(exponent.position, rule)
            return [Monomial(_ONE, (Factor(Radical(value, root), form),))]
        if not value:
            self.exponents_of_zero.append(form)
        return [Monomial(_ONE, (Factor(Recurrence.powers_of(value) if value else Terms(T, pari([1])), form),))]

    def _require_few_digits(self, node: Node, modulus: Gen, argument: Linear, what: str) -> None:
        reach = max(map(abs, (argument.constant, *argument.coefficients)))
        if exact.growth_bits(modulus) * reach > 4 * limits.DIGITS:
            self._text.fail(node.position, f"this {what} has more than the limit of about {limits.DIGITS} digits")

    def _inverse(self, node: Node) -> list[Monomial]:
        (coefficient, factors), *others = self._expanded(node)
        starts = [_first_term_of_a_power(factor.sequence) for factor in factors]
        if others or not coefficient or not all(starts):
            self._text.fail(node.position, "one can divide only by a non-zero number or a power; multiply through")
        scale = coefficient * prod(starts) ** 2
        return [Monomial(1 / scale, tuple(f._replace(argument=f.argument.negated()) for f in factors))]

    def _product(self, node: Node, sums: list[list[Monomial]]) -> list[Monomial]:
        if prod(map(len, sums)) > limits.MONOMIALS:
            self._text.fail(node.position, f"this expands into more than the limit of {limits.MONOMIALS} products")
        result: Sum = (Monomial(_ONE),)
        for monomials in sums:
            result = multiplied(result, monomials)
        return list(result)


def _first_term_of_a_power(sequence: Terms | Recurrence | Radical | KStep) -> Rational:
    """0 for any other sequence."""
    if isinstance(sequence, Radical):
        return _ONE
    if isinstance(sequence, KStep):
        return Rational(0)
    is_a_power = sequence.order == 1 and not (isinstance(sequence, Terms) and sequence.preperiod)
    return Rational(sequence.initial[0] if is_a_power else 0)


def _values_of(fixed: Mapping[str, int]) -> Lookup:
    def lookup(node: Node) -> Terms | None:
        return Terms.constant(pari(fixed[node.value])) if node.kind == "name" and node.value in fixed else None

    return lookup


def tangled_names(node: Node, is_inside: bool = False) -> Iterator[str]:
    """Those that stand where only a number may. ``is_inside`` an argument or an exponent, no product of two may."""
    is_a_product_of_two = node.kind == "product" and sum(bool(part.names()) for part in node.parts) > 1
    is_a_free_power = (
        node.kind == "power" and bool(node.parts[0].names()) and (is_inside or bool(node.parts[1].names()))
    )
    is_linear_inside = node.kind in ("name", "number", "sum", "product") and not is_a_product_of_two
    if is_a_free_power or node.kind in ("function", "mod") or (is_inside and not is_linear_inside):
        yield from node.names()
        return
    for j, part in enumerate(node.parts):
        if (node.kind == "product" and node.value[j] < 0 and not _is_a_plain_power(part)) or (
            node.kind == "congruent" and j == 2
        ):
            yield from part.names()
        opens = node.kind in ("call", "congruent") or (node.kind == "power" and j == 1)
        yield from tangled_names(part, is_inside or opens)
    if node.kind == "power" and node.parts[0].names() and node.parts[1].kind != "number":
        yield from node.parts[0].names()


def _is_a_plain_power(node: Node) -> bool:
    return node.kind == "power" and not node.parts[0].names()
