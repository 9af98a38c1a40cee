"""One term outweighs all others at a complex place (Lemmas F.1 and F.4 of the paper, and more).

Hypothesis: among the roots of largest modulus, one has the greatest multiplicity m, or its leading
coefficient exceeds the sum of those of the others of that multiplicity. The sequence may be degenerate.

Conclusion: u(n) != 0 for n >= N, if the triangle inequality shows it at N. Divide by
binomial(n, m-1) alpha^n. Every other summand is then a constant times
rho^n binomial(n, l) / binomial(n, m-1) with rho <= 1. That decreases for l < m, and for l >= m
it does so from the point at which the ratio of two successive values is at most 1.
"""

from __future__ import annotations

from collections.abc import Callable

from ...arithmetic.balls import Ball, Real
from ...errors import NotApplicable
from .argument import Argument
from .expansion import Expansion, Term, binomials


def one_dominant_term(expansion: Expansion) -> Argument:
    main, margin = margin_of(expansion)
    # A fixed share, so that no answer hangs on the last bits of a ball.
    if not Real(margin) * 2**10 > main.sizes[-1]:
        raise NotApplicable("no term outweighs the others of the largest modulus")
    roots = (main.root, *(term.root for term in expansion.dominant if term is not main))
    return Argument(
        outweighs(expansion, main.degree, Real(margin)), 1, expansion.gap, place=expansion.roots, roots=roots
    )


def margin_of(expansion: Expansion) -> tuple[Term, Ball]:
    """The largest leading term, and by how much its coefficient exceeds those of the other leading terms."""
    main = max(expansion.dominant, key=lambda term: (term.degree, term.sizes[-1].squash()))
    margin = main.lead.abs()
    for term in expansion.dominant:
        if term is not main and term.degree == main.degree:
            margin -= term.lead.abs()
    return main, margin


def outweighs(expansion: Expansion, degree: int, margin: Ball) -> Callable[[int], bool]:
    """From where on all but the leading summands add up to less than margin * binomial(n, degree) * |alpha|^n."""
    level = [Real(0)] * degree  # for each l, from the roots of the largest modulus
    for term in expansion.dominant:
        for j, size in enumerate(term.sizes[:degree]):
            level[j] += size
    smaller = [(expansion.decay(term.root.size), term.sizes) for term in expansion.rest]
    highest = max([degree, *(term.degree for term in expansion.rest)])

    def excludes_from(start: int) -> bool:
        if start < highest:
            return False
        n, weights = Real(start), binomials(start, highest)
        against = sum((size * weight for size, weight in zip(level, weights, strict=False)), Real(0))
        for rate, sizes in smaller:
            excess = len(sizes) - 1 - degree
            if excess > 0 and not rate > (excess / (n + 2 - len(sizes))).log1p():
                return False
            value = sizes[0] if len(sizes) == 1 else sum(s * w for s, w in zip(sizes, weights, strict=False))
            against += value * (-rate * n).exp()
        return bool(against < margin * weights[degree])

    return excludes_from
