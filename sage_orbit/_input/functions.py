"""Polynomials and rational functions in one variable, as users hold them."""

from __future__ import annotations

from typing import Any

from cypari2.gen import Gen
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.polynomial.polynomial_element import Polynomial


def numerator_and_denominator(function: Any) -> tuple[list[Any], list[Any]] | None:
    """Their coefficients, constant term first and not yet checked; None for anything but such a function."""
    module = type(function).__module__
    if isinstance(function, Polynomial):
        return function.list(), [1]
    if isinstance(function, FractionFieldElement) and isinstance(function.numerator(), Polynomial):
        return function.numerator().list(), function.denominator().list()
    if isinstance(function, Gen) and function.type() in ("t_POL", "t_RFRAC") and len(function.variables()) == 1:
        return list(function.numerator().Vecrev()), list(function.denominator().Vecrev())
    if module.startswith("sage.symbolic") and len(function.variables()) == 1:
        (x,) = function.variables()
        parts = (function, function.parent().one()) if function.is_polynomial(x) else function.numerator_denominator()
        if all(part.is_polynomial(x) for part in parts):
            return parts[0].expand().list(x), parts[1].expand().list(x)
    if module.startswith("sympy.") and hasattr(function, "as_numer_denom") and len(function.free_symbols) == 1:
        (x,) = function.free_symbols
        if function.is_rational_function(x):
            top, bottom = (part.as_poly(x).all_coeffs() for part in function.together().as_numer_denom())
            return top[::-1], bottom[::-1]
    return None
