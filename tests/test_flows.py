"""Flows: planted times and their near misses, each branch of each lemma, and the times as objects."""

import copy
import itertools
import json
import pickle
import random
import warnings
from fractions import Fraction

from sage_orbit import ContinuousOrbit, InvalidCertificate, Undecided, solve_many, verify

import pytest

# isort: split
from sage.matrix.constructor import matrix
from sage.matrix.special import diagonal_matrix
from sage.misc.latex import latex
from sage.modules.free_module_element import vector
from sage.rings.number_field.number_field import CyclotomicField, NumberField
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField
from sage.rings.real_mpfr import RealField

from flow_generators import BALLS, FAMILIES, HUGE, ROOT_2, SHIFT_3, TURN, UNIT, arrives, check, i, instance

Z = QQ["z"].gen()
CUBE_ROOT = AA(2) ** QQ("1/3")
ZETA = CyclotomicField(12).gen()
SHIFT = [[0, 1], [0, 0]]


def diagonal(eigenvalues, point):
    return diagonal_matrix(eigenvalues), [1] * len(point), point


CASES = [
    (([[1, 0], [0, 2]], [1, 0], [1, 1]), "outside the span", "{}"),
    (([[1]], [0], [1]), "outside the span", "{}"),
    (([[1]], [0], [0]), "at rest", "{t : t >= 0}"),
    (([[i]], [0], [0]), "at rest", "{t : t >= 0}"),
    (([[0]], [i], [i]), "at rest", "{t : t >= 0}"),
    (([[0]], [2], [3]), "at rest", "{}"),
    (([[0]], [2], [0]), "at rest", "{}"),
    ((SHIFT, [0, 2], [7, 2]), "polynomial flow", "{7/2}"),
    ((SHIFT, [0, 2], [0, 2]), "polynomial flow", "{0}"),
    ((SHIFT, [0, i], [0, i]), "polynomial flow", "{0}"),
    ((SHIFT, [0, 2], [0, 0]), "polynomial flow", "{}"),
    ((SHIFT, [0, 2], [-7, 2]), "polynomial flow", "{}"),
    ((SHIFT, [0, 2], [7, 3]), "polynomial flow", "{}"),
    ((SHIFT, [0, 1], [1 + i, 1]), "polynomial flow", "{}"),
    ((SHIFT, [0, 1], [ZETA + 1 / ZETA, 1]), "polynomial flow", "{sqrt(3)}"),
    ((SHIFT, [0, 1], [1 - ROOT_2, 1]), "polynomial flow", "{}"),
    ((SHIFT_3, [0, 0, 1], [2, 2, 1]), "polynomial flow", "{2}"),
    ((SHIFT_3, [0, 0, 1], [4, 2, 1]), "polynomial flow", "{}"),
    (([[1, 1], [0, 1]], [0, 1], [0, 1]), "Jordan block", "{0}"),
    (([[1, 1], [0, 1]], [0, 1], [2, 2]), "Jordan block", "{}"),
    (([[0, 1, 0], [0, 0, 0], [0, 0, i]], [0, 1, 1], [1, 1, 1]), "Jordan block", "{}"),
    (([[1, 1], [0, 1]], [1, 0], [2, 0]), "growth", "{log(2)}"),
    (diagonal([0, 1], [2, 2]), "fixed component", "{}"),
    (diagonal([0, 1], [1, 2]), "growth", "{log(2)}"),
    (diagonal([1, 2], [2, 0]), "lost component", "{}"),
    (diagonal([1], [0]), "lost component", "{}"),
    (([[1, 1], [1, 0]], [1, 0], [1, 0]), "irrational ratio", "{0}"),
    (diagonal([1, ROOT_2], [2, 2]), "irrational ratio", "{}"),
    (diagonal([1, i], [1, -1]), "irrational ratio", "{}"),
    (diagonal([1 + i], [1]), "spiral", "{0}"),
    (diagonal([1 + i], [-2]), "spiral", "{}"),
    (([[0, i], [1, 0]], [1, 0], [0, 1]), "spiral", "{}"),
    (diagonal([2, 3], [4, 9]), "clashing powers", "{}"),
    (diagonal([1, HUGE], [2, 3]), "clashing powers", "{}"),
    (diagonal([3**70, 2**111], [2, 3]), "clashing powers", "{}"),
    (diagonal([2 * i, 4 * i, i], [-1, -1, i]), "clashing powers", "{}"),
    ((TURN, [1, 0], [1, 1]), "clashing powers", "{}"),
    (diagonal([2, 3], [4, -8]), "growth", "{}"),
    (diagonal([2, -3], [4, QQ("1/8")]), "growth", "{log(2)}"),
    (diagonal([-3], [QQ("1/2")]), "growth", "{log(2)/3}"),
    (diagonal([-3], [2]), "growth", "{}"),
    (diagonal([1], [2 + i]), "growth", "{}"),
    (diagonal([1, HUGE], [1, 1]), "growth", "{0}"),
    (diagonal([1 - ROOT_2], [ROOT_2 - 1]), "growth", "{log(1 + sqrt(2))/(-1 + sqrt(2))}"),
    (([[0, 2], [1, 0]], [1, 0], [3, 2]), "growth", "{log(3 + 2*sqrt(2))/sqrt(2)}"),
    (([[0, 2], [1, 0]], [1, 0], [3, -2]), "growth", "{}"),
    (diagonal([CUBE_ROOT], [5]), "growth", "{log(5)/root(z^3 - 2, 1.259921)}"),
    ((TURN, [1, 0], [1, 0]), "rotation", "{2*pi*k : k >= 0}"),
    ((TURN, [1, 0], [0, -1]), "rotation", "{3*pi/2 + 2*pi*k : k >= 0}"),
    ((TURN, [1, 0], [QQ("5/4"), 3 * i / 4]), "rotation", "{}"),
    (([[0, 1], [-3, 0]], [1, 0], [-1, 0]), "rotation", "{pi/sqrt(3) + (2*pi/sqrt(3))*k : k >= 0}"),
    (diagonal([2 * i, 3 * i], [1, -1]), "rotation", "{pi + 2*pi*k : k >= 0}"),
    (diagonal([i, (HUGE + 1) * i], [i, i]), "rotation", "{pi/2 + 2*pi*k : k >= 0}"),
    (diagonal([i], [UNIT]), "rotation", "{arg(3/5 + 4*I/5) + 2*pi*k : k >= 0}"),
    (diagonal([-i], [UNIT]), "rotation", "{arg(3/5 - 4*I/5) + 2*pi + 2*pi*k : k >= 0}"),
    (diagonal([i], [1 + i]), "rotation", "{}"),
    (diagonal([ZETA**3], [2 + ZETA + 1 / ZETA]), "rotation", "{}"),
]


