"""Recurrences as users hold them: lists, Sage's sequence classes, generating functions."""

from __future__ import annotations

import re
from typing import Any

from sage.libs.pari import pari

from .._proof import limits
from .._proof.arithmetic import exact
from .._proof.arithmetic.exact import T
from .._proof.language.numerals import shown
from .._proof.language.slips import doubt_about_a_label
from .._proof.normal_form.question import RecurrenceQuestion
from .._proof.reading import definitions
from .._proof.reading.rows import require_enough_terms
from .._proof.runtime.interrupts import interruptible
from .._proof.runtime.threads import require_main_thread
from .base import Base, common_base
from .containers import class_names, is_sequence
from .doubts import about_extra_terms, warn
from .functions import numerator_and_denominator
from .guessing import shortest_fit
from .shapes import vector_entries
from .texts import terms_by_index, text_of

_SPARE_TERMS = 2


@interruptible
def from_formula(formula: Any, first_index: int | None) -> tuple[Base, RecurrenceQuestion]:
    require_main_thread()
    numbers, question = definitions.from_formula(text_of(formula, "formula"), first_index)
    return Base.of(numbers), question


@interruptible
def from_equation(equation: Any, initial: Any, first_index: int | None) -> tuple[Base, RecurrenceQuestion]:
    text, given = text_of(equation, "equation", is_equation=True), terms_by_index(initial, first_index, limits.TERMS)
    warn(doubt_about_a_label(text))
    base, (terms,) = common_base(list(given.values()))
    numbers, question = definitions.from_equation(
        text, base.embedded(), dict(zip(given, terms, strict=True)), first_index
    )
    if not re.search(r"[<>\u2264\u2265]|\\[gl]e", text.text):  # a range says which terms are a preperiod
        warn(about_extra_terms(question))
    return base if numbers.field is base.field else Base.of(numbers).knowing(base.generators), question


@interruptible
def guessed(terms: Any, first_index: int) -> tuple[Base, RecurrenceQuestion]:
    base, (given,) = common_base(vector_entries(terms, "terms"))
    if len(given) < _SPARE_TERMS or (found := shortest_fit(base.field, given, _SPARE_TERMS)) is None:
        raise ValueError(
            f"terms: these {len(given)} confirm no recurrence; order d needs 2d + {_SPARE_TERMS} terms, so give more, "
            "or the recurrence itself"
        )
    return base, RecurrenceQuestion.of(base.field, found, first_index)


def from_lists(coefficients: Any, initial: Any) -> tuple[Base, RecurrenceQuestion]:
    if isinstance(coefficients, str):
        raise TypeError("coefficients: expected a list; for text, write LinearRecurrence.from_equation(text, initial)")
    if not is_sequence(coefficients) and numerator_and_denominator(coefficients):
        raise TypeError(
            "coefficients: expected a list, not a polynomial; "
            "for the characteristic polynomial t^2 - a t - b, write [a, b]"
        )
    signature = vector_entries(coefficients, "coefficients")
    terms = vector_entries(initial, "initial", limit=limits.TERMS)
    require_enough_terms(len(signature), len(terms))
    base, (c, u) = common_base(signature, terms)
    return base, RecurrenceQuestion(base.field, c, u)


@interruptible
def from_object(source: Any) -> tuple[Base, RecurrenceQuestion]:
    """Classes are recognised by name, so that the parts of Sage that define them stay optional."""
    names = class_names(source)
    if "BinaryRecurrenceSequence" in names:
        return from_lists([source.b, source.c], [source.u0, source.u1])
    has_offset = "CFiniteSequence" in names
    if parts := numerator_and_denominator(source.ogf() if has_offset else source):
        return _from_fraction(*parts, laurent=has_offset)
    if is_sequence(source):
        raise TypeError(
            "initial: the initial terms are missing; write LinearRecurrence(coefficients, initial), or "
            "LinearRecurrence.guess(terms)"
        )
    if isinstance(source, str):
        raise TypeError("for text, write LinearRecurrence.from_formula(text) or LinearRecurrence.from_equation(text)")
    raise TypeError(
        "expected coefficients and initial terms, a CFiniteSequence, a BinaryRecurrenceSequence, or a rational "
        f"generating function in one variable, not {shown(source)}"
    )


def _from_fraction(numerator: list[Any], denominator: list[Any], laurent: bool) -> tuple[Base, RecurrenceQuestion]:
    """The coefficients of x^0, x^1, ... of a quotient of polynomials."""
    base, lists = common_base(
        vector_entries(numerator, "numerator", limit=limits.TERMS), vector_entries(denominator, "denominator")
    )
    top, bottom = (exact.polynomial(coefficients) for coefficients in lists)
    common = exact.gcd(top, bottom)
    top, bottom = exact.quotient(top, common), exact.quotient(bottom, common)
    pole = exact.order_at_zero(bottom)
    if pole and not laurent:
        raise ValueError(
            "the generating function has a pole at 0, so it is no power series; multiply it by a power of x"
        )
    bottom = exact.without_root_zero(bottom)
    count = max(exact.degree(bottom), exact.degree(top) + 1 - pole)
    series = (top / pari.Ser(bottom, T, count + pole + 1)).truncate()
    initial = [series.polcoef(pole + n, T) for n in range(count)]
    return base, RecurrenceQuestion(base.field, list(-bottom.Vecrev() / bottom.polcoef(0))[1:], initial)
