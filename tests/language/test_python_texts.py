"""The text of a loop means what it means to Python, or is refused. Python itself is the oracle."""

import random
import warnings
from fractions import Fraction

from sage_orbit import LinearLoop, OrbitInstance

import pytest

ATOMS = ["x", "y", "x", "y", "0", "1", "2", "3", "1.5", "1_0", "True"]
USUAL = [
    *("{} + {}", "{} - {}", "-{}", "+{}", "({})", "({})", "2*{}", "{}/2", "{} * {}", "{} % 3", "{} ** 2", "2 ** {}"),
    *("{} < {}", "{} >= {}", "{} == {}", "{} != {}", "{} and {}", "{} or {}", "not {}"),
    *("abs({})", "min({}, {})", "max({}, {})", "{} in {{1, 2}}", "{} not in {{0, 3}}", "({} # a remark\n)"),
]
ODD = [
    *("~{}", "{} << 1", "{} >> 1", "{} & {}", "{} | {}", "{} // 2", "{} @ {}", "(y := {})", "({}, {})", "({},)"),
    *("{} is {}", "{} is not {}", "{} if {} else 1", "max({}, 1, key=abs)", "({}).real", "[1, {}][1]", "(lambda: {})"),
    *("round({})", "pow({}, 2)", "int({})", "max(*[{}, 1])", "{} in (1, 2)", "{} in range(3)"),
]


def expression(rng, depth):
    if not depth or rng.random() < 0.15:
        return rng.choice(ATOMS)
    form = rng.choice(ODD if rng.random() < 0.15 else USUAL)
    return form.format(*(expression(rng, depth - 1) for _ in range(2)))


def in_python(text, x, y):
    """None where Python has no value."""
    try:
        return eval(text, {"x": Fraction(x), "y": Fraction(y)})
    except TypeError:  # such as ~ of a fraction
        return eval(text, {"x": x, "y": y})


def answers(guard, x, y):
    """Whether the guard holds, by each of the two readers of loops that accepts it."""
    for ask in (
        lambda: not OrbitInstance.from_loop(f"x, y = {x}, {y}\nwhile {guard}: x, y = x, y").is_witness(0),
        lambda: not LinearLoop(f"assert x == {x} and y == {y}\nwhile {guard}: pass").always_halts(),
    ):
        try:
            yield ask()
        except ValueError:
            continue


def compared_with_python(seed):
    """How many answers were compared."""
    rng = random.Random(seed)
    text, x, y = expression(rng, rng.randint(1, 3)), rng.randint(-3, 3), rng.randint(-3, 3)
    try:
        value = in_python(text, x, y)
    except (SyntaxError, TypeError, AttributeError, ArithmeticError, ValueError):
        return 0
    truths = list(answers(text, x, y))
    assert all(truth is bool(value) for truth in truths), (text, x, y)
    try:
        loop = OrbitInstance.from_loop(f"x, y, z = {x}, {y}, 1000\nwhile z == 1000: x, y, z = x, y, ({text})")
    except ValueError:
        return len(truths)
    if not isinstance(value, float) or value == round(value, 3):
        text = f"x, y, z = {x}, {y}, 1000\nwhile z != {Fraction(value)}: x, y, z = x, y, ({text})"
        assert (loop.witness(), OrbitInstance.from_loop(text).witness()) == (1, 1), text
    return len(truths) + 1


def test_random_expressions_are_read_as_python_reads_them():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert sum(map(compared_with_python, range(400))) > 300


@pytest.mark.parametrize("value", ["~x", "x + ~0", "x << 1", "(y := x)", "x[0]", "x.real", "max(x, 1, key=abs)"])
@pytest.mark.parametrize("pose", [LinearLoop, OrbitInstance.from_loop])
def test_other_parts_of_python_are_refused(pose, value):
    with pytest.raises(ValueError, match=r"operations on bits|is not read"):
        pose(f"x = 1\nwhile x > 0: x = {value}")


@pytest.mark.parametrize(
    "text",
    [
        "while x is even: x = x + 2",
        "while x > 0 or not x is odd: x = x + 2",
        "assert y is odd\nwhile x > 0: x = x + y",
    ],
)
def test_a_parity_is_refused_with_free_inputs(text):
    with pytest.raises(ValueError, match="not linear"):
        LinearLoop(text)


def test_a_parity_is_read_from_one_start():
    assert OrbitInstance.from_loop("x = 0\nwhile x is even: x = x + 2").witnesses() == set()
