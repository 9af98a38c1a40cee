"""What the classes of questions share: an immutable question that compares and pickles."""

from __future__ import annotations

import copyreg
import pickle
from collections.abc import Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, TypeVar

from sage.structure.sage_object import SageObject

from .._input.base import Base
from .._proof.language.numerals import seconds
from .._proof.normal_form.condition import ConditionQuestion
from .._proof.reading.rows import format_of, question_of, row_of
from .._proof.runtime.interrupts import interruptible
from .._proof.runtime.threads import require_main_thread
from .._report import answers
from .._report.explanation import Explanation
from .._report.statement import Statement
from .._report.statements import statement_of
from .._solver.kinds import solution_of
from .tracebacks import shorten_tracebacks_of

Self = TypeVar("Self", bound="Posed")
# From the second on, the generator is a pickle of its own. The third may have the user's names for numbers.
_PICKLE_FORMATS = (1, 2, 3)
_GUESSED = (
    "The recurrence was guessed from finitely many terms. All that follows is about it, and holds "
    "for your sequence only if the guess is right."
)


class Posed(SageObject):
    """
    A process pool pickles and unpickles in side threads, where PARI must not run. So an object keeps its ``_state``
    as plain data, and one that arrives in a side thread is built when the main thread first uses it.
    """

    _built: tuple[Base, Any] | None = None
    _INSTEAD: Mapping[str, str] = MappingProxyType({})  # the call to use, for a method that only other questions have

    if not TYPE_CHECKING:  # or else any attribute would pass the type checker

        def __getattr__(self, name: str) -> Any:
            if name in self._INSTEAD:
                raise AttributeError(f"{type(self).__name__} has no method {name!r}; use `{self._INSTEAD[name]}`")
            return self.__getattribute__(name)  # raises the usual error

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if cls.__module__.partition(".")[0] == "sage_orbit":  # a user's subclass is left as it was written
            shorten_tracebacks_of(cls)

    def _pose(self, base: Base, question: Any, is_guess: bool = False) -> None:
        self._built = base, solution_of(question)
        self._state: dict[str, Any] = {"format": 1, "row": row_of(question), "generator": None}
        if is_guess or format_of(self._state["row"]) > 1:
            self._state |= {"format": 2, "is guess": is_guess}
        if base.generator is not None:
            self._state |= {"format": 2, "generator": base.pickled_generator}
        if base.names is not None:
            self._state["names"] = pickle.dumps(base.names)
        if base.names is not None or format_of(self._state["row"]) > 2:
            self._state["format"] = 3

    def _parts(self) -> tuple[Base, Any]:
        require_main_thread()
        if self._built is None:
            question, generator = question_of(self._state["row"], limited=False), self._state["generator"]
            generator = pickle.loads(generator) if isinstance(generator, bytes) else generator
            names = pickle.loads(self._state["names"]) if "names" in self._state else None
            field = question.base_field if isinstance(question, ConditionQuestion) else question.field
            self._built = Base(field, generator, names), solution_of(question)
        return self._built

    @property
    def _is_guess(self) -> bool:
        return bool(self._state.get("is guess"))

    @interruptible
    def _statement(self, value: Any = 0, negative: bool = False) -> Statement:
        base, solution = self._with_value(value)
        found = statement_of(solution.question, base.embedded(), base.generator_name(), negative)
        return Statement([*found._paragraphs, ("Guess.", _GUESSED)], found._key) if self._is_guess else found

    def _explanation(self, time_limit: Any, value: Any = 0, negative: bool = False) -> Explanation:
        solution, statement = self._with_value(value)[1], self._statement(value, negative)
        return answers.explanation(solution, statement, seconds(time_limit), negative)

    def _with_value(self, value: Any) -> tuple[Base, Any]:
        """Only a sequence is asked for a value."""
        return self._parts()

    @property
    def _base(self) -> Base:
        return self._parts()[0]

    @property
    def _solution(self) -> Any:
        return self._parts()[1]

    @property
    def _question(self) -> Any:
        return self._solution.question

    def _for(self, value: Any) -> tuple[Base, Any]:
        """The question for this value, in the classes that have one."""
        return self._parts()

    @classmethod
    def _of(cls: type[Self], base: Base, question: Any, is_guess: bool = False) -> Self:
        posed = cls.__new__(cls)
        posed._pose(base, question, is_guess)
        return posed

    def _key(self) -> Any:
        """Hashable data that equal questions share."""
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Posed) or type(other) is not type(self):
            return NotImplemented
        return self._base.same_as(other._base) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __reduce__(self) -> tuple[Any, ...]:
        # A pickle holds the row format and no private class, so it outlives changes to the solver.
        return copyreg.__newobj__, (type(self),), self._state  # type: ignore[attr-defined]

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] not in _PICKLE_FORMATS:
            raise ValueError(f"this pickle has format {state['format']}, and needs a later version of sage_orbit")
        self._state = state

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"

    def _field_name(self) -> str:
        field = self._base.field
        return "QQ" if field.is_rational else f"a number field of degree {field.degree}"
