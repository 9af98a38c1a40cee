"""The explicit estimates of transcendence theory. doc/theorems.rst has their statements, and where they were read.

Throughout, a_1, ..., a_n are non-zero numbers in a field of degree at most d, and the integers b_j have
|b_j| <= B. Every bound grows with each of its arguments, so upper bounds may stand in for them.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import factorial, prod

from ..arithmetic.balls import LOG_2, Ball, Real


def blanksby_montgomery(d: int) -> Ball:
    """
    c such that a non-zero algebraic integer of degree d >= 2, no root of unity, has a conjugate of modulus above 1 + c.

    Source: Blanksby and Montgomery, Acta Arith. 18 (1971).
    """
    return 1 / (30 * d * d * Real(6 * d).log())


@lru_cache
def least_height(d: int) -> Ball:
    """
    A lower bound on h(a), for a != 0 of degree at most d that is no root of unity.

    A rational a, or one that is no algebraic integer, has Mahler measure at least 2.
    """
    return LOG_2 if d == 1 else blanksby_montgomery(d).log1p() / d


def liouville(d: int, height: Ball) -> Ball:
    """A bound on the absolute value of log |a|_v at every place v, for h(a) <= ``height``."""
    return d * height


def matveev(d: int, sizes: Sequence[Ball], log_b: Ball) -> Ball:
    """
    C with log |a_1^b_1 ... a_n^b_n - 1| > -C, unless that difference is zero.

    Needs ``sizes`` A_j >= max(d h(a_j), |log a_j|, 0.16). Source: Matveev, Izv. Math. 64 (2000), as Theorem 9.4 of
    Bugeaud, Mignotte and Siksek, Ann. of Math. 163 (2006).
    """
    constant, log_en = _matveev_constants(d, len(sizes))
    return prod(sizes, start=constant * (log_en + log_b))


@lru_cache
def _matveev_constants(d: int, n: int) -> tuple[Ball, Ball]:
    """The factor in front, and 1 + log n."""
    return 3 * 30 ** (n + 4) * (n + 1) ** 5 * Real(n + 1).sqrt() * d * d * (1 + Real(d).log()), 1 + Real(n).log()


def real_matveev(d: int, sizes: Sequence[Ball]) -> Ball:
    """
    c with log |a_1^b_1 ... a_n^b_n - 1| > -c (1 + log B) in a real field, unless that difference is zero.

    The ``sizes`` and the source are those of ``matveev``.
    """
    n = len(sizes)
    return prod(sizes, start=7 * 30 ** (n + 3) * n**4 * Real(n).sqrt() * d * d * (1 + Real(d).log()) / 5)


def baker_wustholz(d: int, sizes: Sequence[Ball], log_b: Ball) -> Ball:
    """
    C with log |b_1 log a_1 + ... + b_n log a_n| > -C for principal logarithms, unless the sum is zero.

    Needs B >= e, and ``sizes`` h'_j >= max(h(a_j), |log a_j| / d, 1 / d). Source: Baker and Wüstholz, J. reine
    angew. Math. 442 (1993).
    """
    n = len(sizes)
    return 18 * factorial(n + 1) * n ** (n + 1) * (32 * d) ** (n + 2) * Real(2 * n * d).log() * log_b * prod(sizes)


def bugeaud_laurent(d: int, heights: tuple[Ball, Ball], log_sum: Ball, p: int, order: Ball) -> Ball:
    """
    C with log |a_1^b_1 - a_2^b_2|_P >= -C, where P lies above p and |p|_P = 1/p.

    Needs multiplicatively independent units at P, b_j >= 1 with log(b_1 + b_2) <= ``log_sum``, and a_1^g = a_2^g = 1
    modulo P for some g <= ``order``. Source: Bugeaud and Laurent, J. Number Theory 61 (1996), Théorème 3, with
    D log A_j = max(D h(a_j), log p) and D <= d.
    """
    log_p = Real(p).log()
    size = (d * (log_sum + Real(2) / 5)).max(10 * log_p, Real(10 * d))
    return 24 * Real(p) * order / ((p - 1) * log_p**3) * size**2 * prod((d * h).max(log_p) for h in heights)


def yu(d: int, heights: Sequence[Ball], log_b: Ball, p: int, e: int, f: int) -> Ball:
    """
    C with ord_P(a_1^b_1 ... a_n^b_n - 1) < C, unless that difference is zero.

    Needs n >= 2 units at P, a prime ideal above p with ramification index e and residue degree f in a field of degree
    exactly d, and B >= 3. Source: Yu, Forum Math. 19 (2007), the first consequence of the Main Theorem.
    """
    n, euler = len(heights), Real(1).exp()
    constant = (16 * euler * d) ** (2 * n + 2) * n * n * Real(n).sqrt() * Real(2 * n * d).log() * Real(2 * d).log()
    at_the_prime = e**n * Real(p) ** f / (f * Real(p).log()) ** 2
    return prod((h.max(1 / (4 * euler * d) ** 2) for h in heights), start=constant * at_the_prime * log_b)


def dependent_powers(d: int, heights: tuple[Ball, Ball], log_sum: Ball, p: int, order: Ball) -> Ball:
    """The same for dependent units, any b_j and a non-zero difference (doc/proofs_common.rst, Lemma P)."""
    height = heights[0] + heights[1]
    return (2 * d * d * order + 1) * height + d + log_sum + (2 * d * d * Real(p) / least_height(d)).log()


def two_units(d: int, heights: tuple[Ball, Ball], log_sum: Ball, p: int, order: Ball) -> Ball:
    """C with log |a_1^b_1 a_2^b_2 - 1|_P >= -C for any two units at P, unless that difference is zero."""
    return bugeaud_laurent(d, heights, log_sum, p, order).max(dependent_powers(d, heights, log_sum, p, order))
