"""The solutions of an equation in several indices: finitely many tuples, and families."""

from __future__ import annotations

import heapq
import operator
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice, takewhile
from math import gcd
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from .arithmetic.orthants import Orthant, Point
from .curve_text import CurveText, formula_in_latex
from .normal_form.curves import Curve, Piece
from .runtime.clock import check_time
from .runtime.threads import require_main_thread
from .witness_set import WitnessSet

_SIMPLIFIED_IN_A_MESSAGE = 300
_SHOWN = 40
_HASHED_AS_SET = 10**6
_PARAMETERS = "stuvwxyz"


class SolutionSet(SageObject):
    """
    Tuples of integers, with an entry for each of the ``indices``: some ``isolated`` ones, and ``families``.

    A family is a pair of a base point and independent directions. It holds the base plus all sums of the directions,
    which have no negative entry. In one index, a number stands for its tuple, and very many consecutive solutions are
    given as ``runs``, like those of a :class:`WitnessSet`.
    A set iterates by the largest entry. Two sets compare equal only if they are; and always then, unless a family has
    several directions, when each must lie within one family of the other set.

    A free unknown may also be a function of a family of the other indices, as in `(n, x) = (2s, 2^s)`. Such a *curve*
    is printed like a family. A set with curves iterates by the largest of the other entries,
    and each curve must lie within one curve of a set that is to compare equal.

    EXAMPLES::

        sage: from sage_orbit import RecurrenceEquation
        sage: S = RecurrenceEquation("fibonacci(n) = fibonacci(2*m)").solutions(); S
        (m, n) in {(1, 1)} or (m, n) = (s, 2*s) for s >= 0
        sage: (50, 100) in S, S.is_finite(), S.below(3)
        (True, False, [(0, 0), (1, 1), (1, 2)])
        sage: TestSuite(S).run()
    """

    def __init__(
        self,
        indices: Iterable[str],
        isolated: Iterable[Any] = (),
        families: Iterable[Any] = (),
        runs: Iterable[Any] = (),
    ) -> None:
        self._indices = tuple(indices)
        if not all(isinstance(name, str) and name.isalnum() for name in self._indices):
            raise ValueError("indices: expected names made of letters and digits")
        given = [Orthant(self._point(base), tuple(map(self._point, directions))) for base, directions in families]
        if not all(any(d) and min(d) >= 0 for part in given for d in part.directions):
            raise ValueError("families: a direction must not be zero, or have a negative entry")
        self._given = sorted({*given, *(Orthant(self._point(point)) for point in isolated)})
        self._runs: list[Any] = [tuple(map(operator.index, run)) for run in runs]
        if self._runs and len(self._indices) > 1:
            raise ValueError("runs: only a set in one index may have them")
        self._curves: list[Curve] = []  # only ``of_pieces`` gives it any

    @cached_property
    def _line(self) -> WitnessSet:
        """The same set, if it has one index."""
        points = [base[0] for base, directions in self._given if not directions]
        return WitnessSet(points, [(base[0], d[0]) for base, directions in self._given for d in directions], self._runs)

    def _point(self, entries: Iterable[Any]) -> Point:
        point = tuple(map(operator.index, entries if isinstance(entries, Iterable) else [entries]))
        if len(point) != len(self._indices):
            raise ValueError(f"expected tuples of {len(self._indices)} integers")
        return point

    @cached_property
    def _parts(self) -> list[Orthant]:
        """No part lies within another, and on each line the families start as early as they can."""
        require_main_thread()
        points = {part.base for part in self._given if not part.directions}
        floor = [min(0, *column) for column in zip(*(part.base for part in self._given), strict=True)]
        lines: dict[Orthant, list[tuple[int, int]]] = {}
        for base, (d,) in (part for part in self._given if len(part.directions) == 1):
            unit = tuple(x // gcd(*d) for x in d)
            back = min((b - least) // x for b, least, x in zip(base, floor, unit, strict=True) if x)
            lines.setdefault(Orthant(base, (unit,)).along(0, -back, 1), []).append((back, gcd(*d)))
        families, sources = [part for part in self._given if len(part.directions) > 1], list(lines.items())
        for line, progressions in sources:
            crossings = [y for other, _ in sources if other != line and (y := _crossing(line, other)) is not None]
            on_line = [y for point in points if (steps := line.steps_to(point)) for y in steps]
            found = WitnessSet(
                [*on_line, *(y for y in crossings if _holds(self._given, line.point([y])))], progressions
            )
            families += [line.along(0, int(first), int(step)) for first, step in found.progressions()]
            points.update(line.point([int(y)]) for y in found.isolated())
        for part in sorted(families, key=lambda part: len(part.directions)):
            if any(other is not part and _lies_in(part, other) for other in families):
                families.remove(part)
        points = {point for point in points if not any(curve.holds(point) for curve in self._curves)}
        return sorted([*(Orthant(point) for point in points if not _holds(families, point)), *families])

    def indices(self) -> tuple[str, ...]:
        """
        Return the names of the entries.

        EXAMPLES::

            sage: from sage_orbit import SolutionSet
            sage: SolutionSet("mn", [(1, 2)]).indices()
            ('m', 'n')
        """
        return self._indices

    def isolated(self) -> list[tuple[Any, ...]]:
        """
        Return the tuples that lie in no family and on no curve, sorted.

        EXAMPLES::

            sage: from sage_orbit import SolutionSet
            sage: SolutionSet("mn", [(1, 2), (0, 0)], [((1, 1), [(1, 1)])]).isolated()
            [(1, 2)]
        """
        if self._runs:
            return [(n,) for n in self._line.isolated()]
        return [_in_sage(part.base) for part in self._parts if not part.directions]

    def families(self) -> list[tuple[tuple[Any, ...], list[tuple[Any, ...]]]]:
        """
        Return the pairs of a base point and its directions. No such pair describes a curve, so a set that has one
        raises ``ValueError``.

        EXAMPLES::

            sage: from sage_orbit import SolutionSet
            sage: SolutionSet("mn", [(1, 2), (0, 0)], [((1, 1), [(1, 1)])]).families()
            [((0, 0), [(1, 1)])]
        """
        if self._curves:
            raise ValueError("a family of this set is not linear; print the set, iterate over it, or use below(limit)")
        return [(_in_sage(base), list(map(_in_sage, directions))) for base, directions in self._parts if directions]

    def is_finite(self) -> bool:
        """
        Return whether there is no family and no curve.

        EXAMPLES::

            sage: from sage_orbit import SolutionSet
            sage: SolutionSet("mn", [(1, 2)]).is_finite()
            True
        """
        return not self._curves and not any(part.directions for part in self._given)

    def cardinality(self) -> Any:
        """
        Return the number of tuples.

        EXAMPLES::

            sage: from sage_orbit import RecurrenceEquation, SolutionSet
            sage: SolutionSet("mn", [(1, 2)]).cardinality(), RecurrenceEquation("2^a = 4^b").solutions().cardinality()
            (1, +Infinity)
        """
        if self._runs:
            return self._line.cardinality()
        return Integer(len(self)) if self.is_finite() else Infinity

    def first(self) -> tuple[Any, ...] | None:
        """
        Return the tuple with which an iteration starts, or ``None`` if the set is empty.

        EXAMPLES::

            sage: from sage_orbit import SolutionSet
            sage: SolutionSet("mn", [(0, 9), (3, 2)]).first()
            (3, 2)
        """
        return next(iter(self), None)

    def below(self, limit: Any) -> list[tuple[Any, ...]]:
        """
        Return the tuples whose entries are all smaller than ``limit``, sorted.

        EXAMPLES::

            sage: from sage_orbit import SolutionSet
            sage: SolutionSet("mn", [], [((0, 1), [(1, 2)])]).below(5)
            [(0, 1), (1, 3)]
        """
        end = operator.index(limit)
        if self._runs:
            return [(n,) for n in takewhile(lambda n: n < end, self._line)]
        pieces: list[Piece] = [*self._given, *self._curves]
        return list(map(_in_sage, sorted({point for piece in pieces for point in piece.below(end)})))

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        if self._runs:
            return ((n,) for n in self._line)
        if self._curves:
            return _by_the_other_entries(self._given, self._curves)
        # Along a family the largest entry never falls, so the next tuple is always next to one that is out already.
        return _by_largest_entry(self._given)

    def __contains__(self, point: Any) -> bool:
        try:
            entries = self._point(point)
        except (TypeError, ValueError):
            return False
        require_main_thread()
        if self._runs:
            return entries[0] in self._line
        return _holds(self._given, entries) or any(curve.holds(entries) for curve in self._curves)

    def __len__(self) -> int:
        if not self.is_finite():
            raise OverflowError("the set is infinite; use below(limit), or itertools.islice")
        return len(self._line if self._runs else self._given)

    def __bool__(self) -> bool:
        return bool(self._given or self._runs or self._curves)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, set | frozenset):
            return self.cardinality() == len(other) and all(point in self for point in other)
        if not isinstance(other, SolutionSet):
            return NotImplemented
        if all(getattr(self, name) == getattr(other, name) for name in ("_indices", "_given", "_runs", "_curves")):
            return True
        if len(self._indices) == 1:
            return self._indices == other._indices and self._line == other._line
        for own, others in ((self._curves, other._curves), (other._curves, self._curves)):
            if self._indices != other._indices or not all(any(map(curve.lies_in, others)) for curve in own):
                return False
        sides = ((self._parts, other._parts), (other._parts, self._parts))
        return self._indices == other._indices and all(
            any(_lies_in(p, q) for q in b) for a, b in sides for p in a if p not in b
        )

    def __hash__(self) -> int:
        return hash(frozenset(self) if self.cardinality() <= _HASHED_AS_SET else tuple(islice(self, 8)))

    def __reduce__(self) -> tuple[Any, ...]:
        families = [tuple(part) for part in self._given]
        if self._curves:
            return SolutionSet, (self._indices, (), families), [curve.as_data() for curve in self._curves]
        return SolutionSet, (self._indices, (), families, *([self._runs] if self._runs else []))

    def __setstate__(self, curves: Iterable[Any]) -> None:
        self._curves = list(map(Curve.from_data, curves))

    def _clauses(self) -> tuple[str, list[str], list[tuple[str, str]]]:
        points = [f"({', '.join(map(str, point))})" for point, directions in self._parts if not directions]
        names = [name for name in _PARAMETERS if name not in self._indices] + [
            f"s{j}" for j in range(len(self._indices))
        ]
        families = [
            (f"({', '.join(written(part, names))})", f"{', '.join(names[: len(part.directions)])} >= 0")
            for part in self._parts
            if part.directions
        ]
        text = CurveText(self._indices, names)
        for curve in self._curves:
            entries = written(curve.orthant, names)
            entries[curve.place] = text.formula(curve.formula)
            steps = ", ".join(names[: len(curve.orthant.directions)])
            families.append((f"({', '.join(entries)})", f"{steps} >= 0{text.definitions()}"))
        for first, last, step in self._runs:
            (entry,) = written(Orthant((first,), ((step,),)), names)
            families.append((f"({entry})", f"0 <= {names[0]} <= {Integer((last - first) // step)}"))
        return (
            f"({', '.join(self._indices)})",
            points if len(points) <= _SHOWN else [*points[: _SHOWN - 1], "...", points[-1]],
            families,
        )

    def _repr_(self) -> str:
        names, points, families = self._clauses()
        parts = [f"{names} in {{{', '.join(points)}}}"] * bool(points or not families)
        return " or ".join(parts + [f"{names} = {family} for {free}" for family, free in families])

    def _abridged(self) -> str:
        """For a message. Dropping the parts that others hold takes too long when there are thousands."""
        if len(self._given) <= _SIMPLIFIED_IN_A_MESSAGE:
            return repr(self)
        first = heapq.nsmallest(_SHOWN, {part.base for part in self._given})
        points = ", ".join(f"({', '.join(map(str, point))})" for point in first)
        return f"({', '.join(self._indices)}) = {points}, and more in the attribute `witnesses`"

    def _latex_(self) -> str:
        names, points, families = self._clauses()
        parts = [rf"\{{{', '.join(points)}\}}".replace("...", r"\dots")] * bool(points)
        parts += [rf"\{{{formula_in_latex(family)} : {_in_latex(free)}\}}" for family, free in families]
        return rf"{names} \in " + (r" \cup ".join(parts) or r"\emptyset")

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"


def written(part: Orthant, names: Sequence[str]) -> list[str]:
    """Each entry, in these names for the steps."""
    columns = (
        [(d[i], name) for d, name in zip(part.directions, names, strict=False) if d[i]] for i in range(len(part.base))
    )
    terms = ([name if c == 1 else f"{Integer(c)}*{name}" for c, name in column] for column in columns)
    sums = (
        " + ".join(some + [str(Integer(b))] * bool(b or not some)) for some, b in zip(terms, part.base, strict=True)
    )
    return [text.replace("+ -", "- ") for text in sums]


def of_pieces(indices: Iterable[str], pieces: Iterable[Piece]) -> SolutionSet:
    """Each curve starts as early as it can, and none lies within another."""
    pieces = list(dict.fromkeys(pieces))
    found = SolutionSet(indices, families=[piece for piece in pieces if isinstance(piece, Orthant)])
    found._curves = [piece for piece in pieces if isinstance(piece, Curve)]
    curves = sorted((_from_its_start(curve, found) for curve in found._curves), key=lambda curve: curve.orthant)
    for curve in curves[::-1]:
        if sum(map(curve.lies_in, curves)) > 1:
            curves.remove(curve)
    found._curves = curves
    return found


def _from_its_start(curve: Curve, found: SolutionSet) -> Curve:
    while len(curve.orthant.directions) == 1 and curve.value([-1]).denominator() == 1 and curve.point([-1]) in found:
        check_time()
        curve = curve.shifted(0, -1)
    return curve


def as_solutions(index: str, witnesses: WitnessSet) -> SolutionSet:
    """For witnesses that have a least one."""
    points, progressions, runs = witnesses._description()
    return SolutionSet([index], points, [(first, [step]) for first, step in progressions], runs)


def _by_largest_entry(parts: Sequence[Orthant]) -> Iterator[tuple[Any, ...]]:
    waiting, last = [(max(part.base), part) for part in parts], None
    heapq.heapify(waiting)
    while waiting:
        part = heapq.heappop(waiting)[1]
        if part.base != last:
            yield _in_sage(last := part.base)
        for j in range(len(part.directions)):
            later = Orthant(part.along(j, 1, 1).base, part.directions[j:])
            heapq.heappush(waiting, (max(later.base), later))


def _by_the_other_entries(parts: Sequence[Orthant], curves: Sequence[Curve]) -> Iterator[tuple[Any, ...]]:
    """By the largest entry but that of the free unknown, which may be far larger and may fall."""

    def ranked(piece: Piece) -> Iterator[tuple[Any, Point]]:
        orthant, place = (piece.orthant, piece.place) if isinstance(piece, Curve) else (piece, curves[0].place)
        ignored = [place] * all(sum(d) > d[place] for d in orthant.directions)  # so that the rank grows
        waiting = [(rank(orthant.base, ignored), (0,) * len(orthant.directions), 0)]
        while waiting:
            key, steps, first = heapq.heappop(waiting)
            yield key[:2], piece.point(steps)
            for j in range(first, len(steps)):
                later = (*steps[:j], steps[j] + 1, *steps[j + 1 :])
                heapq.heappush(waiting, (rank(orthant.point(later), ignored), later, j))

    pieces: list[Piece] = [*parts, *curves]
    seen: set[Point] = set()
    for _, point in heapq.merge(*map(ranked, pieces)):
        if point not in seen:
            seen.add(point)
            yield _in_sage(point)


def rank(point: Point, unknowns: Sequence[int]) -> tuple[Any, ...]:
    """Points are ordered by their largest entry and then by all entries, with the free unknowns last."""
    others = tuple(entry for j, entry in enumerate(point) if j not in unknowns) or point
    return max(others), others, point


def _in_latex(bounds: str) -> str:
    return formula_in_latex(bounds).replace(">=", r"\geq").replace("<=", r"\leq")


def _in_sage(point: Point) -> tuple[Any, ...]:
    return tuple(map(Integer, point))


def _holds(parts: Iterable[Orthant], point: Point) -> bool:
    return any(part.steps_to(point) is not None if part.directions else part.base == point for part in parts)


def _lies_in(part: Orthant, other: Orthant) -> bool:
    if any(map(operator.lt, part.base, other.base)):  # quick, as no direction has a negative entry
        return False
    cone = other._replace(base=(0,) * len(other.base))
    return _holds([other], part.base) and all(_holds([cone], d) for d in part.directions)


def _crossing(line: Orthant, other: Orthant) -> int | None:
    """The step along a line at which another one meets it."""
    if line.directions == other.directions:
        return None
    steps = Orthant(line.base, (line.directions[0], tuple(-x for x in other.directions[0]))).steps_to(other.base)
    return steps[0] if steps else None


SolutionSet.__module__ = "sage_orbit"  # pickles name the public path
