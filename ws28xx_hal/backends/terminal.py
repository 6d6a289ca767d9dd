"""A backend that draws the pixels and a current meter in a terminal or a serial console."""

import sys

from .._twins import platform_console
from ._picture import PictureBackend

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._contracts.console import Stream
    from .._power.reading import Power
    from ..chips import Chip
    from ._picture import Places, Shape

__all__ = ["TerminalBackend"]

_console = platform_console()
_SHADES = "_.:-=+*#%@"
_PIPED_WINDOW = (80, 24)
_METER_COLUMNS = 20

_HIDE_CURSOR = "\x1b[?25l"
_END_LINE = "\x1b[0m\x1b[K\n"  # default colours, and erase the rest of the old line
_ERASE_BELOW = "\x1b[J"
_RESTORE = "\x1b[0m\x1b[?25h"  # default colours, cursor visible


class _Screen:
    """A block of lines that is redrawn in place. All the strips on one stream share it."""

    def __init__(self, stream: "Stream") -> None:
        self.stream = stream
        self.backends: "list[TerminalBackend]" = []
        self._height = 0

    def redraw(self, lines: "list[str]") -> None:
        up = f"\x1b[{self._height}A" if self._height else ""
        # If this is cut short, the next frame starts afresh rather than over the user's own text.
        self._height = 0
        try:
            # The cursor is hidden only during this one write, so no exit can leave it hidden.
            block = _END_LINE.join(lines) + _ERASE_BELOW + "\n"
            self.put(_HIDE_CURSOR + "\r" + up + block + _RESTORE)
        except (KeyboardInterrupt, SystemExit):
            self.put(_RESTORE + "\n")
            raise
        self._height = len(lines)

    def put(self, text: str) -> None:
        self.stream.write(text)
        if hasattr(self.stream, "flush"):
            self.stream.flush()


_screens: "list[_Screen]" = []


class TerminalBackend(PictureBackend):
    """Redraws each frame in place, in true colour.

    Under ``NO_COLOR`` it draws shades of ASCII instead. When piped it writes plain text, and
    only when the picture or the meter changes. Several strips are drawn one under another.

    :param stream: Where to write. Default: ``sys.stdout``.
    """

    def __init__(self, stream: "Stream | None" = None) -> None:
        self._stream = stream
        self._reading: "tuple[Power, float | None] | None" = None

    def meter(self, power: "Power", limit_milliamps: "float | None") -> None:
        """Take the figures to draw under the next frame."""
        self._reading = (power, limit_milliamps)

    def _open(self, chip: "Chip", size: int) -> None:
        super()._open(chip, size)
        stream = self._stream or sys.stdout
        terminal = stream.isatty() if hasattr(stream, "isatty") else _console.ASSUME_TERMINAL
        self._live = terminal and _console.getenv("TERM") != "dumb"
        self._colored = self._live and not _console.getenv("NO_COLOR")
        unicode = "utf" in (getattr(stream, "encoding", None) or "utf").lower()
        self._dot = "\u25cf" if unicode else "o"
        self._lines: "list[str]" = []
        self.__places: "Places" = []
        self.__room = (0, 0)  # the columns and rows that those were fitted to
        self.__shape: "Shape | None" = None  # and the shape that they follow
        self._close()  # forgets the screen of any strip whose own closing was cut short
        if not any(screen.stream is stream for screen in _screens):
            _screens.append(_Screen(stream))
        self._screen = next(screen for screen in _screens if screen.stream is stream)
        self._screen.backends = [each for each in self._screen.backends if each._size] + [self]

    def _write(self, frame: "bytes | bytearray") -> None:
        columns, rows = _console.window() if self._live else _PIPED_WINDOW
        columns = max(2, columns - 1)  # the last column makes some terminals wrap
        gap = " " if self._grid or 2 * self._count <= columns else ""
        # Two rows are left for the command and the cursor, and one of each strip's is its meter.
        share = (rows - 2) // len(self._screen.backends) - 1
        room = (columns // (1 + len(gap)), max(1, share))
        shape = self._grid
        if room != self.__room or shape is not self.__shape:
            self.__places = self._places(*room)
            self.__room, self.__shape = room, shape
        lines = [gap.join(self._cell(frame, pixel) for pixel in row) for row in self.__places]
        lines.append(self._meter_line()[:columns])

        if not self._live and lines != self._lines:
            self._lines = []  # so that a frame that is cut short is written again
            self._screen.put("\n".join(lines) + "\n")
        self._lines = lines
        if self._live:
            self._screen.redraw([line for each in self._screen.backends for line in each._lines])

    def _close(self) -> None:
        _screens[:] = [one for one in _screens if any(each._size for each in one.backends)]

    def _cell(self, frame: "bytes | bytearray", pixel: "int | None") -> str:
        if pixel is None:
            return " "
        at = pixel * self._bpp
        r, g, b = frame[at], frame[at + 1], frame[at + 2]
        if self._bpp == 4:
            r, g, b = (min(255, channel + frame[at + 3]) for channel in (r, g, b))
        if self._colored:
            return f"\x1b[38;2;{r};{g};{b}m{self._dot}"
        # Rounded up, so that only a dark pixel gets the darkest shade.
        return _SHADES[(max(r, g, b) * (len(_SHADES) - 1) + 254) // 255]

    def _meter_line(self) -> str:
        if not self._reading:
            return ""
        power, limit = self._reading
        if not limit:
            return f"{power.milliamps:.0f} mA, {power.watts:.1f} W"
        filled = min(_METER_COLUMNS, round(_METER_COLUMNS * power.milliamps / limit))
        text = "[" + "#" * filled + "-" * (_METER_COLUMNS - filled)
        text += f"] {power.milliamps:.0f} of {limit:.0f} mA, {power.watts:.1f} W"
        if power.limited:
            text += f", limited from {power.demand_milliamps:.0f} mA"
        return text
