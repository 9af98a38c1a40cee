"""A sequence of integers has no zero, by its whole period modulo a small number (doc/proofs_zeros.rst, Lemma N1).

Hypothesis: mu is monic of degree D with integer coefficients. Modulo m, the D terms from some T > 0 on are the first
D again, and no term below T is zero.

Conclusion: no term is zero.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul

from ...errors import NotApplicable


def cycles_without_zero(modulus: Sequence[int], initial: Sequence[int], m: int, steps: int) -> bool:
    """Whether some T up to ``steps`` will do; the leading coefficient of mu comes first."""
    if len(modulus) - 1 != len(initial) or modulus[0] != 1:
        raise NotApplicable("the polynomial is not monic of degree D")
    rule = [-c % m for c in modulus[:0:-1]]
    state = first = [u % m for u in initial]
    for _ in range(steps):
        if not state[0]:
            return False
        state = [*state[1:], sum(map(mul, rule, state)) % m]
        if state == first:
            return True
    return False