@pytest.mark.parametrize(("question", "lemma", "answer"), CASES)
def test_each_branch(question, lemma, answer):
    flow = ContinuousOrbit(*question)
    times, certificate = flow.witnesses(), json.loads(json.dumps(flow.certificate()))
    assert (certificate["proof"]["lemma"], repr(times)) == (lemma, answer)
    assert verify(certificate) == times == pickle.loads(pickle.dumps(times))
    assert pickle.loads(pickle.dumps(flow)) == flow
    assert flow.decide() == (flow.witness() is not None) == (answer != "{}")
    assert not times or arrives(*question, times.first())
    assert ("Gelfond-Schneider" in flow.explain()) == (lemma in ("irrational ratio", "spiral"))
    assert ("Hermite-Lindemann" in flow.explain()) == (lemma == "Jordan block")
    assert "`" not in str(flow.explain()) + latex(flow.explain()) + latex(times)


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.parametrize("family", FAMILIES)
def test_a_planted_time_is_found_and_a_near_miss_is_not(family, seed):
    check(instance(family, seed))


def test_one_time_from_two_flows():
    plane = ContinuousOrbit(matrix(QQ, TURN) * 2 / 3, [1, 0], (UNIT**2).list())
    assert ContinuousOrbit([[i / 3]], [1], [UNIT]).witness() in plane.witnesses()


@pytest.mark.parametrize("seed", range(30))
def test_winding_numbers_agree_with_a_listing(seed):
    rng = random.Random(seed)
    multiples = rng.sample([-4, -3, -2, -1, 1, 2, 3, 4], 2)
    exponents = [rng.choice([0, 3, 4, 6, 8, 9]) for _ in multiples]
    times = ContinuousOrbit(*diagonal([n * ZETA**3 for n in multiples], [ZETA**e for e in exponents])).witnesses()
    pairs = list(zip(multiples, exponents, strict=True))
    listed = [k for k in range(288) if all((n * k - 12 * e) % 144 == 0 for n, e in pairs)]  # at t = 2 pi k / 144
    found = [round(float(time) * 72 / float(BALLS.pi().real())) for time in itertools.islice(times, len(listed) + 1)]
    assert [k for k in found if k < 288] == listed
    assert bool(times) == bool(listed)


