"""Recurrences as users hold them: lists, Sage's sequence classes, generating functions."""

from __future__ import annotations

from typing import Any

from sage.libs.pari import pari

from .. import _limits
from .._arithmetic import exact
from .._arithmetic.exact import T
from .._arithmetic.interrupts import interruptible
from .._reduce.question import RecurrenceQuestion
from .base import Base, common_base
from .numerals import shown
from .shapes import vector_entries


def require_enough_terms(order: int, given: int) -> None:
    if given < order:
        raise ValueError(f"initial: a recurrence of order {order} needs at least {order} initial terms, not {given}")


def from_lists(coefficients: Any, initial: Any) -> tuple[Base, RecurrenceQuestion]:
    signature = vector_entries(coefficients, "coefficients")
    terms = vector_entries(initial, "initial", limit=_limits.TERMS)
    require_enough_terms(len(signature), len(terms))
    base, (c, u) = common_base(signature, terms)
    return base, RecurrenceQuestion(base.field, c, u)


@interruptible
def from_object(source: Any) -> tuple[Base, RecurrenceQuestion]:
    """Classes are recognised by name, so that the parts of Sage that define them stay optional."""
    names = {kind.__name__ for kind in type(source).__mro__}
    if "BinaryRecurrenceSequence" in names:
        return from_lists([source.b, source.c], [source.u0, source.u1])
    if "CFiniteSequence" in names:
        return _from_fraction(*_numerator_and_denominator(source.ogf()), laurent=True)
    return _from_fraction(*_numerator_and_denominator(source), laurent=False)


def _numerator_and_denominator(function: Any) -> tuple[list[Any], list[Any]]:
    module = type(function).__module__
    if module.startswith("sage.symbolic") and len(function.variables()) == 1:
        (x,) = function.variables()
        parts = function.numerator_denominator()
        if all(part.is_polynomial(x) for part in parts):
            return parts[0].expand().list(x), parts[1].expand().list(x)
    elif module.startswith("sympy.") and len(function.free_symbols) == 1 and function.is_rational_function():
        top, bottom = (
            part.as_poly(*function.free_symbols).all_coeffs() for part in function.together().as_numer_denom()
        )
        return top[::-1], bottom[::-1]
    elif ("fraction_field" in module or ".polynomial." in module) and function.parent().ngens() == 1:
        if "fraction_field" not in module:
            return function.list(), [1]
        return function.numerator().list(), function.denominator().list()
    if isinstance(function, list | tuple):
        raise TypeError("initial: the initial terms are missing; write LinearRecurrence(coefficients, initial)")
    raise TypeError(
        "expected coefficients and initial terms, a CFiniteSequence, a BinaryRecurrenceSequence, or a rational "
        f"generating function in one variable, not {shown(function)}"
    )


def _from_fraction(numerator: list[Any], denominator: list[Any], laurent: bool) -> tuple[Base, RecurrenceQuestion]:
    """The coefficients of x^0, x^1, ... of a quotient of polynomials."""
    base, lists = common_base(
        vector_entries(numerator, "numerator", limit=_limits.TERMS), vector_entries(denominator, "denominator")
    )
    top, bottom = (exact.polynomial(coefficients) for coefficients in lists)
    common = exact.gcd(top, bottom)
    top, bottom = exact.quotient(top, common), exact.quotient(bottom, common)
    pole = exact.order_at_zero(bottom)
    if pole and not laurent:
        raise ValueError(
            "the generating function has a pole at 0, so it is no power series; multiply it by a power of x"
        )
    bottom = exact.without_root_zero(bottom)
    count = max(exact.degree(bottom), exact.degree(top) + 1 - pole)
    series = (top / pari.Ser(bottom, T, count + pole + 1)).truncate()
    initial = [series.polcoef(pole + n, T) for n in range(count)]
    return base, RecurrenceQuestion(base.field, list(-bottom.Vecrev() / bottom.polcoef(0))[1:], initial)
