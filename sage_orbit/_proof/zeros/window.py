"""A quasi-polynomial is zero only where its polynomial part is small (doc/proofs_zeros.rst, Lemma Q2).

Hypothesis: the field is Q, all roots are roots of unity, and in the first equation of W the root 1 has a greater
multiplicity than any other. Write that equation as P(n) + R(n), with the polynomial P and |R(n)| <= Q(n).

Conclusion: each witness has P(n)^2 <= Q(n)^2, and Sturm's theorem finds these n with no split by the period.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from sage.libs.pari import pari

from .. import limits
from ..arithmetic import exact
from ..arithmetic.balls import with_enough_precision
from ..arithmetic.embedded import Embedded
from ..arithmetic.exact import Gen, T
from ..arithmetic.sequences import Terms, has_roots_of_unity_only
from ..errors import NotApplicable
from ..normal_form.problem import Problem
from ..runtime.clock import check_time
from ..spectrum.roots import spectrum_of
from .bound.expansion import Expansion
from .modular.image import large_images

_GRID = 2**256  # the coefficients of Q are rounded up to it
_SHORT = 64


def witnesses_in_windows(problem: Problem) -> list[int]:
    if not (problem.field.is_rational and has_roots_of_unity_only(exact.radical(problem.modulus))):
        raise NotApplicable("the roots are not all roots of unity, over the rationals")
    sequence = Terms.of(problem.modulus, problem.equations[0].Vec())
    ones = exact.gcd(sequence.modulus, (T - 1) ** sequence.order)
    if not 0 < exact.degree(ones) < sequence.order:
        raise NotApplicable("the sequence has no polynomial part, or nothing else")
    part, rest = sequence.split(ones)
    main = pari.polinterpolate(list(range(part.order)), part.initial)
    error = with_enough_precision(partial(_majorant, rest))
    if exact.degree(error) >= exact.degree(main):
        raise NotApplicable("the polynomial part does not outgrow the rest")
    windows, image = list(_not_positive(main**2 - error**2)), next(large_images(problem))
    if sum(map(len, windows)) > limits.SCAN:
        raise NotApplicable(f"the polynomial part is small at more than {limits.SCAN} indices")
    # The powers of t grow like a polynomial here, so an exact test is cheap at any index.
    candidates = (n for window in windows for n in image.zeros(window.start, window.stop))
    return [n for n in candidates if problem.holds(exact.power_of_t(n, problem.modulus))]


def _majorant(rest: Terms, bits: int) -> Gen:
    numbers = Embedded()
    scaled = Problem(numbers.field, rest.modulus, equations=[rest.initial.Col()])
    expansion = Expansion(scaled, spectrum_of(scaled).roots_at(numbers.embedding(bits)))
    sizes = (pair for term in (*expansion.dominant, *expansion.rest) for pair in enumerate(term.sizes))
    return pari.Pol(sum(int((size * _GRID).upper().ceil()) * T.binomial(j) for j, size in sizes) / _GRID)


def _not_positive(f: Gen) -> Iterator[range]:
    """Rising ranges that hold each n >= 0 with f(n) <= 0, for a positive leading coefficient."""
    simple = exact.radical(f)
    stop = 2
    while pari.polsturm(simple, [stop, pari("+oo")]):
        stop *= stop
    pending, waiting = [(0, stop)], range(0)
    while pending:
        check_time()
        first, last = pending.pop()
        has_root = bool(pari.polsturm(simple, [first, last]))
        if has_root and last - first > _SHORT:
            pending += [((first + last) // 2, last), (first, (first + last) // 2)]
        elif has_root or f(first) < 0:
            if last - first > limits.SCAN:
                raise NotApplicable(f"the polynomial part is small at more than {limits.SCAN} indices")
            if waiting.stop != first:
                yield waiting
            waiting = range(waiting.start if waiting.stop == first else first, last)
    yield waiting
