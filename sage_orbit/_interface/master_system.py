"""The paper's Master System, with its numbers in ``QQbar``."""

from __future__ import annotations

from functools import cached_property, partial
from typing import Any, NamedTuple

from sage.libs.pari import pari
from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from .._input.base import Base
from .._proof.arithmetic import exact
from .._proof.arithmetic.balls import with_enough_precision
from .._proof.runtime.interrupts import interruptible
from .._proof.spectrum.degeneracy import RootClass, classes_among, period
from .._proof.spectrum.roots import Root
from .._report.places import in_qqbar
from .._report.user_roots import nonzero_roots
from .tracebacks import shorten_tracebacks_of

_SHOWN_EQUATIONS = 12


class _Equation(NamedTuple):
    eigenvalue: Any
    derivative: int
    coefficients: tuple[Any, ...]


class MasterSystem(SageObject):
    r"""
    The equations that `t^n = \kappa_1 P_1 + \dots + \kappa_k P_k` gives at the eigenvalues.

    ``OrbitInstance.master_system()`` returns it. The eigenvalues are those of `A` on the span of the
    orbit, with one more coordinate for an affine target. The `P_i` span the polynomials with `P(A) x`
    in the target. An index `n` is a witness exactly when some `\kappa_i` solve all equations.

    EXAMPLES::

        sage: from sage_orbit import OrbitInstance
        sage: M = OrbitInstance([[0, 2], [1, 0]], [1, 0], [[0, 1]]).master_system(); M
        Master System of 2 equations at 2 eigenvalues in 1 class, with L = 2
        sage: TestSuite(M).run()
    """

    def __init__(self, instance: Any) -> None:
        self._instance = instance  # nothing is computed yet, so that any thread can unpickle this

    @cached_property
    @interruptible
    def _basis(self) -> list[list[Any]]:
        field, (_, spanning) = self._instance._base.field, self._instance._question.restriction
        return [[field.coordinates(c) for c in _signed(vector)] for vector in exact.independent(spanning)]

    @cached_property
    @interruptible
    def _spectrum(self) -> tuple[list[tuple[Any, int]], list[list[int]], int]:
        """The roots with their multiplicities, the classes as lists of positions, and L."""
        modulus, _ = self._instance._question.restriction
        return with_enough_precision(partial(_eigenvalues, self._instance._base, modulus))

    @property
    def _roots(self) -> list[tuple[Any, int]]:
        return self._spectrum[0]

    @property
    def _size(self) -> int:
        return sum(multiplicity for _, multiplicity in self._roots)

    def eigenvalues(self) -> list[Any]:
        """
        Return the distinct eigenvalues in ``QQbar``, by decreasing modulus.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: OrbitInstance([[1, 1], [1, 0]], [1, 0], []).master_system().eigenvalues()
            [1.618033988749895?, -0.618033988749895?]
        """
        return [root for root, _ in self._roots]

    def multiplicities(self) -> list[Any]:
        """
        Return the multiplicity of each eigenvalue in the minimal polynomial of `x`.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: OrbitInstance([[3, 1], [0, 3]], [0, 1], []).master_system().multiplicities()
            [2]
        """
        return [Integer(multiplicity) for _, multiplicity in self._roots]

    def classes(self) -> list[list[Any]]:
        """
        Return the non-zero eigenvalues, in classes within which all ratios are roots of unity.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: OrbitInstance(diagonal_matrix([2, -2, 1]), [1, 1, 1], []).master_system().classes()
            [[2, -2], [1]]
        """
        return [[self._roots[j][0] for j in members] for members in self._spectrum[1]]

    def L(self) -> Any:
        """
        Return the least common multiple of the orders of those roots of unity.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: OrbitInstance([[0, -1], [1, -1]], [1, 0], []).master_system().L()
            3
        """
        return Integer(self._spectrum[2])

    def equations(self) -> list[Any]:
        r"""
        Return named triples ``(eigenvalue, derivative, coefficients)``.

        The triple `(\alpha, j, c)` says that the `j`-th derivative of `t^n` at `\alpha` equals
        `\kappa_1 c_1 + \dots + \kappa_k c_k`.

        EXAMPLES::

            sage: from sage_orbit import OrbitInstance
            sage: M = OrbitInstance([[3, 1], [0, 3]], [0, 1], [[5, 3]]).master_system()
            sage: [tuple(equation) for equation in M.equations()]
            [(3, 0, (3,)), (3, 1, (5,))]
        """
        a = self._instance._base.complex_generator()
        ring = a.parent()["t"]
        polynomials = [ring([ring(coordinates)(a) for coordinates in vector]) for vector in self._basis]
        return [
            _Equation(root, j, tuple(f.derivative(j)(root) for f in polynomials))
            for root, multiplicity in self._roots
            for j in range(multiplicity)
        ]

    def _repr_(self) -> str:
        equations, roots, classes = self._size, len(self._roots), len(self._spectrum[1])
        return (
            f"Master System of {equations} equation{'s' * (equations != 1)} at {roots} eigenvalue{'s' * (roots != 1)} "
            f"in {classes} class{'es' * (classes != 1)}, with L = {self.L()}"
        )

    def _latex_(self) -> str:
        if self._size > _SHOWN_EQUATIONS or len(self._basis) > _SHOWN_EQUATIONS or not self._roots:
            return rf"\mbox{{{self._repr_()}}}"
        lines = []
        for root, j, coefficients in self.equations():
            falling = " ".join(["n", *(f"(n - {i})" for i in range(1, j))][:j])
            right = " + ".join(rf"\left({latex(c)}\right) \kappa_{{{i}}}" for i, c in enumerate(coefficients, 1))
            lines.append(
                rf"{falling} \left({latex(root)}\right)^{{n{f' - {j}' if j else ''}}} & = & {right or 0}".strip()
            )
        return "\\begin{array}{rcl}\n" + " \\\\\n".join(lines) + "\n\\end{array}"

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, MasterSystem) and bool(self._instance == other._instance)

    def __hash__(self) -> int:
        return hash(self._instance)

    def __reduce__(self) -> tuple[Any, ...]:
        return MasterSystem, (self._instance,)


def _signed(vector: exact.Gen) -> exact.Gen:
    """The vector or its negative, so that the result does not depend on PARI's version."""
    last = exact.polynomial(vector).pollead().liftpol()
    return -vector if pari.Vec(last)[0] < 0 else vector


def _eigenvalues(base: Base, modulus: exact.Gen, bits: int) -> tuple[list[tuple[Any, int]], list[list[int]], int]:
    from sage.rings.qqbar import QQbar

    shift, roots = nonzero_roots(base, modulus, bits)
    ordered = [root for group in roots.by_modulus() for root in sorted(group, key=_position)]
    classes: list[RootClass] = classes_among(roots, ordered)
    values = [(z, root.factor.multiplicity) for root, z in in_qqbar(ordered).items()]
    indices = [[ordered.index(root) for root in members] for members in classes]
    return values + [(QQbar.zero(), shift)] * bool(shift), indices, period(classes)


def _position(root: Root) -> tuple[float, float]:
    """An order for roots of equal modulus: from right to left, and the upper one first."""
    direction = root.ball / root.size
    return -round(float(direction.real().mid()), 6), -float(direction.imag().mid())


shorten_tracebacks_of(MasterSystem)
MasterSystem.__module__ = "sage_orbit"  # pickles name the public path
