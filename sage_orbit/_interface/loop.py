"""Loops with free inputs, as users state them."""

from __future__ import annotations

from types import MappingProxyType
from typing import Any

from sage.rings.integer import Integer

from .._input.base import Base
from .._proof.language.numerals import seconds, shown
from .._proof.normal_form.linear_loop import INTEGER
from .._proof.reading.rows import question_of
from .._report import answers
from .._report.explanation import Explanation, as_latex_text
from .._report.statement import Statement
from .posed import Posed


class LinearLoop(Posed):
    r"""
    Does a linear loop halt from every start?

    INPUT:

    - ``loop`` -- :doc:`text <loops>` in Python's syntax: lines of ``assert`` and affine assignments, and then one
      ``while`` with an affine body. A variable that is read before it is set is an input.
    - ``inputs`` -- ``"integer"``, ``"rational"`` or ``"real"``: the numbers over which the inputs run

    EXAMPLES::

        sage: from sage_orbit import LinearLoop
        sage: loop = LinearLoop("assert y >= 1\nwhile x >= 0: x = x - y"); loop
        Loop with the integer inputs x, y
        sage: loop.always_halts()
        True
        sage: TestSuite(loop).run()
    """

    _INSTEAD = MappingProxyType({"decide": "always_halts()", "witness": "counterexample()"})

    def __init__(self, loop: Any, inputs: Any = INTEGER) -> None:
        if isinstance(loop, Statement) or (isinstance(loop, str) and loop.lstrip().startswith("Problem. ")):
            raise ValueError("loop: this is the statement of a loop; pass the loop's own text, in Python's syntax")
        if not isinstance(loop, str):
            raise ValueError(f"loop: expected text, not {shown(loop)}")
        self._pose(Base(), question_of({"loop": loop, "inputs": inputs}))

    def inputs(self) -> tuple[str, ...]:
        r"""
        Return the names of the inputs, in alphabetical order.

        EXAMPLES::

            sage: from sage_orbit import LinearLoop
            sage: LinearLoop("z = 0\nwhile x > y: y, z = y + 1, z + 1").inputs()
            ('x', 'y')
        """
        return tuple(self._question.inputs)

    def always_halts(self, time_limit: Any = None) -> bool:
        """
        Return whether the loop halts from all inputs that meet the assertions.

        EXAMPLES::

            sage: from sage_orbit import LinearLoop
            sage: [LinearLoop("while x > 0: x = 10 - 2*x", kind).always_halts() for kind in ("integer", "rational")]
            [True, False]
        """
        return bool(self._solution.answer(seconds(time_limit)))

    def counterexample(self, time_limit: Any = None) -> dict[str, Any] | None:
        """
        Return a value for each input, from which the loop runs for ever; or ``None`` if it always halts.

        The values are small, but need not be the smallest. If they are irrational, they lie in ``AA``.

        EXAMPLES::

            sage: from sage_orbit import LinearLoop
            sage: LinearLoop("while x > 0: x = 10 - 2*x", inputs="rational").counterexample()
            {'x': 10/3}
        """
        if self.always_halts(time_limit):
            return None
        numbers, values = self._solution.endless.start
        base = Base.of(numbers)
        in_sage = (base.to_sage(value) for value in values)
        return dict(
            zip(self.inputs(), map(Integer, in_sage) if self._question.domain == INTEGER else in_sage, strict=True)
        )

    def statement(self) -> Statement:
        r"""
        Return the question as it was understood. :meth:`explain` opens with it.

        EXAMPLES::

            sage: from sage_orbit import LinearLoop
            sage: LinearLoop("assert y >= 1\nwhile x >= 0: x -= y").statement()
            Problem. Decide whether this loop halts for all integer values of x and y.
            Loop. Assume y >= 1. While x >= 0, set x = x - y.
        """
        return self._statement()

    def explain(self, time_limit: Any = None) -> Explanation:
        """
        Return the proof in words, or the reason why the question is undecided.

        EXAMPLES::

            sage: from sage_orbit import LinearLoop
            sage: "halts from every integer start" in LinearLoop("while x > 0: x = x - 1").explain()
            True
        """
        return self._explanation(time_limit)

    def certificate(self, time_limit: Any = None) -> dict[str, Any]:
        """
        Return the answer with its proof, as plain JSON data. :func:`verify` returns whether the loop always halts.

        EXAMPLES::

            sage: from sage_orbit import LinearLoop, verify
            sage: verify(LinearLoop("while x > 0: x = x + y").certificate())
            False
        """
        return answers.certificate(self._solution, seconds(time_limit))

    def _key(self) -> Any:
        return self._state["row"]["loop"], self._state["row"]["inputs"]

    def _repr_(self) -> str:
        names = self.inputs()
        inputs = f"the {self._question.domain} input{'s' * (len(names) > 1)} {', '.join(names)}"
        return f"Loop with {inputs if names else 'no input'}"

    def _latex_(self) -> str:
        return rf"\mbox{{{as_latex_text(self._repr_())}}}"


LinearLoop.__module__ = "sage_orbit"  # pickles name the public path
