"""Restriction of an orbit problem to the span of the orbit (section 3.1 of the paper)."""

from __future__ import annotations

from sage.libs.pari import pari

from ..arithmetic import exact
from ..arithmetic.exact import Gen
from ..arithmetic.field import Field, Prime
from ..arithmetic.stepping import multiplication_by
from ..errors import NotApplicable
from ..runtime.clock import check_time


def restrict(field: Field, matrix: Gen, start: Gen, target: list[Gen]) -> tuple[Gen, list[Gen]]:
    """
    Return mu, the minimal polynomial of x = ``start`` under A = ``matrix``, and vectors that span
    W = {f : deg f < deg mu, f(A) x in V}. Then A^n x lies in V exactly when t^n mod mu lies in W.

    A prime only proposes the degree of mu. Independence modulo it is independence over K, and the
    dependence of the next vector is checked exactly.
    """
    if exact.is_zero(start):
        return pari.Pol(1), []
    scale = pari.denominator(matrix.liftpol(), 1)
    integral = matrix * scale
    vectors = [exact.primitive(start)]
    for prime in field.large_primes():
        rows = _independent_rows(field, integral, vectors, prime)
        size = len(rows)
        if size == 0:
            continue
        basis = exact.as_matrix(vectors[:size])
        wanted = exact.as_matrix([vectors[size], *(exact.primitive(v) for v in target if not exact.is_zero(v))])
        everything = pari(list(range(1, len(wanted) + 1)))
        square = pari.vecextract(basis, rows, list(range(1, size + 1)))
        solution = square.matsolve(pari.vecextract(wanted, rows, everything))
        error = wanted - basis * solution if size < len(start) else pari.matrix(1, len(wanted))
        if exact.is_zero(error[0]):
            break
    if scale != 1:
        solution = pari.matdiagonal([scale**j for j in range(size)]) * solution
    modulus = exact.T**size - exact.polynomial(solution[0]) / scale**size
    if len(wanted) == 1:
        return modulus, []
    coordinates = exact.as_matrix(list(solution)[1:])
    return modulus, [coordinates * c for c in exact.kernel(exact.as_matrix(list(error)[1:]))]


def _independent_rows(field: Field, matrix: Gen, vectors: list[Gen], prime: Prime) -> list[int]:
    """Extend ``vectors`` by the orbit until they are dependent modulo the prime; return rows of full rank."""
    dimension, times_matrix = len(vectors[0]), multiplication_by(matrix)
    wanted = min(16, dimension)
    while True:
        while len(vectors) <= wanted:
            check_time()
            vectors.append(times_matrix(vectors[-1]))
        try:
            rows, _ = field.residue(exact.as_matrix(vectors), prime).matindexrank()
        except NotApplicable:
            return []
        if len(rows) < len(vectors):
            return [int(row) for row in rows]
        wanted = min(4 * wanted, dimension)
