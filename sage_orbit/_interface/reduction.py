"""The reduction of a bound, for users' own linear forms."""

from __future__ import annotations

from math import prod
from typing import Any

from sage.rings.integer import Integer

from .._input import algebraics
from .._input.base import common_base
from .._proof.arithmetic.balls import Ball, Real, accurate, combination, polynomial_ring, with_enough_precision
from .._proof.errors import PrecisionError
from .._proof.runtime.interrupts import interruptible
from .._proof.transcendence.lattice import Lattice, short_relations
from .._solver.lattices import find_rows
from .tracebacks import short_traceback

_EXACT_EXPONENT = 10**5


@short_traceback
@interruptible
def reduce_bound(numbers: Any, B: Any, size: Any, base: Any, constant: Any = 1) -> Any:
    r"""
    Return an ``Integer`` `K` such that `k \leq K` whenever some integers `|b_j| \leq B` satisfy

    .. MATH::

        0 < |b_1 \log a_1 + \dots + b_n \log a_n + \log c| \leq \text{size} \cdot \text{base}^{-k}.

    INPUT:

    - ``numbers`` -- the `a_j`: positive, and multiplicatively independent
    - ``B``, ``size``, ``base`` -- exact real numbers or real balls, with ``base > 1``
    - ``constant`` -- `c`, which is positive. It may be a product of powers of the `a_j`.

    With two numbers this is the reduction of Baker and Davenport, and with more it is de Weger's, by LLL.
    `K` is about `n - 1` times the logarithm of `B` to this base.

    EXAMPLES:

    If `|3^a / 2^b - 1| \leq 2^{-k}` with `a, b \leq 10^{30}`, not both 0, then `k` is small::

        sage: from sage_orbit import estimates
        sage: estimates.reduce_bound([3, 2], 10^30, 2, 2)
        108
    """
    given = [*algebraics.non_zero_list(numbers, "numbers"), algebraics.non_zero(constant, "constant")]
    names = [*(f"numbers[{j}]" for j in range(len(given) - 1)), "constant"]
    for number, name in zip(given, names, strict=True):
        algebraics.real_above(number, name, 0)
    bound = int(algebraics.real_above(B, "B", 1, may_equal=True).upper().floor())
    log_size, rate = algebraics.real_above(size, "size", 0).log(), algebraics.real_above(base, "base", 1).log()
    values = [algebraics.complex_values(number)[0].real() for number in given]

    def is_one(exponents: list[int]) -> bool:
        if max(map(abs, exponents)) > _EXACT_EXPONENT:
            return False
        return bool(prod(a**e for a, e in zip(common_base(given)[1][0], exponents, strict=False)) == 1)

    def cost(bits: int) -> Ball:
        *logarithms, beta = (polynomial_ring(bits).base_ring().base()(value).log() for value in values)
        for relation in filter(is_one, short_relations(logarithms)):
            raise ValueError(
                f"numbers: they are multiplicatively dependent, with the exponents {relation}; "
                "write the form in independent ones"
            )
        lattice = Lattice(logarithms, bound, find_rows(logarithms, bound))
        worst = lattice.cost
        for point in lattice.exceptions(beta):
            form = beta + combination(point, logarithms)
            if not form.contains_zero():
                worst = worst.max(-Real(abs(accurate(form)).log()))
            elif not is_one([*point, 1]):
                raise PrecisionError
        return worst

    return Integer(((log_size + with_enough_precision(cost, 256)) / rate).upper().floor())
