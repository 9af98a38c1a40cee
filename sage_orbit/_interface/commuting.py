"""Orbits under several commuting matrices, as users state them."""

from __future__ import annotations

import json
from typing import Any

from sage.libs.pari import pari

from .._input.base import Base, common_base
from .._input.containers import is_sequence, items
from .._input.doubts import about_the_side, warn
from .._input.orbits import flat_entries, is_one_matrix, square_rows
from .._input.shapes import Rows, matrix_rows, vector_entries
from .._proof.language.numerals import seconds
from .._proof.normal_form.commuting import CommutingQuestion
from .._proof.normal_form.question import OrbitQuestion
from .._proof.reading.commuting import question_about
from .._proof.reading.entries import is_left
from .._proof.runtime.interrupts import interruptible
from .._proof.solution_set import SolutionSet
from .._report import answers
from .._report.commuting.notation import equation_in_latex
from .._report.explanation import Explanation
from .._report.statement import Statement
from .posed import Posed


class CommutingOrbit(Posed):
    r"""
    For which integers `i, j, \ldots \geq 0` is `A^i B^j \cdots x = y`?

    INPUT:

    - ``matrices`` -- a list of square matrices `A, B, \ldots` that commute. They may be singular.
    - ``x``, ``y`` -- vectors, on which the matrices act from the left
    - ``side`` -- ``"left"`` puts the vector on the left, and asks about `x A^i B^j \cdots`

    The entries are rational or algebraic. See :doc:`commuting`.

    EXAMPLES::

        sage: from sage_orbit import CommutingOrbit
        sage: A, B = matrix([[1, 1], [1, 0]]), matrix([[3, 1], [1, 2]])
        sage: orbit = CommutingOrbit([A, B], [1, 0], A^1000 * B^2000 * vector([1, 0])); orbit
        Orbit of a vector under 2 commuting matrices of size 2 over QQ
        sage: orbit.solutions()
        (i, j) in {(1000, 2000)}
        sage: TestSuite(orbit).run()
    """

    def __init__(self, matrices: Any, x: Any, y: Any, *, side: Any = None) -> None:
        self._pose(*_orbit_question(matrices, x, y, side))

    @classmethod
    def from_product(cls, matrices: Any, C: Any) -> CommutingOrbit:
        r"""
        Return the question for which `i, j, \ldots \geq 0` the product `A^i B^j \cdots` is the matrix ``C``.

        EXAMPLES::

            sage: from sage_orbit import CommutingOrbit
            sage: A, B = matrix([[1, 2], [0, 1]]), matrix([[1, -3], [0, 1]])
            sage: CommutingOrbit.from_product([A, B], [[1, 1], [0, 1]]).solutions()
            (i, j) = (3*s + 2, 2*s + 1) for s >= 0
        """
        return cls._of(*_product_question(matrices, C))

    def indices(self) -> tuple[str, ...]:
        """
        Return the names of the exponents, in the order of the matrices. From seven on, they are n1, n2, and so on.

        EXAMPLES::

            sage: from sage_orbit import CommutingOrbit
            sage: CommutingOrbit([[[2]], [[3]], [[5]]], [1], [360]).indices()
            ('i', 'j', 'k')
        """
        return tuple(self._question.indices)

    def solutions(self, time_limit: Any = None) -> SolutionSet:
        """
        Return the :class:`SolutionSet` of all tuples of exponents.

        EXAMPLES::

            sage: from sage_orbit import CommutingOrbit
            sage: CommutingOrbit([[[2]], [[4]]], [1], [16]).solutions()
            (i, j) in {(0, 2), (2, 1), (4, 0)}
        """
        return self._solution.answer(seconds(time_limit))

    def witnesses(self, time_limit: Any = None) -> SolutionSet:
        """
        Return the same as :meth:`solutions`, under the name that orbits use.

        EXAMPLES::

            sage: from sage_orbit import CommutingOrbit
            sage: CommutingOrbit([[[2]], [[3]]], [1], [12]).witnesses()
            (i, j) in {(2, 1)}
        """
        return self.solutions(time_limit)

    def decide(self, time_limit: Any = None) -> bool:
        """
        Return whether there is a solution.

        EXAMPLES::

            sage: from sage_orbit import CommutingOrbit
            sage: [CommutingOrbit([[[4]], [[8]]], [1], [y]).decide() for y in (2, 32)]
            [False, True]
        """
        return bool(self._solution.has_solution(seconds(time_limit)))

    def witness(self, time_limit: Any = None) -> tuple[Any, ...] | None:
        """
        Return the first solution among those whose largest entry is least; or ``None`` if there is none.

        EXAMPLES::

            sage: from sage_orbit import CommutingOrbit
            sage: CommutingOrbit([[[2]], [[4]]], [1], [16]).witness()
            (0, 2)
        """
        return next(iter(self.solutions(time_limit)), None)

    def statement(self) -> Statement:
        """
        Return the question as it was understood. :meth:`explain` opens with it.

        EXAMPLES::

            sage: from sage_orbit import CommutingOrbit
            sage: CommutingOrbit([[[2]], [[3]]], [1], [12]).statement()
            Problem. Find all integers i, j >= 0 such that A1^i A2^j x = y.
            Data. By rows, A1 = [[2]] and A2 = [[3]]. The columns are x = [1] and y = [12].
        """
        return self._statement()

    def explain(self, time_limit: Any = None) -> Explanation:
        """
        Return the proof in words, or the reason why the question is undecided.

        EXAMPLES::

            sage: from sage_orbit import CommutingOrbit
            sage: "pairwise coprime" in CommutingOrbit([[[2]], [[3]]], [1], [12]).explain()
            True
        """
        return self._explanation(time_limit)

    def certificate(self, time_limit: Any = None) -> dict[str, Any]:
        """
        Return the solutions with their proof, as plain JSON data for :func:`verify`.

        EXAMPLES::

            sage: from sage_orbit import CommutingOrbit, verify
            sage: verify(CommutingOrbit([[[2]], [[3]]], [1], [12]).certificate())
            (i, j) in {(2, 1)}
        """
        return answers.certificate(self._solution, seconds(time_limit))

    def _key(self) -> Any:
        return json.dumps(self._state["row"], sort_keys=True)

    def _repr_(self) -> str:
        matrices = self._question.matrices
        subject = "Product of powers of" if self._question.start is None else "Orbit of a vector under"
        count = "1 matrix" if len(matrices) == 1 else f"{len(matrices)} commuting matrices"
        return f"{subject} {count} of size {len(matrices[0])} over {self._field_name()}"

    def _latex_(self) -> str:
        return equation_in_latex(self._question)


