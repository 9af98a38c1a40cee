"""An irreducible factor of mu, and the exact data that its roots share."""

from __future__ import annotations

from functools import cached_property
from math import gcd
from typing import Any

from sage.libs.pari import pari
from sage.rings.rational import Rational

from ..arithmetic import exact
from ..arithmetic.balls import Ball, Embedding
from ..arithmetic.exact import Gen, T
from ..arithmetic.field import Field
from ..arithmetic.heights import root_height
from ..arithmetic.isolation import isolate_roots
from ..arithmetic.sequences import products_of_roots


class Factor:
    """A monic irreducible factor of mu over K."""

    def __init__(self, field: Field, polynomial: Gen, multiplicity: int) -> None:
        self.field = field
        self.polynomial = polynomial
        self.multiplicity = multiplicity
        self.degree = exact.degree(polynomial)
        self._powers: dict[int, Gen] = {}

    @property
    def power(self) -> Gen:
        return self.polynomial**self.multiplicity

    @cached_property
    def height(self) -> Ball:
        return root_height(self.field, self.polynomial)

    @cached_property
    def over_rationals(self) -> Gen:
        return self.field.over_rationals(self.polynomial)

    @cached_property
    def order(self) -> int:
        """The order of the roots if they are roots of unity, and otherwise 0."""
        return int(self.over_rationals.poliscyclo())

    def roots(self, embedding: Embedding) -> list[Ball]:
        balls = embedding.ring.base_ring()
        if self.field.is_rational and self.degree == 1:
            return [balls(-Rational(self.polynomial.polcoef(0)))]
        if self.field.is_rational and self.order:
            return [balls(Rational((2 * j, self.order))).exppii() for j in range(self.order) if gcd(j, self.order) == 1]
        return isolate_roots(embedding.polynomial(self.polynomial))

    @cached_property
    def moduli_polynomial(self) -> Gen:
        """A polynomial over Q whose roots are all products of two conjugates, so each |alpha|^2 too."""
        return products_of_roots(exact.monic(self.over_rationals), exact.monic(self.over_rationals))

    @cached_property
    def inversion(self) -> Any | None:
        """The rational q > 0, if any, for which alpha -> q / alpha permutes the conjugates of the roots over Q."""
        f = exact.monic(self.over_rationals)
        size = exact.degree(f)
        try:
            q = (Rational(f.polcoef(0)) ** 2).nth_root(size)
        except ValueError:
            return None
        return q if exact.monic(f.subst(T, T * pari(q)).polrecip()) == f else None

    def power_polynomial(self, e: int) -> Gen:
        """The minimal polynomial over K of the e-th powers of the roots."""
        if e not in self._powers:
            power = exact.power_of_t(e, self.polynomial)
            constant = exact.degree(power) == 0
            self._powers[e] = T - power if constant else exact.radical(pari.Mod(power, self.polynomial).charpoly())
        return self._powers[e]
