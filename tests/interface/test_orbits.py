"""``OrbitInstance`` against exact scans and answers known by construction."""

import random

from sage_orbit import OrbitInstance, WitnessSet

import pytest
from sage.arith.misc import CRT_list
from sage.matrix.constructor import matrix
from sage.matrix.special import companion_matrix, identity_matrix
from sage.modules.free_module_element import vector
from sage.rings.integer import Integer
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from generators import FIELDS, change_of_basis, instance, planted_orbit, t
from oracles import Orbit, below
from samples import FOUR_EQUAL, PAPER, SIX_EQUAL, THREE_DOMINANT, TWO_DOMINANT, cycles

FIBONACCI = [[1, 1], [1, 0]]
EVERYTHING = WitnessSet([], [(0, 1)])


def test_the_papers_example_is_two_modulo_three():
    found = PAPER.witnesses()
    assert found.progressions() == [(2, 3)]
    assert below(found, 80) == PAPER.scan()
    assert "2 mod 3" in repr(found)


@pytest.mark.parametrize(
    ("A", "x", "V", "expected"),
    [
        (FIBONACCI, [0, 0], [], EVERYTHING),
        (FIBONACCI, [1, 0], [], WitnessSet()),
        (FIBONACCI, [1, 0], [[1, 0], [0, 1], [1, 1]], EVERYTHING),
        (FIBONACCI, [1, 0], [[0, 0], [8, 5], [16, 10]], WitnessSet([5])),
        ([[0, 1, 0], [0, 0, 1], [0, 0, 0]], [0, 0, 1], [[0, 0, 1]], WitnessSet([0], [(3, 1)])),
        ([[0, 0], [0, 0]], [1, 1], [], WitnessSet([], [(1, 1)])),
        ([[1, 0], [0, 1]], [1, 2], [[1, 3]], WitnessSet()),
    ],
)
def test_edge_cases(A, x, V, expected):
    problem = OrbitInstance(A, x, V)
    assert problem.decide() is bool(expected)
    assert problem.witness() == next(iter(expected), None)
    assert problem.witnesses() == expected


def test_a_point_is_not_a_line():
    assert OrbitInstance.from_point([[2, 0], [0, 2]], [1, 1], [3, 3]).witnesses() == WitnessSet()
    assert OrbitInstance([[2, 0], [0, 2]], [1, 1], [[3, 3]]).witnesses() == EVERYTHING


def test_equations():
    assert list(OrbitInstance.from_equations(FIBONACCI, [1, 0], [[5, -8]]).witnesses()) == [5]
    assert list(OrbitInstance.from_equations(FIBONACCI, [1, 0], [[1, -1], [2, -2]], [0, 0]).witnesses()) == [1]
    assert list(OrbitInstance.from_equations(FIBONACCI, [1, 0], [0, 1], 1).witnesses()) == [1, 2]
    assert not OrbitInstance.from_equations(FIBONACCI, [1, 0], [[0, 1], [0, 2]], [1, 1]).decide()
    assert not OrbitInstance.from_equations(FIBONACCI, [0, 0], [[0, 0]], [1]).decide()
    assert OrbitInstance.from_equations(FIBONACCI, [1, 0], []).witnesses() == EVERYTHING


@pytest.mark.parametrize("size", [3, 12])
def test_matrix_powers(size):
    rng = random.Random(size)
    A = matrix(QQ, size, size, lambda i, j: rng.randint(-2, 2))
    stranger = matrix(QQ, size, size, lambda i, j: rng.randint(-2, 2))
    assert list(OrbitInstance.from_matrix_power(A, [3 * A**17, stranger]).witnesses()) == [17]
    assert list(OrbitInstance.from_matrix_power(A, [t**20, 1]).witnesses()) == [0, 20]
    assert not OrbitInstance.from_matrix_power(A, []).decide()


@pytest.mark.parametrize(
    "modulus",
    [t**3 - t - 1, TWO_DOMINANT, THREE_DOMINANT, FOUR_EQUAL, SIX_EQUAL, (t**2 - t + 2) ** 2, (t - 2) ** 3 * (t - 3)],
    ids=str,
)
def test_witnesses_planted_early_and_late(modulus):
    case = planted_orbit(modulus, [1203, 4, 17][: min(3, modulus.degree() - 1)])
    found = case.witnesses()
    assert 1203 in found
    assert list(found) == case.scan()
    assert case.posed().witness_bound(reduced=True) > 1203


