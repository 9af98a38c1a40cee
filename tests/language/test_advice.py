"""Each message names the cause, and whatever it suggests works when it is followed."""

import ast
import re
import warnings
from pathlib import Path

import sage_orbit
from sage_orbit import LinearRecurrence, OrbitInstance, RecurrenceEquation, WitnessSet, solve_power

import pytest
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

F = LinearRecurrence.named("fibonacci")
STEP, ROOT_2 = [[1, 1], [1, 0]], QuadraticField(2, "a").gen()
NAMES = {**vars(sage_orbit), "AA": AA}


def where(text):
    return F.where(text).witness()


def formula(text):
    return LinearRecurrence.from_formula(text)[3]


def equation(text):
    return RecurrenceEquation(text, F=F).decide()


def from_minus_one(text):
    return RecurrenceEquation(text, u=LinearRecurrence([2], [1], first_index=-1)).decide()


def free_loop(text):
    return sage_orbit.LinearLoop(text).always_halts()


def on_orbit(text):
    return OrbitInstance.from_condition(STEP, [1, 0], text).witness()


def over_a_field(text):
    return LinearRecurrence([ROOT_2], [1]).where(text).witness()


def shifted(text):
    if text.startswith("LinearRecurrence"):
        return eval(text, NAMES).where("fibonacci(n) > 5").witness()
    return LinearRecurrence([1, 1], [1, 1]).where(text if ">" in text else f"{text} > 5").witness()


def with_a_keyword(text):
    if "=LinearRecurrence" in text:
        return eval(f"RecurrenceEquation('L(n) = 2^a', {text})", NAMES).decide()
    return RecurrenceEquation(text if "=" in text else f"{text}(n) = 2^a").decide()


def polynomial(text):
    return formula(Zmod(5)["n"].gen() if text is None else text)


def irrational(text):
    return formula(ROOT_2.parent()["n"]([ROOT_2]) if text is None else text)


def truth_value(text):
    return on_orbit(QQ["x0"].gen() == 8 if text is None else text.strip('"'))


