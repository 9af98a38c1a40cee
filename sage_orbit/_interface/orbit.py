"""The Orbit Problem, as users state it."""

from __future__ import annotations

import json
from types import MappingProxyType
from typing import Any, ClassVar

from sage.libs.pari import pari
from sage.misc.latex import latex
from sage.rings.integer import Integer

from .._input import conditions, orbits
from .._input.base import Base
from .._input.numbers import exact_index
from .._input.options import is_classical, place_of, plot_length
from .._proof.arithmetic import exact
from .._proof.language.numerals import seconds, shown
from .._proof.language.tokens import Text
from .._proof.normal_form.condition import ConditionQuestion
from .._proof.reading.entries import is_left
from .._proof.reading.rows import question_of
from .._proof.runtime.interrupts import interruptible
from .._proof.witness_set import WitnessSet
from .._report import answers
from .._report.condition_plot import plot_condition
from .._report.explanation import Explanation, as_latex_text
from .._report.plot import plot
from .._report.statement import Statement
from .bound import Bound, bounds_of
from .master_system import MasterSystem
from .posed import Posed
from .texts import posed_from_text

_LARGEST_TYPESET = 8


class OrbitInstance(Posed):
    r"""
    The question for which `n \geq 0` the vector `A^n x` lies in ``offset + V``. Such an `n` is a *witness*.

    INPUT:

    - ``A`` -- a square matrix, which acts on column vectors
    - ``x`` -- a vector
    - ``V`` -- a subspace, or a list or matrix of rows that span it; or a Sage ``Polyhedron``
    - ``offset`` -- a vector (default: zero)
    - ``side`` -- ``"left"`` for the row vectors `x A^n`, as for a Markov chain by rows; ``"right"`` is the default.
      Every constructor takes it.

    Entries are exact: rational, in a number field, or in ``AA`` or ``QQbar``. The instance keeps
    its own copy of them. Every method proves its answer or raises :class:`Undecided`. A
    ``time_limit`` is in seconds. Without one, a search that no theorem promises to end stops after 20 s.

    EXAMPLES:

    The example in the introduction of the paper::

        sage: from sage_orbit import OrbitInstance
        sage: A = matrix([[4, 6, 14, 21], [-8, -2, -28, -7], [-2, -3, -6, -9], [4, 1, 12, 3]])
        sage: I = OrbitInstance(A, [28, -14, -10, 5], [[7, 0, -4, 0], [0, 7, 0, -4]]); I
        Orbit instance in dimension 4 over QQ, with a target subspace of dimension 2
        sage: I.witnesses()
        {n >= 0 : n = 2 mod 3}
        sage: TestSuite(I).run()
    """

    _sequence_class: ClassVar[type[Posed]]  # LinearRecurrence, whose module builds on this one

    _INSTEAD = MappingProxyType({"solutions": "witnesses()", "zeros": "witnesses()"})

    def __init__(self, A: Any, x: Any, V: Any, offset: Any = None, *, side: Any = None) -> None:
        read = conditions.in_polyhedron if hasattr(V, "Hrepresentation") else orbits.affine_target
        self._pose(*read(A, x, V, offset, side))

    @classmethod
    def from_condition(cls, A: Any, x: Any, condition: Any, *, side: Any = None, **named: Any) -> OrbitInstance:
        """
        Return the instance with a :doc:`condition <notation>` on the coordinates ``x0``, ``x1``, ... of `A^n x`, and
        on ``n``. Further keywords give sequences and numbers their names.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: OrbitInstance.from_condition([[1 + 1/10^20]], [1], "x0 > 2").witnesses()
            {n >= 69314718055994530943}
            sage: I = OrbitInstance.from_condition([[3/5, -4/5], [4/5, 3/5]], [1, 0], "x1 > 1 - 1/10^20")
            sage: I.witness(), I.infinitely_often()
            (14502665630, True)
        """

        def pose(text: Text, given: conditions.Named, is_guess: bool) -> OrbitInstance:
            return cls._of(*conditions.on_orbit(A, x, text, side, given), is_guess)

        return posed_from_text(condition, "condition", named, pose)

    @classmethod
    def from_loop(cls, loop: Any) -> OrbitInstance:
        r"""
        Return the instance for a :doc:`linear loop <notation>`: :meth:`decide` says whether it halts, and
        :meth:`witness` when.

        The witnesses are the numbers of rounds after which the guard is false, if the body ran on regardless.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: OrbitInstance.from_loop("x, y = 5, 3\nwhile x > 0:\n    x, y = x + y, y - 1").witness()
            9
        """
        if not isinstance(loop, str | Statement):
            raise ValueError(f"loop: expected text, not {shown(loop)}")
        return posed_from_text(loop, "loop", {}, lambda text, *_: cls._of(Base(), question_of({"loop": text.text})))

    @property
    def _is_condition(self) -> bool:
        return isinstance(self._question, ConditionQuestion)

    def _for(self, value: Any) -> tuple[Base, Any]:
        if self._is_condition:
            raise TypeError("this method is for targets that are subspaces or points; for a condition, use explain()")
        return self._parts()

    @classmethod
    def from_point(cls, A: Any, x: Any, y: Any, *, side: Any = None) -> OrbitInstance:
        """
        Return the instance `A^n x = y` of Kannan and Lipton.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: OrbitInstance.from_point([[1, 1], [0, 1]], [0, 1], [10^30, 1]).witnesses()
            {1000000000000000000000000000000}
        """
        if y is None:
            raise TypeError("y: expected a vector or a list of numbers, not None")
        return cls._of(*orbits.affine_target(A, x, [], y, side, "y"))

    @classmethod
    def from_equations(cls, A: Any, x: Any, C: Any, rhs: Any = None, *, side: Any = None) -> OrbitInstance:
        """
        Return the instance ``C * A^n * x == rhs``, with zero as the default right-hand side.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: OrbitInstance.from_equations([[1, 1], [1, 0]], [1, 0], [[0, 1]], [144]).witnesses()
            {12}
        """
        return cls._of(*orbits.target_by_equations(A, x, C, rhs, side))

    @classmethod
    def from_matrix_power(cls, A: Any, T: Any, *, side: Any = None) -> OrbitInstance:
        """
        Return the instance `A^n` in the span of ``T``, a list of matrices, or of polynomials to take at `A`.

        This asks about a span, so ``[I]`` stands for all multiples of `I`. For `A^n = I`, use :meth:`from_power`.
        The orbit is that of the identity in the space of matrices; past 10 rows, in the basis `1, A, A^2, \\dots`.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: t = polygen(QQ, 't')
            sage: OrbitInstance.from_matrix_power([[1, 1], [1, 0]], [8*t + 5]).witnesses()
            {6}
            sage: OrbitInstance.from_matrix_power([[0, -2], [1, 0]], [identity_matrix(2)]).witnesses()
            {n >= 0 : n = 0 mod 2}
        """
        is_left(side)  # the two sides give the same powers
        return cls._of(*orbits.matrix_span(A, T))

    @classmethod
    def from_power(cls, A: Any, B: Any, *, side: Any = None) -> OrbitInstance:
        """
        Return the instance `A^n = B`. A number ``B`` means that multiple of the identity.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: I = OrbitInstance.from_power([[0, -1], [1, 1]], -1); I
            Orbit instance A^n = B for 2 by 2 matrices over QQ
            sage: I.witnesses(negative=True)
            {n in ZZ : n = 3 mod 6}
        """
        is_left(side)
        return cls._of(*orbits.matrix_equation(A, B))

    def decide(self, time_limit: Any = None) -> bool:
        """
        Return whether there is a witness. One confirmed witness settles it.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: OrbitInstance([[3/5, -4/5], [4/5, 3/5]], [1, 0], [[0, 1]]).decide()
            False
        """
        return bool(self._solution.has_witness(seconds(time_limit)))

    def witness(self, time_limit: Any = None) -> Any:
        """
        Return the least witness, or ``None`` if there is none.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: OrbitInstance.from_point([[2]], [3], [3 * 2^500]).witness()
            500
        """
        return self._solution.least_witness(seconds(time_limit))

    def witnesses(self, time_limit: Any = None, *, negative: bool = False) -> WitnessSet:
        """
        Return the :class:`WitnessSet` of all witnesses. With ``negative=True``, for an invertible `A`, `n` may be any
        integer.

        If a condition holds in no periodic pattern, :class:`Aperiodic` is raised.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: OrbitInstance([[0, 2], [3, 0]], [1, 1], [[1, 1]]).witnesses()
            {n >= 0 : n = 0 mod 2}
        """
        return self._solution.witnesses(seconds(time_limit), bool(negative))

    def infinitely_often(self, time_limit: Any = None) -> bool:
        """
        Return whether there are infinitely many witnesses.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: OrbitInstance.from_condition([[1, -1], [2, 1]], [1, 0], "0 < x0 < 100").infinitely_often()
            False
        """
        return bool(self._solution.infinitely_often(seconds(time_limit)))

    def witness_bound(self, estimates: str = "best", reduced: bool = False, place: Any = None) -> Any:
        """
        Return a bound above every isolated witness and the first term of every progression, with no search.

        INPUT:

        - ``estimates`` -- ``"classical"`` for the paper's tools (Baker-Wüstholz at complex places),
          or ``"best"`` for the least of all valid estimates (Matveev too)
        - ``reduced`` -- whether to apply Baker-Davenport reduction as well
        - ``place`` -- ``None`` for the best one, ``Infinity`` for a complex place, or a prime for an ideal above it.
          If too many roots dominate there, :class:`Undecided` is raised.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: I = OrbitInstance([[0, 1, 0], [0, 0, 1], [1, -1, -1]], [0, 0, 1], [[0, 1, 0], [0, 0, 1]])
            sage: I.witness_bound("classical") > I.witness_bound() > 10^15
            True
            sage: max(I.witnesses()) < I.witness_bound(reduced=True) < 100
            True
        """
        return Integer(self._for(0)[1].bound(is_classical(estimates), bool(reduced), place_of(place)))

    def bounds(self, estimates: str = "best", place: Any = None) -> list[Bound]:
        """
        Return the arguments that :meth:`witness_bound` rests on: a :class:`Bound` for each class of indices that
        needs one.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: [b] = OrbitInstance([[3/5, -4/5], [4/5, 3/5]], [1, 0], [[0, 1]]).bounds(place=5)
            sage: [b.valuations()[root] for root in b.dominant_roots()]
            [-1]
        """
        return bounds_of(self, 0, estimates, place)

    def is_witness(self, n: Any, proof: bool = True) -> bool:
        """
        Return whether ``n`` is a witness.

        With ``proof=False`` the test is made modulo a random prime, as in the paper. ``False`` is
        then still certain, and ``True`` is wrong with probability below `2^{-64}`.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: I = OrbitInstance([[3, 1], [0, 3]], [0, 1], [[10^100, 3]])
            sage: I.is_witness(10^100), I.is_witness(10^100 + 1), I.is_witness(10^100, proof=False)
            (True, False, True)
        """
        index = exact_index(n, "n")
        if index < 0 and not self._is_condition:
            raise ValueError("n: an orbit has no negative indices")
        return self._solution.is_witness(index, proof)

    def master_system(self) -> MasterSystem:
        """
        Return the paper's :class:`MasterSystem`.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: OrbitInstance([[0, -4], [1, 0]], [1, 0], [[1, 1]]).master_system().eigenvalues()
            [2*I, -2*I]
        """
        self._for(0)
        return MasterSystem(self)

    def explain(self, time_limit: Any = None, *, negative: bool = False) -> Explanation:
        r"""
        Return the proof in words, or what is known if the instance is undecided.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: OrbitInstance([[3, 1], [0, 3]], [0, 1], [[7, 3]]).explain()
            Problem. Find all n >= 0 at which A^n x lies in the target, a subspace. A has 2
               rows and columns.
            Orbit. Here A = [[3, 1], [0, 3]] and x = (0, 1). The target is the span of (7, 3).
            Answer. The witnesses are exactly n = 7.
            ...

        For a loop, the proof ends with the round after which it halts::

            sage: OrbitInstance.from_loop("x, y = 5, 3\nwhile x > 0: x, y = x + y, y - 1").explain()
            Problem. ...
            Answer. The loop halts after 9 rounds.
            Proof. Run the loop in exact arithmetic. The guard is true after n rounds for
               0 <= n <= 8, and it is false after 9 rounds, when x is -4.
        """
        return self._explanation(time_limit, negative=bool(negative))

    def statement(self, *, negative: bool = False) -> Statement:
        """
        Return the question as it was understood. :meth:`explain` opens with it.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: OrbitInstance.from_condition([[1, 1], [1, 0]], [1, 0], "x0/x1 > 1.6, n odd").statement()
            Problem. Find all integers n >= 0 such that x1 != 0 and x0/x1 > 1.6 and n = 1 (mod 2).
            Orbit. The vector A^n x has the coordinates x0, x1, where A = [[1, 1], [1, 0]] and
               x = (1, 0).
        """
        return self._statement(negative=bool(negative))

    def certificate(self, time_limit: Any = None, *, negative: bool = False) -> dict[str, Any]:
        """
        Return the answer with its proof, as plain JSON data that :func:`verify` checks.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance, verify
            sage: verify(OrbitInstance.from_point([[1, 1], [1, 0]], [1, 0], [13, 8]).certificate())
            {6}
        """
        return answers.certificate(self._solution, seconds(time_limit), bool(negative))

    def recurrences(self) -> list[Any]:
        """
        Return a recurrence for each equation of the target. The witnesses are their common zeros.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: [u] = OrbitInstance([[1, 1], [1, 0]], [1, 0], [[8, 5]]).recurrences()
            sage: u.coefficients(), u.zeros()
            ([1, 1], {5})
        """
        return [self._sequence_class._of(self._base, sequence) for sequence in self._for(0)[1].question.sequences()]

    def plot(self, terms: Any = None) -> Any:
        """
        Return Sage graphics of the eigenvalues, and of the first ``terms`` distances from the target.

        For a condition, they show the two sides of each comparison, with the witnesses marked. At most 12
        comparisons are drawn.

        By default there are 60 terms, or enough to pass the first witness if a search of 2 s finds it among the first
        2000. The heading names a later one.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: OrbitInstance([[0, 2], [3, 0]], [1, 1], [[1, 1]]).plot()
            Graphics Array of size 1 x 2
        """
        if self._is_condition:
            return plot_condition(self._solution, plot_length(terms))
        return plot(self._base, self._solution, plot_length(terms))

    @interruptible
    def _key(self) -> Any:
        question = self._question
        if self._is_condition:
            return json.dumps(question.row, sort_keys=True)
        columns = [*question.matrix, question.start, *question.target_in_echelon_form()]
        return len(question.start), tuple(
            tuple(c for entry in column for c in question.field.coordinates(entry)) for column in columns
        )

    @interruptible
    def _repr_(self) -> str:
        question = self._question
        if self._is_condition:
            row = question.row
            subject = "a loop" if "loop" in row else f"dimension {len(row['x'])}" if "x" in row else "a sequence"
            text = " ".join(row.get("condition", "").split())
            words = f", where {text if len(text) <= 80 else text[:77] + '...'}" * bool(text)
            return (
                f"Orbit instance {'in' if 'x' in row else 'for'} {subject}{words}" + " (from a guess)" * self._is_guess
            )
        if question.power is not None and question.power.goal is not None:
            size = len(question.power.matrix)
            return f"Orbit instance A^n = B for {size} by {size} matrices over {self._field_name()}"
        dimension = len(exact.independent(question.target))
        if not question.is_affine:
            target = f"a target subspace of dimension {dimension}"
        else:
            target = f"an affine target of dimension {dimension}" if dimension else "a target point"
        return (
            f"Orbit instance in dimension {len(question.start)} over {self._field_name()}, with {target}"
            + " (from a guess)" * self._is_guess
        )

    def _latex_(self) -> str:
        question = self._question
        if self._is_condition:
            return rf"\mbox{{{as_latex_text(self._repr_())}}}"
        if max(len(question.start), len(question.target)) > _LARGEST_TYPESET:
            return rf"\mbox{{{self._repr_()}}}"

        def typeset(matrix: exact.Gen) -> str:
            rows = (
                " & ".join(latex(self._base.to_sage(entry)) for entry in row) for row in pari.Mat(matrix).mattranspose()
            )
            return (
                rf"\left(\begin{{array}}{{{'r' * len(pari.Mat(matrix))}}}" + r" \\ ".join(rows) + r"\end{array}\right)"
            )

        parts = [] if question.offset is None else [typeset(question.offset)]
        if question.target:
            parts.append(r"\mathrm{span}\left\{" + ", ".join(map(typeset, question.target)) + r"\right\}")
        relation = r"\in" if question.target else "="
        return f"{typeset(question.matrix)}^n {typeset(question.start)} {relation} {' + '.join(parts) or 0}"


OrbitInstance.__module__ = "sage_orbit"  # pickles name the public path
