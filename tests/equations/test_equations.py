"""Equations in several indices: against exact searches, and through the checker."""

import itertools
import json
import logging
import pickle
import random
import re

from sage_orbit import (
    LinearRecurrence,
    RecurrenceEquation,
    Undecided,
    solve_many,
    verify,
)
from sage_orbit._proof.arithmetic.orthants import Linear, Orthant
from sage_orbit._proof.language.classical import CLASSICAL

import pytest
from sage.misc.latex import latex

import equation_generators as generated
from samples import compile_latex, run

BERSTEL_ZEROS = {0, 1, 4, 6, 13, 52}
SUM = "fibonacci(n) + fibonacci(m) = 2^a and n > m > 0"
FAMILY = "fibonacci(n) + fibonacci(m) = lucas(k) and n >= m"
CULLEN = "fibonacci(n) = m*2^m + 1"


def solutions(text):
    return RecurrenceEquation(text).solutions()


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("family", generated.FAMILIES)
def test_solutions_agree_with_a_search(family, seed):
    generated.check(generated.instance(family, seed))


@pytest.mark.parametrize("seed", range(40))
def test_a_linear_condition_cuts_an_orthant_into_disjoint_parts(seed):
    rng = random.Random(seed)
    form, is_zero = Linear(tuple(rng.randint(-4, 4) for _ in range(3)), rng.randint(-6, 6)), seed % 2 == 1
    points = sorted(p for part in Orthant.whole(3).where(form, is_zero) for p in part.below(7))
    values = {
        p: form.constant + sum(c * x for c, x in zip(form.coefficients, p, strict=True))
        for p in itertools.product(range(7), repeat=3)
    }
    assert points == [p for p, value in values.items() if value == 0 or (value > 0 and not is_zero)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("fibonacci(n) = n^m", "we handle"),
        ("fibonacci(n) = x^2 + y^2", "we handle one free unknown"),
        ("fibonacci(n) < y^2", "we handle one free unknown"),
        ("F(n) = 2^a", "F is not known"),
        ("fibonacci(n) = 2^(a/2)", "integer coefficients"),
        ("fibonacci(n) = 2^a and n*a = 0 mod 3", "linear in the indices"),
        ("fibonacci(n) = sqrt(5)*2^a", "rational"),
    ],
)
def test_other_questions_are_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        RecurrenceEquation(text)


def test_products_whose_dominant_terms_cancel():
    """L(n) L(m) - L(n + m) is (-1)^m L(n - m), and F(n) L(m) - F(n + m) is (-1)^m F(n - m)."""
    found = solutions("lucas(n)*lucas(m) = lucas(k) and n >= m >= 2")
    assert (found.is_finite(), len(found)) == (True, 0)
    found = solutions("fibonacci(n)*lucas(m) = fibonacci(k) + 1 and n >= 5 and m >= 5")
    assert {(n - m, m % 2) for _, m, n in found.below(40)} == {(-2, 1), (-1, 0), (1, 0), (2, 0)}
    assert (2001, 1000, 1001) in found
    assert (2000, 2000, 1000) in solutions("balancing(n)*pell_lucas(m) = balancing(k)")


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("U(a)*(3^b + 1) = U(a)*pell(c)", lambda a, b, c: a in BERSTEL_ZEROS or (b, c) == (0, 2)),
        ("U(a)*U(b)*(pell(c) - 12) = 0", lambda a, b, c: a in BERSTEL_ZEROS or b in BERSTEL_ZEROS or c == 4),
        ("U(a)*2^b = U(a)*4^c", lambda a, b, c: a in BERSTEL_ZEROS or b == 2 * c),
    ],
)
def test_a_factor_of_all_terms_is_zero_or_divided_out(text, holds):
    equation = RecurrenceEquation(text, U=LinearRecurrence([2, -4, 4], [0, 0, 1]))
    found = equation.solutions()
    assert sorted(found.below(16)) == [point for point in itertools.product(range(16), repeat=3) if holds(*point)]
    assert all(((a, 7, 9) in found) == holds(a, 7, 9) for a in range(60))
    assert verify(equation.certificate()) == found
    assert "it is divided out" in " ".join(str(equation.explain()).split())


def test_a_form_that_vanishes_on_whole_lines():
    """F(14) = 377 = 13 * 29 = F(7) P(5), and P(1) = 1."""
    equation = RecurrenceEquation("fibonacci(n)*pell(m) = fibonacci(k) and n >= 3 and m >= 1")
    assert repr(equation.solutions()) == "(k, m, n) in {(14, 5, 7)} or (k, m, n) = (s + 3, 1, s + 3) for s >= 0"
    late = RecurrenceEquation("fibonacci(n)*pell(m) = 985*fibonacci(k + 7) and n >= 3")
    assert "a case with fewer indices" in " ".join(str(late.explain()).split())
    assert list(solutions("(2^a - 1)*(3^b - 1) = fibonacci(n) and n > 0")) == [(1, 1, 3), (1, 2, 6)]


