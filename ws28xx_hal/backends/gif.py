"""A backend that records an animated GIF. Needs CPython and Pillow."""

from __future__ import annotations

import atexit
import os
import sys
import time
from collections import deque
from pathlib import Path
from typing import BinaryIO

from .._cpython import files
from .._input.checks import number, whole
from ..chips import Chip
from ._picture import PictureBackend

__all__ = ["GIFBackend"]

_STRIP_COLUMNS = 60
_MOST_SIDE = 256  # LEDs; larger frames are drawn with some skipped
_MOST_BYTES = 200_000_000  # of frames kept in memory
_SHORTEST_MS = 20  # browsers slow anything shorter down to 100 ms
_LONGEST_MS = 60_000
_QUIET_SECONDS = 0.5  # a save that is over sooner shows no progress
_PROGRESS_SECONDS = 0.1


class GIFBackend(PictureBackend):
    """Draws a strip, or the Matrix or Map laid over it, as round LEDs.

    The file is written at ``deinit``, or when the program ends. An older one is replaced whole or
    not at all. A long save shows its progress if standard error is a terminal.

    :param path: The file to write.
    :param fps: Frames a second. Default: the pace at which they were shown, up to 50.
    :param max_frames: Only the latest so many are kept; fewer if they would take over 200 MB.
    """

    def __init__(
        self, path: str | os.PathLike[str], *, fps: float | None = None, max_frames: int = 1000
    ) -> None:
        self._path = Path(path).expanduser().absolute()
        self._fps = None if fps is None else number("fps", fps, 0.01, 1000 // _SHORTEST_MS)
        self._most = whole("max_frames", max_frames, 1, 100_000)
        self._frames: deque[tuple[float, bytes]] = deque()

    def _open(self, chip: Chip, size: int) -> None:
        super()._open(chip, size)
        try:
            import PIL.Image  # noqa: F401  # so that it fails now, not after the whole show
        except ImportError as error:
            message = "the gif output needs Pillow: pip install 'ws28xx-hal[gif]'"
            raise RuntimeError(message) from error
        files.check_writable(self._path)
        self._frames = deque(maxlen=max(2, min(self._most + 1, _MOST_BYTES // size)))
        atexit.register(self.deinit)

    def _write(self, frame: bytes | bytearray) -> None:
        self._frames.append((time.monotonic(), bytes(frame)))

    def deinit(self) -> None:
        """Write the file. If that is cut short, an older file stays, and a second call retries."""
        atexit.unregister(self.deinit)
        super().deinit()
        if self._frames:
            files.replace(self._path, self._save)
            self._frames.clear()

    def _timed(self) -> list[tuple[bytes, int]]:
        """Each frame that is kept, and its milliseconds."""
        ends = [shown for shown, _ in self._frames][1:] + [time.monotonic()]
        timed = []
        for (shown, frame), end in zip(self._frames, ends):
            lasted = min(max((end - shown) * 1000, _SHORTEST_MS), _LONGEST_MS)
            milliseconds = 1000 / self._fps if self._fps else lasted
            timed.append((frame, int(round(milliseconds, -1))))  # a GIF counts in hundredths
        if len(timed) > 1 and not any(timed[-1][0]):
            timed.pop()  # deinit's blanking would make the loop blink
        return timed[-self._most :]

    def _save(self, file: BinaryIO) -> None:
        from .._cpython.animation import Animation

        places = self._places(_MOST_SIDE if self._grid else _STRIP_COLUMNS, _MOST_SIDE)
        animation = Animation(file, places, self._count, self._bpp)
        timed = self._timed()
        watched = sys.stderr is not None and sys.stderr.isatty()
        due, said = time.monotonic() + _QUIET_SECONDS, ""
        try:
            for done, (frame, milliseconds) in enumerate(timed):
                if watched and time.monotonic() >= due:
                    due += _PROGRESS_SECONDS
                    said = f"Saving the GIF: frame {done + 1} of {len(timed)}"
                    print("\r" + said, end="", file=sys.stderr, flush=True)
                animation.add(frame, milliseconds)
            animation.finish()
        finally:
            if said:
                print("\r" + " " * len(said) + "\r", end="", file=sys.stderr, flush=True)
