"""Background writes on CPython: a thread that takes one frame at a time to an output.

The caller may be interrupted anywhere, so it shares no lock or flag with the thread. It only adds
jobs to a queue, which is one atomic call, and waits by adding a job that wakes it.
"""

from __future__ import annotations

import math
import os
import sys
import threading
import time
import weakref
from collections.abc import Callable
from functools import partial
from queue import SimpleQueue

from . import exits

Job = Callable[[], None]
Deliver = Callable[["bytes | bytearray"], None]

PATIENCE_SECONDS = 3.0  # for a write that is under way at a fork, or at exit
_POLL_SECONDS = 0.1
_FIRST_HEAD_START_SECONDS = 0.001
_LEAST_HEAD_START_SECONDS = 0.0001
_MOST_HEAD_START_SECONDS = 0.005
_cpu_seconds = getattr(time, "thread_time", time.process_time)
_couriers: list[weakref.ref[Courier]] = []


def new_courier() -> Courier:
    """One whose thread starts with its first frame."""
    return Courier()


def _serve(jobs: SimpleQueue[Job | None], ended: threading.Event) -> None:
    for job in iter(jobs.get, None):
        job()
        del job  # or it would keep its Courier alive
    ended.set()


class _Worker:
    """A thread that runs jobs in order, until this object is stopped or dropped."""

    def __init__(self) -> None:
        jobs: SimpleQueue[Job | None] = SimpleQueue()
        self.add = jobs.put
        self._pid = os.getpid()
        self._ended = threading.Event()  # an interrupted Thread.is_alive can go wrong for good
        self._thread = threading.Thread(None, _serve, __name__, (jobs, self._ended), daemon=True)
        self._thread.start()

    def __del__(self) -> None:
        if hasattr(self, "add"):
            self.add(None)

    def alive(self) -> bool:
        """False once stopped, in a forked child, and after Python has frozen its threads."""
        return self._pid == os.getpid() and not (self._ended.is_set() or sys.is_finalizing())

    def mark(self) -> threading.Lock:
        """A lock that comes free when the jobs added so far are done."""
        reached = threading.Lock()
        reached.acquire()
        self.add(reached.release)
        return reached

    def reach(self, mark: threading.Lock, seconds: float = math.inf) -> bool:
        """Wait for ``mark``. False if that takes longer than ``seconds``."""
        deadline = time.monotonic() + seconds
        while self.alive() and not self._is_caller():
            if mark.acquire(timeout=_POLL_SECONDS):
                break
            if time.monotonic() > deadline:
                return False
            mark = self.mark()  # another thread may have taken the last one
        return True

    def stop(self) -> None:
        self.add(None)
        if self.alive() and not self._is_caller():
            self._thread.join(PATIENCE_SECONDS)

    def _is_caller(self) -> bool:
        """An output that forks, or a finaliser, may run there, and it cannot wait for itself."""
        return threading.get_ident() == self._thread.ident


class Courier:
    """Delivers frames in the background, and keeps what that raises."""

    threaded = True

    def __init__(self) -> None:
        self._worker: _Worker | None = None
        self._failures: list[BaseException] = []
        self._head_start_seconds = _FIRST_HEAD_START_SECONDS
        self._done: tuple[_Worker, threading.Lock] | None = None
        self._stuck = False  # in a write that the exit has given up waiting for
        _couriers.append(weakref.ref(self, _couriers.remove))

    def send(self, deliver: Deliver, frame: bytes | bytearray) -> None:
        """Wait for the frame before, start this one, and then raise the earlier one's failure."""
        self.settle()
        failed = bool(self._failures)
        worker = None if exits.exiting() else self._started()
        if worker is None:
            deliver(frame)
        else:
            job = partial(self._run, deliver, bytearray(frame))
            awake = worker.mark()
            worker.add(job)
            worker.reach(awake)
            # Once the program is drawing again, the thread waits 5 ms for the GIL after every
            # system call. So stand back until it should be in the one call that blocks.
            done = worker.mark()
            if not done.acquire(timeout=self._head_start_seconds):
                self._done = worker, done
        if failed:
            raise self._failures.pop(0)

    def settle(self) -> None:
        """Return once no frame is on its way. At exit, raise TimeoutError if one is stuck."""
        if not exits.exiting():
            self._stuck = not self._settles_within(math.inf)
        elif not sys.is_finalizing():  # after which a write that is stuck stays so
            self._stuck = not self._settles_within(0 if self._stuck else PATIENCE_SECONDS)
        if self._stuck:
            raise TimeoutError(f"the output's write has not returned in {PATIENCE_SECONDS:g} s")

    def report(self) -> None:
        """Raise the failure that has not been raised yet, if any. Call ``settle`` first."""
        del self._failures[:-1]  # an interrupted send may have left an older one
        if self._failures:
            raise self._failures.pop()

    def stop(self) -> None:
        """End the thread. Call ``settle`` first."""
        worker = self._worker
        if worker:
            worker.stop()
            self._worker = None

    def _settles_within(self, seconds: float) -> bool:
        # The last frame's own mark spares waking an idle thread. It can be waited for only once.
        done, self._done = self._done, None
        worker = self._worker
        if worker is None:
            return True
        return worker.reach(done[1] if done and done[0] is worker else worker.mark(), seconds)

    def _started(self) -> _Worker | None:
        if not (self._worker and self._worker.alive()):
            try:
                self._worker = _Worker()
            except RuntimeError:  # no threads here, or no more
                self._worker = None
        return self._worker

    def _run(self, deliver: Deliver, frame: bytearray) -> None:
        start = _cpu_seconds()
        try:
            deliver(frame)
        except BaseException as error:
            self._failures.append(error)
        wanted = 2 * (_cpu_seconds() - start) + _LEAST_HEAD_START_SECONDS
        self._head_start_seconds = min(wanted, _MOST_HEAD_START_SECONDS)


def _settle_all() -> list[BaseException]:
    errors: list[BaseException] = []
    for reference in _couriers[:]:
        courier = reference()
        if courier is None:
            continue
        if exits.exiting():
            try:
                courier.settle()
            except TimeoutError as error:
                errors.append(error)
        else:  # at a fork, whose other hooks may hold a lock that the output needs
            courier._settles_within(PATIENCE_SECONDS)
        errors += courier._failures
    return errors


exits.settle_in_time(_settle_all)
