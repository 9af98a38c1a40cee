"""Commuting matrices: brute force, planted exponents, certificates and input."""

import copy
import itertools
import pickle
import random

from sage_orbit import CommutingOrbit, InvalidCertificate, Undecided, solve_many, verify
from sage_orbit._proof.commuting.cosets import Coset
from sage_orbit._proof.relations.sublattices import Congruence

import pytest
from sage.matrix.constructor import matrix
from sage.matrix.special import block_diagonal_matrix, companion_matrix, identity_matrix
from sage.modules.free_module_element import vector
from sage.rings.rational_field import QQ

from commuting_generators import GAUSSIAN, check, instance, t


@pytest.mark.parametrize("seed", range(150))
def test_the_solutions_are_those_of_brute_force(seed):
    check(instance("commuting", seed))


@pytest.mark.parametrize("seed", range(60))
def test_the_families_of_a_coset_are_disjoint_and_complete(seed):
    rng = random.Random(seed)
    size = rng.randint(2, 4)
    conditions = [
        Congruence((*(rng.randint(-3, 3) for _ in range(size)), rng.randint(-6, 6)), rng.choice([0, 0, 2, 6]))
        for _ in range(rng.randint(1, 2))
    ]
    corner, coset = tuple(rng.randint(0, 2) for _ in range(size)), Coset.whole(size).where(conditions)

    def meets(point):
        values = ((sum(c * e for c, e in zip(row, (*point, 1), strict=True)), m) for row, m in conditions)
        return not any(value % m if m else value for value, m in values)

    found = sorted(point for part in coset.families(corner) for point in part.below(8)) if coset else []
    assert found == list(filter(meets, itertools.product(*(range(least, 8) for least in corner))))


@pytest.mark.parametrize("polynomial", [t**7 - t - 1, (t**2 - t - 1) ** 3, (t - 3) ** 5 * (t**3 - 2)])
def test_planted_exponents_and_near_misses(polynomial):
    A = companion_matrix(polynomial)
    B, x = A**2 + 3, identity_matrix(QQ, A.nrows())[0]
    C = A**1234 * B**2345
    assert CommutingOrbit([A, B], x, C * x).solutions() == {(1234, 2345)}
    assert CommutingOrbit.from_product([A, B], C).solutions() == {(1234, 2345)}
    for miss in (C + 1, -C, B**2345 / A):
        assert not CommutingOrbit([A, B], x, miss * x).decide()
    C[0, 1] += 1
    assert not CommutingOrbit.from_product([A, B], C).decide()


def test_no_matrix_needs_to_generate_the_group():
    A = companion_matrix(t**3 - t - 3)
    found = CommutingOrbit.from_product([A**6, A**10, A**15], A**31).solutions()
    assert found == {(1, 1, 1)}
    assert not CommutingOrbit.from_product([A**6, A**10, A**15], A**29).decide()


def test_very_many_solutions_are_decided_without_a_list():
    assert CommutingOrbit([[[2]]] * 4, [1], [2**3000]).decide()


def certificate():
    A = block_diagonal_matrix([matrix([[-2]]), matrix([[1, 1], [1, 0]])], subdivide=False)
    B = block_diagonal_matrix([matrix([[3]]), -matrix([[2, 1], [1, 1]])], subdivide=False)
    return CommutingOrbit([A, B], [1, 1, 0], A**3 * B**2 * vector([1, 1, 0])).certificate()