# A call, a text that it complains of, and a text into which each suggestion of the complaint goes.
COMPLAINTS = [
    (
        free_loop,
        "while (x > 0) { x--; }",
        ["while x {} y: pass", "while x {} y: pass", "while x: {}", "{} x\nwhile x: pass", "{}\nwhile x: pass", "{}"],
    ),
    (equation, "kpell(n) = 5", "{} = 5"),
    (equation, "kpell(1, n) = 5", "{} = 5"),
    (where, "u(n) = n mod 5", "{}"),
    (where, "u(n) = Mod(0, 5)", "{}"),
    (where, "2 mod 5 = n", ["n = 2 {} 5", "{}"]),
    (where, "u(n) \u2261 2", "u(n) \u2261 2 {}"),
    (where, "u(n) < 2 (mod 5)", "{}"),
    (where, "n + n mod 3 = 1", ["n {} 3 = 1", "{} = 1", "n = 1 {}"]),
    (where, "n % 3 * 2 = 2", "{} = 2"),
    (where, "n // 2 = 3", "{} = 3"),
    (where, "1/2n < 1", "{} < 1"),
    (where, r"2\frac{1}{2} < n", "{} < n"),
    (where, "2^2n > 5", "{} > 5"),
    (where, "[n/2] = 3", "{} = 3"),
    (where, "||n| - 1| = 2", "{} = 2"),
    (where, "round(n/2) = 3", "{} = 3"),
    (where, "u(k) = round((k + 1)/2)", "u(k) = {}"),
    (where, "u(n) = 1 or u(n - 3) = 2", "(u(n) = 1 or u(n - 3) = 2) and {}"),
    (where, "u(n - 2) = 1 and n >= 0", "u(n - 2) = 1 and {}"),
    (from_minus_one, "u(n) = 2", "u(n) = 2 and {}"),
    (where, "~(u(n) > 5)", ["{} (u(n) > 5)", "u(n) {} 5"]),
    (equation, "F(n) = 2^a +- 1", "F(n) = 2^a {} 1"),
    (where, "u(n) = -+1", "u(n) = {}1"),
    (where, r"u(n) = n \pm 1 \land u(n + 1) = n \mp 1", "u(n) = n + 1 {} u(n) = n - 1"),
    (where, "(2) u(n) > 5", "(2) {} u(n) > 5"),
    (where, "u(n) 6= 0", "u(n) {} 0"),
    (where, "Mod(u(n), 5) == -1", "{}"),
    (where, "Mod(u(n), 5) == 6", "{}"),
    (where, "Mod(u(n), 5) == 1 - 2", "{}"),
    (where, "1 + Mod(u(n), 5) == 0", "{}"),
    (where, "Mod(2, 7)^n == 1", "{}"),
    (where, r"u_n \le 10^{6} % 1000", r"u_n \le 10^{6} {} 1000"),
    (where, r"u(n) > 100 \; n \le 20", r"u(n) > 100 {} n \le 20"),
    (equation, "F(n) = 2^a   n >= 3", [None, "F(n) = 2^a {} n >= 3"]),
    (where, "0 < u(n + 1)\n- u(n) < 10", "0 < u(n + 1) {} - u(n) < 10"),
    (on_orbit, "x(1) > 5", "{} > 5"),
    (on_orbit, "x[[1]] > 5", "{} > 5"),
    (free_loop, "assert x > 0, y > 0\nwhile x > 0: x = x - y", "assert x > 0 {} y > 0\nwhile x > 0: x = x - y"),
    (free_loop, "while --x > 0: y = y + 1", "while x < 0: {}"),
    (where, "u(n) =< 3", "u(n) {} 3"),
    (where, "u(n) => 3", ["u(n) {} 3", "{}"]),
    (where, r"n > 3 \implies u(n) > 2", "{}"),
    (where, "n > 3 implies u(n) > 2", "{}"),
    (equation, "2^a = 2e+1 and e < 9", "2^a = {} and e = 1"),
    (where, "a_2n > 5", "{} > 5"),
    (where, "a_n-1 > 5", "{} > 5"),
    (where, "a_-1 > 5", "{} > 5"),
    (where, "u_2(n) > 5", "u_2{}(n) > 5"),
    (where, "n = 1 (3)", "n = 1 {}"),
    (where, "3 | u(n) | 5 | u(n)", "3 | u(n) {} 5 | u(n)"),
    (equation, "F(n) = 2^a3^b", "F(n) = 2^a{}3^b"),
    (equation, "F(n) = 2^a(2^b + 1)", "F(n) = 2^a{}(2^b + 1)"),
    (equation, "F(n) = 2^a, 2 < n, a < 10", "F(n) = 2^a, {}"),
    (where, "u(n) > 1,000", ["u(n) > {}", "u(n) > {}", "u(n) > 1 {} n > 0"]),
    (where, "(u(n) > 5) | (n < 2)", "(u(n) > 5) {} (n < 2)"),
    (where, "u(n) > 5 | n < 2", "u(n) > 5 {} n < 2"),
    (where, "n | u(n) > 5", "n > 2 {} u(n) > 5"),
    (where, "!(u(n) > 5)", "{} (u(n) > 5)"),
    (where, "u(n) < \u00b15", "u(n) < 5 {} u(n) < -5"),
    (where, "n in [1, 5]", "{}"),
    (where, "u(n)", "{}"),
    (where, "n, u(n) + 1", "{}"),
    (where, "u(n) > 5, n", "{}"),
    (where, "u > 5", "{} > 5"),
    (where, "lucas > 5", "{} > 5"),
    (where, "fibonaci(n) > 5", "{}(n) > 5"),
    (where, "pel(n) > 5", "{}(n) > 5"),
    (where, "nF_n > 5", "{}_n > 5"),
    (where, "u(n) > 5 for all n", "u(n) > 5{}n"),
    (where, "u(n) = -8 and n < 0", "u(n) = -8 and n < 0 and {}"),
    (where, "u(n) < 0 and |n| < 9", "u(n) < 0 and |n| < 9 and {}"),
    (where, "0 < u(n), u(n+1) < 100", "{}"),
    (on_orbit, "x0 = 0 or 1 < x0, x1 < 9", "x0 = 0 or 1 < x0 {} x1 < 9"),
    (lambda text: LinearRecurrence.named("pell").where(text), "fib(n) > 5", "{}(n) > 5"),
    (over_a_field, "a(n+1) > a", "{} > a"),
    (shifted, "fibonacci(n) > 5", "{}"),
    (formula, "a(n) = 1 mod 2", "{}"),
    (formula, "a(n) = n for n even", ["a(n) = n {}", None]),
    (formula, "flor(n/2)", "{}(n/2)"),
    (polynomial, None, "{}"),
    (irrational, None, "{}"),
    (truth_value, None, "{}"),
    (equation, "F(2e+1) = 2^a", "F({}) = 2^a"),
    (equation, "F(n) = 2^a, 1 <= a, n <= m", "F(n) = 2^a + 0*2^m, {}"),
    (equation, "F(n) = 2^a + 2^m, n > m, a >= 1", "F(n) = 2^a + 2^m, {}"),
    (equation, "F(n) = 2^a and N > 3", "F(n) = 2^a and {} > 3"),
    (equation, "F(n) = 2^a + e and e < 0", "F(n) = 2^a + e and e < 0 and {}"),
    (equation, "Fn = 2^a + F(n)", "{} = 2^a"),
    (equation, "F(mn) = 2^m + n and m < 4", "F({}) = 2^m + n and m < 4"),
    (equation, "F(n) = a(n) + 2^a and a < 5", "F(n) = {} + 2^a and a < 5"),
    (equation, "F(n) = 2^aF_m", "F(n) = 2^{}_m"),
    (equation, "F(n) + 2^a", "{}"),
    (with_a_keyword, "L(n) = 2^a", "{}"),
]


