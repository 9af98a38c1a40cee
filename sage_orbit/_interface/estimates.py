"""The outside theorems, applied to users' numbers."""

from __future__ import annotations

from math import gcd
from typing import Any

from .._input import algebraics
from .._input.base import common_base
from .._input.numbers import exact_index, exact_number
from .._proof.arithmetic.balls import LOG_2, Ball, Real, largest, polynomial_ring
from .._proof.arithmetic.heights import exact_height
from .._proof.runtime.interrupts import interruptible
from .._proof.runtime.threads import require_main_thread
from .._proof.transcendence import theorems
from .tracebacks import short_traceback


@short_traceback
@interruptible
def height(a: Any) -> Any:
    """
    Return the absolute logarithmic height `h(a)`.

    EXAMPLES::

        sage: from sage_orbit import estimates
        sage: estimates.height(2/3).overlaps(RBF(3).log())
        True
        sage: estimates.height((1 + AA(5).sqrt()) / 2)
        [0.240605912529801... +/- ...]
    """
    require_main_thread()
    return exact_height(algebraics.minimal_polynomial(exact_number(a, "a")))


@short_traceback
def blanksby_montgomery(d: Any) -> Any:
    r"""
    Return `1 + 1 / (30 d^2 \log 6d)`. A non-zero algebraic integer of degree `d` that is no root of unity has a
    larger conjugate.

    EXAMPLES::

        sage: from sage_orbit import estimates
        sage: estimates.blanksby_montgomery(10)
        [1.00008141311222... +/- ...]
    """
    degree = exact_index(d, "d")
    if degree < 1:
        raise ValueError("d: a degree is at least 1")
    return 1 + theorems.blanksby_montgomery(degree)


@short_traceback
@interruptible
def valuation_bound(a: Any) -> Any:
    r"""
    Return `d\, h(a) / \log 2`, a bound on `|v_P(a)|` for every prime ideal `P` of the field of `a`.

    EXAMPLES::

        sage: from sage_orbit import estimates
        sage: estimates.valuation_bound(3/1024).contains_exact(10)
        True
    """
    number = algebraics.non_zero(a, "a")
    return theorems.liouville(algebraics.field_degree(number), height(number)) / LOG_2


@short_traceback
@interruptible
def matveev(numbers: Any, B: Any) -> Any:
    r"""
    Return `C` with `|a_1^{b_1} \cdots a_n^{b_n} - 1| > e^{-C}`, for all integers `|b_j| \leq B` that make it non-zero.

    If a number field has no complex embedding of its own, the result holds in each.

    EXAMPLES::

        sage: from sage_orbit import estimates
        sage: estimates.matveev([2, 3], 10^20)
        [33466640778267.8... +/- ...]
    """
    d, pairs = _heights_and_logarithms(numbers)
    return theorems.matveev(d, [(d * h).max(size, Real(4) / 25) for h, size in pairs], _log_of(B))


@short_traceback
@interruptible
def baker_wustholz(numbers: Any, B: Any) -> Any:
    r"""
    Return `C` with `|b_1 \log a_1 + \dots + b_n \log a_n| > e^{-C}`, for all integers `|b_j| \leq B` that make it
    non-zero.

    The logarithms are the principal ones. If a number field has no complex embedding of its own, the result holds in
    each.

    EXAMPLES::

        sage: from sage_orbit import estimates
        sage: estimates.baker_wustholz([2, 3], 10^20)
        [63541761392.1... +/- ...]
    """
    d, pairs = _heights_and_logarithms(numbers)
    return theorems.baker_wustholz(d, [h.max(size / d, Real(1) / d) for h, size in pairs], _log_of(B).max(Real(1)))


@short_traceback
@interruptible
def p_adic(numbers: Any, B: Any, P: Any) -> Any:
    r"""
    Return a bound on `v_P(a_1^{b_1} \cdots a_n^{b_n} - 1)`, for all integers `|b_j| \leq B` that make it non-zero.

    ``P`` is a prime ideal of the numbers' field, or a prime if they are rational. The numbers need be neither units nor
    independent. For one or two, the bound is that of Bugeaud and Laurent, which grows like `(\log B)^2`. For more it is
    Yu's, which grows like `\log B`, or Liouville's where that is less.

    EXAMPLES::

        sage: from sage_orbit import estimates
        sage: estimates.p_adic([2, 3], 10^20, 5)
        [102967.76... +/- ...]
        sage: estimates.p_adic([2, 3, 7], 10^30, 5) < 10^17
        True
    """
    inside, valuations, (d, p, e, f) = algebraics.at_prime(algebraics.non_zero_list(numbers, "numbers"), P)
    heights, log_b = [height(a) for a in inside], _log_of(B)
    if len(inside) > 2:
        by_heights = theorems.liouville(d, log_b.exp() * sum(heights) + LOG_2) / (f * Real(p).log())
        units = _heights_of_units(heights, valuations)
        return by_heights.min(theorems.yu(d, units, log_b.max(Real(3).log()), p, e, f))
    if any(valuations):
        # Only a unit can be near 1, and the units among the products are the powers of one of them.
        weights = [abs(v) // gcd(*valuations) for v in (*valuations, 0)[1::-1]]
        heights = [sum(w * h for w, h in zip(weights, heights, strict=False))]
    cost = theorems.two_units(d, (heights[0], (*heights, Real(0))[1]), log_b + LOG_2, p, Real(p**f - 1))
    return cost * e / Real(p).log()


def _heights_of_units(heights: list[Ball], valuations: list[int]) -> list[Ball]:
    """
    Of units u_j such that, whenever x = prod a_j^b_j is a unit, a power of x is prod u_j^b_j.

    With v_i != 0, take u_j = a_j^v_i / a_i^v_j for j != i. That power of x is at least as near to 1 as x is. If it is
    1, then x is a root of unity, and ord_P(x - 1) is at most e, which is less than Yu's bound.
    """
    if not any(valuations):
        return heights
    i = min((j for j, v in enumerate(valuations) if v), key=lambda j: abs(valuations[j]))
    pairs = zip(heights, valuations, strict=True)
    return [abs(valuations[i]) * h + abs(v) * heights[i] for j, (h, v) in enumerate(pairs) if j != i]


def _log_of(B: Any) -> Ball:
    return algebraics.real_above(B, "B", 1, may_equal=True).log()


def _heights_and_logarithms(numbers: Any) -> tuple[int, list[tuple[Ball, Ball]]]:
    """d, and h(a) and |log a| for each number."""
    given = algebraics.non_zero_list(numbers, "numbers")
    sizes = (largest(map(_size_of_logarithm, algebraics.complex_values(a))) for a in given)
    return common_base(given)[0].field.degree, list(zip(map(height, given), sizes, strict=True))


def _size_of_logarithm(value: Any) -> Ball:
    z = polynomial_ring(128).base_ring()(value)
    angle = z.real().parent().pi() - abs((-z).arg()) if z.real().squash() < 0 else z.arg()
    return Real(z.parent()(z.abs().log(), angle).abs())
