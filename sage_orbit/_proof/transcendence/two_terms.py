"""How close w * lambda^n can come to 1: the step that all bounds with several dominant roots end in.

In this package L stands for log(n + 1). Every cost is built by sums, products and maxima from L and constants >= 0.
With degree at most 2, cost / n decreases from n = 8 on, and with degree 3 from n = 20 on. So ``outgrows`` need
only be checked at the bound itself. The proofs are Lemmas G and T of doc/proofs_common.rst.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ..arithmetic.balls import LOG_2, Ball, Real
from . import theorems

MATVEEV = "matveev"
BAKER_WUSTHOLZ = "baker-wustholz"
THEOREMS = (MATVEEV, BAKER_WUSTHOLZ)
_PI = Real.pi()


def outgrows(rate: Ball, cost: Callable[[Ball], Ball], start: int, cubic: bool = False) -> bool:
    """Whether rate * n > cost(L) for all n >= start. The cost has degree at most 2, or 3 if it is ``cubic``."""
    n = Real(start)
    return start >= (20 if cubic else 8) and bool(rate * n > cost((n + 1).log()))


@dataclass(frozen=True)
class LinearForm:
    """
    Lambda = w * lambda^n - 1, or the same with -n, in a field of at most this ``degree``.

    Hypothesis: lambda is no root of unity and has degree at most ``ratio_degree``;
    h(lambda) <= ``ratio_height``; and w != 0 has h(w) <= ``height`` + ``slope`` * L.
    """

    degree: int
    ratio_degree: int
    ratio_height: Ball
    height: Ball
    slope: int

    def heights(self, log_n: Ball) -> tuple[Ball, Ball]:
        return self.ratio_height, self.height + self.slope * log_n

    def is_non_zero_from(self, start: int) -> bool:
        """Whether Lambda != 0 for n >= start. Lambda = 0 gives n h(lambda) = h(w) (Lemma D.1 of the paper)."""
        return outgrows(theorems.least_height(self.ratio_degree), lambda log_n: self.heights(log_n)[1], start)

    def complex_cost(self, theorem: str, log_n: Ball) -> Ball:
        """
        C with log |Lambda| > -C at a complex place, for Lambda != 0 (Lemma E.1 of the paper).

        For Baker and Wüstholz: if |Lambda| <= 1/2, then log(1 + Lambda) is at most 2 |Lambda| in
        modulus, and is a form in log lambda, log w and log(-1) with coefficients at most n + 2.
        """
        d = self.degree
        if theorem == MATVEEV:
            return theorems.matveev(d, [d * h + _PI for h in self.heights(log_n)], log_n)
        return theorems.baker_wustholz(d, [h + _PI / d for h in (*self.heights(log_n), 0)], log_n + 1) + LOG_2

    def p_adic_cost(self, p: int, exponent: int, log_n: Ball) -> Ball:
        """
        C with log |Lambda|_P >= -C above p, for Lambda != 0 and a unit lambda of order below p^exponent modulo P.

        Unless w is a power of lambda modulo P, the left side is at least 0. So that order serves for w too.
        """
        return theorems.two_units(self.degree, self.heights(log_n), log_n, p, (exponent * Real(p).log()).exp() - 1)

    def cost_at_primes_up_to(self, p: int, exponent: int, log_n: Ball) -> Ball:
        """The same above every prime q <= p. The cost times log(q)^3 grows with q."""
        return self.p_adic_cost(p, exponent, log_n) * (Real(p).log() / LOG_2) ** 3