@pytest.mark.parametrize("seed", range(40))
def test_a_change_of_basis_and_a_later_start(seed):
    case = instance("random_orbit", seed)
    found = case.witnesses()
    assert change_of_basis(random.Random(seed), case).witnesses() == found
    later = Orbit(case.A, case.A * case.x, case.V, case.offset).witnesses()
    moved = WitnessSet([n + 1 for n in later.isolated()], [(a + 1, m) for a, m in later.progressions()])
    assert moved == found & WitnessSet([], [(1, 1)])


def test_a_large_sparse_matrix():
    lengths, target = [41, 43, 47], [5, 40, 11]
    assert cycles(lengths, [target]).posed().witnesses().progressions() == [(CRT_list(target, lengths), 41 * 43 * 47)]


@pytest.mark.parametrize("scale", [1, QQ((3, 2))])
def test_a_huge_period_is_never_looped_over(scale):
    lengths = [2, 3, 5, 7, 11, 13, 17, 19, 23]
    targets = [[1, 2, 3, 4, 5, 6, 7, 8, 9], [0, 2, 1, 4, 10, 0, 16, 3, 22]]
    problem = cycles(lengths, targets, scale).posed()
    firsts = sorted(CRT_list(residues, lengths) for residues in targets)
    assert problem.witnesses().progressions() == [(first, 223092870) for first in firsts]
    assert problem.witness() == firsts[0] < problem.witness_bound()
    far = firsts[1] + 223092870 * 10**90
    assert [problem.is_witness(far + j) for j in (0, 1)] == [True, False]


def test_inconsistent_residues_leave_nothing():
    assert not cycles([4, 6, 5, 7], [[1, 2, 0, 0]]).posed().decide()


@pytest.mark.parametrize("block", [t - 3, t**2 - t + 2, t**3 - t - 1], ids=str)
def test_a_witness_near_ten_to_the_thirty(block):
    size, n = block.degree(), 10**30 + 57
    B, one = companion_matrix(block), identity_matrix(QQ, size)
    A = B.tensor_product(matrix(QQ, [[1, 1], [0, 1]]), subdivide=False)
    target = [[c * j for c in row for j in (n, 1)] for row in one]
    problem = OrbitInstance(A, vector(QQ, [0, 1] + [0] * (2 * size - 2)), target)
    assert list(problem.witnesses()) == [n]
    assert problem.witness_bound() > n
    for proof in (True, False):
        assert [problem.is_witness(n + j, proof=proof) for j in (-1, 0, 1)] == [False, True, False]


def test_a_near_miss_modulo_the_first_large_prime_is_refuted():
    prime = Integer(2**61).next_prime()
    assert not OrbitInstance.from_point([[2]], [1], [2**70 + prime]).decide()
    assert list(OrbitInstance([[1, prime], [0, 2]], [0, 1], [[7 * prime, 8]]).witnesses()) == [3]
    assert list(OrbitInstance.from_point([[1 / prime]], [1], [prime**-9]).witnesses()) == [9]


def test_the_randomised_check_over_a_number_field():
    i = FIELDS[0].gen()
    problem = OrbitInstance.from_point([[i / 1]], [3], [-3 * i])
    assert [problem.is_witness(10**40 + j, proof=False) for j in range(4)] == [False, False, False, True]


def test_master_system_of_the_papers_example():
    system = PAPER.posed().master_system()
    assert all(value.parent() is QQbar for value in system.eigenvalues())
    assert sorted(system.eigenvalues()) == sorted(PAPER.A.charpoly().roots(QQbar, multiplicities=False))
    assert system.multiplicities() == [1, 1, 1, 1]
    assert [len(members) for members in system.classes()] == [2, 2]
    assert system.L() == 3


def test_master_system_is_solvable_exactly_at_the_witnesses():
    case = planted_orbit(t * (t - 2) ** 2 * (t + 2) * (t - 1), [3, 8])
    system = case.posed().master_system()
    assert list(zip(system.eigenvalues(), system.multiplicities(), strict=True)) == [(2, 2), (-2, 1), (1, 1), (0, 1)]
    assert (system.classes(), system.L()) == ([[2, -2], [1]], 2)
    equations = system.equations()

    def solvable(n):
        rows = [[*e.coefficients, (t**n).derivative(e.derivative)(e.eigenvalue)] for e in equations]
        return matrix(QQ, rows).rank() == 2

    assert [n for n in range(case.horizon) if solvable(n)] == case.scan()
