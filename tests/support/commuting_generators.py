"""Seeded questions about commuting matrices, checked against brute force."""

import itertools
import json
import random
from math import prod
from typing import Any, NamedTuple

from sage_orbit import CommutingOrbit, verify

from sage.matrix.constructor import matrix
from sage.matrix.special import block_diagonal_matrix, companion_matrix, identity_matrix
from sage.modules.free_module_element import vector
from sage.rings.number_field.number_field import NumberField
from sage.rings.rational_field import QQ

t = QQ["t"].gen()
GAUSSIAN = NumberField(4 * t**2 + 1, "a")
POLYNOMIALS = [
    t,
    t**2,
    t**3,
    t - 1,
    (t - 1) ** 2,
    (t + 1) ** 2,
    (t - 2) ** 3,
    t**2 + 1,
    (t**2 - t - 1) ** 2,
    t**2 + t + 1,
]


def power_product(matrices, exponents):
    return prod(A**e for A, e in zip(matrices, exponents, strict=True))


def commuting_blocks(rng, count, field):
    scalars = [1, 1, 1, -1, 2, QQ(1) / 2] + ([2 * field.gen()] * 2 if field is not QQ else [])
    if rng.random() < 0.25:  # an algebra that no single matrix generates
        N, M = matrix(QQ, 3, 3, {(1, 0): 1}), matrix(QQ, 3, 3, {(2, 0): 1})
        choices = [N, M, N + M, 1 + N, 1 + M, 1 - N - M, 2 + N]
    else:
        X = companion_matrix(rng.choice(POLYNOMIALS))
        choices = [X, X, X**2, X + 1, X - 1, X**0, X**2 + X, 0 * X]
    return [rng.choice(scalars) * rng.choice(choices).change_ring(field) for _ in range(count)]


def commuting_matrices(rng, count, field):
    blocks = [commuting_blocks(rng, count, field) for _ in range(rng.randint(1, 3))]
    matrices = [block_diagonal_matrix(list(own), subdivide=False) for own in zip(*blocks, strict=True)]
    size = matrices[0].nrows()
    change = identity_matrix(QQ, size)
    for _ in range(2 * (size - 1)):
        change.add_multiple_of_row(*rng.sample(range(size), 2), rng.choice([-1, 1]))
    return [change * A * change**-1 for A in matrices]


class Case(NamedTuple):
    """For a question about the product itself, x is the identity."""

    matrices: list
    x: Any
    y: Any
    is_product: bool


FAMILIES = ("commuting",)


def instance(_family, seed):
    rng = random.Random(seed)
    count, field = rng.randint(1, 3), GAUSSIAN if seed % 5 == 0 else QQ
    matrices = commuting_matrices(rng, count, field)
    size, is_product = matrices[0].nrows(), seed % 3 == 0
    x = identity_matrix(field, size) if is_product else vector(field, [rng.randint(-1, 2) for _ in range(size)])
    y = power_product(matrices, [rng.randint(0, 3) for _ in matrices]) * x
    return Case(matrices, x, rng.choice([y, y, y, y, -y, 0 * y, y + x, y + matrices[0] * y]), is_product)


def check(case, time_limit=None):
    matrices, x, y, is_product = case
    question = CommutingOrbit.from_product(matrices, y) if is_product else CommutingOrbit(matrices, x, y, side="right")
    box = itertools.product(range(5), repeat=len(matrices))
    exists, found = question.decide(time_limit), question.solutions(time_limit)
    assert found.below(5) == [e for e in box if power_product(matrices, e) * x == y]
    assert all(power_product(matrices, e) * x == y for e in itertools.islice(found, 12))
    assert exists == bool(found) == (question.witness() is not None)
    assert verify(json.dumps(question.certificate())) == found
    assert "Reduction." in question.explain()
