"""The orbit problem in continuous time, as users state it."""

from __future__ import annotations

import json
from types import MappingProxyType
from typing import Any

from .._input.flows import flow_between
from .._proof.flows.exact_time import ExactTime
from .._proof.flows.time_set import TimeSet
from .._proof.language.numerals import seconds
from .._report import answers
from .._report.explanation import Explanation, as_latex_text
from .._report.statement import Statement
from .posed import Posed


class ContinuousOrbit(Posed):
    r"""
    For which real `t \geq 0` is `\exp(A t) x = y`? That is when the solution of `u' = A u` from `x` is at `y`.

    INPUT:

    - ``A`` -- a square matrix, or a list of rows
    - ``x``, ``y`` -- vectors or lists, which count as columns
    - ``side`` -- ``"left"`` asks about `x \exp(A t)`, where the vectors count as rows

    The entries lie in ``QQ``, ``AA``, ``QQbar`` or a number field with an embedding. See :doc:`flows`.

    EXAMPLES::

        sage: from sage_orbit import ContinuousOrbit
        sage: flow = ContinuousOrbit([[3, 0], [0, 6]], [1, 1], [2, 4]); flow
        Continuous orbit in dimension 2 over QQ
        sage: flow.witnesses()
        {log(2)/3}
        sage: TestSuite(flow).run()
    """

    _INSTEAD = MappingProxyType({"solutions": "witnesses()"})

    def __init__(self, A: Any, x: Any, y: Any, *, side: Any = None) -> None:
        self._pose(*flow_between(A, x, y, side))

    def decide(self, time_limit: Any = None) -> bool:
        """
        Return whether there is such a time.

        EXAMPLES::

            sage: from sage_orbit import ContinuousOrbit
            sage: [ContinuousOrbit([[-1]], [2], [y]).decide() for y in range(4)]
            [False, True, True, False]
        """
        return bool(self.witnesses(time_limit))

    def witness(self, time_limit: Any = None) -> ExactTime | None:
        """
        Return the least time as an :class:`ExactTime`, or ``None`` if there is none.

        EXAMPLES::

            sage: from sage_orbit import ContinuousOrbit
            sage: ContinuousOrbit([[0, -1], [1, 0]], [5, 0], [3, 4]).witness()
            arg(3/5 + 4*I/5)
        """
        return self.witnesses(time_limit).first()

    def witnesses(self, time_limit: Any = None) -> TimeSet:
        """
        Return all times, as a :class:`TimeSet`.

        EXAMPLES::

            sage: from sage_orbit import ContinuousOrbit
            sage: ContinuousOrbit([[0, 1], [-3, 0]], [1, 0], [-1, 0]).witnesses()
            {pi/sqrt(3) + (2*pi/sqrt(3))*k : k >= 0}
        """
        return self._solution.answer(seconds(time_limit))

    def statement(self) -> Statement:
        """
        Return the question as it was understood. :meth:`explain` opens with it.

        EXAMPLES::

            sage: from sage_orbit import ContinuousOrbit
            sage: ContinuousOrbit([[3]], [1], [2]).statement()
            Problem. Find all real t >= 0 such that exp(A t) x = y, where A = [[3]], x = (1) and y = (2).
        """
        return self._statement()

    def explain(self, time_limit: Any = None) -> Explanation:
        """
        Return the proof in words, or the reason why the question is undecided.

        EXAMPLES::

            sage: from sage_orbit import ContinuousOrbit
            sage: "Gelfond-Schneider" in ContinuousOrbit([[1, 1], [1, 0]], [1, 0], [2, 1]).explain()
            True
        """
        return self._explanation(time_limit)

    def certificate(self, time_limit: Any = None) -> dict[str, Any]:
        """
        Return the answer with its proof, as plain JSON data. :func:`verify` returns the :class:`TimeSet`.

        EXAMPLES::

            sage: from sage_orbit import ContinuousOrbit, verify
            sage: verify(ContinuousOrbit([[3]], [1], [2]).certificate())
            {log(2)/3}
        """
        return answers.certificate(self._solution, seconds(time_limit))

    def _key(self) -> Any:
        return json.dumps(self._state["row"], sort_keys=True)

    def _repr_(self) -> str:
        return f"Continuous orbit in dimension {len(self._question.start)} over {self._field_name()}"

    def _latex_(self) -> str:
        return rf"\mbox{{{as_latex_text(self._repr_())}}}"


ContinuousOrbit.__module__ = "sage_orbit"  # pickles name the public path
