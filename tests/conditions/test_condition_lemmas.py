"""The lemmas on conditions, each by itself against exact terms or its printed inequality."""

from cmath import exp
from fractions import Fraction
from math import log, pi

from sage_orbit import LinearRecurrence
from sage_orbit._proof.arithmetic.balls import Real
from sage_orbit._proof.conditions import circle, intervals, one_rotation, tails
from sage_orbit._proof.conditions.branch import Branch
from sage_orbit._proof.conditions.oscillation import Oscillation, truth_in_the_limit
from sage_orbit._proof.errors import NotApplicable
from sage_orbit._proof.normal_form.condition import ZERO, sign_set
from sage_orbit._solver.zeros.search.least import least

import pytest
from sage.rings.rational_field import QQ

from oracles import matveev

formula = LinearRecurrence.from_formula


def cosine(c, modulus=1):
    """2 modulus^n cos(n theta), with cos(theta) = c."""
    return LinearRecurrence.lucas_v(2 * QQ(c) * modulus, modulus**2)


def branch_of(u):
    return Branch.of(u.where("u(n) > 0")._question)


def test_a_touch_must_be_exact():
    assert one_rotation.touch(branch_of(cosine("3/5") + 2), [0]).lemma == tails.TOUCH
    with pytest.raises(NotApplicable, match="do not just cancel"):
        one_rotation.touch(branch_of(cosine("3/5") + 2 - QQ(10) ** -300), [0])


def test_arcs_pay_for_each_zero_of_their_polynomial():
    tail = one_rotation.arcs(branch_of(cosine("3/5") + 1 + formula("2^-n")), [0])
    n, form = least(tail.holds_from), tail.form
    sizes = [form.degree * float(h) + pi for h in (form.ratio_height, form.height)]
    assert n * log(2) > 2 * matveev(form.degree, sizes, n)


def test_an_enclosure_holds_the_values_at_its_ends():
    u = formula("(1000/1001)^n + 5")
    (sequence,) = branch_of(u).atoms
    centre, spread = intervals._enclosure(intervals.localised(sequence.waves(128), 0, 1800), 900)
    scale = sequence.terms.initial[0].sage() / u[0]
    assert all(abs(scale * u[n] - centre) < spread for n in (0, 900, 1800))


@pytest.mark.parametrize(("first", "last"), [(7, 9), (5, 7), (7, 7)])
def test_a_known_zero_counts_at_the_end_of_an_interval(first, last):
    assert intervals.all_signs_on(branch_of(formula("n - 7")), {0: [7]}, first, last)[0] & ZERO


@pytest.mark.parametrize(
    "other",
    [cosine("3/5", QQ(999) / 1000), cosine("6001/10000"), cosine("1/7")],
    ids=["fading", "drifting", "unrelated"],
)
def test_the_spread_covers_what_is_no_exact_harmonic(other):
    u = 9 * cosine("3/5") + other
    (sequence,) = branch_of(u).atoms
    waves = intervals.localised(sequence.waves(128), 0, 200)
    angle = max(waves, key=lambda wave: float(wave.size)).wave.angle
    f, scale = circle._trigonometric(waves, angle, 100), sequence.terms.initial[0].sage() / u[0]
    for n in range(201):
        value = sum(complex(c) * exp(2j * pi * k * (n - 100) * float(angle)) for k, c in f.coefficients.items())
        assert abs(float(scale * u[n]) - value.real) < float(f.spread) + 1e-9 * float(scale)


@pytest.mark.parametrize(("start", "stop"), [(3000, 3009), (2990, 3001), (2900, 4100)])
def test_a_scan_by_balls_has_the_exact_signs(start, stop):
    u = formula("3000 - n") * cosine("3/5", 5) + formula("(3000 - n) * (-5)^n")
    exact = [sign_set(term.sign()) for term in u[start:stop]]
    (sequence,) = branch_of(u).atoms
    assert not sequence.is_cheap_below(stop)
    assert sequence.signs_between(start, stop) == exact
    assert len(set(exact)) == 3


@pytest.mark.parametrize("half", [Fraction(1, 2), Fraction(1, 16), Fraction(1, 1000)])
def test_an_arc_holds_the_values_of_its_sum(half):
    coefficients, middle = {0: 1, 1: 2 - 1j, -3: 0.5j, 7: -1}, Fraction(3, 10)
    balls = Real.complex_field()
    f = circle.Trigonometric({k: balls(c.real, c.imag) for k, c in coefficients.items()}, Real(0))
    centre, variation = (float(ball.mid()) for ball in f.on_arc(middle, half))
    places = [middle + half * j / 50 for j in range(-50, 51)]
    values = [sum(c * exp(2j * pi * k * x) for k, c in coefficients.items()).real for x in places]
    assert centre == pytest.approx(values[50])
    farthest = max(abs(value - centre) for value in values)
    assert farthest <= variation
    assert half > 0.01 or variation < 1.1 * farthest


def test_an_oscillation_needs_twice_the_period():
    """The roots of t^2 - t + 2 have the period 8 modulo 3."""
    branch = branch_of(LinearRecurrence([1, -2], [2, 1]))
    falses = [m for m in range(8, 400, 8) if truth_in_the_limit(branch, m) is False]
    Oscillation(0, next(m for m in falses if m % 16 == 0), 3, 8).check(branch)
    with pytest.raises(NotApplicable, match="twice the period"):
        Oscillation(0, next(m for m in falses if m % 16), 3, 8).check(branch)
