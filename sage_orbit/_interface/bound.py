"""The argument behind a bound, for one class of indices."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from .._input.options import is_classical, place_of
from .._proof.arithmetic.balls import START_BITS, Real, with_enough_precision
from .._proof.runtime.interrupts import interruptible
from .._proof.spectrum.roots import Roots
from .._proof.spectrum.valuations import Ideal
from .._proof.witness_set import WitnessSet
from .._proof.zeros.bound.argument import Argument
from .._report import bound_summary, formulas
from .._report.places import SagePlace, complex_place, prime_ideal
from .._solver.zeros.a_priori import ClassBound
from .tracebacks import shorten_tracebacks_of


def bounds_of(posed: Any, value: Any, estimates: Any, place: Any) -> list[Bound]:
    request = (posed, value, is_classical(estimates), place_of(place))
    return [Bound(request, j) for j in range(len(posed._for(value)[1].a_priori(*request[2:]).classes))]


class Bound(SageObject):
    r"""
    A proof that the witnesses in one class of indices lie below a bound. ``bounds()`` returns a list of these.

    It is about one sequence that vanishes at those witnesses. If the class has step `e`, the sequence is usually in
    every `e`-th index, and its roots are `e`-th powers of the problem's own. :doc:`proofs` derives each constant.

    EXAMPLES::

        sage: from sage_orbit import LinearRecurrence
        sage: [b] = LinearRecurrence([2, -4, 4], [0, 0, 1]).bounds(place=Infinity); b
        indices        {n >= 0}
        bound          n < 8.08 * 10^19
        place          complex
        dominant roots 2
        theorem        Matveev, Izv. Math. 64 (2000)
        sage: TestSuite(b).run()
    """

    def __init__(self, request: tuple[Any, ...], position: int) -> None:
        self._request, self._position = request, position  # plain data, so that any thread can unpickle this

    @property
    def _solution(self) -> Any:
        return self._request[0]._for(self._request[1])[1]

    @property
    def _record(self) -> ClassBound:
        return self._solution.a_priori(*self._request[2:]).classes[self._position]

    def value(self) -> Any:
        """
        Return the bound: every witness in :meth:`indices` is smaller.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: LinearRecurrence([1, 1], [0, 1]).bounds(144)[0].value()
            13
        """
        return Integer(self._solution.question.reduction.offset + self._record.value)

    @interruptible
    def reduced(self) -> Any:
        """
        Return the bound after Baker-Davenport reduction, where that applies to the class.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: 52 < LinearRecurrence([2, -4, 4], [0, 0, 1]).bounds()[0].reduced() < 400
            True
        """
        return Integer(self._solution.question.reduction.offset + self._record.reduced)

    def indices(self) -> WitnessSet:
        """
        Return the class of indices that the bound covers.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: [b.indices() for b in LinearRecurrence([0, 5, 0, -4], [0, -63, 0, -60]).bounds()]
            [{n >= 0 : n = 1 mod 2}]
        """
        reduction, (r, m) = self._solution.question.reduction, self._record.residue_class
        return WitnessSet([], [(reduction.first_index + (reduction.shift + r) % m, m)])

    def theorem(self) -> str:
        """
        Return the estimate that the bound rests on, with its citation.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: LinearRecurrence([2, -4, 4], [0, 0, 1]).bounds(estimates="classical", place=Infinity)[0].theorem()
            'Baker and Wüstholz, J. reine angew. Math. 442 (1993)'
        """
        return bound_summary.theorem(self._record.best)

    def place(self) -> Any:
        """
        Return an embedding of the entries' field into ``QQbar``, or a prime ideal of that field with the dominant
        roots adjoined.

        It is ``None`` if the argument covers all places at once.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: LinearRecurrence([6/5, -1], [0, 1]).bounds(place=5)[0].place().norm()
            5
        """
        return self._at_place.place

    def dominant_roots(self) -> list[Any]:
        """
        Return the roots of largest modulus at the place, in ``QQbar`` or in the ideal's field. With no place, there
        is none.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: LinearRecurrence([1, 1], [0, 1]).bounds()[0].dominant_roots()
            [1.618033988749895?]
        """
        return list(self._at_place.dominant)

    def roots(self) -> list[Any]:
        """
        Return the roots at the place, largest first: all in ``QQbar``, or those that lie in the ideal's field.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: LinearRecurrence([1, 1], [0, 1]).bounds()[0].roots()
            [1.618033988749895?, -0.618033988749895?]
        """
        return list(self._at_place.roots)

    def valuations(self) -> dict[Any, Any]:
        """
        Return `v_P` of each root in the field of the prime ideal `P`.

        Sage's ideal computes them. If they differ from the solver's own, ``RuntimeError`` is raised.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: sorted(LinearRecurrence([6/5, -1], [0, 1]).bounds(place=5)[0].valuations().values())
            [-1, 1]
        """
        if not isinstance(self._record.best.argument.place, Ideal):
            raise ValueError("this bound is not at a prime ideal; ask for one with bounds(place=p)")
        return dict(self._at_place.valuations or {})

    @interruptible
    def constants(self) -> dict[str, Any]:
        r"""
        Return the constants of the argument as real balls, by name. Each is there where the argument has it.

        - ``"degree"`` -- a bound on the degree of the field in which the argument works
        - ``"root height"`` -- a bound on the heights of the roots
        - ``"gap"`` -- the logarithm of the largest modulus over the next one
        - ``"ratio height"``, ``"coefficient height"`` -- bounds on `h(\lambda)` and, at the bound, on `h(w)`
        - ``"theorem"`` -- `C` with `|w \lambda^n - 1| \geq e^{-C}` at the bound

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: LinearRecurrence([5, -6], [0, 1]).bounds()[0].constants()["gap"].overlaps(RBF(3/2).log())
            True
        """
        return {name: Real(value) for name, value in bound_summary.constants(self._record).items()}

    @cached_property
    @interruptible
    def _at_place(self) -> SagePlace:
        record, base = self._record, self._request[0]._for(self._request[1])[0]
        best = record.best
        if isinstance(best.argument.place, Ideal):
            return prime_ideal(base.field, best.argument.place)
        if best.argument.place is None:
            return SagePlace(None, [], [])

        def at_precision(bits: int) -> SagePlace:
            """Sharper balls tell a root from the conjugates of its factor's other embeddings."""
            argument: Argument = best.argument
            if bits > START_BITS:
                sharper = best.lemma.arguments(record.problem, bits)
                argument = next(other for other in sharper if other.excludes_from(best.bound))
            assert isinstance(argument.place, Roots)
            return complex_place(base, argument.place, argument.roots)

        return with_enough_precision(at_precision)

    def _rows(self) -> list[tuple[str, str]]:
        bound = f"n < {formulas.upper_bound(int(self.value()))}"
        return [("indices", repr(self.indices())), ("bound", bound), *bound_summary.rows(self._record.best)]

    def _repr_(self) -> str:
        return "\n".join(f"{name:15}{text}" for name, text in self._rows())

    def _latex_(self) -> str:
        (_, _), (_, bound), *words = self._rows()
        rows = [("indices", self.indices()._latex_()), ("bound", formulas.to_latex(bound))]
        rows += [(name, rf"\mbox{{{text}}}".replace("ü", r"\"u")) for name, text in words]
        lines = r" \\ ".join(rf"\mbox{{{name}}} & {text}" for name, text in rows)
        return rf"\begin{{array}}{{ll}} {lines} \end{{array}}"

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Bound) and (self._request, self._position) == (other._request, other._position)

    def __hash__(self) -> int:
        return hash((self._request[0], self._position))

    def __reduce__(self) -> tuple[Any, ...]:
        return Bound, (self._request, self._position)


shorten_tracebacks_of(Bound)
Bound.__module__ = "sage_orbit"  # pickles name the public path
