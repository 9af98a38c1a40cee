"""Exact arithmetic on linear recurrence sequences, each kept with its minimal polynomial."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from math import comb, prod
from operator import mul
from typing import NamedTuple

from sage.libs.pari import pari

from .. import limits
from ..runtime.clock import check_time
from . import exact
from .exact import Gen, T
from .field import Field

_LISTED = 20_000  # so many terms are cheaper to list than to skip
_CONSTANT = T - 1  # the minimal polynomial of a constant sequence
Layers = list[tuple[Gen, int]]  # coprime squarefree polynomials with no root 0, each with a multiplicity


class TooLarge(ValueError):
    pass


class Terms(NamedTuple):
    """A sequence from the index 0 on: its monic minimal polynomial, and as many terms as its degree."""

    modulus: Gen
    initial: Gen

    @classmethod
    def of(cls, modulus: Gen, initial: Gen | Sequence[Gen]) -> Terms:
        """From any monic polynomial that annihilates it, and at least as many terms."""
        first = pari(initial)[: exact.degree(modulus)] if exact.degree(modulus) else pari([])
        if not first:
            return cls(pari.Pol(1), pari([]))
        if len(first) == 1:
            return cls(modulus, first)
        minimal = exact.quotient(modulus, exact.gcd(modulus, exact.numerator(modulus, first)))
        return cls(minimal, first[: exact.degree(minimal)])

    @classmethod
    def constant(cls, value: Gen) -> Terms:
        return cls(_CONSTANT, pari([value])) if value else cls(pari.Pol(1), pari([]))

    @property
    def order(self) -> int:
        return len(self.initial)

    @property
    def preperiod(self) -> int:
        return exact.order_at_zero(self.modulus)

    def over(self, field: Field) -> Terms:
        """With every number written as an element of this field."""
        return Terms(self.modulus * field.element([1]), self.initial * field.element([1]))

    def at(self, n: int) -> Gen:
        return self.initial * exact.column(exact.power_of_t(n, self.modulus), self.order) if self.order else exact.ZERO

    def split(self, factor: Gen) -> tuple[Terms, Terms]:
        """As the sum of two sequences, for a factor of the modulus and its coprime cofactor."""
        cofactor = exact.quotient(self.modulus, factor)
        top = (exact.numerator(self.modulus, self.initial) / pari.Mod(cofactor, factor)).lift()
        part = Terms(factor, exact.terms(factor, pari.Pol(top), exact.degree(factor)))
        return part, Terms.of(cofactor, self.initial - part.first(self.order))

    def first(self, count: int) -> Gen:
        if count <= self.order:
            return self.initial[:count] if count else pari([])
        return exact.terms(self.modulus, exact.numerator(self.modulus, self.initial), count)

    def as_constant(self) -> Gen | None:
        return exact.ZERO if not self.order else self.initial[0] if self.modulus == _CONSTANT else None

    def scaled(self, factor: Gen) -> Terms:
        return Terms(self.modulus, self.initial * factor) if factor else Terms.constant(factor)

    def times(self, other: Terms) -> Terms:
        for a, b in ((self, other), (other, self)):
            if (factor := a.as_constant()) is not None:
                return b.scaled(factor)
        layers = _product_layers(_layers(self.modulus), _layers(other.modulus))
        shift = max(exact.order_at_zero(part.modulus) for part in (self, other))
        return _from_layers(layers, shift, lambda count: map(mul, self.first(count), other.first(count)))

    def power(self, exponent: int) -> Terms:
        layers = own = _layers(self.modulus)
        free = sum(exact.degree(f) for f, _ in own if not has_roots_of_unity_only(f))
        if free and comb(free + exponent - 1, exponent) > limits.DIMENSION**2:
            raise TooLarge(f"the order of this power is past the limit of {limits.DIMENSION}")
        size = comb(free + exponent - 1, exponent) if exponent else 0
        if [(exact.degree(f), m) for f, m in own] == [(free, 1)] and exponent > 8 and size <= limits.DIMENSION:
            layers = [(_symmetric_power(own[0][0], exponent, size), 1)]
        else:
            for _ in range(exponent - 1):
                layers = _product_layers(layers, own)
        if exponent == 0:
            return Terms.constant(exact.ONE)
        return _from_layers(layers, exact.order_at_zero(self.modulus), lambda n: (u**exponent for u in self.first(n)))

    def subsequence(self, step: int, start: int) -> Terms:
        """u(step * n + start), for step >= 1 and start >= 0."""
        if not self.order:
            return self
        if step == start == 1 and self.order > 1 and not self.preperiod:  # the usual u(n + 1), with the same rule
            return Terms(self.modulus, self.first(self.order + 1)[1:])
        _require_room(self.modulus, max(step, start) * self.order)
        if step * self.order + start <= _LISTED:
            modulus = self.modulus if step == 1 else _powers_of_roots(self.modulus, step)
            return Terms.of(modulus, list(self.first(step * exact.degree(modulus) + start))[start::step])
        stride, power = (exact.power_of_t(j, self.modulus) for j in (step, start))
        modulus = self.modulus if step == 1 else exact.power_basis(stride, self.modulus)[0]
        terms = []
        for _ in range(exact.degree(modulus)):
            check_time()
            terms.append(self.initial * exact.column(power, self.order))
            power = pari.Pol(power * stride) % self.modulus
        return Terms.of(modulus, terms)

    def shifted(self, start: int) -> Terms:
        """u(n + start). For start < 0, the sequence must have no preperiod."""
        if start < 0:
            return self.reversed().subsequence(1, -start).reversed()
        return self.subsequence(1, start) if start else self

    def reversed(self) -> Terms:
        """u(-n), for a sequence with no preperiod."""
        if not self.order:
            return self
        modulus = exact.monic(self.modulus.polrecip())
        return Terms(modulus, self.initial.Vecrev()).subsequence(1, self.order - 1)

    def partial_sums(self) -> Terms:
        total = exact.ZERO
        return Terms.of(self.modulus * (T - 1), [total := total + u for u in self.first(self.order + 1)])


def total(parts: Sequence[Terms]) -> Terms:
    parts = [part for part in parts if part.order]
    if len(parts) < 2:
        return parts[0] if parts else Terms.constant(exact.ZERO)
    modulus = parts[0].modulus
    for part in parts[1:]:
        if part.modulus != modulus:
            modulus *= exact.quotient(part.modulus, exact.gcd(modulus, part.modulus))
            _require_order(modulus)
    count = exact.degree(modulus)
    first, *others = (part.first(count) for part in parts)
    return Terms.of(modulus, sum(others, first))


def _from_layers(layers: Layers, shift: int, terms: Callable[[int], Iterable[Gen]]) -> Terms:
    if sum(exact.degree(f) * m for f, m in layers) > limits.DIMENSION:
        raise TooLarge(f"the order is past the limit of {limits.DIMENSION}")
    modulus = pari.Pol(prod((f**m for f, m in layers), start=T**shift))
    return Terms.of(modulus, list(terms(exact.degree(modulus))))


def _layers(modulus: Gen) -> Layers:
    rest, layers, multiplicity = exact.without_root_zero(modulus), [], 0
    roots = exact.radical(rest) if exact.degree(rest) else rest
    while exact.degree(rest) > 0:
        rest, multiplicity = exact.quotient(rest, roots), multiplicity + 1
        repeated = exact.gcd(roots, rest)
        if exact.degree(repeated) < exact.degree(roots):
            layers.append((exact.quotient(roots, repeated), multiplicity))
        roots = repeated
    return layers


def _product_layers(first: Layers, second: Layers) -> Layers:
    """The product of P(n) a^n and Q(n) b^n is (P Q)(n) (a b)^n."""
    pairs = [(f, g, m + k - 1) for i, (f, m) in enumerate(first) for g, k in second[i * (first == second) :]]
    seen, layers = pari.Pol(1), []
    for f, g, multiplicity in sorted(pairs, key=lambda pair: -pair[2]):
        check_time()
        _require_room(f * g, 16 * _pairs(f, g) ** 2 * (min(exact.degree(f), exact.degree(g)) > 1))
        roots = products_of_roots(f, g)
        new = exact.quotient(roots, exact.gcd(roots, seen))
        if exact.degree(new) > 0:
            seen *= new
            _require_order(seen)
            layers.append((new, multiplicity))
    return layers


def _pairs(f: Gen, g: Gen) -> int:
    return comb(exact.degree(f) + 1, 2) if f == g else exact.degree(f) * exact.degree(g)


def products_of_roots(f: Gen, g: Gen) -> Gen:
    """The monic polynomial with each product of a root of f and one of g as a simple root, from Newton's sums."""
    f, g = sorted((f, g), key=exact.degree)
    if exact.degree(f) == 1:
        return exact.monic(g.subst(T, -T / f.polcoef(0)))
    size = _pairs(f, g)
    a, b = f.polsym(2 * size), g.polsym(size)
    sums = [(a[k] * a[k] + a[2 * k]) / 2 if f == g else a[k] * b[k] for k in range(1, size + 1)]
    return exact.radical(_from_power_sums(sums))


