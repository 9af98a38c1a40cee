"""The classes of questions and of answers share their words, or say which word to use."""

import re
import warnings

from sage_orbit import (
    CommutingOrbit,
    ContinuousOrbit,
    LinearLoop,
    LinearRecurrence,
    OrbitInstance,
    RecurrenceEquation,
    WitnessSet,
)

import pytest
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.rational_field import QQ

SEQUENCE = LinearRecurrence.from_formula("2^n - 8")
LOOP = LinearLoop("while x > 0: x = x - 1")
ORBIT = OrbitInstance.from_point([[2]], [1], [8])
FLOW = ContinuousOrbit([[0, 1], [0, 0]], [0, 1], [3, 1])


@pytest.mark.parametrize(
    ("question", "word", "expected"),
    [
        (SEQUENCE, "decide", True),
        (SEQUENCE, "witness", 3),
        (SEQUENCE, "witnesses", {3}),
        (SEQUENCE, "solutions", {3}),
        (LOOP, "decide", True),
        (LOOP, "witness", None),
        (ORBIT, "solutions", {3}),
        (ORBIT, "zeros", {3}),
        (FLOW, "solutions", {3}),
    ],
)
def test_a_word_of_another_class_names_the_call_to_use(question, word, expected):
    with pytest.raises(AttributeError) as caught:
        getattr(question, word)
    answer = question
    for method in re.findall(r"(\w+)\(\)", str(caught.value)):
        answer = getattr(answer, method)()
    assert answer == expected


def test_any_other_word_is_a_plain_error():
    with pytest.raises(AttributeError, match="has no attribute 'zeroes'"):
        SEQUENCE.zeroes()


@pytest.mark.parametrize(
    "question",
    [
        ORBIT,
        FLOW,
        SEQUENCE.where("u(n) > 100"),
        SEQUENCE.where("u(n) < -100"),
        RecurrenceEquation("2^a = 3^b + 1"),
        RecurrenceEquation("2^a = 3^b + 9"),
        CommutingOrbit([[[2]], [[4]]], [1], [16]),
    ],
    ids=repr,
)
def test_the_first_member_of_an_answer_is_the_witness(question):
    assert question.witnesses().first() == question.witness()


def test_the_members_below_a_limit():
    members = WitnessSet([-4, 1], [(6, 5)], [(2, 4, 2)])
    assert [members.below(limit) for limit in (-4, 2, 12)] == [[], [-4, 1], [-4, 1, 2, 4, 6, 11]]
    for method in (WitnessSet([], [(0, -2)]).first, lambda: WitnessSet([], [(0, -2)]).below(5)):
        with pytest.raises(ValueError, match="infinitely many negative"):
            method()


def test_commuting_markov_chains_by_rows():
    P = matrix(QQ, [["1/2", "1/2"], ["1/3", "2/3"]])
    Q, x = (1 + 2 * P) / 3, vector([1, 0])
    y = x * P**2 * Q**3
    with pytest.warns(UserWarning, match='set side to "left"'):
        CommutingOrbit([P, Q], x, y)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert CommutingOrbit([P, Q], x, y, side="left").solutions() == {(2, 3)}
        assert not CommutingOrbit([P, Q], x, y, side="right").decide()


def test_the_statement_of_a_loop_is_not_its_text():
    with pytest.raises(ValueError, match="the loop's own text"):
        LinearLoop(LOOP.statement())
