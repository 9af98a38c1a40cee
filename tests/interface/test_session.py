"""Life at the prompt: logging, display, pickles."""

import logging
import pickle
import re
from pathlib import Path

from sage_orbit import LinearRecurrence, OrbitInstance, WitnessSet, solve_power, verify
from sage_orbit._proof.arithmetic.embedded import Embedded
from sage_orbit._report import answers
from sage_orbit._report.statements import statement_of

import pytest
from sage.misc.latex import latex
from sage.misc.sage_unittest import TestSuite as SageSuite
from sage.rings.qqbar import AA

from generators import FAMILIES, FIELDS, instance, signature, t
from oracles import Sequence
from samples import BERSTEL, DOUBLE_ZERO, ORDER_5, PAPER, compile_latex, cycles


def test_stages_are_logged(caplog):
    with caplog.at_level(logging.INFO, "sage_orbit"):
        ORDER_5.witnesses()
    assert "reduced to degree 5 with a target of dimension 4" in caplog.text
    assert "sieving" in caplog.text


def objects():
    i = FIELDS[0].gen()
    over_field = OrbitInstance([[i, 1], [0, 2]], [1, 1], [[1, i]], [0, 3])
    return [
        PAPER.posed(),
        over_field,
        OrbitInstance.from_point([[AA(2).sqrt()]], [1], [4]),
        over_field.master_system(),
        OrbitInstance([[0]], [0], []).master_system(),
        BERSTEL.posed(),
        LinearRecurrence([i, "1/2"], [1, 0]),
        PAPER.witnesses(),
        BERSTEL.posed().explain(),
        BERSTEL.posed().bounds(estimates="classical")[0],
    ]


@pytest.mark.parametrize("index", range(10))
def test_objects_behave_like_sages(index):
    item, again = objects()[index], objects()[index]
    SageSuite(item).run(raise_on_failure=True)
    assert (item, hash(item), repr(item), latex(item)) == (again, hash(again), repr(again), latex(again))
    assert pickle.loads(pickle.dumps(item)) == item
    assert sum(item == other for other in objects()) == 1
    assert b"sage_orbit._" not in pickle.dumps(item)


def test_stored_pickles_still_open():
    orbit, system, sequence, witnesses, explanation = pickle.loads(
        (Path(__file__).parents[1] / "stored" / "objects-1.pickle").read_bytes()
    )
    assert (orbit, system, sequence) == (PAPER.posed(), PAPER.posed().master_system(), BERSTEL.posed())
    assert witnesses == verify(orbit.certificate())
    assert "n = 0, 1, 4, 6, 13, 52" in explanation


def test_stored_pickles_of_format_2_still_open():
    sequence, condition, witnesses, equation, solutions = pickle.loads(
        (Path(__file__).parents[1] / "stored" / "objects-2.pickle").read_bytes()
    )
    assert (sequence[6], sequence[8], condition.witnesses(), equation.solutions()) == (1, 7, witnesses, solutions)
    assert (witnesses, (6, 5, 7) in solutions) == (set(range(6, 15)), True)


def test_stored_pickles_of_format_3_still_open():
    stored = (Path(__file__).parents[1] / "stored" / "objects-3.pickle").read_bytes()
    *questions_and_answers, loop = pickle.loads(stored)
    questions, answers = questions_and_answers[::2], questions_and_answers[1::2]
    assert [question.witnesses() for question in questions] == answers
    assert ((15, 181) in answers[0], (18, 10, 513) in answers[1], loop.always_halts()) == (True, True, True)


def test_stored_pickles_that_name_private_modules_still_open():
    equations, *functions, sequence = pickle.loads(
        (Path(__file__).parents[1] / "stored" / "private-paths-1.pickle").read_bytes()
    )
    assert [(e.eigenvalue, e.derivative, e.coefficients) for e in equations] == [(3, 0, (3,)), (3, 1, (5,))]
    assert functions == [verify, solve_power, LinearRecurrence.zeros, OrbitInstance.decide, WitnessSet.union]
    assert (str(sequence.coefficients()), sequence[4] * 4) == ("[a, 1/2]", -1)


def first_explanation(case):
    """The words for the proof that the solver finds first."""
    found = case.solution()
    found.witnesses(None)
    found._final.add(False)
    return answers.explanation(found, statement_of(found.question, Embedded(found.question.field)), None)


def test_an_explanation_names_its_parts():
    words = first_explanation(BERSTEL)
    for part in ("2 roots are dominant", "Matveev", "h(w) <=", "* 10^", "Baker-Davenport", "n = 0, 1, 4, 6, 13, 52"):
        assert part in words
    assert max(map(len, str(words).splitlines())) <= 88
    assert "multiplicative relations" in DOUBLE_ZERO.posed().explain()
    assert "Chinese Remainder Theorem" in cycles([5, 7, 9], [[1, 2, 3]]).posed().explain()
    assert "Split the indices modulo 3" in PAPER.posed().explain()
    assert "The root 0 has multiplicity 1" in Sequence(signature(t * (t - 2)), [0, 1]).posed().explain()
    assert "time limit of 0 s" in BERSTEL.posed().explain(time_limit=0)


def test_latex_compiles(tmp_path):
    explanations = [first_explanation(instance(family, seed)) for family in FAMILIES for seed in range(3)]
    explanations += [DOUBLE_ZERO.posed().explain(negative=True), BERSTEL.posed().explain(time_limit=0)]
    body = [str(latex(e)) for e in explanations] + [f"${latex(item)}$" for item in objects()]
    for text in body[: len(explanations)]:
        assert not re.search(r"[_^<>|&#%]", re.sub(r"\$[^$]*\$", "", text))
    compile_latex(body, tmp_path)


def test_the_plot_marks_dominant_roots_classes_and_witnesses(tmp_path):
    pytest.importorskip("sage.plot.all")
    picture = LinearRecurrence(signature((t**2 + 4) * (t - 1)), [0, -1, -5]).plot(terms=10)
    roots, distances = ({p.options().get("legend_label"): p for p in panel} for panel in (picture[0], picture[1]))
    assert sorted(y for _, y in roots["dominant"]) == [-2, 2]
    assert list(roots["other"]) == [(1, 0)]
    assert "root-of-unity class" in roots
    assert [n for n, _ in distances["witness (distance 0)"]] == [0]
    picture.save(str(tmp_path / "picture.png"))
    assert (tmp_path / "picture.png").stat().st_size > 1000