def complaint_of(call, text):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises((ValueError, TypeError, UserWarning)) as caught:
            call(text)
    return re.sub(r" \((line|column|at the end).*", "", str(caught.value))


@pytest.mark.parametrize(
    ("call", "text", "frames"), COMPLAINTS, ids=lambda value: ascii(value)[:24] * (not callable(value))
)
def test_each_suggested_spelling_is_read(call, text, frames):
    suggestions = re.findall("`([^`]+)`", complaint_of(call, text))
    assert suggestions
    frames = [frames] * len(suggestions) if isinstance(frames, str) else frames
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for suggestion, frame in zip(suggestions, frames, strict=True):
            if frame is not None:
                call(frame.replace("{}", suggestion))


def test_no_suggested_spelling_goes_untried():
    """Each text of the reader that has a spelling in backticks is part of a complaint above."""
    complaints = " ".join(complaint_of(call, text) for call, text, _ in COMPLAINTS)
    package = Path(sage_orbit.__file__).parent
    for path in [
        *package.glob("_proof/language/*.py"),
        *package.glob("_proof/reading/*.py"),
        *package.glob("_input/*.py"),
    ]:
        tree = ast.parse(path.read_text(encoding="utf-8"))
        docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
        texts = (node.value for node in ast.walk(tree) if isinstance(node, ast.Constant) and node not in docstrings)
        for text in texts:
            if isinstance(text, str) and "`" in text and " " in text and "```" not in text:
                assert text.split("{value}")[-1] in complaints or "expected assignments" in text, (path.name, text)


# A call that is refused, and the values of the names in the calls that its message suggests.
REFUSED_CALLS = [
    (lambda: LinearRecurrence("a(n) = a(n-1)", [1]), {"text": "a(n) = a(n-1)", "initial": [1]}),
    (lambda: LinearRecurrence("a(n) = n"), {"text": "a(n) = n"}),
    (lambda: LinearRecurrence([1, 1]), {"coefficients": [1, 1], "initial": [0, 1], "terms": F[:9]}),
    (lambda: LinearRecurrence([0.1], [1]), {}),
    (lambda: OrbitInstance(STEP, [1, 0], [8, 5]), {"A": STEP, "x": [1, 0], "v": [8, 5]}),
    (lambda: OrbitInstance(STEP, [1, 0], (ZZ**2).span([[8, 5]])), {"V": (ZZ**2).span([[8, 5]])}),
    (
        lambda: OrbitInstance.from_matrix_power(STEP, matrix(STEP)),
        {"A": STEP, "T": matrix(STEP), "solve_power": solve_power},
    ),
    (lambda: OrbitInstance(STEP, [1, 0], matrix([[8], [5]])), {"V": matrix([[8], [5]])}),
    (lambda: F / F, {"u": F, "v": F.shift(1), "c": 1}),
    (lambda: F[10**12], {"indices_of": F.indices_of, "value": 8}),
    (lambda: F.where("n > 2").bounds(), {"explain": F.where("n > 2").explain}),
    (
        lambda: LinearRecurrence([ROOT_2], [1]).cfinite_sequence(),
        {"generating_function": LinearRecurrence([ROOT_2], [1]).generating_function},
    ),
    (
        lambda: LinearRecurrence([2, -4, 4], [0, 0, 1]).where("u(n) < 0").witnesses(),
        {"is_witness": F.where("n > 2").is_witness, "n": 5},
    ),
    (lambda: ~WitnessSet([-1]), {"S": WitnessSet([-1])}),
    (
        lambda: len(RecurrenceEquation("2^a = 4^b").solutions()),
        {"below": RecurrenceEquation("2^a = 4^b").solutions().below, "limit": 5},
    ),
]
_CALL = re.compile(r"(?:\([^()]*\)\.|[\w.]+)\w*\((?:[^()]|\([^()]*\))*\)(?:\.\w+\(\))?")


