"""The one language: each text has the meaning that its author had in mind, or is refused."""

import json
import pickle
import warnings
from fractions import Fraction
from pathlib import Path

from sage_orbit import (
    Aperiodic,
    InvalidCertificate,
    LinearRecurrence,
    OrbitInstance,
    RecurrenceEquation,
    SolutionSet,
    WitnessSet,
    solve_many,
    verify,
)
from sage_orbit._proof.language.classical import CLASSICAL
from sage_orbit._proof.language.names import FUNCTIONS

import pytest
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.number_field.number_field import NumberField, QuadraticField
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

import foreign_names
import spelling_generators
from spelling_generators import term

F = LinearRecurrence.named("fibonacci")
STEP = [[1, 1], [1, 0]]


def f(n):
    return term((1, 1, 0, 1), n)


def lucas(n):
    return term((1, 1, 2, 1), n)


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("u(n) = 0 mod 5", lambda n: f(n) % 5 == 0),
        ("n = 2 mod 3", lambda n: n % 3 == 2),
        ("n = 1, 3 mod 5 and u(n) != -1 mod 4", lambda n: n % 5 in (1, 3) and f(n) % 4 != 3),
        ("u(n) \u2261 n + 1 mod 3", lambda n: (f(n) - n - 1) % 3 == 0),
        ("u(n) = n (mod 5)", lambda n: (f(n) - n) % 5 == 0),
        (r"u_n \equiv \pm 1 \pmod{5}", lambda n: f(n) % 5 in (1, 4)),
        (r"u_n \not\equiv \pm 1 \pmod 5", lambda n: f(n) % 5 not in (1, 4)),
        ("u(n) = 7 % 5", lambda n: f(n) == 2),
        ("u(n) = (7 mod 5)", lambda n: f(n) == 2),
        ("7 | u(n), n odd or 3 divides n", lambda n: f(n) % 7 == 0 and (n % 2 == 1 or n % 3 == 0)),
        (r"3 \nmid u_n \text{ and } n \in \{2, \dots, 9\}", lambda n: f(n) % 3 != 0 and 2 <= n <= 9),
        ("u(n) is not divisible by 4 with n in {4, 6, 7}", lambda n: n in (4, 7)),
        ("lucas(n) = 18", lambda n: n == 6),
        ("A000032(n) = 18", lambda n: n == 6),
        ("a(n) > 3*Lucas(n - 2 + 2) - 99", lambda n: f(n) > 3 * lucas(n) - 99),
        ("fib(k) = 8", lambda n: n == 6),
        ("abs(n - 10) < 2", lambda n: 9 <= n <= 11),
        ("2|u(n) - 10| < 9", lambda n: 2 * abs(f(n) - 10) < 9),
        ("|u(n) - 6||n - 3| = 2", lambda n: abs(f(n) - 6) * abs(n - 3) == 2),
        ("max(u(n), 20, n^2) = u(n)", lambda n: f(n) >= max(20, n * n)),
        ("n*min(u(n), 100) > 500", lambda n: n * min(f(n), 100) > 500),
        ("u(abs(n - 5)) = 3", lambda n: n in (1, 9)),
        ("u(n+1)/u(n) > 1.6", lambda n: n > 0 and f(n + 1) / f(n) > Fraction(8, 5)),
        ("not u(n+1)/u(n) > 1.6", lambda n: n > 0 and f(n + 1) / f(n) <= Fraction(8, 5)),
        ("u(n) = 0 or 1/(u(n) - 8) < -1/6", lambda n: n in (0, 4, 5)),
        ("1/u(n) + u(n+1)^-2 < 1/100", lambda n: n > 0 and 1 / f(n) + 1 / f(n + 1) ** 2 < Fraction(1, 100)),
        ("u(-n) = -8", lambda n: n == 6),
        ("u(5 - n) < 2", lambda n: 3 <= n <= 5),
        ("F_nF_{n+1} < 100", lambda n: f(n) * f(n + 1) < 100),
        ("F_n+F_{n+2} > 3\\cdot 2^3", lambda n: f(n) + f(n + 2) > 24),
        (r"n \geqslant 10", lambda n: n >= 10),
        (
            r"\frac{u_n}{2} \le \left\lfloor \frac n2 \right\rfloor + \binom{n}{2}",
            lambda n: f(n) / 2 <= n // 2 + n * (n - 1) / 2,
        ),
        ("u(n) > 5\nn < 10", lambda n: 6 <= n <= 9),
        ("u(n) = 8\n-3 < n", lambda n: n == 6),
        ("u(n)\n  - 3 = 5\n|n - 5| < 3", lambda n: n == 6),
        ("u(n) not in {1, 2} and n < 5", lambda n: n in (0, 4)),
        ("5 < n, u(n) < 1_000", lambda n: 5 < n <= 16),
        (["u(n) > 5", "n < 8 or n > 11"], lambda n: n in (6, 7) or n > 11),
    ],
    ids=lambda value: ascii(value)[:40] if not callable(value) else "",
)
def test_a_condition_has_its_plain_meaning(text, holds):
    posed = F.where(text)
    assert [n for n in range(60) if n in posed.witnesses()] == list(filter(holds, range(60)))
    assert verify(json.dumps(posed.certificate())) == posed.witnesses()


