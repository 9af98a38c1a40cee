"""Leaving Sage in working order after Ctrl-C or an alarm.

Sage stops a library call by jumping out of it, from wherever it is. This module repairs what that leaves behind.
"""

from __future__ import annotations

import contextlib
import ctypes
import functools
import io
import signal
import sys
import warnings
from _signal import getsignal  # that of signal spends most of its time on a failed look-up in an enum
from collections.abc import Callable
from typing import ParamSpec, TypeVar

import cypari2.gen
from cypari2.handle_error import PariError
from cysignals.pysignals import setossignal
from cysignals.signals import python_check_interrupt, sig_print_exception
from sage.libs.pari import pari

from .handlers import SAGE_HANDLER

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def _linked_pari() -> ctypes.PyDLL | None:
    """cypari2 has no methods for some parts of PARI, so they come from its library, where that exports them."""
    with contextlib.suppress(OSError):
        library = ctypes.PyDLL(cypari2.gen.__file__)
        if all(hasattr(library, name) for name in ("get_avma", "set_avma", "evalstate_reset", "PARI_SIGINT_block")):
            library.get_avma.restype = ctypes.c_size_t
            return library
    return None


_PARI = _linked_pari()
# cysignals obeys this flag in every library. It is thread-local, and only Linux is known to look those up by name.
_SIGNALS_WAIT = ctypes.c_int.in_dll(_PARI, "PARI_SIGINT_block") if _PARI and sys.platform == "linux" else ctypes.c_int()
# Where PARI jumps after an error, while one of its routines tries something. It is thread-local too.
_ERROR_HANDLER = ctypes.c_void_p()
if _PARI and sys.platform == "linux" and hasattr(_PARI, "iferr_env"):
    _ERROR_HANDLER = ctypes.c_void_p.in_dll(_PARI, "iferr_env")
_OUT_OF_MEMORY = ("e_STACK", "e_STACKTHREAD", "e_MEM")
_raise_pending_signal = functools.partial(python_check_interrupt, signal.SIGINT, None)

# While an interrupt unwinds, cypari2 may free the scratch space of the lost call, and warn that it had to.
warnings.filterwarnings("ignore", "cypari2 leaked", RuntimeWarning, r"sage_orbit\.|functools")


def interruptible(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Decorate a computation, so that an interrupt passes through it at once and leaves no damage."""

    @functools.wraps(function)
    def guarded(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
        # Jupyter's plain kernel puts Python's handler back before each cell, and that waits for a library call to end.
        is_plain = getsignal(signal.SIGINT) is signal.default_int_handler
        hosts = setossignal(signal.SIGINT, SAGE_HANDLER) if is_plain else None
        try:
            return function(*arguments, **options)
        except PariError as error:
            if _is_out_of_memory(error):
                raise MemoryError(
                    "PARI's stack is full; allow it more, as with pari.allocatemem(10**8, 16 * 10**9)"
                ) from None
            raise
        except KeyboardInterrupt as error:
            caught = [error]  # a plain name would tie this frame and the traceback in a cycle
        finally:
            if hosts is not None:
                setossignal(signal.SIGINT, hosts)
        output = sys.stdout
        while True:
            try:
                _SIGNALS_WAIT.value = 0
                _raise_pending_signal()  # there is one if a host has replaced Sage's handler
                _reset_pari_evaluator()
                sys.stdout = io.StringIO()
                _release_last_interrupt()
                break
            except KeyboardInterrupt:  # an impatient user sends more
                pass
            finally:
                sys.stdout = output
        raise caught.pop()

    return guarded


def _is_out_of_memory(error: PariError) -> bool:
    return str(error.errdata().errname()) in _OUT_OF_MEMORY


def uninterrupted(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Decorate a short call of Arb, so that a signal waits for its end. A jump out of Arb may leave malloc locked."""

    @functools.wraps(function)
    def shielded(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
        try:
            _SIGNALS_WAIT.value = 1
            return function(*arguments, **options)
        finally:
            _SIGNALS_WAIT.value = 0
            _raise_pending_signal()

    return shielded


def _reset_pari_evaluator() -> None:
    """It still points into the call that is gone, and the next error or parallel routine would crash on that."""
    _ERROR_HANDLER.value = None
    if _PARI is not None:
        stack_pointer = ctypes.c_size_t(_PARI.get_avma())
        try:
            _PARI.evalstate_reset()
        finally:
            _PARI.set_avma(stack_pointer)  # the reset also empties the stack, on which live objects remain
    pari.getstack()  # a call with no PARI result drops the scratch space of the lost one, with no warning


def _release_last_interrupt() -> None:
    """
    Make cysignals raise an empty exception, as it holds on to its last one. This prints its name. Call it outside any
    ``except`` block.

    While it holds an interrupt that someone else refers to, freeing any ``Integer`` runs a full garbage collection.
    And its next signal would free the PARI objects in the traceback at a moment when that is not safe.
    """
    sig_print_exception(signal.SIGINT)
