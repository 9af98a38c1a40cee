"""Equations with a free unknown: answers against a plain search, planted squares, curves, and forged proofs."""

import copy
import functools
import json
import pickle
from itertools import islice
from math import isqrt
from random import Random

from sage_orbit import InvalidCertificate, RecurrenceEquation, SolutionSet, Undecided, verify

import pytest
from sage.misc.latex import latex

from samples import compile_latex
from square_generators import KINDS, Sample, binary, listed, power, term
from square_mutations import MUTATIONS


@functools.cache
def posed(text):
    return RecurrenceEquation(text)


def solved(text):
    found = posed(text).solutions()
    assert verify(json.dumps(posed(text).certificate())) == found
    assert "Answer." in posed(text).explain()
    return found


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2^n - 1 = x*(x + 1)/2", {(0, 0), (1, 1), (2, 2), (4, 5), (12, 90)}),
        ("pell(n) = x^2", {(0, 0), (1, 1), (7, 13)}),
        ("fibonacci(n) = x^4 and n >= -9", {(-1, 1), (0, 0), (1, 1), (2, 1)}),
        ("fibonacci(n)^2 + 1 = x^2", {(0, 1)}),
        ("jacobsthal(n) = x^2", {(0, 0), (1, 1), (2, 1)}),
        ("n^2 + 3^n = x^2", {(0, 1), (1, 2), (3, 6)}),
        ("4^n + n^2 + 9 = x^2", set()),
        ("100 - 2^n = x^2", {(6, 6)}),
        ("5^a + 11^b = x^2", {(1, 1, 4), (2, 1, 6), (5, 1, 56)}),
        ("3^a = 2^b + x^2", {(0, 0, 0), (1, 1, 1), (2, 3, 1), (3, 1, 5), (4, 5, 7)}),
        ("2^a*3^b + 1 = x^2", {(0, 1, 2), (3, 0, 3), (3, 1, 5), (4, 1, 7), (5, 2, 17)}),
        ("2*(-2)^n + 10 = 4*x and n != 0", set()),
        ("2^n = x^2 and x <= n", {(2, 2), (4, 4)}),
        ("2^n = x^2 and fibonacci(m) = x", {(1, 0, 1), (2, 0, 1), (3, 2, 2), (6, 6, 8)}),
        ("2^n + 1 = x^p and 2 <= p <= 3", {(3, 2, 3)}),
        ("2^n - 7 = x^2 and 100 < x < 10^30", {(15, 181)}),
    ],
)
def test_finite_answers(text, expected):
    assert solved(text) == expected


@pytest.mark.parametrize("limit", [-3, -2, 0, 1, 7])
def test_the_points_of_a_curve_below_a_low_limit(limit):
    found = solved("x = 2^(n + 3) - 10 and n >= -3 and x >= -20")
    points = [(n, 2 ** (n + 3) - 10) for n in range(-3, 9)]
    assert found.below(limit) == [point for point in points if max(point) < limit]


def test_a_binomial_is_a_polynomial():
    assert solved("fibonacci(n) = binomial(x + 1, 2)") == solved("fibonacci(n) = x*(x + 1)/2")
    # The Mersenne numbers that are triangular, from Ramanujan and Nagell's equation.
    assert solved("2^n - 1 = binomial(x + 1, 2)") == {(0, 0), (1, 1), (2, 2), (4, 5), (12, 90)}
    assert solved("binomial(2^a, 3) = 4*2^b and a < 9") == {(2, 0)}


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)
def test_answers_agree_with_a_search(kind):
    random, decided = Random(22), 0
    for _ in range(12):
        sample = Sample.drawn(kind, random)
        equation, horizon = sample.equation(), 60 // sample.side.size
        try:
            found = equation.solutions()
        except Undecided:
            assert kind not in (power, binary), sample.text
            continue
        decided += 1
        assert listed(found, horizon) == sample.searched(horizon), sample.text
        assert verify(json.dumps(equation.certificate())) == found
    assert decided >= 6


@pytest.mark.parametrize("seed", range(12))
def test_a_square_planted_beside_a_power(seed):
    random = Random(seed)
    c, base = random.randrange(1, 8), random.choice([2, 3, 5, 6, 7])
    n = random.randrange(150, 180) // base.bit_length()
    x = isqrt(c * base**n) + random.randrange(-3, 4)
    assert (n, x) in solved(f"{c}*{base}^n + {x * x - c * base**n} = x^2")


