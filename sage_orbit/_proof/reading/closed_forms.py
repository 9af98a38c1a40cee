"""The sequence that a formula in one index stands for."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from math import factorial
from typing import NoReturn, TypeVar

from sage.libs.pari import pari

from .. import limits
from ..arithmetic import exact
from ..arithmetic.embedded import Embedded, image
from ..arithmetic.exact import Gen, T
from ..arithmetic.sequences import Terms, TooLarge, has_roots_of_unity_only, total
from ..language.names import near_name
from ..language.printing import written
from ..language.tokens import Text
from ..language.tree import Node, difference
from ..runtime.clock import check_time
from .implied import denominators
from .vocabulary import rational

Result = TypeVar("Result")
Lookup = Callable[[Node], Terms | None]
HANDLED = "sums and products of polynomials in n, powers such as 2^n, and floor, ceiling, mod and binomial of these"


class _Extended(Exception):
    """A radical needs the larger field in ``args[0]``, where the old generator is ``args[1]``."""


def with_radicals(numbers: Embedded, read: Callable[[Embedded, Callable[[Gen], Gen]], Result]) -> Result:
    """
    Call ``read(field, into)`` in ever larger fields, until one holds all its radicals. ``into`` maps to that field.
    """
    y = None
    while True:
        try:
            return read(numbers, lambda value, y=y: value if y is None else image(value, y))  # type: ignore[misc]
        except _Extended as larger:
            numbers, y = larger.args[0], larger.args[1] if y is None else image(y, larger.args[1])


class Evaluator:
    """Values from the index ``start`` on. ``lookup`` gives the sequence for a further name or call, or None."""

    def __init__(
        self,
        text: Text,
        numbers: Embedded,
        index: str | None,
        start: int = 0,
        lookup: Lookup = lambda node: None,
    ) -> None:
        self.text, self.numbers, self.index, self.start, self.lookup = text, numbers, index, start, lookup
        self._bits = 0
        self._inverses: dict[Node, Terms | None] = {}

    def fail(self, node: Node, reason: str) -> NoReturn:
        self.text.fail(node.position, reason)

    def constant(self, node: Node, what: str = "this") -> Gen:
        if (value := self.value(node).as_constant()) is None:
            self.fail(node, f"{what} must be a constant")
        return value

    def integer(self, node: Node, what: str) -> int:
        try:
            value = rational(self.constant(node, what))
        except _Extended:
            value = None
        if value is None or value.type() != "t_INT":
            self.fail(node, f"{what} must be an integer")
        return int(value)

    def value(self, node: Node) -> Terms:
        check_time()
        try:
            found = self._value(node)
        except TooLarge as error:
            self.fail(node, str(error))
        self._spend(node, 8 * found.initial.sizebyte())
        return found

    def _spend(self, node: Node, bits: int) -> None:
        self._bits += bits
        if self._bits > limits.ARITHMETIC_BITS:
            self.fail(node, f"the numbers grow past the limit of {limits.ARITHMETIC_BITS} bits in all")

    def _value(self, node: Node) -> Terms:
        if node.kind == "number":
            return Terms.constant(pari(node.value))
        if node.kind == "sum":
            return total(
                [self.value(part).scaled(pari(sign)) for sign, part in zip(node.value, node.parts, strict=True)]
            )
        if node.kind == "product":
            product = self.value(node.parts[0])
            for sign, part in zip(node.value[1:], node.parts[1:], strict=True):
                product = product.times(self.value(part) if sign > 0 else self._reciprocal(part))
                self._spend(part, 8 * product.initial.sizebyte())
            return product
        if node.kind == "power":
            return self._power(node)
        if node.kind == "mod":
            return self._remainder(node, self.value(node.parts[0]), self.integer(node.parts[1], "a modulus"))
        if node.kind == "function":
            return self._function(node, node.value)
        if node.kind not in ("name", "call"):
            self.fail(node, "expected a value, not a comparison")
        if (found := self.lookup(node)) is not None:
            return found
        if (node.kind, node.value) == ("name", self.index):
            return Terms((T - 1) ** 2, pari([self.start, self.start + 1]))
        if (node.kind, node.value) == ("name", "I"):
            return Terms.constant(self._root(node, pari(-1), 2))
        if (near := near_name(node.value)) and near != node.value.lower():
            self.fail(node, f"{node.value!r} is not known here; did you mean `{near}`?")
        self.fail(node, f"{node.value!r} is not known here; we handle {HANDLED}")

    def _function(self, node: Node, name: str) -> Terms:
        if name == "sqrt":
            return Terms.constant(self._root(node, self.constant(node.parts[0], "what is under a root"), 2))
        if name in ("abs", "min", "max"):
            return Terms.constant(self._choice(node, name))
        if name == "binomial":
            return self._binomial(node, *map(self.value, node.parts))
        inner = self.value(node.parts[0])
        if name == "round":
            inner = total([inner, Terms.constant(pari("1/2"))])
        sign = pari(-1 if name == "ceiling" else 1)
        fraction = self._remainder(node, inner.scaled(sign), 1)
        if name == "round" and not all(fraction.first(limits.DIMENSION)):
            # The tree may have another letter for the index than the text.
            argument = self.text.in_round_brackets(node.position + len(name)) or written(node.parts[0])
            self.fail(node, f"a half is rounded in several ways; write `floor({argument} + 1/2)`")
        return total([inner, fraction.scaled(-sign)])

    def _choice(self, node: Node, name: str) -> Gen:
        values = [self.value(part).as_constant() for part in node.parts]
        if any(value is None for value in values):
            self.fail(
                node, f"here {name} needs constants; of sequences, it may stand in the comparisons of a condition"
            )
        if any(rational(value) is None for value in values) and not self.numbers.is_real():
            self.fail(node, f"{name} needs real numbers")
        best, *others = values if name != "abs" else [values[0], -values[0]]  # type: ignore[operator]
        for value in others:
            best = value if self.numbers.sign(value - best) == (-1 if name == "min" else 1) else best  # type: ignore[operator]
        return best

    def residue(self, congruence: Node) -> Terms:
        """The remainder of the difference of its sides."""
        left, right, modulus = congruence.parts
        size, gap = abs(self.integer(modulus, "a modulus")), self.value(difference(left, right))
        entries = [rational(c) for c in (*gap.initial, *exact.signature(gap.modulus))]
        if not size or any(c is None or c.type() != "t_INT" for c in entries):
            self.fail(congruence, "a congruence needs a modulus other than 0, and sides whose difference is an integer")
        return self._remainder(congruence, gap, size)

    def _binomial(self, node: Node, top: Terms, bottom: Terms) -> Terms:
        k = rational(bottom.as_constant())
        if k is None and top.modulus == (T - 1) ** 2 and all(self.numbers.sign(u) >= 0 for u in _start_and_slope(top)):
            k = rational(total([top, bottom.scaled(pari(-1))]).as_constant())
        if k is None or k.type() != "t_INT":
            self.fail(
                node,
                "binomial(m, k) needs a constant integer k; or a constant m - k, with m >= 0 from the first index on",
            )
        if k > limits.TEXT_POWER:
            self.fail(node, f"in binomial(m, k), the constant k or m - k is past the limit of {limits.TEXT_POWER}")
        factors = (total([top, Terms.constant(pari(-j))]) for j in range(int(k)))
        return reduce(Terms.times, factors, Terms.constant(pari(int(k >= 0)) / factorial(max(int(k), 0))))

    def _remainder(self, node: Node, sequence: Terms, modulus: int) -> Terms:
        """A recurrence with integer coefficients is periodic modulo anything, perhaps after a preperiod."""
        initial, rule = (
            [rational(u) for u in sequence.initial],
            [rational(c) for c in exact.signature(sequence.modulus)],
        )
        if modulus < 1 or any(c is None for c in initial) or any(c is None or c.type() != "t_INT" for c in rule):
            self.fail(
                node,
                "rounding and remainders need a positive modulus, and rationals with one denominator; values whose "
                "denominators grow, as under repeated halving, have no periodic remainders",
            )
        q = int(pari(initial).denominator()) if initial else 1
        terms, weights = [int(u * q) % (q * modulus) for u in initial if u is not None], [int(c or 0) for c in rule]
        seen: dict[tuple[int, ...], int] = {}
        for n in range(limits.DIMENSION + 1):
            if (before := seen.setdefault(tuple(terms[n:]), n)) < n:
                return Terms.of(T**n - T**before, pari(terms[:n] or [0]) / q)
            if weights:
                terms.append(sum(c * u for c, u in zip(weights, reversed(terms), strict=False)) % (q * modulus))
        self.fail(node, f"the period is past the limit of {limits.DIMENSION}")

    def inverse(self, node: Node) -> Terms | None:
        """One over the value, if that is a recurrence: for a constant, a power, or a periodic sequence with no zero."""
        if node not in self._inverses:
            self._inverses[node] = self._inverse(node)
        return self._inverses[node]

    def _inverse(self, node: Node) -> Terms | None:
        if any(map(self._is_a_quotient, node.walk())):
            return None
        sequence = self.value(node)
        if not sequence.order:
            self.fail(node, "this divides by zero")
        cycle = _cycle(sequence, multiplies=True)
        if cycle is None or not all(sequence.first(cycle[0] + cycle[1] + 1)):
            return None
        shift, period, ratio = cycle
        return Terms.of(T**shift * (T**period - 1 / ratio), [1 / u for u in sequence.first(shift + period)])

    def _is_a_quotient(self, node: Node) -> bool:
        return any(self.inverse(part) is None for part in denominators(node))

    def _reciprocal(self, node: Node) -> Terms:
        if (found := self.inverse(node)) is not None:
            return found
        sequence = self.value(node)
        if _cycle(sequence, multiplies=True):
            self.fail(node, "this divides by zero")
        self._refuse_a_long_period(node, sequence, may_grow=False)
        self.fail(node, f"a division by this gives no recurrence with constant coefficients; we handle {HANDLED}")

    def _refuse_a_long_period(self, node: Node, sequence: Terms, may_grow: bool) -> None:
        """For a sequence in which no cycle was found. It may be periodic all the same, or linear up to such a part."""
        units = exact.without_root_zero(sequence.modulus)
        periodic = exact.quotient(units, exact.gcd(units, T - 1)) if may_grow else units
        if exact.degree(periodic) > 0 and exact.radical(periodic) == periodic and has_roots_of_unity_only(periodic):
            self.fail(node, f"the period of this exponent or divisor is past the limit of {limits.EXPONENT_PERIOD}")

    def _power(self, node: Node) -> Terms:
        base, exponent = map(self.value, node.parts)
        number, k = base.as_constant(), rational(exponent.as_constant())
        if number is not None:
            return self._exponential(node, number, exponent)
        if k is None or k.type() != "t_INT":
            self.fail(node, f"a power needs a constant base or a constant integer exponent; we handle {HANDLED}")
        if abs(k) > limits.TEXT_POWER:
            self.fail(node, f"this exponent is past the limit of {limits.TEXT_POWER}")
        if (base.order - 1) * abs(k) > limits.TEXT_DEGREE:
            self.fail(node, f"the degree of this power is past the limit of {limits.TEXT_DEGREE}")
        self._spend(node, int(abs(k)) * 8 * base.initial.sizebyte())
        return (base if k >= 0 else self._reciprocal(node.parts[0])).power(int(abs(k)))

    def _exponential(self, node: Node, base: Gen, exponent: Terms) -> Terms:
        if base * base == 1:
            exponent = self._remainder(node, exponent, 2)
        cycle = _cycle(exponent, multiplies=False)
        values = [] if cycle is None else [rational(e) for e in (cycle[2], *exponent.first(cycle[0] + cycle[1]))]
        if cycle is None:
            self._refuse_a_long_period(node.parts[1], exponent, may_grow=True)
        if cycle and any(e is None for e in values):
            self.fail(node, "an exponent must be rational")
        if cycle is None:
            self.fail(node, f"this exponent does not grow like n, so the power is no recurrence; we handle {HANDLED}")
        q = int(pari(values).denominator())
        root, exponents = self._root(node, base, q), [int(e) for e in pari(values) * q]
        if not root and min(exponents) < 0:
            self.fail(node, "this divides by zero")
        bits = exact.growth_bits(T - root) * max(map(abs, exponents)) * bool(root and root**12 != 1)
        if bits > 4 * limits.DIGITS:
            self.fail(node, f"this power has more than the limit of about {limits.DIGITS} digits")
        self._spend(node, bits * len(exponents))
        ratio, *terms = (root**e for e in exponents)
        return Terms.of(T ** cycle[0] * (T ** cycle[1] - ratio), terms)

    def _root(self, node: Node, value: Gen, q: int) -> Gen:
        if q == 1 or not value:
            return value
        if q > limits.TEXT_FIELD_DEGREE:
            self.fail(node, f"the degree of this root is past the limit of {limits.TEXT_FIELD_DEGREE}")
        if value.sizebyte() > limits.RADICAND_BYTES:
            self.fail(node, f"the number under this root is past the limit of {8 * limits.RADICAND_BYTES} bits")
        if (rational(value) is None and not self.numbers.is_real()) or (q > 2 and self.numbers.sign(value) < 0):
            self.fail(
                node,
                "it is not clear which root is meant; take roots of positive numbers, or square roots of real ones",
            )
        found = self.numbers.principal_root(value, q, limits.TEXT_FIELD_DEGREE)
        if found is None:
            self.fail(node, f"the radicals need a field of degree above the limit of {limits.TEXT_FIELD_DEGREE}")
        if found.numbers is not self.numbers:
            raise _Extended(found.numbers, found.y)
        return found.root


def _start_and_slope(linear: Terms) -> tuple[Gen, Gen]:
    return linear.initial[0], linear.initial[1] - linear.initial[0]


def _cycle(sequence: Terms, multiplies: bool) -> tuple[int, int, Gen] | None:
    """(z, P, c) such that from z on, P more steps multiply the terms by c, or else add c to them."""
    shift, units = exact.order_at_zero(sequence.modulus), exact.without_root_zero(sequence.modulus)
    if exact.degree(units) < 1:
        return shift, 1, exact.ZERO
    modulus, power = units if multiplies else exact.quotient(units, exact.gcd(units, T - 1)), exact.ONE
    roots = exact.radical(modulus) if exact.degree(modulus) else modulus
    if roots != modulus or not (multiplies or modulus.polcoef(0) ** 2 == 1):
        return None
    for period in range(1, limits.EXPONENT_PERIOD + 1):
        power = pari.Pol(power * T) % modulus
        if multiplies and exact.degree(power) == 0:
            return shift, period, power.polcoef(0)
        if not multiplies and not pari.Pol(power - 1) % modulus:
            terms = sequence.first(shift + period + 1)
            return shift, period, terms[shift + period] - terms[shift]
    return None
