"""
A formula as a polynomial with rational coefficients, so that two spellings of it can be compared.

Its *unknowns* are the names, and every part that is no sum, product or small power, such as u(n + 1) or 2^n. Each is
known by a text that does not depend on how its own parts were spelled.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from math import gcd, lcm
from typing import Any

from sage.rings.rational import Rational

from .tree import Node

Monomial = tuple[tuple[str, int], ...]  # unknowns, sorted, each with its exponent
Polynomial = dict[Monomial, Any]
_MOST_TERMS = 400  # a longer product stays as it is
_LARGEST_EXPONENT = 4096


def _constant(value: Any) -> Polynomial:
    return {(): Rational(value)} if value else {}


def _unknown(text: str, exponent: int = 1) -> Polynomial:
    return {((text, exponent),): Rational(1)}


def constant_of(polynomial: Polynomial) -> Any:
    """None if it has an unknown."""
    return None if any(polynomial.keys()) else polynomial.get((), Rational(0))


def text_of(polynomial: Polynomial) -> str:
    if len(polynomial) == 1 and (unknown := only_unknown(polynomial)):
        return unknown
    terms = (f"{c}{''.join(f'*{u}^{e}' for u, e in monomial)}" for monomial, c in sorted(polynomial.items()))
    return f"({'+'.join(terms)})"


def only_unknown(polynomial: Polynomial) -> str | None:
    ((monomial, c),) = polynomial.items() if len(polynomial) == 1 else [((), 0)]
    return monomial[0][0] if c == 1 and len(monomial) == 1 and monomial[0][1] == 1 else None


def scaled(polynomial: Polynomial, factor: Any) -> Polynomial:
    if factor == 1:
        return polynomial
    return {monomial: c * factor for monomial, c in polynomial.items()} if factor else {}


def total(parts: list[Polynomial]) -> Polynomial:
    found: Polynomial = {}
    for part in parts:
        for monomial, c in part.items():
            found[monomial] = found[monomial] + c if monomial in found else c
    return {monomial: c for monomial, c in found.items() if c}


def primitive(polynomial: Polynomial) -> Polynomial:
    """The positive multiple whose coefficients are coprime integers."""
    denominator = lcm(*(int(c.denominator()) for c in polynomial.values()))
    content = gcd(*(int(c * denominator) for c in polynomial.values()))
    return scaled(polynomial, Rational((denominator, content or 1)))


def either_sign(polynomial: Polynomial) -> Polynomial:
    """The same for a polynomial and its negative."""
    return scaled(polynomial, -1) if polynomial and polynomial[max(polynomial)] < 0 else polynomial


def linear_form(polynomial: Polynomial, names: Collection[str]) -> tuple[dict[str, Any], Any] | None:
    """The coefficient of each name, and the constant; None if it is not linear in these names."""
    if any(len(m) > 1 or m[0][1] != 1 or m[0][0] not in names for m in polynomial if m):
        return None
    return {monomial[0][0]: c for monomial, c in polynomial.items() if monomial}, polynomial.get((), Rational(0))


def _times(first: Polynomial, second: Polynomial) -> Polynomial:
    if len(first) * len(second) > _MOST_TERMS and min(len(first), len(second)) > 1:
        first, second = _unknown(text_of(first)), _unknown(text_of(second))
    return total([{_merged(a, b): c * d} for a, c in first.items() for b, d in second.items()])


def _merged(first: Monomial, second: Monomial) -> Monomial:
    exponents = dict(first)
    for unknown, exponent in second:
        exponents[unknown] = exponents.get(unknown, 0) + exponent
    return tuple(sorted(pair for pair in exponents.items() if pair[1]))


def _bits(polynomial: Polynomial) -> int:
    return max((int(c.height().nbits()) for c in polynomial.values()), default=0)


def _to_the(base: Polynomial, exponent: int) -> Polynomial:
    if len(base) == 1 and (_bits(base) - 1) * abs(exponent) <= 16 * _LARGEST_EXPONENT:
        ((monomial, c),) = base.items()
        power = c ** (exponent % 2 if abs(c) == 1 else exponent)
        return {tuple((unknown, e * exponent) for unknown, e in monomial if exponent): power}
    if not 0 <= exponent <= 8 or _bits(base) > _LARGEST_EXPONENT:
        return _unknown(text_of(base), exponent)
    power = _constant(1)
    for _ in range(exponent):
        power = _times(power, base)
    return power


def _power(base: Polynomial, exponent: Polynomial) -> Polynomial:
    """b^(2 n + 1) is b times the square of the unknown b^n, if b is a number other than 0."""
    k, value = constant_of(exponent), constant_of(base)
    if k is not None and k.denominator() == 1:
        return _to_the(base, int(k))
    if not value or any(c.denominator() != 1 for c in exponent.values()):
        return _unknown(f"power({text_of(base)},{text_of(exponent)})")
    power = _constant(1)
    for monomial, c in exponent.items():
        factor = _unknown(f"power({value},{text_of({monomial: Rational(1)})})") if monomial else base
        power = _times(power, _to_the(factor, int(c)))
    return power


def expanded(node: Node, meanings: Mapping[str, Polynomial | str] | None = None) -> Polynomial:
    """``meanings`` may give the value of a name, or another text for a name or a sequence."""
    meaning = (meanings or {}).get(node.value, node.value) if node.kind in ("name", "call") else None
    if node.kind == "number":
        return _constant(node.value)
    if node.kind == "name":
        return meaning if isinstance(meaning, dict) else _unknown(str(meaning))
    parts = [expanded(part, meanings) for part in node.parts]
    if node.kind == "sum":
        return total([scaled(part, sign) for sign, part in zip(node.value, parts, strict=True)])
    if node.kind == "product":
        product = parts[0]
        for operation, part in zip(node.value[1:], parts[1:], strict=True):
            is_huge = _bits(product) + _bits(part) > 64 * _LARGEST_EXPONENT
            product = _times(
                _unknown(text_of(product)) if is_huge else product, _to_the(part, -1) if operation < 0 else part
            )
        return product
    if node.kind == "power":
        return _power(*parts)
    if (node.kind, node.value) == ("function", "sqrt"):
        return _power(parts[0], _constant(Rational((1, 2))))
    return _applied(str(meaning or (node.value if node.kind == "function" else node.kind)), parts)


def _applied(function: str, parts: list[Polynomial]) -> Polynomial:
    values = [constant_of(part) for part in parts]
    if function in ("abs", "min", "max") and None not in values:
        return _constant(abs(values[0]) if function == "abs" else min(values) if function == "min" else max(values))
    texts = [text_of(either_sign(part) if function == "abs" else part) for part in parts]
    return _unknown(f"{function}({','.join(sorted(texts) if function in ('min', 'max') else texts)})")
