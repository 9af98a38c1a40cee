"""The normal form of a condition: the signs of some real sequences, joined by "and" and "or"."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Protocol

from ..arithmetic.embedded import Embedded
from ..arithmetic.field import RATIONALS, Field
from ..arithmetic.sequences import Terms
from ..errors import NotApplicable
from .maxima import Maxima
from .question import OrbitQuestion
from .understood import Understood

# A set of signs is a sum of these.
NEGATIVE, ZERO, POSITIVE = 1, 2, 4
NON_ZERO, ANY = NEGATIVE | POSITIVE, NEGATIVE | ZERO | POSITIVE
_MOST_CASES = 6  # sequences whose signs are tried one by one


def sign_set(sign: int) -> int:
    return ZERO << 1 if sign > 0 else ZERO >> 1 if sign < 0 else ZERO


class Formula(NamedTuple):
    """ "and" or "or" of ``parts``; or "sign": that of the sequence ``atom`` is among ``signs``."""

    kind: str
    parts: tuple[Formula, ...] = ()
    atom: int = 0
    signs: int = 0

    def negated(self) -> Formula:
        if self.kind == "sign":
            return self._replace(signs=ANY ^ self.signs)
        return Formula("or" if self.kind == "and" else "and", tuple(part.negated() for part in self.parts))

    def value(self, signs: Sequence[int]) -> bool | None:
        """
        The truth, from a set of possible signs for each sequence; None if each comparison by itself leaves it open.
        """
        if self.kind == "sign":
            return False if not signs[self.atom] & self.signs else None if signs[self.atom] & ~self.signs else True
        values, decisive = [part.value(signs) for part in self.parts], self.kind == "or"
        return decisive if decisive in values else None if None in values else not decisive

    def open_atoms(self, signs: Sequence[int]) -> Iterator[int]:
        """The sequence of each comparison that still matters."""
        if self.value(signs) is None:
            yield from (
                [self.atom] if self.kind == "sign" else (j for part in self.parts for j in part.open_atoms(signs))
            )

    def verdict(self, signs: Sequence[int], cases: int = _MOST_CASES) -> bool | None:
        """As ``value``, but a sequence has one sign in all its comparisons."""
        if (value := self.value(signs)) is not None or not cases:
            return value
        atoms = list(self.open_atoms(signs))
        if len(set(atoms)) == len(atoms):
            return None
        ((atom, _),) = Counter(atoms).most_common(1)
        choices = (sign for sign in (NEGATIVE, ZERO, POSITIVE) if sign & signs[atom])
        verdicts = {self.verdict([*signs[:atom], sign, *signs[atom + 1 :]], cases - 1) for sign in choices}
        return verdicts.pop() if len(verdicts) == 1 else None


class Comparison(NamedTuple):
    """As the user wrote it, for pictures and prose."""

    left: Terms | Maxima
    right: Terms
    text: str
    atom: int
    sign: int  # the atom is a positive multiple of sign * (left - right)


class SignForm(NamedTuple):
    """A formula in the signs of the ``atoms``, which are real sequences. Radicals may have enlarged their field."""

    numbers: Embedded
    atoms: list[Terms | Maxima]
    formula: Formula
    comparisons: list[Comparison]


class Subject(Protocol):
    """What the reader of conditions provides."""

    @property
    def understood(self) -> Understood: ...

    @property
    def orbit(self) -> OrbitQuestion | None: ...

    @property
    def numbers(self) -> Embedded: ...

    @property
    def coordinates(self) -> Mapping[str, int]: ...

    @property
    def is_small(self) -> bool: ...

    def sign_form(self) -> SignForm: ...

    def first_truths(self) -> Iterator[bool]: ...


@dataclass(frozen=True, eq=False)
class ConditionQuestion:
    """For which n >= ``first_index`` does the formula hold? The sequences count from that index."""

    subject: Subject
    row: dict[str, Any]
    base_field: Field = RATIONALS  # that of the entries

    def __post_init__(self) -> None:
        if self.subject.is_small:  # then it costs nothing to refuse bad input at once
            vars(self)["form"] = self.subject.sign_form()

    @cached_property
    def form(self) -> SignForm:
        """For a large question this is work, so it waits until a time limit can stop it."""
        try:
            return self.subject.sign_form()
        except ValueError as error:
            reason = str(error)
        raise NotApplicable(reason)

    @property
    def has_its_form(self) -> bool:
        return "form" in vars(self)

    @property
    def understood(self) -> Understood:
        return self.subject.understood

    @property
    def orbit(self) -> OrbitQuestion | None:
        return self.subject.orbit

    @property
    def is_an_equation(self) -> bool:
        """Whether it was posed as one, so that its witnesses are solutions in one index."""
        return "equation" in self.row

    @property
    def indices(self) -> tuple[str, ...]:
        return tuple(self.understood.starts)

    @property
    def first_index(self) -> int:
        return self.understood.starts[self.indices[0]]

    @property
    def numbers(self) -> Embedded:
        return self.form.numbers

    @property
    def atoms(self) -> list[Terms | Maxima]:
        return self.form.atoms

    @property
    def formula(self) -> Formula:
        return self.form.formula

    @property
    def comparisons(self) -> list[Comparison]:
        return self.form.comparisons

    @property
    def field(self) -> Field:
        return self.numbers.field

    @cached_property
    def shift(self) -> int:
        """How many first indices come before all preperiods are over."""
        return max((atom.preperiod for atom in self.atoms), default=0)
