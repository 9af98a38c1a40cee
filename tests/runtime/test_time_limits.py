"""What a search reports when it stops short."""

import pickle
from fractions import Fraction

from sage_orbit import LinearRecurrence, Undecided, WitnessSet
from sage_orbit._solver.zeros import attempt, solution

import pytest
from sage.rings.rational_field import QQ

from generators import planted_sequence
from samples import FOUR_EQUAL, PAPER, out_of_reach


def test_a_time_limit_reports_what_is_known():
    with pytest.raises(Undecided, match="time limit of 2 s") as caught:
        out_of_reach().witnesses(time_limit=2)
    stopped = pickle.loads(pickle.dumps(caught.value))
    assert stopped.complete_below >= 64
    assert 700 in stopped.witnesses or stopped.complete_below <= 700
    assert set(stopped.witnesses) <= {700}


def test_the_default_limit_ends_a_search_that_no_theorem_promises(monkeypatch):
    monkeypatch.setattr(solution, "DEFAULT_PATIENCE", 0)
    u = out_of_reach().posed()
    with pytest.raises(
        Undecided, match=r"^Witnesses found: \{700\}.*Try a larger time_limit.*outside the cited theorems"
    ):
        u.zeros()
    assert "These are witnesses: n = 700" in u.explain()
    assert u.orbit_instance().witness() == 700
    with pytest.raises(Undecided, match="outside the cited theorems"):
        u.zero_bound()


def test_the_default_limit_spares_a_search_that_a_theorem_promises(monkeypatch):
    monkeypatch.setattr(solution, "DEFAULT_PATIENCE", 0)
    monkeypatch.setattr(attempt.SieveSearch, "_combine", lambda *arguments, **options: None)
    assert list(planted_sequence(FOUR_EQUAL, [1, 9, 300]).witnesses()) == [1, 9, 300]


@pytest.mark.parametrize("huge", [10**400, Fraction(10**400, 3), QQ(10) ** 400])
def test_a_limit_past_all_floats_is_no_limit(huge):
    c = LinearRecurrence(["6/5", -1], [1, "3/5"])
    assert c.zeros(time_limit=huge) == set()
    assert c.where("u(n) >= 1").witnesses(huge) == {0}
    with pytest.raises(ValueError, match="at least 0"):
        c.zeros(time_limit=-huge)


def test_one_witness_settles_the_decision():
    assert out_of_reach().posed().has_zero() is True
    orbit = out_of_reach().posed().orbit_instance()
    assert orbit.decide() is True
    assert orbit.witness(time_limit=10**6) == 700


def test_a_finite_search_is_never_a_no():
    hard = out_of_reach()
    u = LinearRecurrence(hard.coefficients, [term + 1 for term in hard.initial])
    with pytest.raises(Undecided):
        u.has_zero(time_limit=0.3)


@pytest.mark.parametrize("method", ["decide", "witness", "witnesses", "certificate"])
def test_every_method_takes_a_limit_and_recovers(method):
    problem = PAPER.posed()
    with pytest.raises(Undecided, match="time limit"):
        getattr(problem, method)(time_limit=0)
    assert problem.witnesses() == WitnessSet([], [(2, 3)])