RATIONAL, QUADRATIC = ("proof", "groups", 0), ("proof", "groups", 1)
MUTATIONS = [
    (("format",), 2, "format"),
    (("indices",), ["j", "i"], "the indices are"),
    (("solutions",), [], "it claims"),
    (("solutions",), [[3, 2], [3, 4]], "it claims"),
    (("families",), [[[3, 2], [1, 1]]], "it claims"),
    (("problem", "matrices", 0, 0, 1), 1, "do not commute"),
    (("problem", "point", 0), 72, "not equal to its number"),
    (("proof", "weights"), [0, 0], "two eigenvalues"),
    (("proof", "groups"), lambda groups: groups[:1], "fewer groups"),
    (("proof", "groups"), lambda groups: groups * 2, "more groups"),
    ((*RATIONAL, "order"), 1, "not the order"),
    ((*QUADRATIC, "order"), 4, "not the order"),
    ((*QUADRATIC, "unity"), [0, 1], "not the order"),
    ((*RATIONAL, "words", 0, 0), 0, "not equal to its number"),
    ((*QUADRATIC, "words", 2, 1), 8, "not equal to its number"),
    ((*QUADRATIC, "generators", 0), [0, 0], "must not be zero"),
    ((*QUADRATIC, "modulus"), 2, "above the degree"),
    ((*QUADRATIC, "modulus"), 1001, "must be a prime"),
    ((*QUADRATIC, "primes", 0), [11, 4], "not a prime that is 1 modulo"),
    (QUADRATIC, lambda g: g | {"modulus": 5, "primes": [[121, 37]]}, "not a prime that is 1 modulo"),
    ((*QUADRATIC, "primes", 0, 1), 2, "no root"),
    (RATIONAL, lambda g: g | {"generators": [2, 3, 6], "words": [[*w, 0] for w in g["words"]]}, "coprime"),
    (
        QUADRATIC,
        lambda g: {
            **g,
            "generators": g["generators"] * 2,
            "words": [[*w, 0] for w in g["words"]],
            "modulus": 5,
            "primes": [[11, 4], [31, 13]],
        },
        "are dependent",
    ),
]


@pytest.mark.parametrize(("path", "value", "reason"), MUTATIONS)
def test_a_mutation_is_rejected(path, value, reason):
    changed = part = certificate()
    assert verify(changed) == {(3, 2)}
    for key in path[:-1]:
        part = part[key]
    part[path[-1]] = value(part[path[-1]]) if callable(value) else value
    with pytest.raises(InvalidCertificate, match=reason):
        verify(changed)


def test_bad_input():
    A, B = matrix([[1, 1], [0, 1]]), matrix([[1, 0], [1, 1]])
    for arguments, error, reason in [
        (([A, A, B], [1, 0], [1, 0]), ValueError, r"matrices\[0\] and matrices\[2\] do not commute"),
        ((A, [1, 0], [1, 0]), TypeError, r"write \[A\]"),
        (([], [1], [1]), ValueError, "at least one matrix"),
        (([A, [[1]]], [1, 0], [1, 0]), ValueError, r"matrices\[1\]: expected a 2 by 2"),
        (([A], [1, 0], [1]), ValueError, "y: expected 2 entries"),
        (([A], [1, 0.5], [1, 0]), TypeError, "floating-point"),
    ]:
        with pytest.raises(error, match=reason):
            CommutingOrbit(*arguments)
    with pytest.raises(ValueError, match="C: expected a 2 by 2"):
        CommutingOrbit.from_product([A], [[1]])


def test_time_limits_pickles_and_equality():
    a = GAUSSIAN.gen()
    question = CommutingOrbit([[[2 * a]], [[2]]], [1], [-4])
    with pytest.raises(Undecided, match="time limit"):
        question.solutions(time_limit=0)
    assert "Undecided." in question.explain(time_limit=0)
    for other in (pickle.loads(pickle.dumps(question)), copy.deepcopy(question)):
        assert (other, hash(other), other.statement()) == (question, hash(question), question.statement())
        assert other.solutions().families() == [((2, 2), [(4, 0)])]
    different = CommutingOrbit([[[2]], [[2 * a]]], [1], [-4])
    assert question != different
    assert question.statement() != different.statement()


def test_rows_in_a_batch():
    rows = [
        {"matrices": [[[2]], [[3]]], "x": [1], "point": [12]},
        {"matrices": [[[[0, 1]]]], "product": [[-1]], "field": [1, 0, 1]},
        CommutingOrbit.from_product([[[2]], [[3]]], [[5]]),
    ]
    first, second, third = solve_many(rows)
    assert (first["indices"], first["solutions"], second["families"]) == (["i", "j"], [[2, 1]], [[[2], [4]]])
    assert (third["status"], third["solutions"]) == ("decided", [])