@pytest.mark.parametrize(
    ("text", "cause", "point"),
    [
        ("tribonacci(-n) = tribonacci(m)", "complex dominant roots", (2, 6)),
        ("fibonacci(n) + pell(m) = tribonacci(k) + 3", "unrelated bases.* in the case k >= 0", (0, 0, 4)),
        ("2^a < 3^b", "no finite answer", (3, 2)),
    ],
)
def test_outside_the_method_the_failing_step_is_named(text, cause, point):
    with pytest.raises(Undecided, match=cause) as raised:
        solutions(text)
    assert point in raised.value.witnesses


def test_a_time_limit_leaves_the_equation_usable_and_progress_is_logged(caplog):
    equation = RecurrenceEquation(SUM)
    with pytest.raises(Undecided, match="time limit"):
        equation.solutions(time_limit=0)
    with caplog.at_level(logging.INFO, "sage_orbit"):
        assert len(equation.solutions()) == 5
    assert "the reduction leaves" in caplog.text


def test_the_classical_sequences_satisfy_their_identities():
    named = {name: LinearRecurrence.named(name) for name in CLASSICAL}
    pairs = {"fibonacci": (1, -1), "pell": (2, -1), "jacobsthal": (1, -2), "balancing": (6, 1), "mersenne": (3, 2)}
    assert all(named[name][:9] == LinearRecurrence.lucas_u(*pair)[:9] for name, pair in pairs.items())
    partners = {"lucas": "fibonacci", "pell_lucas": "pell", "jacobsthal_lucas": "jacobsthal"}
    assert all(named[v][:9] == LinearRecurrence.lucas_v(*pairs[u])[:9] for v, u in partners.items())
    assert [8 * b * b + 1 for b in named["balancing"][:9]] == [c * c for c in named["lucas_balancing"][:9]]
    assert all(named["perrin"][p] % p == 0 for p in (2, 3, 5, 7, 11, 13))


def test_rows_pickles_and_the_command_line():
    equation, expected = RecurrenceEquation(FAMILY), solutions(FAMILY)
    assert pickle.loads(pickle.dumps(equation)).solutions() == pickle.loads(pickle.dumps(expected)) == expected
    row = {"equation": "F(n) = 2^a", "sequences": {"F": {"coefficients": [1, 1], "initial": [0, 1]}}}
    (result,) = solve_many([row])
    assert result["solutions"] == [[0, 1], [0, 2], [1, 3], [3, 6]]
    done = run("solve", "--json", text=json.dumps(row))
    assert json.loads(done.stdout)["solutions"] == result["solutions"]
    assert "(a, b) in {(1, 1), (2, 3)}" in run("solve", "--equation", "3^a - 2^b = 1").stdout


def test_the_written_proof_has_each_stage_and_compiles(tmp_path):
    words = [RecurrenceEquation(text).explain() for text in (SUM, FAMILY, CULLEN, "pell_lucas(n) = 2^a + 3^b + 5^c")]
    assert all(re.search(stage, str(words[0])) for stage in ("Matveev", "[Rr]eduction", "search"))
    compile_latex([*map(latex, words), f"${latex(solutions(FAMILY))}$"], tmp_path)


@pytest.mark.parametrize(
    ("text", "first"), [("2^(a/2) + 3^b <= 5", (0, 0)), ("(a + 1)*2^a + 2^b < 8", (0, 0)), ("2^a != 4^b", (0, 1))]
)
def test_a_small_solution_needs_no_proof_about_the_others(text, first):
    equation = RecurrenceEquation(text)
    assert (equation.decide(), equation.witness()) == (True, first)


def test_a_sum_of_related_powers_has_families():
    expected = [p for p in itertools.product(range(8), repeat=4) if 2 ** p[0] + 2 ** p[1] + 2 ** p[2] == 2 ** p[3]]
    assert sorted(solutions("2^a + 2^b + 2^c = 2^d").below(8)) == expected


def test_a_base_below_one():
    assert repr(solutions("2^i*(1/2)^j = 1")) == "(i, j) = (s, s) for s >= 0"


def test_a_late_start_is_tried_for_the_smallest_base():
    # 7^3 + 13^2 = 2^9. The cheaper starts, a >= 4 or b >= 3, need periods that are too long.
    equation = RecurrenceEquation("7^a + 13^b = 2^c")
    powers_of_two = {2**c: c for c in range(200)}
    sums = {(a, b): 7**a + 13**b for a in range(50) for b in range(50)}
    searched = {(*pair, powers_of_two[total]) for pair, total in sums.items() if total in powers_of_two}
    assert (3, 2, 9) in searched
    assert set(verify(equation.certificate())) == searched
