"""The arguments that all questions in text share: the text itself, and the sequences and numbers that it names."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from .._input import statements
from .._input.conditions import Named
from .._input.doubts import warn
from .._input.numbers import exact_number
from .._input.texts import text_and_constants
from .._proof.language.numerals import shown
from .._proof.language.slips import REMAINDER_OR_CLASS
from .._proof.language.tokens import Text
from .._proof.normal_form.question import RecurrenceQuestion
from .._report.statement import Statement
from .posed import Posed

Result = TypeVar("Result", bound=Posed)


def posed_from_text(
    given: Any,
    name: str,
    keywords: Mapping[str, Any],
    pose: Callable[[Text, Named, bool], Result],
    define: Callable[[str], Any] | None = None,
) -> Result:
    """
    Call ``pose`` with the text, what it names, and whether any sequence is a guess. Then tell the user of each doubt.
    ``define`` makes a sequence from the line of a printed statement, where no keyword gives it.
    """
    printed = str(given) if isinstance(given, Statement) else given
    is_printed = isinstance(printed, str) and statements.is_printed(printed)
    formula, definitions = statements.parts_of(printed, name) if is_printed else (given, {})
    text, constants = text_and_constants(
        formula, name, is_equation=name == "equation", has_free_indices=name == "equation"
    )
    if define:
        keywords = {**{key: define(line) for key, line in definitions.items() if key not in keywords}, **keywords}
    sequences = {key: value for key, value in keywords.items() if _is_a_sequence(value)}
    numbers = {key: _number(key, value) for key, value in keywords.items() if key not in sequences}
    named = Named({key: (value._base, value._question) for key, value in sequences.items()}, constants | numbers)
    posed = pose(text, named, any(sequence._is_guess for sequence in sequences.values()))
    if is_printed and statements.definitions_in(str(posed._statement())) != statements.definitions_in(printed):
        raise ValueError(
            f"{name}: this statement defines other sequences or numbers than those given here; "
            "pass the same ones as for the question that printed it"
        )
    unused = keywords.keys() - {token.text for token in text.tokens()} if keywords and not is_printed else set()
    if "time_limit" in unused:
        raise TypeError("time_limit: pass it to the method that answers, as in `decide(time_limit=10)`")
    for key in sorted(unused & numbers.keys()):
        raise TypeError(f"{key}: this keyword gives a number, and the {name} has no such name")
    for key in sorted(unused) if name == "condition" else ():
        warn(f"{key}: this keyword gives a sequence, and the condition has no such name")
    is_typed = any(isinstance(part, str) for part in (formula if isinstance(formula, list | tuple) else [formula]))
    for doubt in posed._question.understood.doubts:
        if is_typed or REMAINDER_OR_CLASS not in doubt:  # in an expression, Mod is SymPy's
            warn(doubt)
    return posed


def _is_a_sequence(value: Any) -> bool:
    return isinstance(value, Posed) and isinstance(value._question, RecurrenceQuestion)


def _number(key: str, value: Any) -> Any:
    if (
        isinstance(value, bool | list | tuple | Posed)
        or value is None
        or (callable(value) and not hasattr(value, "parent"))
    ):
        raise TypeError(f"{key}: expected a LinearRecurrence or an exact number, not {shown(value)}")
    return exact_number(value, key)