def _symmetric_power(f: Gen, exponent: int, size: int) -> Gen:
    """The monic polynomial with each of the ``size`` products of so many roots of f as a simple root."""
    _require_room(f, exponent * size * size)
    # The sum of the j-th powers of those products is a coefficient of 1 / prod(1 - alpha^j t).
    powers = (_powers_of_roots(f, j) for j in range(1, size + 1))
    return exact.radical(
        _from_power_sums([pari.Pol(T ** (exponent + exact.degree(g)) // g).polcoef(0) for g in powers])
    )


def _powers_of_roots(modulus: Gen, e: int) -> Gen:
    """A polynomial of the same degree that annihilates every e-th term."""
    return _from_power_sums(list(modulus.polsym(e * exact.degree(modulus)))[e::e])


def _from_power_sums(sums: list[Gen]) -> Gen:
    """Newton's identities."""
    coefficients, backwards = pari([1]), pari.Col([])
    for k, value in enumerate(sums, 1):
        check_time()
        backwards = pari.Col([value]).concat(backwards)
        coefficients = coefficients.concat(-(coefficients * backwards) / k)
    return pari.Pol(coefficients)


def has_roots_of_unity_only(f: Gen) -> bool:
    plain = f.liftpol().simplify()
    return len(plain.variables()) == 1 and plain.denominator(1) == 1 and bool(plain.poliscycloprod())


def _require_order(modulus: Gen) -> None:
    if exact.degree(modulus) > limits.TERMS:
        raise TooLarge(f"more than the limit of {limits.TERMS} terms come before the rule takes over")
    if exact.degree(exact.without_root_zero(modulus)) > limits.DIMENSION:
        raise TooLarge(f"the order is past the limit of {limits.DIMENSION}")


def _require_room(modulus: Gen, indices: int) -> None:
    """Refuse numbers as large as so many powers of the roots."""
    units = exact.without_root_zero(modulus)
    if indices * exact.growth_bits(units) > limits.ARITHMETIC_BITS and not (
        indices.bit_length() * exact.degree(units) ** 2 < limits.ARITHMETIC_BITS
        and has_roots_of_unity_only(exact.radical(units))
    ):
        raise TooLarge(f"the numbers grow past the limit of {limits.ARITHMETIC_BITS} bits")
