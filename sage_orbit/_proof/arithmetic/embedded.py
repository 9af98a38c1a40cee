"""A number field with one complex embedding, so that signs and square roots have a meaning."""

from __future__ import annotations

import contextlib
import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from sage.libs.pari import pari
from sage.rings.rational import Rational

from ..errors import PrecisionError
from . import exact
from .balls import START_BITS, Ball, Embedding, accurate, embeddings, value_at, with_enough_precision
from .exact import Gen, T
from .field import RATIONALS, Field, Y


@dataclass(frozen=True)
class Embedded:
    """The generator a of K is the root nearest to ``near``, a pair of rationals. With None, no root is chosen."""

    field: Field = RATIONALS
    near: tuple[Any, Any] | None = None
    _embeddings: dict[int, Embedding] = dataclasses.field(default_factory=dict, compare=False, repr=False)
    _too_few_bits: set[int] = dataclasses.field(default_factory=set, compare=False, repr=False)

    @classmethod
    def at(cls, field: Field, generator: Callable[[int], Ball]) -> Embedded:
        """From balls around a."""

        def locate(bits: int) -> Embedded:
            ball = generator(bits)
            others = [e for e in embeddings(field, bits) if not (e.generator / Rational(field.scale)).overlaps(ball)]
            if len(others) != field.degree - 1:
                raise PrecisionError
            scale = 2 ** (bits // 2)
            real, imaginary = (Rational(((x * scale).mid().round(), scale)) for x in (ball.real(), ball.imag()))
            found = cls(field, (real, imaginary))
            if not (found.embedding(bits).generator / Rational(field.scale)).overlaps(ball):
                raise PrecisionError
            return found

        return cls() if field.is_rational else with_enough_precision(locate)

    def names_one_root(self) -> bool:
        """False if ``near`` is as near to two roots, as far as a precision well past its own digits shows."""
        digits = max(int(Rational(x).height().nbits()) for x in self.near or (0,))
        bits = START_BITS
        while bits <= 8 * (digits + self.field.modulus.sizebyte()) + 1024:
            with contextlib.suppress(PrecisionError):
                return bool(self.embedding(bits))
            bits *= 2
        return False

    def embedding(self, bits: int) -> Embedding:
        if bits in self._too_few_bits:  # a failure to isolate the roots costs more than a success
            raise PrecisionError
        if bits not in self._embeddings:
            try:
                self._embeddings[bits] = self.among(embeddings(self.field, bits))
            except PrecisionError:
                self._too_few_bits.add(bits)
                raise
        return self._embeddings[bits]

    def among(self, choices: list[Embedding]) -> Embedding:
        if self.field.is_rational:
            return choices[0]
        if self.near is None:
            raise ValueError("the field has no complex embedding; choose one, or in a row add the key 'root'")
        point = choices[0].generator.parent()(*self.near) * Rational(self.field.scale)
        distances = [(choice.generator - point).abs() for choice in choices]
        for choice, distance in zip(choices, distances, strict=True):
            if sum(distance < other for other in distances) == len(choices) - 1:
                return choice
        raise PrecisionError

    def ball(self, element: Gen, bits: int) -> Ball:
        return self.embedding(bits).polynomial(pari.Pol(element))[0]

    def is_real(self) -> bool:
        def decide(bits: int) -> bool:
            choices = embeddings(self.field, bits)
            own = self.among(choices)
            mirrors = [other for other in choices if other.generator.overlaps(own.generator.conjugate())]
            if len(mirrors) != 1:
                raise PrecisionError
            return mirrors[0] is own

        return self.field.is_rational or with_enough_precision(decide)

    def sign(self, element: Gen) -> int:
        """Of a real element."""
        if self.field.is_rational or not element:
            return int(pari.sign(element.liftpol().simplify()))
        return with_enough_precision(lambda bits: 1 if accurate(self.ball(element, bits).real()) > 0 else -1)

    def principal_root(self, element: Gen, q: int, largest_degree: int) -> Adjoined | None:
        """The q-th root of a non-zero real element."""
        sign = self.sign(element)

        def root(bits: int) -> Ball:
            size = self.ball(element * sign, bits)
            return (accurate(size).log() / q).exp() * (size.parent()(int(sign < 0)) / q).exppii()

        return self.with_root(T**q - element, root, largest_degree)

    def with_root(self, polynomial: Gen, root: Callable[[int], Ball], largest_degree: int) -> Adjoined | None:
        """The field with the root of a polynomial over K that these balls hold; None if its degree is too large."""

        def its_factor(bits: int) -> Gen:
            embedding, z = self.embedding(bits), root(bits)
            found = [g for g, _ in factors if value_at(embedding.polynomial(g), z).contains_zero()]
            if len(found) != 1:
                raise PrecisionError
            return found[0]

        factors = self.field.factor(polynomial)
        factor = factors[0][0] if len(factors) == 1 else with_enough_precision(its_factor)
        if exact.degree(factor) == 1:
            return Adjoined(self, None, -factor.polcoef(0))
        if exact.degree(factor) * self.field.degree > largest_degree:
            return None
        absolute, y, k = pari.rnfequation(self.field.modulus, factor.liftpol(), 1)
        field = Field([Rational(c) for c in absolute.Vecrev()])
        a = field.element([0, 1])
        y = y.liftpol().subst(T, a) * a**0
        return Adjoined(Embedded.at(field, partial(_shifted, root, int(k), self)), y, a - k * y)


class Adjoined(NamedTuple):
    numbers: Embedded
    y: Gen  # the old generator in it; None if the field is the same
    root: Gen


def _shifted(root: Callable[[int], Ball], k: int, field: Embedded, bits: int) -> Ball:
    return root(bits) + k * field.embedding(bits).generator


def image(value: Gen, y: Gen) -> Gen:
    """A number, vector, matrix or polynomial over K, in a field where K's generator is ``y``."""
    return pari(value).liftpol().subst(Y, y) * y**0