def time_of(eigenvalue, value):
    return ContinuousOrbit([[eigenvalue]], [1], [value]).witness()


def test_equal_times_with_different_formulas():
    pairs = [
        (time_of(3, 2), time_of(6, 4)),
        (time_of(2 * ROOT_2, 4), time_of(3 * ROOT_2, 8)),
        (time_of(i, i), time_of(2 * i, -1)),
        (time_of(i, UNIT), time_of(3 * i, UNIT**3)),
    ]
    for (j, (first, _)), (k, (_, second)) in itertools.product(enumerate(pairs), repeat=2):
        assert (first == second) == (j == k) == (hash(first) == hash(second))
        assert (first < second) == (j != k and float(first) < float(second))
    assert time_of(i, UNIT) != time_of(8 * i, UNIT**8)  # the second has gone round once


def test_times_that_are_close():
    assert time_of(HUGE + 1, 2) < time_of(HUGE, 2) < time_of(HUGE, 2 + QQ(1) / HUGE)
    assert time_of(1 + ROOT_2 / HUGE, 2) < time_of(1, 2)
    assert time_of(i + i / HUGE, -1) < time_of(i, -1)


def test_comparisons_with_numbers():
    time, algebraic = time_of(1, 2), ContinuousOrbit(SHIFT, [0, 1], [ROOT_2, 1]).witness()
    assert -1 < 0.69 < time < Fraction(7, 10) < algebraic < float("inf")
    assert time != RealField(500)(time) and time != "log(2)" and time != i and time != vector([1])
    assert algebraic == ROOT_2 and algebraic == AA(2).sqrt() and algebraic != -ROOT_2 and AA(algebraic) ** 2 == 2
    assert time < RealBallField()(1)
    with pytest.raises(Undecided):
        assert time == RealBallField()(time)
    with pytest.raises(TypeError):
        assert time < i
    with pytest.raises(TypeError):
        QQ(time)


def test_a_tiny_time_has_all_its_digits():
    assert RealBallField(200)(time_of(1, 1 + QQ(1) / HUGE**3)).accuracy() > 190
    assert float(time_of(i, (HUGE + i) / (HUGE - i))) == pytest.approx(2e-30, rel=1e-14, abs=0)
    assert float(time_of(i, -(HUGE + i) / (HUGE - i))) == pytest.approx(3.141592653589793)


def test_a_printed_root_has_enough_digits_to_tell_it_from_its_conjugates():
    assert repr(time_of(1, 1 + CUBE_ROOT / 10**8)).endswith(", 1.000000012599))")


def test_symbolic_times():
    ring = pytest.importorskip("sage.symbolic.ring").SR
    for time in (time_of(3, 2), time_of(i, i), time_of(-i, UNIT), time_of(CUBE_ROOT, 5), time_of(ROOT_2, 1 + ROOT_2)):
        assert abs(ring(time).n(200) - time.n(200)) < 1e-50
    times = ContinuousOrbit(TURN, [1, 0], [0, 1]).witnesses()
    assert time_of(3, 2) == ring(2).log() / 3 and time_of(3, 2) < ring.pi()
    assert 5 * ring.pi() / 2 in times and ring.pi() not in times


def test_membership():
    every, returns = ContinuousOrbit([[0]], [1], [1]).witnesses(), ContinuousOrbit([[i]], [1], [1]).witnesses()
    assert [value in every for value in (0, 2.5, time_of(1, 2), -1, i, None)] == [True] * 3 + [False] * 3
    assert 0 in returns and time_of(i / HUGE, -1) in returns
    assert not any(value in returns for value in (time_of(i, -1), time_of(i / (HUGE + 1), -1), 6, -1, "0"))
    assert not every.is_finite() and not returns.is_finite() and every != returns
    with pytest.raises(TypeError, match="cannot be listed"):
        iter(every)


