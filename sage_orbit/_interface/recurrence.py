"""Linear recurrence sequences and the Skolem Problem, as users state it."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from types import MappingProxyType
from typing import Any

from sage.libs.pari import pari
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from .._input import conditions, sequences
from .._input.base import Base, common_base
from .._input.doubts import about_extra_terms, warn
from .._input.numbers import exact_number
from .._input.options import first_index_of, is_classical, place_of, plot_length
from .._proof import limits
from .._proof.arithmetic import exact
from .._proof.language.numerals import seconds
from .._proof.language.tokens import Text
from .._proof.normal_form.question import OrbitQuestion, RecurrenceQuestion
from .._proof.witness_set import WitnessSet
from .._report import answers
from .._report.explanation import Explanation
from .._report.plot import plot
from .._report.statement import Statement
from .._solver.zeros.solution import Solution
from .bound import Bound, bounds_of
from .orbit import OrbitInstance
from .sequence_algebra import SequenceAlgebra
from .sequence_makers import SequenceMakers
from .texts import posed_from_text

_VALUES_KEPT = 16


class LinearRecurrence(SequenceAlgebra, SequenceMakers):
    r"""
    The sequence with `u(n) = c_0 u(n-1) + \dots + c_{d-1} u(n-d)`.

    INPUT:

    - ``coefficients`` -- `c_0, \dots, c_{d-1}`, as in an OEIS signature
    - ``initial`` -- `u(0), u(1), \dots`: at least `d` terms. The recurrence holds from the first term not given.
    - ``first_index`` -- the index of the first initial term (default: 0). Wherever a method speaks of `n \geq 0`, it
      means the indices from this one on.

    A single argument may instead be a ``CFiniteSequence``, a ``BinaryRecurrenceSequence`` or a
    rational generating function; `u(n)` is then its term `n`, for `n \geq 0`. Entries and
    ``time_limit`` are as for :class:`OrbitInstance`. Sequences can be added, subtracted and multiplied, also with
    numbers, and raised to a power. The result starts at the later of the first indices.

    EXAMPLES::

        sage: from sage_orbit import LinearRecurrence
        sage: u = LinearRecurrence([2, -4, 4], [0, 0, 1]); u
        Linear recurrence u(n) = 2 u(n-1) - 4 u(n-2) + 4 u(n-3), starting 0, 0, 1
        sage: u[7], u[:7]
        (16, [0, 0, 1, 2, 0, -4, 0])
        sage: u.zeros()
        {0, 1, 4, 6, 13, 52}
        sage: x = polygen(QQ)
        sage: LinearRecurrence(x / (1 - x - x^2))
        Linear recurrence u(n) = u(n-1) + u(n-2), starting 0, 1
        sage: TestSuite(u).run()
    """

    _INSTEAD = MappingProxyType(
        {"decide": "has_zero()", "witness": "zeros().first()", "witnesses": "zeros()", "solutions": "zeros()"}
    )
    _values: Sequence[tuple[Any, Base, Solution]] = ()  # the questions u(n) = value that were asked last

    def __init__(self, coefficients: Any, initial: Any = None, *, first_index: Any = 0) -> None:
        first = first_index_of(first_index) or 0
        if initial is None and first:
            raise TypeError("first_index: this object has its own indices; to move them, use shift")
        base, question = (
            sequences.from_object(coefficients) if initial is None else sequences.from_lists(coefficients, initial)
        )
        if initial is not None:
            warn(about_extra_terms(question))
        self._pose(base, dataclasses.replace(question, first_index=first) if first else question)

    def __contains__(self, value: Any) -> bool:
        """
        Return whether some term with `n \\geq 0` equals ``value``, with proof.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: F = LinearRecurrence([1, 1], [0, 1])
            sage: 144 in F, 1729 in F
            (True, False)
        """
        return self._for(value)[1].least_witness(None, any_will_do=True) is not None

    def zeros(self, negative: bool = False, time_limit: Any = None) -> WitnessSet:
        """
        Return the :class:`WitnessSet` of all `n \\geq 0` with `u(n) = 0`, or of all integers with ``negative=True``.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: LinearRecurrence([1, 1, 1], [0, 1, 1]).zeros(negative=True)
            {-17, -4, -1, 0}
        """
        return self._solution.witnesses(seconds(time_limit), bool(negative))

    def indices_of(self, value: Any, negative: bool = False, time_limit: Any = None) -> WitnessSet:
        """
        Return the :class:`WitnessSet` of all `n` with ``u(n) == value``.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: LinearRecurrence([1, -2], [0, 1]).indices_of(-1)
            {3, 5, 13}
        """
        return self._for(value)[1].witnesses(seconds(time_limit), bool(negative))

    def has_zero(self, time_limit: Any = None) -> bool:
        """
        Return whether `u(n) = 0` for some `n \\geq 0`. One confirmed zero settles it.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: LinearRecurrence([1, 1], [2, 1]).has_zero()
            False
        """
        return self._solution.least_witness(seconds(time_limit), any_will_do=True) is not None

    def where(self, condition: Any, **named: Any) -> OrbitInstance:
        """
        Return the instance whose witnesses are the indices at which a :doc:`condition <notation>` on the terms holds.

        Any free name, such as ``u``, stands for this sequence. Keywords give further sequences and numbers their names.
        The instance starts at the first index at which the sequences have all the terms that the condition names.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: F = LinearRecurrence([1, 1], [0, 1])
            sage: F.where("u(n+1)^2 < u(n)*u(n+2)").witnesses()
            {n >= 0 : n = 1 mod 2}
            sage: F.where("n^2 < u(n) < 10^4").witnesses()
            {13, 14, 15, 16, 17, 18, 19, 20}
            sage: F.where("u(n) < v(n) and 7 | lucas(n)", v=LinearRecurrence.from_formula("n^4")).witnesses()
            {4, 12, 20, 28}
        """

        def pose(text: Text, given: conditions.Named, is_guess: bool) -> OrbitInstance:
            base, question = conditions.about(self._base, self._question, text, given)
            return OrbitInstance._of(base, question, self._is_guess or is_guess)

        return posed_from_text(condition, "condition", named, pose)

    def is_positive(self, time_limit: Any = None, *, eventually: bool = False) -> bool:
        """
        Return whether all terms are positive, or ``eventually`` are. ``where("u(n) <= 0")`` has the exceptions and
        the proof.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: u = LinearRecurrence.from_formula("2^n - n^2")
            sage: u.is_positive(), u.is_positive(eventually=True)
            (False, True)
        """
        return self._never("u(n) <= 0", time_limit, eventually)

    def is_nonnegative(self, time_limit: Any = None, *, eventually: bool = False) -> bool:
        """
        Return whether no term is negative, or ``eventually`` none is.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: LinearRecurrence([1, 1], [0, 1]).is_nonnegative()
            True
        """
        return self._never("u(n) < 0", time_limit, eventually)

    def is_increasing(self, time_limit: Any = None, *, eventually: bool = False) -> bool:
        """
        Return whether each term is strictly larger than the one before it, or ``eventually`` is.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: LinearRecurrence([1, 1], [0, 1]).is_increasing()
            False
        """
        return self._never("u(n+1) <= u(n)", time_limit, eventually)

    def _never(self, condition: str, time_limit: Any, eventually: bool) -> bool:
        instance = self.where(condition)
        return not (instance.infinitely_often if eventually else instance.decide)(time_limit)

    def zero_bound(self, estimates: str = "best", reduced: bool = False, place: Any = None) -> Any:
        """
        Return a bound on the zeros `n \\geq 0`, as :meth:`OrbitInstance.witness_bound` does.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: 52 < LinearRecurrence([2, -4, 4], [0, 0, 1]).zero_bound(reduced=True) < 400
            True
        """
        return Integer(self._solution.bound(is_classical(estimates), bool(reduced), place_of(place)))

    def bounds(self, value: Any = 0, estimates: str = "best", place: Any = None) -> list[Bound]:
        """
        Return the arguments that bound the indices of ``value``, as :meth:`OrbitInstance.bounds` does.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: [b] = LinearRecurrence([1, -2], [0, 1]).bounds(-1, place=Infinity)
            sage: [root.norm() == 2 for root in b.dominant_roots()]
            [True, True]
        """
        return bounds_of(self, exact_number(value, "value"), estimates, place)

    def explain(self, value: Any = 0, negative: bool = False, time_limit: Any = None) -> Explanation:
        """
        Return the proof for :meth:`indices_of` in words, or what is known if it is undecided.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: LinearRecurrence([1, 1], [0, 1]).explain(1729)
            Problem. Find all n >= 0 with u(n) = 1729, where u(n) = u(n-1) + u(n-2) and u begins 0, 1.
            Answer. There is no witness.
            ...
        """
        return self._explanation(time_limit, value, bool(negative))

    def statement(self, value: Any = 0, negative: bool = False) -> Statement:
        """
        Return the question of :meth:`indices_of`, as it was understood.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: LinearRecurrence.from_formula("2^n - 1").statement(255)
            Problem. Find all n >= 0 with u(n) = 255, where u(n) = 3 u(n-1) - 2 u(n-2) and u begins
               0, 1.
        """
        return self._statement(value, bool(negative))

    def _with_value(self, value: Any) -> tuple[Base, Solution]:
        return self._for(value)

    def certificate(self, value: Any = 0, negative: bool = False, time_limit: Any = None) -> dict[str, Any]:
        """
        Return the answer of :meth:`indices_of` with its proof, as plain JSON data that :func:`verify` checks.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence, verify
            sage: verify(LinearRecurrence([0, 1, 1], [1, 0, 0]).certificate(negative=True))
            {-12, -3, 1, 2, 4}
        """
        return answers.certificate(self._for(value)[1], seconds(time_limit), bool(negative))

    def orbit_instance(self, value: Any = 0) -> OrbitInstance:
        """
        Return the orbit of the companion matrix whose witnesses are the indices of ``value``.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: LinearRecurrence([1, 1], [0, 1]).orbit_instance(1).witnesses()
            {1, 2}
        """
        base, solution = self._for(value)
        question: Any = solution.question
        modulus, initial = (question.modulus, question.initial) if question.initial else (exact.T, [exact.ZERO])
        if question.first_index:
            if not 0 < question.first_index <= limits.DIMENSION:
                raise ValueError(
                    f"an orbit starts at 0, so the first index must be from 0 to {limits.DIMENSION}; use shift"
                )
            # The indices before the first get terms that are no witnesses.
            modulus, initial = (
                modulus * exact.T**question.first_index,
                [question.value + 1] * question.first_index + initial,
            )
        first, *others = pari.matid(len(initial))
        offset = first * question.value if question.value else None
        companion = modulus.matcompanion().mattranspose()
        return OrbitInstance._of(
            base, OrbitQuestion(base.field, companion, pari.Col(initial), others, offset), self._is_guess
        )

    def plot(self, value: Any = 0, terms: Any = None) -> Any:
        """
        Return Sage graphics of the roots, and of the first ``terms`` distances from ``value``.

        By default they reach past the first index of ``value``, as in :meth:`OrbitInstance.plot`.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: LinearRecurrence([2, -4, 4], [0, 0, 1]).plot()
            Graphics Array of size 1 x 2
        """
        base, solution = self._for(value)
        return plot(base, solution, plot_length(terms))

    def _for(self, value: Any) -> tuple[Base, Solution]:
        """The question u(n) = value, over a field that holds the value too."""
        number, for_zero = exact_number(value, "value"), self._solution
        if number == 0:
            return self._base, for_zero
        for known, base, solution in self._values:
            if known.parent() is number.parent() and known == number:
                return base, solution
        if type(number) is Rational:
            base, question = self._base, dataclasses.replace(self._question, value=self._base.field.element([number]))
        else:
            base, (c, u, (v,)) = common_base(self.coefficients(), self.initial(), [number])
            question = RecurrenceQuestion(base.field, c, u, v, self._question.first_index)
        self._values = [(number, base, Solution(question)), *self._values[: _VALUES_KEPT - 1]]
        return self._values[0][1:]


OrbitInstance._sequence_class = LinearRecurrence
LinearRecurrence.__module__ = "sage_orbit"  # pickles name the public path
