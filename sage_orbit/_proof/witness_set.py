"""Sets of integers that are a finite set together with finitely many progressions."""

from __future__ import annotations

import heapq
import itertools
import operator
from collections.abc import Iterable, Iterator
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from .arithmetic.progressions import Half, as_runs, canonical, common_part, difference
from .arithmetic.runs import Run, run_of

_SHOWN = 20
_LONGEST_LIST = 10**7
_HASHED_AS_SET = 10**6
_SHORTEST_RUN_SHOWN = 10
_RUNS_SHOWN = 8


class WitnessSet(SageObject):
    r"""
    A finite set of integers together with finitely many arithmetic progressions.

    INPUT:

    - ``isolated`` -- integers
    - ``progressions`` -- pairs ``(first, step)``, each for ``first, first + step, ...``;
      a negative step runs towards minus infinity
    - ``runs`` -- triples ``(first, last, step)``, each for ``first, first + step, ...`` up to ``last``

    Equal sets compare equal, however they were described. With at most 1000 isolated members they print
    alike too. A set iterates in increasing order, or by absolute value if it has no least element.

    EXAMPLES::

        sage: from sage_orbit import WitnessSet
        sage: S = WitnessSet([0], [(2, 6), (5, 6)]); S
        {0} or {n >= 0 : n = 2 mod 3}
        sage: 10^100 + 1 in S
        True
        sage: S == WitnessSet([0, 2], [(5, 3)])
        True
        sage: latex(S)
        \{0\} \cup \{n \geq 0 : n \equiv 2 \pmod{3}\}
        sage: WitnessSet([3], runs=[(10^20, 10^21 - 1, 1)])
        {3} or {100000000000000000000 <= n <= 999999999999999999999}
        sage: TestSuite(S).run()
    """

    def __init__(
        self,
        isolated: Iterable[Any] = (),
        progressions: Iterable[tuple[Any, Any]] = (),
        runs: Iterable[tuple[Any, Any, Any]] = (),
    ) -> None:
        points = [operator.index(n) for n in isolated]
        spans: list[tuple[int | None, int | None, int, int]] = []  # the two ends, a member, and the step
        for pair in progressions:
            first, step = (operator.index(n) for n in pair)
            if step == 0:
                raise ValueError("progressions: a step must not be 0")
            spans.append((first, None, first, step) if step > 0 else (None, first, first, -step))
        for triple in runs:
            first, last, step = (operator.index(n) for n in triple)
            if step <= 0:
                raise ValueError("runs: a step must be positive")
            spans.append((first, last, first, step))
        mirrored = [(_mirror(high), _mirror(low), -1 - member, step) for low, high, member, step in spans]
        self._up, self._down = (
            canonical(
                {n for n in members if n >= 0},
                [run for low, high, member, step in parts if (run := run_of(member, step, max(low or 0, 0), high))],
            )
            for members, parts in ((points, spans), ([-1 - n for n in points], mirrored))
        )

    @staticmethod
    def _of(up: Half, down: Half) -> WitnessSet:
        result = WitnessSet.__new__(WitnessSet)
        result._up, result._down = up, down
        return result

    def _isolated_count(self) -> int:
        return self._up.isolated_count() + self._down.isolated_count()

    def _description(self) -> tuple[list[Any], list[Any], list[Any]]:
        """The three arguments that give this set again."""
        points = [*(-1 - n for n in reversed(self._down.points)), *self._up.points]
        runs = [*((_mirror(last), -1 - first, step) for first, last, step in self._down.runs), *self._up.runs]
        return list(map(Integer, points)), self.progressions(), [tuple(map(Integer, run)) for run in sorted(runs)]

    def isolated(self) -> list[Any]:
        """
        Return the members that lie in none of the progressions, in increasing order.

        More than `10^7` raise ``OverflowError``; :meth:`runs` then describes them.

        EXAMPLES::

            sage: from sage_orbit import WitnessSet
            sage: WitnessSet([4, 1], [(6, 2)]).isolated()
            [1]
        """
        if (self._up.runs or self._down.runs) and self._isolated_count() > _LONGEST_LIST:
            raise OverflowError(f"there are more than {_LONGEST_LIST} isolated members; use runs(), or iterate")
        return [Integer(n) for n in (*(-1 - n for n in self._down.isolated(backwards=True)), *self._up.isolated())]

    def runs(self) -> list[tuple[Any, Any, Any]]:
        """
        Return triples ``(first, last, step)`` that make up the set, together with its progressions.

        A member by itself is ``(n, n, 1)``.

        EXAMPLES::

            sage: from sage_orbit import WitnessSet
            sage: (WitnessSet([], [(0, 2)]) - WitnessSet([2], [(10^12, 1)])).runs()
            [(0, 0, 1), (4, 999999999998, 2)]
        """
        return [(Integer(first), Integer(last), Integer(step)) for first, last, step in self._runs(3)]

    def _runs(self, shortest: int) -> list[Run]:
        points, _, long_runs = self._description()
        runs: list[Run] = []
        for run in sorted([*as_runs(points, shortest), *itertools.starmap(Run, long_runs)]):
            below = runs[-1] if runs and runs[-1].size > 1 and run.size > 1 else None
            if below and (below.last, below.step) == (run.first - run.step, run.step):
                run = run._replace(first=runs.pop().first)  # the two halves of a run through 0
            runs.append(run)
        return runs

    def progressions(self) -> list[tuple[Any, Any]]:
        """
        Return the progressions as pairs ``(first, step)``. Those among the negative integers have ``step < 0``.

        EXAMPLES::

            sage: from sage_orbit import LinearRecurrence
            sage: u = LinearRecurrence([0, 2], [1, 0])
            sage: u.zeros().progressions()
            [(1, 2)]
            sage: u.zeros(negative=True).progressions()
            [(1, 2), (-1, -2)]
        """
        pairs = [*self._up.progressions, *((-1 - first, -step) for first, step in self._down.progressions)]
        return [(Integer(first), Integer(step)) for first, step in pairs]

    def first(self) -> Any:
        """
        Return the least member, or ``None`` if the set is empty. If it has no least member, raise ``ValueError``.

        EXAMPLES::

            sage: from sage_orbit import WitnessSet
            sage: WitnessSet([7], [(4, 5)]).first(), WitnessSet().first()
            (4, None)
        """
        self._require_a_least_member()
        return next(iter(self), None)

    def below(self, limit: Any) -> list[Any]:
        """
        Return the members that are smaller than ``limit``, in increasing order. There must be finitely many.

        EXAMPLES::

            sage: from sage_orbit import WitnessSet
            sage: WitnessSet([7], [(4, 5)]).below(15)
            [4, 7, 9, 14]
        """
        end = operator.index(limit)
        self._require_a_least_member()
        return list(itertools.takewhile(lambda n: n < end, self))

    def _require_a_least_member(self) -> None:
        if self._down.progressions:
            raise ValueError("the set has infinitely many negative members; itertools.islice lists them by size")

    def is_finite(self) -> bool:
        """
        Return whether the set is finite.

        EXAMPLES::

            sage: from sage_orbit import WitnessSet
            sage: WitnessSet([1, 2]).is_finite(), WitnessSet([], [(0, 2)]).is_finite()
            (True, False)
        """
        return not (self._up.progressions or self._down.progressions)

    def cardinality(self) -> Any:
        """
        Return the number of members.

        EXAMPLES::

            sage: from sage_orbit import WitnessSet
            sage: WitnessSet([1, 2]).cardinality(), WitnessSet([], [(0, 2)]).cardinality()
            (2, +Infinity)
        """
        return Integer(self._isolated_count()) if self.is_finite() else Infinity

    def union(self, other: WitnessSet) -> WitnessSet:
        """
        Return the union, also written ``S | T``.

        EXAMPLES::

            sage: from sage_orbit import WitnessSet
            sage: WitnessSet([], [(0, 4)]) | WitnessSet([1], [(2, 4)])
            {1} or {n >= 0 : n = 0 mod 2}
        """
        _require_witness_set(other)
        return WitnessSet(*map(operator.add, self._description(), other._description()))

    def intersection(self, other: WitnessSet) -> WitnessSet:
        """
        Return the intersection, also written ``S & T``.

        EXAMPLES::

            sage: from sage_orbit import WitnessSet
            sage: WitnessSet([], [(0, 4)]) & WitnessSet([0], [(2, 3)])
            {0} or {n >= 0 : n = 8 mod 12}
        """
        _require_witness_set(other)
        return self._of(common_part(self._up, other._up), common_part(self._down, other._down))

    def __sub__(self, other: WitnessSet) -> WitnessSet:
        """
        Return the members that are not in ``other``.

        EXAMPLES::

            sage: from sage_orbit import WitnessSet
            sage: WitnessSet([], [(0, 2)]) - WitnessSet([2], [(0, 4)])
            {n >= 6 : n = 2 mod 4}
        """
        _require_witness_set(other)
        return self._of(difference(self._up, other._up), difference(self._down, other._down))

    def __invert__(self) -> WitnessSet:
        r"""
        Return the `n \geq 0` that are not in the set, which must have no negative member.

        EXAMPLES::

            sage: from sage_orbit import WitnessSet
            sage: ~WitnessSet([1], [(0, 2)])
            {n >= 3 : n = 1 mod 2}
        """
        if any(self._down):
            raise ValueError(
                "~ takes the complement among n >= 0, and this set has negative members; "
                "for all integers, write WitnessSet([], [(0, 1), (-1, -1)]) - S"
            )
        return WitnessSet([], [(0, 1)]) - self

    __or__ = union
    __and__ = intersection

    def __contains__(self, value: Any) -> bool:
        try:
            n = int(value)
        except (TypeError, ValueError, OverflowError):
            return False
        return bool(n == value) and (self._up.holds(n) if n >= 0 else self._down.holds(-1 - n))

    def __iter__(self) -> Iterator[Any]:
        if self._down.progressions:
            members = heapq.merge((-1 - n for n in self._down.members()), self._up.members(), key=abs)
            return map(Integer, members)
        return map(Integer, itertools.chain((-1 - n for n in self._down.isolated(backwards=True)), self._up.members()))

    def __bool__(self) -> bool:
        return any(self._up) or any(self._down)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, set | frozenset):
            return self.cardinality() == len(other) and set(self) == other
        if not isinstance(other, WitnessSet):
            return NotImplemented
        return self._up.same_as(other._up) and self._down.same_as(other._down)

    def __hash__(self) -> int:
        if self.is_finite() and self._isolated_count() <= _HASHED_AS_SET:
            return hash(frozenset(self))
        return hash((self._up.progressions, self._down.progressions, self._isolated_count()))

    def __len__(self) -> int:
        if not self.is_finite():  # this also keeps list() from filling the memory
            raise OverflowError("the set is infinite; take its first members with itertools.islice")
        if (self._up.runs or self._down.runs) and self._isolated_count() > _LONGEST_LIST:
            raise OverflowError("the set is too large to list; use cardinality(), runs(), or itertools.islice")
        return self._isolated_count()

    def __reduce__(self) -> tuple[Any, ...]:
        points, progressions, runs = self._description()
        return WitnessSet, (points, progressions, runs) if runs else (points, progressions)

    def _points_and_long_runs(self) -> tuple[list[Any], list[Run]]:
        """The isolated members, gathered for display."""
        if self._isolated_count() <= 2 * _SHOWN:
            return self.isolated(), []
        runs = self._runs(_SHORTEST_RUN_SHOWN)
        short = [Integer(n) for run in runs if run.size < _SHORTEST_RUN_SHOWN for n in run.members()]
        if not (self._up.runs or self._down.runs) and (len(short) > 2 * _SHOWN or len(runs) - len(short) > _RUNS_SHOWN):
            return self.isolated(), []
        return sorted(short), [Run(*map(Integer, run)) for run in runs if run.size >= _SHORTEST_RUN_SHOWN]

    def _families(self) -> Iterator[tuple[str, Any, list[Any], Any]]:
        """The progressions as (relation, limit, residues, modulus), gathered for display."""
        families: dict[tuple[str, Any, Any], list[Any]] = {}
        pairs = self.progressions()
        whole = {(first, step) for first, step in pairs if 0 <= first < step} & {
            (first - step, -step) for first, step in pairs if step <= first < 0
        }
        for first, step in pairs:
            modulus = abs(step)
            key: tuple[str, Any, Any]
            if (first, step) in whole:
                key = ("in", None, modulus)
            elif step > 0:
                key = (">=", first if first >= step else 0, modulus)
            elif (first - step, modulus) not in whole:
                key = ("<=", first if first < step else -1, modulus)
            else:
                continue
            families.setdefault(key, []).append(first % modulus)
        return ((relation, limit, sorted(residues), m) for (relation, limit, m), residues in families.items())

    def _repr_(self) -> str:
        points, runs = self._points_and_long_runs()
        parts = [f"{{{_listed(points, '...')}}}"] if points else []
        shown = [f"{{{a} <= n <= {b}{f' : n = {a % step} mod {step}' * (step > 1)}}}" for a, b, step in runs]
        parts += _abridged(shown, "...")
        for relation, limit, residues, modulus in self._families():
            condition = f" : n = {_listed(residues, '...')} mod {modulus}" if modulus > 1 else ""
            parts.append(f"{{n {relation} {'ZZ' if limit is None else limit}{condition}}}")
        return " or ".join(parts) or "{}"

    def _latex_(self) -> str:
        dots, symbols = r"\dots", {"in": r"\in \mathbb{Z}", ">=": r"\geq ", "<=": r"\leq "}
        points, runs = self._points_and_long_runs()
        parts = [rf"\{{{_listed(points, dots)}\}}"] if points else []
        conditions = (rf" : n \equiv {run.first % run.step} \pmod{{{run.step}}}" * (run.step > 1) for run in runs)
        shown = [rf"\{{{run.first} \leq n \leq {run.last}{c}\}}" for run, c in zip(runs, conditions, strict=True)]
        parts += _abridged(shown, dots)
        for relation, limit, residues, modulus in self._families():
            condition = rf" : n \equiv {_listed(residues, dots)} \pmod{{{modulus}}}" if modulus > 1 else ""
            parts.append(rf"\{{n {symbols[relation]}{'' if limit is None else limit}{condition}\}}")
        return r" \cup ".join(parts) or r"\emptyset"

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"


def _mirror(end: int | None) -> int | None:
    return None if end is None else -1 - end


def _abridged(items: list[Any], dots: str) -> list[Any]:
    return items if len(items) <= 2 * _SHOWN else [*items[:_SHOWN], dots, items[-1]]


def _listed(numbers: list[Any], dots: str) -> str:
    return ", ".join(map(str, _abridged(numbers, dots)))


def _require_witness_set(other: object) -> None:
    if not isinstance(other, WitnessSet):
        raise TypeError(f"other: expected a WitnessSet, not {type(other).__name__}; write WitnessSet([...])")


WitnessSet.__module__ = "sage_orbit"  # pickles name the public path
