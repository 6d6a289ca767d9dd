"""The end of a run: pictures saved, and one line on standard error."""

from __future__ import annotations

import atexit
import contextlib
import os
import signal
import sys
import threading

from .no_board import blinka_has_a_board
from .session import Session

_STOPS = [each for each in signal.Signals if each.name in ("SIGTERM", "SIGHUP")]
_STANDARD_ERROR = 2
_HARDWARE_MODULES = (
    "RPi",
    "gpiod",
    "gpiozero",
    "lgpio",
    "picamera",
    "picamera2",
    "pigpio",
    "smbus",
    "smbus2",
    "spidev",
    "wiringpi",
)


class Ending:
    """Made before the program starts, so that it comes after the program's own exit handlers."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._ended = False
        session.on_open = self._line_opened
        atexit.register(self._end)
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._leave_signals_alone)

    def _line_opened(self) -> None:
        if self._session.in_child:
            # Its workers leave by os._exit, which skips atexit.
            multiprocessing = sys.modules.get("multiprocessing.util")
            if multiprocessing:
                multiprocessing.Finalize(None, self._end, exitpriority=0)
        elif threading.current_thread() is threading.main_thread():
            for each in _STOPS:
                if signal.getsignal(each) == signal.SIG_DFL:
                    signal.signal(each, self._stopped)

    def _leave_signals_alone(self) -> None:
        for each in _STOPS:
            if signal.getsignal(each) == self._stopped:
                signal.signal(each, signal.SIG_DFL)

    def _stopped(self, number: int, frame: object) -> None:
        """Die of a signal that the program does not handle, with none of its code run."""
        for each in _STOPS:  # a second one must not cut the saving short
            signal.signal(each, signal.SIG_IGN)
        try:
            self._report([])  # with no wait, whose lock the interrupted code may hold
        finally:
            signal.signal(number, signal.SIG_DFL)
            os.kill(os.getpid(), number)

    def _end(self) -> None:
        for stream in (sys.stdout, sys.stderr):  # so that ours is the last line
            with contextlib.suppress(AttributeError, OSError, ValueError):
                stream.flush()
        self._report(self._session.wait())
        if getattr(sys, "last_type", None) is KeyboardInterrupt:
            # Python forgets that it was to end by SIGINT whenever it runs a string, as the imports
            # for saving a GIF do. A string that ends the same way reminds it.
            with contextlib.suppress(KeyboardInterrupt):
                exec("raise KeyboardInterrupt")

    def _report(self, errors: list[str]) -> None:
        if self._ended:
            return
        self._ended = True
        session = self._session
        parts = errors + session.save()
        if not session.in_child:
            parts = [session.peak.report() or "no frame was shown", self._advice()] + parts
        if any(parts):
            text = " ".join("; ".join(filter(None, parts)).split())
            with contextlib.suppress(OSError):
                os.write(_STANDARD_ERROR, f"ws28xx run: {text}\n".encode(errors="replace"))

    def _advice(self) -> str:
        """What went wrong for want of hardware, where the program's own error may not say."""
        session, error = self._session, getattr(sys, "last_value", None)
        missing = (error.name or "").partition(".")[0] if isinstance(error, ImportError) else ""
        if missing in _HARDWARE_MODULES:
            return f"{missing} is for hardware other than LEDs, and gets no stand-in"
        failed = session.refusal or error is not None
        if failed and not (session.settings.output or session.peak.report()):
            if not blinka_has_a_board():
                return "Blinka knows no pins on this machine: try --output terminal or --output web"
        return f"a strip was refused: {session.refusal}" if session.refusal and not error else ""
