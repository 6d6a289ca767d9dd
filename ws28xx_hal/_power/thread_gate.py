"""The gate for where there are threads, signals and forks: CPython, and some MicroPythons."""

import _thread

from .._platform import CPYTHON
from .backlog import catch_up, in_charge, keep_if_blank, merge, put_off
from .gate import Gate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .._pipeline import Pipeline
    from .gate import Job


class _OwnedLock:
    """What a gate needs of CPython's RLock, from MicroPython's plain lock."""

    def __init__(self) -> None:
        self._lock = _thread.allocate_lock()
        self._owner: "int | None" = None

    def _is_owned(self) -> bool:
        return self._owner == _thread.get_ident()

    def acquire(self) -> None:
        self._lock.acquire()
        self._owner = _thread.get_ident()

    def release(self) -> None:
        self._owner = None
        self._lock.release()


if CPYTHON:
    from os import getpid
    from sys import is_finalizing

    # Being native, it takes the lock and notes its owner in one step, which no signal can part.
    _Lock: "type[_OwnedLock]" = _thread.RLock  # type: ignore[assignment]
else:
    _Lock = _OwnedLock

_driver_gates: "dict[object, Gate]" = {}


class ThreadGate(Gate):
    """Another thread waits its turn. An exception may land between any two lines of this."""

    def __init__(self) -> None:
        super().__init__()
        self._lock = _Lock()
        self._process = getpid() if CPYTHON else 0

    def is_busy(self) -> bool:
        return self._lock._is_owned()

    def run(self, job: "Job", pipelines: "Sequence[Pipeline]") -> None:
        if CPYTHON:
            if self._process != getpid() or is_finalizing():
                self._outlive_threads()
        if self.successor:
            in_charge(self).run(job, pipelines)
            return
        if self._lock._is_owned():
            put_off(self, job, pipelines)
            return
        try:
            try:
                self._lock.acquire()
                if self.successor:  # since we began to wait
                    put_off(self, job, pipelines)
                else:
                    job(pipelines)
            except (KeyboardInterrupt, SystemExit):
                keep_if_blank(self, job, pipelines)
                raise
            finally:
                error = self._unlock()
        finally:
            if self.later or self._lock._is_owned():  # the first try was interrupted
                try:
                    self._unlock()
                except RuntimeError:  # there is no stack left even for that
                    if self._lock._is_owned():
                        self._lock.release()
                    raise
        if error:
            raise error

    def _unlock(self) -> "Exception | None":
        """Run the jobs that wait, and let go of the lock. Returns the first failure."""
        error = None
        while True:
            if self._lock._is_owned():
                if self.later:
                    failure = catch_up(self)
                    error = error or failure
                self._lock.release()
            if not self.later:  # a handler may have added one just before the release
                return error
            self._lock.acquire()

    def _outlive_threads(self) -> None:
        """After a fork, and as Python ends, a thread that holds the lock will never run again."""
        self.forked = self.forked or self._process != getpid()
        self._process = getpid()
        if not self._lock._is_owned():
            self._lock = _Lock()
            self.later = []


def take_turns(gate: Gate, driver: object) -> None:
    """Put ``gate`` with those of the other strips whose backends share ``driver``."""
    merge(gate, _driver_gates.setdefault(driver, gate))
