"""No value of an index is left out in silence: an equation counts it, and a condition warns."""

import itertools
import warnings

from sage_orbit import LinearRecurrence, RecurrenceEquation, verify

import pytest

F = LinearRecurrence.named("fibonacci")
FROM_ONE = LinearRecurrence([1, 1], [1, 1], first_index=1)
FROM_FIVE = LinearRecurrence([1, 1], [5, 8], first_index=5)
FROM_MINUS_THREE = LinearRecurrence([1, 1], [2, -1], first_index=-3)
# Each text, with the least index at which its terms exist, and its truth from there on.
COMPARISONS = {
    "u(n) = 1": (0, lambda n: F[n] == 1),
    "u(n - 3) = 2": (3, lambda n: F[n - 3] == 2),
    "u(n - 3) < 2": (3, lambda n: F[n - 3] < 2),
    "not u(2n - 3) > 4": (2, lambda n: F[2 * n - 3] <= 4),
    "u(n - 5) != u(n - 4)": (5, lambda n: F[n - 5] != F[n - 4]),
    "2 | u(n - 1)": (1, lambda n: F[n - 1] % 2 == 0),
    "n = 0": (0, lambda n: n == 0),
}


def holds(text, n):
    first, truth = COMPARISONS[text]
    return n >= first and truth(n)


@pytest.mark.parametrize(("one", "other"), list(itertools.combinations(COMPARISONS, 2)))
def test_each_case_of_an_equation_has_its_own_start(one, other):
    equation = RecurrenceEquation(f"({one} or {other}) and u(n) < 1000", u=F)
    expected = [(n,) for n in range(17) if holds(one, n) or holds(other, n)]
    assert list(equation.solutions()) == list(verify(equation.certificate())) == expected
    assert list(RecurrenceEquation(equation.statement()).solutions()) == expected


@pytest.mark.parametrize(
    ("sequence", "text", "start", "words"),
    [
        (F, "u(n) = 1 or u(n - 3) = 2", 3, "could hold from n = 0"),
        (F, "u(n \u00b1 3) = 2", 3, "could hold from n = 0"),
        (F, "n = 2 or u(n - 3) = 2", 3, "could hold from n = 2"),
        (FROM_ONE, "u(2n + 1) = 1", 1, "could hold from n = 0"),
        (FROM_FIVE, "u(n + 2) = 8", 5, "could hold from n = 3"),
        (FROM_FIVE, "u(n) = 2 and 1 <= n <= 10", 5, "not at the bound 1"),
        (F, "u(n - 2) = 1 and n >= 0", 2, "not at the bound 0"),
    ],
)
def test_a_condition_warns_of_a_start_that_may_lose_witnesses(sequence, text, start, words):
    with pytest.warns(UserWarning, match=f"n starts at {start},.*{words}.*`n >= {start}`"):
        found = sequence.where(text).witnesses()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert sequence.where(f"({text}) and n >= {start}").witnesses() == found


@pytest.mark.parametrize(
    ("sequence", "text"),
    [(F, "n = 7 or u(n - 1) = 2"), (F, "u(n) > u(n - 1)"), (FROM_ONE, "u(n + 1) <= u(n)"), (FROM_FIVE, "u(n) > 9")],
)
def test_a_start_that_loses_nothing_gets_no_warning(sequence, text):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert sequence.where(text).decide()


def test_an_equation_counts_the_indices_that_a_condition_warns_of():
    assert RecurrenceEquation("u(2n + 1) = 1", u=FROM_ONE).solutions() == {(0,)}


@pytest.mark.parametrize("text", ["u(n) = 2", "1 < u(n) < 3"])
def test_an_equation_warns_of_a_negative_first_index(text):
    with pytest.warns(UserWarning, match="u starts at -3, but n runs from 0"):
        assert RecurrenceEquation(text, u=FROM_MINUS_THREE).solutions() == {(3,)}
    assert RecurrenceEquation(f"{text} and n >= -3", u=FROM_MINUS_THREE).solutions() == {(-3,), (3,)}
