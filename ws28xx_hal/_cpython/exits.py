"""Letting frames that are on their way leave, before the program forks or ends."""

from __future__ import annotations

import atexit
import os
import sys
import threading
import warnings
from collections.abc import Callable

#: Each waits for the frames of one kind of writer, and returns the errors that nobody has had.
Settler = Callable[[], "list[BaseException]"]

_settlers: list[Settler] = []
_main_has_ended = False
_exiting = False


def settle_in_time(settler: Settler) -> None:
    """Have ``settler`` called before each fork, and at exit."""
    _settlers.append(settler)


def exiting() -> bool:
    """Whether no thread can be counted on to finish a frame that is started now."""
    if _exiting or sys.is_finalizing():
        return True
    # Once its program has ended, the main thread runs only exit functions.
    return _main_has_ended and threading.current_thread() is threading.main_thread()


def _settle() -> list[BaseException]:
    return [error for settler in _settlers for error in settler()]


def _main_thread_ended() -> None:
    global _main_has_ended
    _main_has_ended = True
    atexit.register(_exit)  # only now, to run before any exit function that closes an output
    _settle()  # a multiprocessing child runs no exit functions


def _exit() -> None:
    global _exiting
    _exiting = True
    for error in _settle():
        warnings.warn(f"the last frame was not written: {error!r}", RuntimeWarning, stacklevel=1)


def _forked() -> None:
    global _main_has_ended
    _main_has_ended = False  # the thread that forked is the child's main one


try:
    # The hook that concurrent.futures uses; no public one runs ahead of the exit functions.
    threading._register_atexit(_main_thread_ended)  # type: ignore[attr-defined]
except AttributeError:
    atexit.register(_exit)
except RuntimeError:  # too late for it
    _main_has_ended = True
    atexit.register(_exit)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_settle, after_in_child=_forked)
