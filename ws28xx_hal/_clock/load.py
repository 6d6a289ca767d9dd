"""Keeping the CPU busy, so that a governor raises its clocks."""

from __future__ import annotations

import contextlib
import hashlib
import threading
from collections.abc import Iterator

THREAD_NAME = "ws28xx load"

_WORK_BYTES = 1 << 20


@contextlib.contextmanager
def busy_cpu() -> Iterator[None]:
    """Load one core. Its governor sets the clock for all, and the others stay free for timing."""
    done = threading.Event()

    def work() -> None:
        data = bytes(_WORK_BYTES)
        while not done.is_set():
            hashlib.sha256(data)  # this lets go of the GIL, for which the timing would wait

    thread = threading.Thread(target=work, name=THREAD_NAME, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
