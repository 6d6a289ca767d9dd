"""The highest current of a run, and the line that reports it."""

from __future__ import annotations

import math
import mmap
import struct

_FIGURES = struct.Struct("dd")


def _whole(milliamps: float) -> int:
    """Rounded down, so that a frame that meets its cap never reads as over it."""
    return math.floor(round(milliamps, 6))


class Peak:
    """The most that all the strips together asked for and were sent, in mA."""

    def __init__(self) -> None:
        # Shared with forked children, as programs often hand their strip to one.
        self._memory = mmap.mmap(-1, _FIGURES.size)

    def note(self, asked: float, sent: float) -> None:
        most_asked, most_sent = _FIGURES.unpack(self._memory)
        if asked > most_asked or sent > most_sent:
            self._memory[:] = _FIGURES.pack(max(asked, most_asked), max(sent, most_sent))

    def report(self) -> str:
        """Empty if no frame was shown."""
        asked, sent = _FIGURES.unpack(self._memory)
        if not asked:
            return ""
        return (
            f"the LEDs asked for up to {_whole(asked)} mA and were sent at most {_whole(sent)} mA"
        )