def test_a_negative_bound_runs_the_sequence_backward():
    assert F.where("u(n) < 0 and n >= -7").witnesses() == {-6, -4, -2}
    assert OrbitInstance.from_condition(STEP, [1, 0], "x0 < 0, n > -6").witnesses() == {-5, -3}
    with pytest.raises(ValueError, match="singular"):
        OrbitInstance.from_condition([[0]], [1], "x0 < 1, n > -6")
    with pytest.raises(ValueError, match="does not run backward"):
        LinearRecurrence([2], [5, 1]).where("u(-n) > 0")


@pytest.mark.parametrize("bound", ["|e - 1| <= 3", "max(|e|, a) <= 5", "-1 <= e + 1 <= 2", "min(e, a) >= -5 and e < 5"])
def test_a_roundabout_negative_bound_is_refused(bound):
    with pytest.raises(ValueError, match="may be negative"):
        RecurrenceEquation(f"fibonacci(n) = 2^a + e and {bound}")


@pytest.mark.parametrize(
    ("call", "doubt"),
    [
        (lambda: F.where("u(n) = 2 and n + 10 >= 0"), "n runs from 0"),
        (lambda: F.where("A000079(n) = 8"), "read as your own"),
        (lambda: LinearRecurrence.named("pell").where("fib(n) = 2"), "read as your own"),
        (lambda: F.where("L(n) > fibonacci(n)"), "for the classical one, write `lucas`"),
        (lambda: LinearRecurrence.named("lucas").where("F_n > 100"), "for the classical one, write `fibonacci`"),
        (lambda: F.where("n = 0 or u(n) > u(n-1)"), "n starts at 1"),
        (lambda: F.where("w(n) > 3", v=F), "has no such name"),
        (lambda: RecurrenceEquation("fibonacci(n) = 2^a, 2 < n, a < 10"), "for two conditions"),
        (lambda: RecurrenceEquation("fibonacci(n) = 2^a and N > 3"), "N is an index of its own"),
    ],
)
def test_a_doubtful_reading_gets_a_warning(call, doubt):
    with pytest.warns(UserWarning, match=doubt):
        call()


def test_a_number_that_the_text_does_not_name_is_refused():
    with pytest.raises(TypeError, match="has no such name"):
        F.where("u(n) = 0", first_index=1)


def test_a_coordinate_may_have_an_index():
    def witnesses(text):
        return OrbitInstance.from_condition(STEP, [1, 0], text).witnesses()

    assert witnesses("x0(n+1) > 3*x0 - 50") == {n for n in range(30) if f(n + 2) > 3 * f(n + 1) - 50}
    assert witnesses("x_0(n-1) = 1") == {1, 2}
    assert witnesses("x0(1 - x0) > -50") == witnesses("x[0]*(1 - x_{0}) > -50") == {0, 1, 2, 3, 4}


