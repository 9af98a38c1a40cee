"""Seeded flows with a planted time, and points that they nearly reach, checked by the matrix exponential in balls."""

import itertools
import json
import random
from typing import Any, NamedTuple

from sage_orbit import ContinuousOrbit, verify

# isort: split
from sage.matrix.constructor import matrix
from sage.matrix.special import block_diagonal_matrix, diagonal_matrix
from sage.modules.free_module_element import vector
from sage.rings.complex_arb import ComplexBallField
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

BALLS = ComplexBallField(300)
i = QuadraticField(-1, "i").gen()
ROOT_2 = QuadraticField(2, "r").gen()
UNIT = (3 + 4 * i) / 5
TURN = [[0, -1], [1, 0]]
SHIFT_3 = [[0, 1, 0], [0, 0, 1], [0, 0, 0]]
HUGE = 10**30


class Case(NamedTuple):
    """The flow from x is at y at the ``time``, which is a ball, and never at one of the ``misses``."""

    A: Any
    x: Any
    y: Any
    misses: list
    time: Any
    is_periodic: bool = False


def arrives(A, x, y, time):
    """By the matrix exponential in balls."""

    def ball(entry):
        return BALLS(QQbar(entry))

    flow = (matrix(BALLS, [list(map(ball, row)) for row in A]) * BALLS(time)).exp()
    error = flow * vector(BALLS, map(ball, x)) - vector(BALLS, map(ball, y))
    return all(entry.abs() < QQ(2) ** -100 for entry in error)


def logarithm(rng):
    rate = rng.choice([QQ("2/3"), QQ(5), ROOT_2, ROOT_2 - 1])
    base = rng.choice([QQ("3/2"), QQ(7), 1 + ROOT_2])
    multiples = rng.sample(range(-6, 7), rng.randint(3, 5))
    y = [base**n for n in multiples]
    near, backward = [y[0] + QQ(1) / HUGE, *y[1:]], [1 / entry for entry in y]
    return Case(diagonal_matrix(multiples) * rate, [1] * len(y), y, [near, backward], BALLS(base).log() / BALLS(rate))


def angle(rng):
    base = rng.choice([UNIT, 1 / UNIT, -UNIT, i, (5 - 12 * i) / 13])
    multiples = rng.sample(range(1, 9), 3)
    A = block_diagonal_matrix([matrix(QQ, TURN) * n / 3 for n in multiples])
    y = [part for n in multiples for part in (base**n).list()]
    twist = (HUGE + i) / (HUGE - i)
    near = [*(base ** multiples[0] * twist).list(), *y[2:]]
    radians = BALLS(base).arg() + (2 * BALLS.pi() if base.imag() < 0 else 0)
    return Case(A, [1, 0] * 3, y, [near], 3 * radians, is_periodic=True)


def algebraic(rng):
    time = rng.randint(0, 9) / QQ(7) + rng.randint(0, 2) * ROOT_2
    y = [time**2 / 2, time, 1]
    return Case(matrix(SHIFT_3), [0, 0, 1], y, [[y[0] + QQ(1) / HUGE, time, 1]], BALLS(time))


FAMILIES = {"logarithm": logarithm, "angle": angle, "algebraic_time": algebraic}


def instance(family, seed):
    """In a random basis."""
    rng = random.Random(seed)
    case = FAMILIES[family](rng)
    size = case.A.nrows()
    while not (change := matrix(QQ, size, [rng.randint(-2, 2) for _ in range(size**2)])).is_invertible():
        pass
    x, y, *misses = (change * vector(point) for point in (case.x, case.y, *case.misses))
    return case._replace(A=change * case.A * ~change, x=x, y=y, misses=misses)


def check(case, time_limit=None):
    flow = ContinuousOrbit(case.A, case.x, case.y, side="right")
    times = flow.witnesses(time_limit)
    first = list(itertools.islice(times, 9))  # a planted angle lies within 8 periods
    assert any(BALLS(time).overlaps(BALLS(case.time)) for time in first)
    assert all(time in times and arrives(case.A, case.x, case.y, time) for time in first[:3])
    assert 0 <= times.first() < times.period() if case.is_periodic else len(first) == 1
    assert verify(json.dumps(flow.certificate())) == times
    assert not any(ContinuousOrbit(case.A, case.x, miss, side="right").decide(time_limit) for miss in case.misses)
