"""``WitnessSet`` against plain Python sets."""

import pickle
import random
from itertools import islice, takewhile

from sage_orbit import WitnessSet

import pytest
from sage.rings.infinity import Infinity

WINDOW = range(-150, 150)


def described(rng):
    isolated = [rng.randint(-20, 20) for _ in range(rng.randrange(4))]
    steps = [1, 2, 3, 4, 6, 12, 5, -2, -3, -6]
    progressions = [(rng.randint(-15, 15), rng.choice(steps)) for _ in range(rng.randrange(6))]
    members = set(isolated) | {first + step * j for first, step in progressions for j in range(200)}
    return WitnessSet(isolated, progressions), members & set(WINDOW)


def members_of(witnesses):
    return {n for n in WINDOW if n in witnesses}


@pytest.mark.parametrize("seed", range(150))
def test_against_python_sets(seed):
    rng = random.Random(seed)
    (S, s), (T, t) = described(rng), described(rng)
    assert (members_of(S), members_of(S | T), members_of(S & T)) == (s, s | t, s & t)
    assert bool(S) == bool(s)
    by_size = any(step < 0 for _, step in S.progressions())
    assert list(islice(S, 10)) == sorted(s, key=lambda n: (abs(n), n) if by_size else n)[:10]
    # The same set, told in a finer way.
    finer = [(first + step * j, 3 * step) for first, step in S.progressions() for j in range(1, 4)]
    same = WitnessSet([*S.isolated(), *(first for first, _ in S.progressions())], finer)
    assert (same, hash(same), repr(same)) == (S, hash(S), repr(S))
    assert S | (S & T) == S == pickle.loads(pickle.dumps(S))
    assert (S == T) == (s == t)


def test_few_progressions():
    assert WitnessSet([], [(r, 6) for r in (0, 2, 3, 4)]).progressions() == [(0, 2), (0, 3)]
    covering = [(0, 2), (0, 3), (1, 4), (5, 6), (7, 12)]
    assert WitnessSet([], covering).progressions() == [(0, 1)]
    L = 614889782588491410
    assert WitnessSet([], [(5, L), (5 + L // 2, L)]).progressions() == [(5, L // 2)]


def test_display():
    assert repr(WitnessSet()) == "{}"
    assert repr(WitnessSet([1], [(5, 1)])) == "{1} or {n >= 5}"
    assert repr(WitnessSet([], [(1, 2), (-1, -2)])) == "{n in ZZ : n = 1 mod 2}"
    assert repr(WitnessSet([], [(-7, -3)])) == "{n <= -7 : n = 2 mod 3}"


def test_membership_and_size():
    S = WitnessSet([], [(0, 1)])
    assert [value in S for value in (3, 3.0, 2.5, -1, "3", None)] == [True, True, False, False, False, False]
    assert (S.cardinality(), WitnessSet([4, 4, 5]).cardinality()) == (Infinity, 2)
    assert (WitnessSet([4, 5]), len(WitnessSet([4, 5]))) == ({4, 5}, 2)
    with pytest.raises(OverflowError, match="infinite"):
        list(S)
    with pytest.raises(ValueError, match="step must not be 0"):
        WitnessSet([], [(1, 0)])
    with pytest.raises(TypeError, match="expected a WitnessSet"):
        S.union({1})


def with_runs(rng):
    """A set whose description changes only below 9000, with a period that divides 60 after that."""
    steps = [1, 2, 3, 4, 6, 5, 12]
    runs = [(a := rng.randint(-3000, 5000), a + rng.choice((5, 90, 4000)), rng.choice(steps)) for _ in range(3)]
    progressions = [(rng.randint(-3000, 8000), rng.choice(steps)) for _ in range(rng.randrange(3))]
    points = [rng.choice(runs)[0] - rng.randrange(7) for _ in range(rng.randrange(5))]
    members = set(points).union(
        *(range(a, b + 1, m) for a, b, m in runs), *(range(a, 9500, m) for a, m in progressions)
    )
    return WitnessSet(points, progressions, runs), members


@pytest.mark.parametrize("seed", range(16))
def test_long_runs_against_python_sets(seed):
    rng = random.Random(seed)
    (S, s), (T, t) = with_runs(rng), with_runs(rng)
    natural = WitnessSet([], [(0, 1)])
    cases = [(S, s), (S | T, s | t), (S & T, s & t), (S - T, s - t), (~(S & natural), set(range(9500)) - s)]
    for found, members in cases:
        assert list(takewhile(lambda n: n < 9500, found)) == sorted(members)
        assert all((n in found) == (n in members) for n in range(-3100, 9500, 7))
        listed = WitnessSet(members, [(n, 60) for n in members if n >= 9440])
        assert (listed, hash(listed), listed.isolated()) == (found, hash(found), found.isolated())
        assert found == WitnessSet([], found.progressions(), found.runs()) == pickle.loads(pickle.dumps(found))
        assert not found.is_finite() or found.cardinality() == len(members)
    assert (S == S | T) == (t <= s)


def test_the_cost_follows_the_description():
    far, p, q = 10**12, 2**89 - 1, 2**107 - 1
    assert WitnessSet([], [(0, 2), (far + 1, 4)]).progressions() == [(0, 2), (far + 1, 4)]
    late = WitnessSet([], [(0, 4), (far + 2, 4)])
    assert (late.runs(), late.progressions()) == ([(0, far - 4, 4)], [(far, 2)])
    early = WitnessSet([], [(-10 * far, 1)])
    assert (next(iter(early)), early.runs(), -10 * far - 1 in early) == (-10 * far, [(-10 * far, -1, 1)], False)
    for whole in (early.isolated, WitnessSet(runs=[(0, far, 1)]).__len__):
        with pytest.raises(OverflowError, match="runs"):
            whole()
    assert WitnessSet([], [(0, p * q), (1, p * q)]).progressions() == [(0, p * q), (1, p * q)]
    assert WitnessSet(runs=[(0, p * q * far, p), (0, p * q * far, q)]).cardinality() == (p + q - 1) * far + 1
    with pytest.raises(OverflowError, match="more than"):
        ~WitnessSet([], [(0, p)])


def test_runs_print_in_a_few_numbers():
    assert repr(WitnessSet(runs=[(0, 10**6, 2), (1, 10**6, 2)])) == "{0 <= n <= 1000000}"
    assert repr(WitnessSet(runs=[(-5000, 5000, 5)])) == "{-5000 <= n <= 5000 : n = 0 mod 5}"
    assert repr(WitnessSet([0, *range(7, 100)], [(200, 1)])) == "{0} or {7 <= n <= 99} or {n >= 200}"
    with pytest.raises(ValueError, match="negative members"):
        ~WitnessSet([-1])