def test_sequences_and_numbers_by_keyword():
    posed = F.where("u(n) > c*v(n) and 7 | lucas(n)", v=LinearRecurrence.from_formula("n^2"), c=3)
    assert posed.witnesses() == verify(posed.certificate()) == WitnessSet([], [(20, 8)])
    assert pickle.loads(pickle.dumps(posed)).witnesses() == posed.witnesses()
    assert F.where("lucas(n) < 9", lucas=F).witnesses() == set(range(7))
    assert F.where("u(n) < v(n)", v=LinearRecurrence([AA(2).sqrt()], [1])).witnesses() == set(range(7)) - {6}
    assert OrbitInstance.from_condition(STEP, [1, 0], "x0 = v(n)", v=LinearRecurrence([2], [1])).witnesses() == {0}
    assert RecurrenceEquation("2^a - 3^b = c", c=5).solutions() == {(3, 1), (5, 3)}


@pytest.mark.parametrize(
    ("text", "solutions"),
    [
        ("fibonacci(n) + fibonacci(m) = 2^a and n > m > 0 and n = 0 mod 2", {(1, 1, 2), (2, 1, 4), (2, 2, 4)}),
        ("fibonacci(n) = 2^a with a mod 2 = 1", {(1, 3), (3, 6)}),
        ("fibonacci(2e+1) = 2^e", {(0,), (1,)}),
        ("fibonacci(b) = 2^a and 1 <= a, b <= 3", {(1, 3)}),
        ("2^n - 3^m = 1, n, m >= 1", {(1, 2)}),
        ("2^n - 3^m = e and -1 <= e <= 1", {(-1, 1, 1), (-1, 2, 3), (0, 0, 0), (1, 0, 1), (1, 1, 2)}),
        ("2^n - 3^m = e and |e| = 1 and m > 0", {(-1, 1, 1), (-1, 2, 3), (1, 1, 2)}),
        ("fibonacci(-n) = -8", {(6,)}),
        ("fibonacci(-n) = pell(m)", {(0, 0), (1, 1), (2, 3), (3, 5)}),
        ("fibonacci(n) = 2^a and n >= -10", {(0, -1), (0, 1), (0, 2), (1, -3), (1, 3), (3, 6)}),
        ("fibonacci(n) = 2^a + 2^b, -3 <= a <= b <= 0", {(-1, -1, 1), (-1, -1, 2), (0, 0, 3)}),
        ("fibonacci(m - n) = -3 and m < n < 6", {(0, 4), (1, 5)}),
        ("fibonacci(n - m) = 2 and n < 5", {(0, 3), (1, 4)}),
        ("|2^n - 3^m| = 1", {(0, 1), (1, 1), (1, 2), (2, 3)}),
        (r"2^n = 3^m \pm 1", {(0, 1), (1, 1), (1, 2), (2, 3)}),
        ("fibonacci(n) = 2^a and (n > 3 or a < 1)", {(0, 1), (0, 2), (3, 6)}),
        ("fibonacci(n) = 2^max(a, 1) and |n - a| <= 2", {(1, 3)}),
        (r"F_nF_m = 2^\ell, \quad n \geq m \geq 3", {(2, 3, 3), (4, 3, 6), (6, 6, 6)}),
        (r"$F_{n_1} + F_{n_2} = 2^{a}$ with $n_1 > n_2 \geqslant 3$", {(3, 5, 4), (4, 7, 4)}),
        (r"F_n = d\left(\frac{10^m-1}{9}\right), \quad d \in \{1,\dots,9\},\ m\ge 2", {(5, 2, 10)}),
        ("2^n < n^8", {(n,) for n in range(2, 44)}),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "",
)
def test_an_equation_has_its_plain_meaning(text, solutions):
    posed = RecurrenceEquation(text, F=F)
    assert set(posed.solutions()) == solutions
    assert verify(json.dumps(posed.certificate())) == posed.solutions()
    assert (posed.decide(), posed.witness()) == (True, min(solutions, key=lambda point: (max(point), point)))


def test_any_condition_in_one_index():
    sevens = RecurrenceEquation("fibonacci(n) mod 7 = 0")
    assert (16 in sevens.solutions(), (16,) in sevens.solutions(), 12 in sevens.solutions()) == (True, True, False)
    assert 12 in RecurrenceEquation("fibonacci(n) = n^2").solutions()
    assert (RecurrenceEquation("2^k < k").decide(), RecurrenceEquation("2^k < k").witness()) == (False, None)
    long = RecurrenceEquation("fibonacci(n) > 5 and n < 10^20")
    found = pickle.loads(pickle.dumps(verify(json.dumps(long.certificate()))))
    assert (found.cardinality(), 10**19 in found, found.below(8)) == (10**20 - 6, True, [(6,), (7,)])
    assert found == long.solutions() != SolutionSet("n", runs=[(6, 10**20, 1)])
    turning = RecurrenceEquation("u(n) < 0", u=LinearRecurrence([2, -4, 4], [0, 0, 1]))
    assert (turning.witness(), verify(turning.certificate()).first) == ((5,), 5)
    with pytest.raises(Aperiodic):
        turning.solutions()
    assert next(iter(solve_many([{"equation": "2^n < n^2"}])))["solutions"] == [[3]]


def test_one_solution_decides_an_equation_that_is_out_of_reach():
    posed = RecurrenceEquation("fibonacci(n)*fibonacci(m) = fibonacci(k)*fibonacci(l) + 1")
    assert (posed.decide(), posed.witness()) == (True, (0, 0, 1, 1))


@pytest.mark.parametrize(
    ("text", "rounds"),
    [
        ("x = 1_000_000\nwhile x: x -= 1", 10**6),
        ("```python\nx, y = 100, 1\nwhile abs(x - y) > 1/1000:\n    x = (x + y)/2\n```", 17),
        ("even, odd = 5, 2\nwhile even % 7 and not odd == 3:\n    even += odd", 1),
        ("x = y = 1\nwhile x/y < 1.61 or max(x, y) < 30: x, y = x + y, x", 7),
        ("e = 3\nx = 2e+1\nwhile x > 0: x -= e", 7),
    ],
)
def test_loops(text, rounds):
    assert OrbitInstance.from_loop(text).witness() == rounds


def test_generators_go_by_the_users_names():
    a, b = QuadraticField(2, "a").gen(), QuadraticField(3, "b").gen()
    u = LinearRecurrence([b], [a])
    for sequence in (u, pickle.loads(pickle.dumps(u)), (u + 1) - 1, u.shift(0)):
        assert sequence.where("u(n) = a").witnesses() == {0}
    posed = u.where("u(n) = 3*a*b")
    assert posed.witnesses() == verify(json.dumps(posed.certificate())) == {3}
    assert LinearRecurrence([a], [1]).where("a(n) > 5").witness() == 5
    assert LinearRecurrence([a], [1]).where("u(a) > 5").witness() == 5
    assert LinearRecurrence([b], [1]).where("u(n) > 3*b").witness() == 4
    x = QQ["x"].gen()
    c = NumberField(x**4 - 2, "c", embedding=AA(2).nth_root(4)).gen()
    assert LinearRecurrence([c**2], [b]).where("u(n) > 4*b*c").witness() == 5
    for refused, cause in [
        (lambda: LinearRecurrence([b], [1]).where("u(n) > a"), "'a' is not known"),
        (lambda: LinearRecurrence.from_formula("sqrt(2)^n").where("u(n) > a"), "'a' is not known"),
        (lambda: LinearRecurrence([a], [1]).where("a(n) > a"), "use two names"),
        (lambda: LinearRecurrence([a], [1]).where("a(n+1) > a"), "a is a number"),
        (lambda: LinearRecurrence([a], [QuadraticField(3, "a").gen()]).where("u(n) > a"), "two of your fields"),
    ]:
        with pytest.raises(ValueError, match=cause):
            refused()
    (row,) = solve_many([{"formula": "sqrt(2)^n", "condition": "u(n) > a"}])
    assert "'a' is not known" in row["detail"]


def test_a_truth_value_is_no_condition():
    x0 = QQ["x0"].gen()
    for condition in (x0 == 8, [True]):
        with pytest.raises(TypeError, match="truth value"):
            OrbitInstance.from_condition([[2]], [1], condition)


def test_polynomials_are_read_by_their_structure():
    with pytest.raises(TypeError, match="finite ring"):
        LinearRecurrence.from_formula(Zmod(5)["n"]([1, 3]))
    n = QQ["n"].gen()
    assert LinearRecurrence.from_formula((n**2 - 1) / (2 * n - 2))[:3] == [QQ(1) / 2, 1, QQ(3) / 2]
    with pytest.raises(ValueError, match="another meaning"):
        LinearRecurrence.from_formula(QQ["I"].gen() ** 2)
    with pytest.raises((TypeError, ValueError)):
        LinearRecurrence.from_formula(QQ["n"].quotient(n**2 + 1, "n").gen() ** 3)


@pytest.mark.filterwarnings("error:condition. Mod")
def test_sympy_is_read_by_its_structure():
    sympy = pytest.importorskip("sympy")
    (n, a), u = sympy.symbols("n a", integer=True), sympy.Function("u")
    found = RecurrenceEquation(sympy.Eq(sympy.tribonacci(n), 2**a)).solutions()
    assert set(found) == {(a, n) for a in range(9) for n in range(20) if sympy.tribonacci(n) == 2**a}
    assert LinearRecurrence.from_formula(sympy.tribonacci(n))[:9] == [int(sympy.tribonacci(j)) for j in range(9)]
    assert F.where([u(n) > 5, sympy.Abs(u(n) - 30) < 10, sympy.Ne(sympy.Mod(n, 3), 0)]).witnesses() == {8}
    assert F.where(sympy.Or(u(n + 1) / u(n) > sympy.Rational(5, 3), sympy.Max(n, 3) < 1)).witnesses() == {2}
    assert repr(RecurrenceEquation(sympy.Eq(3**a - 2**n, 1))) == "Equation -2**n + 3**a == 1"
    for refused in (
        u(n) > sympy.E,
        u(n) > sympy.log(n),
        sympy.fibonacci(n, a) > 2,
        u(sympy.Symbol("n", even=True)) > 2,
    ):
        with pytest.raises(ValueError, match=r"do not handle|assumed to be even"):
            F.where(refused)
    with pytest.raises(TypeError, match="finite field"):
        LinearRecurrence.from_formula(sympy.Poly(n**2 + 1, n, modulus=5))


def test_symbolic_expressions_of_sage_are_read_by_their_structure():
    ring = pytest.importorskip("sage.symbolic.ring").SR
    u = pytest.importorskip("sage.symbolic.function_factory").function("u")
    n, x0 = ring.var("n x0")
    assert F.where([u(n) > 5, abs(u(n) - 30) < 10, n != 9]).witnesses() == {8}
    assert OrbitInstance.from_condition([[2]], [1], x0 / (n + 1) > 3 * ring(2).sqrt()).witness() == 5
    assert OrbitInstance.from_condition([[2]], [1], x0 > 3 * ring(QuadraticField(2, "a").gen())).witness() == 3
    assert OrbitInstance.from_condition([[2]], [1], x0 > 3 * ring(AA(2).sqrt())).witness() == 3
    for refused in (u(n) > ring(1).exp(), u(n) > n.log(), u(n) > ring(0.1)):
        with pytest.raises((TypeError, ValueError)):
            F.where(refused)


@pytest.mark.filterwarnings("ignore:condition. n runs from 0")
def test_every_function_of_other_libraries_has_its_own_meaning_or_is_refused():
    own = {"abs": 7, "floor": 7, "ceil": 7, "ceiling": 7, "round": 7}
    own |= {name: LinearRecurrence.named(name)[7] for name in CLASSICAL}
    subject, names = LinearRecurrence([1], [-1]), foreign_names.function_names()
    assert {"log", "gamma", "factorial", "N", "isqrt", "eulerphi"} <= set(names)
    for name in names:
        try:
            posed = subject.where(f"{name}(n) = {own.get(name.lower(), -1)}")
        except ValueError:
            assert name.lower() not in own
        else:
            assert name.lower() in {*FUNCTIONS, *CLASSICAL}, f"{name} is not reserved; see foreign_names.py"
            assert posed.is_witness(7)


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("family", spelling_generators.FAMILIES)
def test_random_spellings_agree_with_a_direct_evaluation_and_read_back(family, seed):
    assert spelling_generators.check(spelling_generators.instance(family, seed)) > 0


def test_what_was_read_rightly_by_the_released_reader_is_read_the_same():
    """The file has certificates that 6743cd7 wrote, each with whether it had read the text as it was meant."""
    lines = (Path(__file__).parents[1] / "stored" / "readings-2.jsonl").read_text(encoding="utf-8").splitlines()
    for entry in map(json.loads, lines):
        if entry["was right"]:
            assert repr(verify(entry["certificate"])) == entry["answer"]
        else:
            with pytest.raises(InvalidCertificate):
                verify(entry["certificate"])


def test_pickles_of_the_released_reader_have_the_right_answer_or_a_clear_message():
    right, congruence, logarithm = pickle.loads(
        (Path(__file__).parents[1] / "stored" / "readings-2.pickle").read_bytes()
    )
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert (right.witness(), congruence.witnesses()) == (3, WitnessSet([], [(0, 5)]))
    with pytest.raises(ValueError, match="log is a function"):
        logarithm.witnesses()


@pytest.mark.filterwarnings("error")
def test_an_initial_that_fits_the_sequence_gets_no_warning():
    assert F.where("F(n) > 100").witness() == 12
    assert LinearRecurrence.named("perrin").where("P(n) > 100").witness() == 17
    assert LinearRecurrence([7], [1]).where("L(n) > 100").witness() == 3


def test_a_time_limit_among_the_keywords_is_sent_to_the_methods():
    with pytest.raises(TypeError, match="pass it to the method"):
        RecurrenceEquation("fibonacci(n) = 2^a", time_limit=3)


@pytest.mark.parametrize(
    "text",
    [
        "~(u(n) > 5)",
        "u(n) ~= 5",
        "u(n) ~ n > 3",
        "u(n) > 5, ~(n > 9)",
        "u(n) > 5 and ~n > 9",
        r"u(n) \geq 5 \land ~(n > 9)",
        r"u(n) \geq 5 \text{ and }~(n > 9)",
        r"u(n) \geq 5,~\left(n > 9\right)",
        r"~(\mathrm{fibonacci}(n) \geq 5)",
        r"~\mathrm{fibonacci}(n) \geq 5",
        r"n < 9 \land ~\mathrm{fibonacci}(n) \geq 5",
    ],
)
def test_a_tilde_that_may_be_a_negation_is_refused(text):
    with pytest.raises(ValueError, match="could be a negation"):
        F.where(text)


@pytest.mark.parametrize(
    "text",
    [
        r"u(n) \equiv 1~(\text{mod}~5)~\text{and}~n < 9",
        r"u(n) \equiv 1~\pmod{5},~~n < 9",
        r"u(n) \equiv 1~(\bmod~5) \text{~and~} n < 9",
    ],
)
def test_a_tilde_beside_words_is_a_space_in_latex(text):
    assert F.where(text).witnesses() == {1, 2, 8}
