"""Thresholds in 256ths of a code, which decide whether a pixel's fraction rounds up."""

import time

from .levels import FULL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._contracts import Codes

# Each pixel's threshold is 1711/4096 of a code on from the last one's. A search of all such steps
# found this one even along the rows and columns, and in the 3x3 blocks, of matrices 8, 16 and 32
# wide, serpentine or not. The golden ratio, the usual choice, stripes them.
_STRIDE, _PERIOD = 1711, 4096
# Every pixel moves by these in turn. Any 2, 4 or 8 in a row are evenly spread.
_OFFSETS = (0, 128, 64, 192, 32, 160, 96, 224)
_SLOWEST_CYCLE_US = 20000  # so two phases need 100 frames a second, four 200, and eight 400
_CLOCK_MASK = 2**29 - 1  # the clock wraps within a small board's integers


def thresholds(count: int) -> bytes:
    """One for each of ``count`` pixels."""
    return bytes(i % _PERIOD * _STRIDE % _PERIOD * 256 // _PERIOD for i in range(count))


def _microseconds() -> int:
    try:
        return time.monotonic_ns() // 1000 & _CLOCK_MASK
    except (AttributeError, NotImplementedError):
        if hasattr(time, "ticks_us"):
            return time.ticks_us() & _CLOCK_MASK
        from supervisor import ticks_ms

        # A board with no long integers has only milliseconds. This wraps early, as one slow frame.
        return ticks_ms() % 500000 * 1000


class Phase:
    """Moves the thresholds from frame to frame, no further than the frame rate hides.

    Each phase of a still picture costs a little more or less, and would get a level of its own.
    So the picture keeps to the lowest level that any phase of the last cycle was allowed.
    """

    def __init__(self) -> None:
        self._count = 0
        self._phases = 1
        self._last_us: "int | None" = None
        self._interval_us = _SLOWEST_CYCLE_US
        self._pixels, self._brightness = bytearray(), 0.0
        self._levels: "dict[str, list[float]]" = {}

    def advance(self, pixels: "Codes", brightness: float) -> int:
        """What to add to every threshold, for a frame of ``pixels`` that is taken now."""
        now, last = _microseconds(), self._last_us
        self._last_us = now
        passed = _SLOWEST_CYCLE_US if last is None else (now - last) & _CLOCK_MASK
        # One slow frame counts at once; quick ones have to keep coming.
        smoothed = (3 * self._interval_us + min(passed, _SLOWEST_CYCLE_US)) // 4
        self._interval_us = min(max(passed, smoothed), _SLOWEST_CYCLE_US)
        phases = len(_OFFSETS)
        while phases * self._interval_us > _SLOWEST_CYCLE_US:
            phases //= 2
        if self._pixels != pixels or self._brightness != brightness or phases < self._phases:
            self._levels = {}
            self._pixels[:], self._brightness = pixels, brightness
        self._phases = phases
        self._count = (self._count + 1) % len(_OFFSETS)
        return _OFFSETS[self._count % phases]

    def steady(self, limit: str, level: float) -> float:
        """The level to keep to, now that the named ``limit`` allows this phase ``level``."""
        levels = self._levels.setdefault(limit, [FULL] * len(_OFFSETS))
        levels[self._count % self._phases] = level
        return min(levels)
