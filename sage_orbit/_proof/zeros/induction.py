"""A sequence keeps its sign, by induction on integers and with no roots (doc/proofs_zeros.rst, Lemma N0).

Hypothesis: mu is monic of degree D with mu(0) != 0, and r_1, ..., r_(D-1) >= 0. With B_j = (t - r_1) ... (t - r_j),
t B_(D-1) - mu is the sum of c_j B_j over j < D, and every c_j >= 0. The D numbers phi(t^N B_j) are all positive, or
all negative.

Conclusion: u(n) = phi(t^n) is not zero for n >= N.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise
from operator import mul

from ..errors import NotApplicable
from ..normal_form.problem import Problem

_SMALL_BYTES = 2**12


def small_integers(problem: Problem) -> tuple[list[int], list[int]] | None:
    """mu and the first terms of its one equation, or those of (-1)^n u(n) if the roots have a negative sum."""
    if problem.codimension != 1 or not problem.field.is_rational:
        return None
    data = problem.modulus.Col().concat(problem.equations[0]).simplify()
    if data.sizebyte() > _SMALL_BYTES or any(entry.type() != "t_INT" for entry in data):
        return None
    integers = list(map(int, data))
    modulus, initial = integers[: problem.degree + 1], integers[problem.degree + 1 :]
    if modulus[1] > 0:
        modulus[1::2], initial[1::2] = [-c for c in modulus[1::2]], [-u for u in initial[1::2]]
    return modulus, initial


def divided(polynomial: Sequence[int], node: int) -> tuple[list[int], int]:
    """The quotient and the remainder by t - node; leading coefficients come first."""
    *quotient, remainder = accumulate(polynomial, lambda value, c: value * node + c)
    return quotient, remainder


def zeros_by_induction(
    modulus: Sequence[int], initial: Sequence[int], nodes: Sequence[int], steps: int
) -> list[int] | None:
    """All zeros n >= 0, for D - 1 nodes and the first D terms; None if no N below ``steps`` will do."""
    if not len(modulus) - 1 == len(initial) == len(nodes) + 1 or modulus[0] != 1 or not modulus[-1]:
        raise NotApplicable("the polynomial is not monic of degree D, or has the root 0")
    weights = []
    for node in (*nodes, 0):
        modulus, remainder = divided(modulus, node)
        if node < 0 or remainder > 0:
            raise NotApplicable("multiplication by t has a negative entry in this basis")
        weights.append(-remainder)
    state = [initial[0]]
    for node in nodes:
        initial = [b - node * a for a, b in pairwise(initial)]
        state.append(initial[0])
    zeros: list[int] = []
    for n in range(steps):
        if min(state) > 0 or max(state) < 0:
            return zeros
        if not state[0]:
            zeros.append(n)
        state = [*map(lambda node, a, b: node * a + b, nodes, state, state[1:]), sum(map(mul, weights, state))]
    return None