@pytest.mark.parametrize(("refused", "names"), REFUSED_CALLS, ids=range(len(REFUSED_CALLS)))
def test_each_suggested_call_runs(refused, names):
    with pytest.raises(Exception) as caught:
        refused()
    calls = _CALL.findall(re.split("; |, write ", str(caught.value), maxsplit=1)[1])
    assert calls
    for call in calls:
        eval(call, NAMES | names)


@pytest.mark.parametrize(
    ("call", "text", "cause"),
    [
        (formula, "(n^6+1)^200", "degree of this power is past the limit of 1000"),
        (formula, "n^201", "exponent is past the limit of 200"),
        (formula, "2^floor(n/1001)", "period of this exponent or divisor is past the limit of 1000"),
        (formula, "1/(1 + n % 1001)", "period of this exponent or divisor is past the limit of 1000"),
        (formula, "binomial(n, 201)", "past the limit of 200"),
        (formula, "sqrt(10^10000 + 1)", "number under this root is past the limit"),
        (formula, "a(n) = n for n > 10^16", "first index would be past the limit"),
        (LinearRecurrence.from_equation, "a(n) = 2*a(n-1), a(10^16) = 1", "first index would be past the limit"),
        (where, "u(n - 10^16) > 0", "first index would be past the limit"),
        (F.shift, -(10**16), "first index would be past the limit"),
        (equation, "F(n + 10^9) = 2^a", "this term has more than the limit of about 1000000 digits"),
        (where, "log(n) > 3", "log is a function .* that we do not handle"),
        (where, "factorial(n) > 100", "factorial is a function"),
        (where, "\u03c6(n) > 3", "is a function"),
        (where, "u(n) > e^n", "'e' is not known; a number must be rational"),
        (where, "n | u(n)", "a modulus must be a constant"),
        (where, "n/2 = 1 mod 3", "whose difference is an integer"),
        (where, r"n \geqq 1 \cup n < 0", "LaTeX command 'cup' is not known"),
        (equation, "F(n) = pi*2^a", "pi cannot be an index"),
        (equation, r"F_n^{(3)} = 2^a", "order of a sequence"),
        (equation, r"F(l) = 2^\ell", "script l"),
        (equation, r"F(n) = 2^\epsilon + 2^\varepsilon", "script epsilon"),
        (equation, "F(n) = 2^{a}.5^{b}", "not understood"),
        (OrbitInstance.from_loop, "x = 0x10\nwhile x: x -= 1", "decimal digits"),
    ],
    ids=lambda value: ascii(value)[:24] * (not callable(value)),
)
def test_the_real_cause_is_named(call, text, cause):
    with pytest.raises(ValueError, match=cause):
        call(text)


@pytest.mark.parametrize(
    ("call", "text"),
    [
        (where, "0 < u(2 n) < 2 n"),
        (where, "Mod(u(n), 5) == 4 and Mod(n, 3) > 0"),
        (where, "u(n) = 2\n-5 <= n"),
        (where, "u(n) + -1 = 2*(2) and (2)*n > 0"),
        (on_orbit, "x(0) > x(1) + x[1]"),
        (free_loop, 'assert y > 0, "a step"\nwhile x > 0: x = x - y --1'),
    ],
)
def test_a_clear_text_beside_a_doubtful_one_gets_no_complaint(call, text):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert call(text) is not None


@pytest.mark.parametrize(
    ("call", "text", "answer"),
    [
        (where, "(2) n > 5", 3),
        (where, "u(n) 6= 0", 0),
        (lambda text: LinearRecurrence.from_equation(text, [0, 1])[2], "(2) a(n+2) = a(n+1) + a(n)", QQ("1/2")),
    ],
)
def test_a_doubtful_factor_keeps_its_reading_with_a_warning(call, text, answer):
    with pytest.warns(UserWarning, match="read as a factor"):
        assert call(text) == answer


def test_two_signs_keep_pythons_meaning_in_a_loop_with_one_start():
    assert OrbitInstance.from_loop("x = 5\nwhile x > 0: x = --x - 1").witness() == 5
