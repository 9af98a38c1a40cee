"""
The normal form of a question in several indices: a list of cases.

A *case* has some relations, a region and some filters. Its solutions are the points of the region that meet them all.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, NamedTuple

from ..arithmetic.field import RATIONALS
from ..arithmetic.orthants import Linear, Orthant
from ..arithmetic.regions import Region
from .factors import Recurrence
from .relations import Relation
from .understood import Understood


class Filter(NamedTuple):
    """The form is a multiple of the modulus, or is none. The modulus may be 0."""

    form: Linear
    modulus: int
    is_a_multiple: bool

    def holds_for(self, value: int) -> bool:
        return ((value % self.modulus if self.modulus else value) == 0) == self.is_a_multiple

    def parts_of(self, orthant: Orthant) -> list[Orthant]:
        if self.modulus:
            return orthant.by_residue(self.form, self.modulus, self.is_a_multiple)
        if self.is_a_multiple:
            return list(orthant.where(self.form, True))
        return [*orthant.where(self.form.negated(1)), *orthant.where(self.form.shifted(-1))]


@dataclass(frozen=True)
class Case:
    relations: tuple[Relation, ...]
    region: Region
    filters: tuple[Filter, ...]
    entries: tuple[Linear, ...]  # the indices of the question, which substitutions make differ from those of the case

    def index(self, j: int) -> Linear:
        return Linear.unit(self.region.size, j)

    def where(self, *forms: Linear) -> Case:
        return Case(self.relations, self.region.where(*forms), self.filters, self.entries)

    def where_zero(self, forms: Iterable[Linear]) -> Case:
        return self.where(*(side for form in forms for side in (form, form.negated())))

    def with_relation(self, number: int, *relations: Relation) -> Case:
        """These take the place of the one with that number."""
        return replace(self, relations=(*self.relations[:number], *relations, *self.relations[number + 1 :]))

    def substituted(self, j: int, form: Linear) -> Case:
        """With the form in place of x_j. If the form is free of x_j, then x_j is 0 from here on."""
        pinned = () if form.coefficients[j] else (self.index(j), self.index(j).negated())
        return Case(
            tuple(relation.substituted(j, form) for relation in self.relations),
            Region(self.region.size, (*(old.substituted(j, form) for old in self.region.forms), *pinned)),
            tuple(old._replace(form=old.form.substituted(j, form)) for old in self.filters),
            tuple(entry.substituted(j, form) for entry in self.entries),
        )

    def verdict(self) -> bool | None:
        """Whether the relations hold on the case, if the indices that have only one value in its region settle it."""
        if self.region.is_empty:
            return False
        ranges = [self.region.values(self.index(j)) for j in range(self.region.size)]
        if any(values is not None and not values for values in ranges):
            return False
        point = [values[0] if values else 0 for values in ranges]
        known = {j for j, values in enumerate(ranges) if values and not values[1:]}
        if not all(f.holds_for(f.form.at(point)) for f in self.filters if known.issuperset(f.form.indices)):
            return False
        settled = [relation for relation in self.relations if known.issuperset(relation.indices)]
        if not all(relation.holds_at(point) for relation in settled):
            return False
        return True if len(settled) == len(self.relations) else None

    def points(self) -> list[Orthant]:
        """Those of the region that pass the filters, in the indices of the question."""
        parts = list(self._orthants_around())
        for form in self.region.forms:
            parts = [piece for part in parts for piece in part.where(form)]
        for condition in self.filters:
            parts = [piece for part in parts for piece in condition.parts_of(part)]
        return [
            Orthant(
                tuple(entry.at(base) for entry in self.entries),
                tuple(sorted((tuple(e.at(d) - e.constant for e in self.entries) for d in directions), reverse=True)),
            )
            for base, directions in parts
        ]

    def _orthants_around(self) -> Iterator[Orthant]:
        size, halves = self.region.size, []
        for index in map(self.index, range(size)):
            least, most = self.region.least(index), self.region.most(index)
            if least is not None:
                halves.append([(least, int(least != most))])
            else:
                halves.append([(0, 1), (-1, -1)] if most is None else [(most, -1)])
        for choice in product(*halves):
            directions = (tuple(step * (i == j) for i in range(size)) for j, (_, step) in enumerate(choice) if step)
            yield Orthant(tuple(start for start, _ in choice), tuple(directions))


@dataclass(frozen=True, eq=False)
class EquationQuestion:
    """Its solutions are those of all its ``cases`` together."""

    understood: Understood
    cases: list[Case]
    names: dict[Recurrence, tuple[str, int]]  # the user's name for a sequence, and the user's index of its term 0
    row: dict[str, Any]
    field = RATIONALS

    @property
    def indices(self) -> tuple[str, ...]:
        return tuple(self.understood.starts)
