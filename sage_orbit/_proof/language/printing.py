"""A tree as plain text, which reads back as the same tree."""

from __future__ import annotations

from sage.rings.rational import Rational

from .tree import Node

# How tightly each kind holds its parts together. Names, numbers, terms and functions are the tightest.
OR, AND, NOT, RELATION, SUM, PRODUCT, POWER, ATOM = range(8)
_BINDING = {"or": OR, "and": AND, "not": NOT, "compare": RELATION, "congruent": RELATION}
_BINDING |= {"sum": SUM, "mod": SUM, "product": PRODUCT, "power": POWER}
_MOST_DECIMALS = 12


def binding(node: Node) -> int:
    if node.kind == "implied":
        return binding(node.parts[0])
    if node.kind == "number" and decimal(node.value) is None:
        return PRODUCT
    return _BINDING.get(node.kind, ATOM) if node.parts else ATOM


def decimal(value: Rational) -> str | None:
    """All digits of a number from 0 on; None if it has many after the point."""
    value = Rational(value)
    if value.is_integer():
        return str(value)
    places = next((j for j in range(_MOST_DECIMALS + 1) if 10**j % value.denominator() == 0), None)
    if places is None:
        return None
    digits = str(value * 10**places).rjust(places + 1, "0")
    return f"{digits[:-places]}.{digits[-places:]}" if places else digits


def written(node: Node, tightly: bool = False) -> str:
    """In brackets, if it must hold together ``tightly`` enough to be a factor."""
    return _within(node, POWER if tightly else OR)


def _within(node: Node, level: int) -> str:
    return f"({_text(node)})" if binding(node) < level else _text(node)


def _text(node: Node) -> str:
    kind, parts = node.kind, node.parts
    if kind == "number":
        return decimal(node.value) or str(node.value)
    if kind in ("and", "or"):
        return f" {kind} ".join(_within(part, NOT) for part in parts) or str(kind == "and")
    if kind == "not":
        return f"not {_within(parts[0], SUM)}"
    if kind == "implied":
        return _text(parts[0])
    if kind == "compare":
        return _between([_within(part, SUM) for part in parts], [f" {sign} " for sign in node.value])
    if kind == "congruent":
        left, right, modulus = (_within(part, SUM) for part in parts)
        return f"{left} {'=' if node.value else '!='} {right} (mod {modulus})"
    if kind == "sum":
        first = _within(parts[0], PRODUCT if node.value[0] < 0 or parts[0].kind == "mod" else SUM)
        terms = ["-" * (node.value[0] < 0) + first, *(_within(part, PRODUCT) for part in parts[1:])]
        return _between(terms, [" + " if sign > 0 else " - " for sign in node.value[1:]])
    if kind == "product":
        factors = [_first_factor(parts[0]), *(_within(part, POWER) for part in parts[1:])]
        return _between(factors, ["*" if sign > 0 else "/" for sign in node.value[1:]])
    if kind == "power":
        return f"{_within(parts[0], ATOM)}^{_within(parts[1], ATOM)}"
    if kind == "mod":
        return f"{_within(parts[0], POWER)} % {_within(parts[1], POWER)}"
    return f"{node.value}({', '.join(map(_text, parts))})" if parts else str(node.value)


def _first_factor(node: Node) -> str:
    is_negation = node.kind == "sum" and len(node.parts) == 1 and binding(node.parts[0]) >= PRODUCT
    return _text(node) if is_negation else _within(node, PRODUCT)


def _between(texts: list[str], signs: list[str]) -> str:
    return texts[0] + "".join(sign + text for sign, text in zip(signs, texts[1:], strict=True))