CommutingOrbit.__module__ = "sage_orbit"  # pickles name the public path


@interruptible
def _orbit_question(matrices: Any, x: Any, y: Any, side: Any) -> tuple[Base, CommutingQuestion]:
    given = _matrices(matrices)
    size = len(given[0])
    vectors = vector_entries(x, "x", size), vector_entries(y, "y", size)
    base, (start, goal, *entries) = common_base(*vectors, *map(flat_entries, given))
    squares = [square_rows(own, size) for own in entries]
    if is_left(side):
        squares = [square.mattranspose() for square in squares]
    question = question_about(base.field, squares, pari.Col(start), pari.Col(goal))
    if side is None:
        doubts = [about_the_side(OrbitQuestion(base.field, square, pari.Col(start), [])) for square in squares]
        warn(next(filter(None, doubts), None))
    return base, question


@interruptible
def _product_question(matrices: Any, C: Any) -> tuple[Base, CommutingQuestion]:
    given = _matrices(matrices)
    size = len(given[0])
    base, entries = common_base(flat_entries(_of_size(matrix_rows(C, "C"), "C", size)), *map(flat_entries, given))
    goal, *squares = (square_rows(own, size) for own in entries)
    return base, question_about(base.field, squares, None, goal)


def _matrices(matrices: Any) -> list[Rows]:
    listed = [] if is_one_matrix(matrices) else items(matrices, "matrices", "a list of matrices")
    if is_one_matrix(matrices) or not all(map(is_sequence, listed)):
        raise TypeError("matrices: expected a list of matrices; write [A] for a single one, and [[2]] for the number 2")
    if not listed:
        raise ValueError("matrices: expected at least one matrix")
    given = [matrix_rows(matrix, f"matrices[{j}]") for j, matrix in enumerate(listed)]
    return [_of_size(rows, f"matrices[{j}]", len(given[0])) for j, rows in enumerate(given)]


def _of_size(rows: Rows, name: str, size: int) -> Rows:
    if len(rows) != size:
        raise ValueError(f"{name}: expected a {size} by {size} matrix, not {len(rows)} by {len(rows)}")
    return rows