@pytest.mark.parametrize(("name", "initial", "n"), [("fibonacci", (0, 1), 40), ("lucas", (2, 1), 26)])
def test_a_square_planted_beside_a_recurrence(name, initial, n):
    x = isqrt(value := term((1, 1), initial, n))
    assert (n, x) in solved(f"{name}(n) + {x * x - value} = x^2")


def test_a_search_finds_a_large_unknown():
    a, b, c = 0, 0, 1
    for _ in range(150):
        a, b, c = b, c, a + b + c
    equation = RecurrenceEquation(f"tribonacci(n) + {(x := isqrt(a) + 10**6) ** 2 - a} = x^2")
    assert equation.decide()
    assert equation.witness() == (150, x)
    with pytest.raises(Undecided, match="no congruence was found") as stopped:
        equation.solutions()
    assert (150, x) in stopped.value.witnesses


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("4^a + 2^(a+1) + 1 = x^2", "(a, x) = (s, 2^s + 1) for s >= 0"),
        ("2^a*3^b = x^2", "(a, b, x) = (2*s, 2*t, 2^s*3^t) for s, t >= 0"),
        ("2^n = x^2 and n >= -6", "(n, x) = (2*s, 2^s) for s >= 0"),
        ("2^n = x^2 and x > 100 and x % 3 = 1", "(n, x) = (4*s + 16, 2^(2*s + 8)) for s >= 0"),
        ("2^n = x^2 and x != 2", "(n, x) in {(0, 1)} or (n, x) = (2*s + 4, 2^(s + 2)) for s >= 0"),
        ("2^n = x^2 and n + x > 20", "(n, x) = (2*s + 8, 2^(s + 4)) for s >= 0"),
        ("lucas(n) + 2 = a^2", "(a, n) = (lucas(2*s), 4*s) for s >= 0"),
        ("n = 1 or 2^n = x^2", "(n, x) = (1, s) for s >= 0 or (n, x) = (2*s, 2^s) for s >= 0"),
    ],
)
def test_curves(text, printed):
    found = solved(text)
    assert repr(found) == printed
    assert not found.is_finite()
    assert pickle.loads(pickle.dumps(found)) == found == copy.deepcopy(found)
    assert b"_proof" not in pickle.dumps(found)
    first = list(islice(found, 60))
    assert len(set(first)) == 60
    assert all(point in found for point in first)
    assert found.below(9) == sorted(point for point in first if max(point) < 9)


def test_a_curve_is_a_set_like_any_other():
    found = solved("2^n = x^2")
    assert (400, 2**200) in found
    assert not any(point in found for point in [(400, 2**200 + 1), (3, 2), (-2, 0), (2 * 10**30, 5)])
    assert len(found.below(10**30)) == 100
    assert found == solved("2^n = x^2 and n != 3")
    assert found != solved("2^n = x^2 and n != 4")
    assert found != solved("3^n = x^2")
    assert found != SolutionSet("nx", [(0, 1)])
    assert r"(2s, 2^{s})" in found._latex_()
    with pytest.raises(ValueError, match="not linear"):
        found.families()


@pytest.mark.parametrize("name", MUTATIONS)
def test_a_mutated_certificate_is_rejected(name):
    text, mutate = MUTATIONS[name]
    certificate = json.loads(json.dumps(posed(text).certificate()))
    assert verify(certificate) == posed(text).solutions()
    mutate(certificate)
    with pytest.raises(InvalidCertificate):
        verify(certificate)


def test_the_text_says_where_it_rests_on_pari():
    assert "thue" in posed("lucas(n) = x^2").explain()
    assert "qfbsolve" in posed(f"2^n + {(10**15 + 37) ** 2 - 2**61} = x^2").explain()
    assert "PARI" not in posed("2^n - 7 = x^2").explain()


def test_the_written_proofs_compile(tmp_path):
    texts = [*sorted({text for text, _ in MUTATIONS.values()}), "x^2 + 2*3^a = 11^b"]
    compile_latex([latex(posed(text).explain()) for text in texts], tmp_path)


def test_an_index_with_a_finite_range_may_multiply_the_unknown():
    found = RecurrenceEquation("2^n + 1 = d*x^2 and 1 <= d <= 3").solutions()
    assert found == {(d, n, x) for d in (1, 2, 3) for n in range(40) for x in range(99) if 2**n + 1 == d * x * x}


def test_the_written_proof_names_a_congruence_that_ends_a_case():
    text = RecurrenceEquation("2^n = x and x % 3 = 1").explain()
    assert "x - 1 = 0 mod 3" in text
    assert "mod 3 is false" in text
