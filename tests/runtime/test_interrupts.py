"""Sage survives signals and side threads."""

import gc
import itertools
import os
import signal
import subprocess
import sys
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

from sage_orbit import verify
from sage_orbit._proof.errors import OutOfTime
from sage_orbit._proof.runtime.clock import within
from sage_orbit._proof.runtime.interrupts import interruptible, uninterrupted

import pytest
from cysignals.alarm import alarm, cancel_alarm
from sage.libs.pari import pari
from sage.rings.integer import Integer

import condition_generators as conditions
import equation_generators as equations
from generators import FAMILIES, instance
from samples import BERSTEL, ENVIRONMENT, out_of_reach


def long_pari_call():
    """Long work in a routine that runs through PARI's evaluator."""
    pari.Mod(pari("x^7 + x^900 + 3"), pari.polcyclo(3003)).charpoly()


def stopped_by_its_limit(work):
    with pytest.raises(OutOfTime) as caught:
        within(0.01, work)
    return caught.value


def stopped_by_the_user(work):
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            alarm(0.1)
            interruptible(work)()
    finally:
        cancel_alarm()
    return caught.value


STOPS = pytest.mark.parametrize("stop", [stopped_by_its_limit, stopped_by_the_user])


def test_an_interrupt_leaves_the_object_usable():
    u = out_of_reach().posed()
    stopped_by_the_user(u.zeros)
    assert u.has_zero()


@STOPS
def test_pari_works_after_a_jump_out_of_it(stop):
    kept = pari("[1, 2; 3, 4]") ** 5
    stop(long_pari_call)
    with pytest.raises(RuntimeError, match=r"^impossible inverse"):  # a stale evaluator would name the lost routine
        pari(1) / pari(0)
    assert kept.matdet() == -32


@STOPS
def test_an_error_of_pari_does_not_return_to_a_handler_that_was_left(stop):
    """PARI sets such a handler by itself too, even to compare two numbers."""
    stop(lambda: pari("iferr(while(1, ), error, 0)"))
    with pytest.raises(RuntimeError, match=r"^impossible inverse"):
        pari(1) / pari(0)


@STOPS
def test_a_kept_exception_does_not_make_every_integer_collect_garbage(stop):
    kept = stop(long_pari_call)
    before = gc.get_stats()[2]["collections"]
    assert sum(Integer(j) for j in range(100)) == 4950
    assert gc.get_stats()[2]["collections"] - before <= 1, kept


@STOPS
def test_a_stopped_computation_is_freed_at_once(stop):
    held = []

    def work():
        data = {0}
        held.append(weakref.ref(data))
        long_pari_call()

    stop(work)
    gc.collect()
    assert held[0]() is None


@STOPS
def test_the_scratch_space_of_a_stopped_call_is_freed(stop):
    element = pari.Mod(pari("x^7 + x^900 + 3"), pari.polcyclo(3003))
    before = pari.getstack()
    stop(element.charpoly)
    assert pari.getstack() <= before


@pytest.mark.skipif(sys.platform != "linux", reason="signals can be made to wait on Linux only")
def test_a_signal_waits_for_an_uninterrupted_call():
    results = []
    # map() runs no Python code, so only a jump out of PARI could lose the result.
    signalling = map(pari, [f'system("kill -ALRM {os.getpid()}"); 5'])
    with pytest.raises(KeyboardInterrupt):
        interruptible(uninterrupted(lambda: results.extend(signalling)))()
    assert results == [5]


@pytest.mark.skipif(sys.platform != "linux", reason="signals are forwarded on Linux only")
@pytest.mark.parametrize(("kind", "count"), [("shielded", 100), ("time_limit", 2), ("double_ctrl_c", 100)])
def test_a_signal_that_reaches_a_side_thread_does_no_harm(kind, count):
    command = [sys.executable, Path(__file__).with_name("signal_storm.py"), kind, str(count)]
    done = subprocess.run(command, env=ENVIRONMENT, capture_output=True, text=True, timeout=600)
    assert (done.returncode, done.stdout) == (0, "survived\n"), done.stderr


def test_an_alarm_just_as_the_work_ends_is_a_time_limit(monkeypatch):
    """It arrives at each step between the end of the work and the disarming of the timer."""
    late = SimpleNamespace()
    monkeypatch.setattr("sage_orbit._proof.runtime.clock.time", late)
    outcomes = set()
    for delay in range(9):
        steps = itertools.count(-delay)
        late.monotonic = itertools.chain([0, 0], itertools.repeat(1000)).__next__

        def ring(frame, event, argument, steps=steps):
            if next(steps) == 0 and signal.getitimer(signal.ITIMER_REAL)[0]:
                os.kill(os.getpid(), signal.SIGALRM)

        try:
            outcomes.add(within(100, lambda ring=ring: sys.setprofile(ring)))
        except OutOfTime:
            outcomes.add(OutOfTime)
        finally:
            sys.setprofile(None)
            cancel_alarm()
    assert outcomes == {None, OutOfTime}


def test_a_time_limit_leaves_the_users_alarm_alone():
    try:
        alarm(1000)
        assert BERSTEL.witnesses(time_limit=100) == {0, 1, 4, 6, 13, 52}
        assert signal.getitimer(signal.ITIMER_REAL)[0] > 200
    finally:
        cancel_alarm()


def test_a_side_thread_gets_an_error_and_no_crash():
    u = BERSTEL.posed()
    with ThreadPoolExecutor(1) as threads, pytest.raises(RuntimeError, match="main thread"):
        threads.submit(u.zeros).result()


def test_no_pari_object_is_left_to_the_garbage_collector():
    """It could free one in a side thread, which corrupts PARI's heap."""
    cases = [instance(family, seed) for family in FAMILIES for seed in range(2)]
    others = [kind.instance(family, 0) for kind in (conditions, equations) for family in kind.FAMILIES]
    gc.collect()
    earlier = gc.get_objects()  # or Sage's caches would drop the fields of earlier tests meanwhile
    gc.set_debug(gc.DEBUG_SAVEALL)
    try:
        for case in cases:
            verify(case.certificate())
        for other in others:
            verify(other.posed().certificate())
        gc.collect()
        assert [item for item in gc.garbage if type(item) is type(pari(0))] == []
    finally:
        gc.set_debug(0)
        gc.garbage.clear()
        earlier.clear()


def test_an_instance_that_dies_in_a_side_thread_is_freed_in_the_main_one():
    held = [BERSTEL.posed()]
    question = weakref.ref(held[0]._question)
    with ThreadPoolExecutor(1) as threads:
        threads.submit(held.clear).result()
    assert question() is not None
    BERSTEL.posed()
    assert question() is None
