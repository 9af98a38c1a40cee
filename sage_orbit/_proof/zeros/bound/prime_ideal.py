"""One or two roots of largest modulus at a prime ideal (Lemmas G.1 and G.4 of the paper).

Source: Vereshchagin, Mat. Zametki 38 (1985), with the estimate of Bugeaud and Laurent. Hypothesis: at a place above
p, one or two roots have the least valuation and some root has a greater one; if two, the sequence is not
degenerate. Conclusion: a bound on the zeros.

Past the integer roots of the P_alpha, each |log |P_alpha(n)|_P| is at most X = d (H + (m - 1) L) by
heights. So at a zero, 1 <= exp(2 X - gap n) for one dominant root, and
|w lambda^n - 1|_P <= exp(2 X - gap n) for two (doc/proofs_zeros.rst, Lemma I).
"""

from __future__ import annotations

from sage.rings.rational import Rational

from ...arithmetic.balls import Ball, Real, largest
from ...errors import NotApplicable
from ...spectrum.degeneracy import require_non_degenerate
from ...spectrum.roots import spectrum_of
from ...spectrum.valuations import Ideal
from ...transcendence.theorems import liouville
from ...transcendence.two_terms import LinearForm, outgrows
from .argument import Argument
from .expansion import Expansion, coefficient_height


def dominant_at_prime_ideal(expansion: Expansion, ideal: Ideal) -> Argument:
    """Any complex ``expansion`` will do: P_alpha(n) = 0 holds for all conjugates of alpha or for none."""
    sequence, (p, _, levels) = expansion.sequence, ideal
    if len(levels) < 2 or len(levels[0][1]) > 2:
        raise NotApplicable(f"too many roots dominate above {p}")
    (least, dominant), (following, _) = levels[:2]
    gap = Real(p).log() * Rational((following - least).as_integer_ratio())
    field, factors = sequence.field, spectrum_of(sequence).factors
    heights = {factor: coefficient_height(sequence, factor) for factor in factors}
    degree = field.degree * max(factor.degree for factor in factors)
    height, slope = largest(heights.values()), max(factor.multiplicity for factor in factors) - 1

    form = None
    if len(dominant) == 2:
        require_non_degenerate(sequence)
        f, g = dominant
        pair_degree = field.degree_with([f.polynomial, g.polynomial])
        form = LinearForm(pair_degree, pair_degree, f.height + g.height, heights[f] + heights[g], 2 * slope)

    def cost(log_n: Ball) -> Ball:
        coefficients = 2 * liouville(degree, height + slope * log_n)
        # The two roots make one factor of the Newton polygon, so they lie in a quadratic extension of K_P.
        return coefficients if form is None else coefficients + form.p_adic_cost(p, 2 * field.degree, log_n)

    def excludes_from(start: int) -> bool:
        return (
            outgrows(gap, cost, start, cubic=form is not None)
            and (form is None or form.is_non_zero_from(start))
            and all(term.is_steady_from(start) for term in (*expansion.dominant, *expansion.rest))
        )

    return Argument(excludes_from, len(dominant), gap, form, place=ideal)