def changes(data):
    """Copies with one value changed, one key or entry dropped, or one added."""
    if isinstance(data, dict):
        yield data | {"extra": 1}
        for key, value in data.items():
            yield {other: data[other] for other in data if other != key}
            others = [[str(-QQ(part)) for part in value], "x"] if key == "root" else changes(value)
            yield from (data | {key: other} for other in others)
    elif isinstance(data, list):
        yield [*data, 0]
        for j, value in enumerate(data):
            yield data[:j] + data[j + 1 :]
            yield from ([*data[:j], other, *data[j + 1 :]] for other in changes(value))
    elif isinstance(data, str) and data[0].isalpha():
        yield from {"none", "every", "growth", "spiral", "angle", "logarithm"} - {data}
    else:
        yield from (str(QQ(data) + 1), None)


@pytest.mark.parametrize("question", {(lemma, answer == "{}"): question for question, lemma, answer in CASES}.values())
def test_each_change_of_a_claim_or_a_step_is_rejected(question):
    certificate = ContinuousOrbit(*question).certificate()
    for key in ("times", "proof"):
        for changed in changes(certificate[key]):
            with pytest.raises(InvalidCertificate):
                verify(certificate | {key: changed})
    for changed in ({"format": 2}, {"halts": True}):
        with pytest.raises(InvalidCertificate):
            verify(certificate | changed)


def test_a_conjugate_is_rejected_in_the_claim_and_in_the_problem():
    certificate = ContinuousOrbit([[i]], [1], [UNIT]).certificate()
    nearby, conjugate, mirrored = (copy.deepcopy(certificate) for _ in range(3))
    nearby["times"]["first"]["number"]["root"] = [1, 1]
    assert verify(nearby) == verify(certificate)
    conjugate["times"]["first"]["number"]["root"] = [1, -1]
    mirrored["problem"]["root"] = [0, -1]
    mirrored["problem"]["point"] = [["3/5", "-4/5"]]
    for changed in (conjugate, mirrored):
        with pytest.raises(InvalidCertificate):
            verify(changed)


def test_rows():
    row = {"flow": [[[0, 1]]], "x": [1], "point": [2], "field": [-2, 0, 1]}
    rows = [row | {"root": [1, 0]}, row | {"root": [-1, 0]}, row, {"flow": [], "x": [], "point": []}]
    rows += [{"flow": [[1, 2]], "x": [1], "point": [1]}, {"flow": [[1]], "x": [1]}]
    found, none, *errors = solve_many(rows)
    assert (found["formula"], none["times"]) == ("{log(2)/sqrt(2)}", {"kind": "none"})
    assert [result["status"] for result in errors] == ["error"] * 4
    assert "'root'" in str(errors[0])


@pytest.mark.parametrize(
    ("question", "words"),
    [
        (([[1, 2]], [1], [1]), "square"),
        (([[1]], [1, 2], [1]), "x: expected 1"),
        (([[1]], [1], [1, 2]), "y: expected 1"),
        (([[0.1]], [1], [1]), "A"),
        (([[NumberField(Z**2 - 2, "a").gen()]], [1], [2]), "embedding"),
        (([[ROOT_2.parent().extension(Z**2 - 3, "b").gen()]], [1], [2]), "embedding"),
    ],
)
def test_bad_input(question, words):
    with pytest.raises((TypeError, ValueError), match=words):
        ContinuousOrbit(*question)


def test_the_embedding_is_part_of_the_question():
    fields = [NumberField(Z**2 - 2, "a", embedding=RealField()(near)) for near in (1.4, -1.4)]
    flows = [ContinuousOrbit([[field.gen()]], [1], [2]) for field in fields]
    assert [flow.decide() for flow in flows] == [True, False]
    assert flows[0] != flows[1] and flows[0].statement() != flows[1].statement()


def test_a_markov_chain_by_rows_gets_a_warning():
    rates = matrix([[-1, 1], [2, -2]])
    with pytest.warns(UserWarning, match='set side to "left"'):
        ContinuousOrbit(rates, [1, 0], [QQ("5/6"), QQ("1/6")])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert repr(ContinuousOrbit(rates, [1, 0], [QQ("5/6"), QQ("1/6")], side="left").witness()) == "log(2)/3"
        assert not ContinuousOrbit(rates, [1, 0], [QQ("5/6"), QQ("1/6")], side="right").decide()


def test_a_time_limit_leaves_the_question_usable():
    flow = ContinuousOrbit([[3]], [1], [2])
    with pytest.raises(Undecided, match="time limit"):
        flow.decide(time_limit=0)
    assert "Undecided" in flow.explain(time_limit=0)
    assert flow.decide()
