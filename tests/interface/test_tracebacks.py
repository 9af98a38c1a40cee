"""An error that is meant for the user has a short traceback, and any other keeps all of its own."""

import contextlib
import gc
import inspect
import logging
import pickle
import traceback

from sage_orbit import (
    Aperiodic,
    CommutingOrbit,
    ContinuousOrbit,
    LinearLoop,
    LinearRecurrence,
    OrbitInstance,
    RecurrenceEquation,
    Undecided,
    estimates,
)
from sage_orbit._input import sequences

import pytest

F = LinearRecurrence([1, 1], [0, 1])
MISTAKES = {
    "condition": (ValueError, lambda: F.where("u(n) > (3 +")),
    "class method": (ValueError, lambda: OrbitInstance.from_loop("while x >")),
    "inherited class method": (ValueError, lambda: LinearRecurrence.from_formula("2^^")),
    "shape": (ValueError, lambda: OrbitInstance([[1, 2]], [1], [])),
    "equation": (ValueError, lambda: RecurrenceEquation("fibonacci(n) = = 2^m")),
    "loop": (ValueError, lambda: LinearLoop("while x > 0: x = x*x")),
    "commuting": (ValueError, lambda: CommutingOrbit([[[1, 2]]], [1], [1])),
    "flow": (ValueError, lambda: ContinuousOrbit([[1, 2]], [1], [1])),
    "estimate": (ValueError, lambda: estimates.matveev([0, 2], 10)),
    "operator": (TypeError, lambda: F[1.5]),
    "nested public calls": (Undecided, lambda: LinearRecurrence([2, -4, 4], [1, 1, 3]).is_positive(0, eventually=True)),
    "undecided": (Undecided, lambda: LinearRecurrence([2, -4, 4], [0, 0, 1]).zeros(time_limit=0)),
    "aperiodic": (Aperiodic, lambda: LinearRecurrence([2, -4, 4], [0, 0, 1]).where("u(n) < 0").witnesses()),
}


def frames_of(kind, call):
    """The names of the functions below this one."""
    with pytest.raises(kind) as caught:
        call()
    return [frame.name for frame in traceback.extract_tb(caught.value.__traceback__)][1:]


@pytest.mark.parametrize("name", MISTAKES)
def test_a_mistake_shows_the_users_frame_and_one_of_ours(name):
    kind, call = MISTAKES[name]
    assert frames_of(kind, call) == ["<lambda>", "public_call"]
    with pytest.raises(kind) as caught:
        call()
    assert (caught.value.__cause__, caught.value.__context__) == (None, None)


def test_the_logger_brings_the_whole_traceback_back(caplog):
    caplog.set_level(logging.DEBUG, logger="sage_orbit")
    assert "posed_from_text" in frames_of(*MISTAKES["condition"])


def test_a_bug_keeps_its_traceback_though_it_is_a_type_error(monkeypatch):
    monkeypatch.setattr(sequences, "from_lists", None)
    assert frames_of(TypeError, lambda: LinearRecurrence([1], [1]))[-1] == "__init__"


def test_the_frames_of_a_users_own_code_are_kept(monkeypatch):
    def with_a_typo(*_):
        return F.where("u(n) >")

    monkeypatch.setattr(sequences, "from_lists", with_a_typo)
    assert "with_a_typo" in frames_of(ValueError, lambda: LinearRecurrence([1], [1]))


def test_a_short_traceback_is_in_no_cycle():
    gc.collect()
    gc.set_debug(gc.DEBUG_SAVEALL)
    try:
        with contextlib.suppress(ValueError):
            F.indices_of(1, time_limit=-1)
        gc.collect()
        assert [item for item in gc.garbage if inspect.isframe(item) or isinstance(item, ValueError)] == []
    finally:
        gc.set_debug(0)
        gc.garbage.clear()


def test_methods_keep_their_signatures_and_help_and_still_pickle():
    from sage.misc.sageinspect import sage_getargspec

    assert list(inspect.signature(OrbitInstance.from_point).parameters) == ["A", "x", "y", "side"]
    assert sage_getargspec(OrbitInstance.decide).args == ["self", "time_limit"]
    assert "whether there is a witness" in OrbitInstance.decide.__doc__
    assert pickle.loads(pickle.dumps(OrbitInstance.decide)) is OrbitInstance.decide
    assert pickle.loads(pickle.dumps(F.zeros))() == F.zeros()
