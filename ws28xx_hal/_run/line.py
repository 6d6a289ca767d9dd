"""A data line, and the backend through which a program's strips reach it.

A program's strip does its own brightness, gamma and caps, and writes to a Tap. Behind that stands
the line's Strip, which is on the launcher's Supply and owns the real output. So the line outlives
the program's objects, as LEDs do, and several of them can share it.
"""

from __future__ import annotations

import contextlib
import os
import weakref
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from .._power.reading import Power
from .._strip import Strip
from ..backends._base import Backend
from ..chips import Chip
from .places import Place

if TYPE_CHECKING:
    from .._contracts import AnyBackend, Output
    from .session import Session


class Line:
    """The LEDs on one pin.

    :param source: What the program named: a pin, a bus, a backend or text.
    :param is_picture: Whether it is one of the launcher's pictures, which last until the end.
    """

    def __init__(self, name: str, source: object, is_picture: bool) -> None:
        self.name = name
        self.source = source
        self.is_picture = is_picture
        self.strip: Strip | None = None
        self.taps: weakref.WeakSet[Tap] = weakref.WeakSet()
        self.process = 0  #: The id of the process that opened it.
        self.shown = False
        self.asked = 0.0  #: What its last frame would have drawn with no cap at all, in mA.
        self.sent = 0.0
        self._chip: Chip | None = None
        self._size = 0
        self._saved = False

    def fits(self, chip: Chip, size: int) -> bool:
        """Whether it is open, and can send such frames as it is."""
        return self.strip is not None and self._has(chip) and size <= self._size

    def _has(self, chip: Chip) -> bool:
        return self._chip is not None and vars(chip) == vars(self._chip)

    def open(self, make_strip: Callable[[int], Strip], chip: Chip, size: int) -> None:
        """Open it, or open it anew, for as many LEDs as it has ever had."""
        before = self.strip
        kept = list(before) if before is not None and self._has(chip) else []
        with contextlib.suppress(Exception):  # the program may have closed the old bus
            self.close()
        size = max(size, self._size)
        strip = make_strip(-(-size // len(chip.order)))
        if kept:
            strip.load(bytes(code for color in kept for code in color))
        strip.auto_write = True  # so that its Supply may show it, to give another strip its share
        self.strip, self._chip, self._size = strip, chip, size
        self.process = os.getpid()

    def close(self) -> None:
        """Blank the LEDs, and release the output."""
        strip, self.strip = self.strip, None
        self.asked = self.sent = 0.0
        if strip is not None:
            strip.deinit()

    def covers(self, size: int) -> bool:
        """Whether a frame of ``size`` bytes reaches all its LEDs."""
        return size >= self._size

    def show(self, frame: bytes | bytearray, withheld: float) -> None:
        """Send a frame in wire order, of which the program's own caps took ``withheld`` mA."""
        strip = self.strip
        if strip is None or self._chip is None:
            raise RuntimeError(f"the strip on {self.name} has given its output to a newer one")
        if self._saved:
            return  # this comes from a __del__, after the exit handlers
        order = self._chip.order
        step = len(order)
        codes = bytearray(frame) + bytes(-len(frame) % step)
        colors = bytearray(len(codes))
        for place, channel in enumerate(order):
            colors["RGBW".index(channel) :: step] = codes[place::step]
        strip.load(colors)
        power = strip.power
        self.shown, self.asked, self.sent = True, power.demand_milliamps + withheld, power.milliamps

    def wait(self) -> None:
        """Return once the last frame is latched."""
        wait = getattr(self.strip.backend, "wait", None) if self.strip is not None else None
        if callable(wait):
            wait()

    def save(self) -> None:
        """Have a recording written as it stands."""
        if self.strip is not None:
            self._saved = True
            self.strip.backend.deinit()


class Tap(Backend):
    """The backend of a program's strip.

    :param backend: The one that the line would open. It stays unopened if the line is open.
    """

    def __init__(self, session: Session, place: Place, source: Output, backend: AnyBackend) -> None:
        self._session, self._place, self._source, self._unopened = session, place, source, backend
        self.rgb_order = getattr(backend, "rgb_order", False)
        self._target: Line | None = None
        self._withheld = 0.0
        #: Set by the strip's ``deinit``: the next dark frame is its last.
        self.ending = False

    def __getattr__(self, name: str) -> Any:
        """The real backend's public attributes, such as ``frames``, ``pin`` and ``timing``."""
        if name.startswith("_") or self._real() is None:
            raise AttributeError(f"this backend has no {name}")
        return getattr(self._real(), name)

    def meter(self, power: Power, limit_milliamps: float | None) -> None:
        self._withheld = power.demand_milliamps - power.milliamps

    def wait(self) -> None:
        if self._target is not None:
            self._target.wait()

    def let_go(self) -> None:
        """Let a strip on another pin have the output, should one want it."""
        if self._target is not None:
            self._target.taps.discard(self)

    def _real(self) -> Any:
        strip = None if self._target is None else self._target.strip
        return None if strip is None else strip.backend

    def _open(self, chip: Chip, size: int) -> None:
        self._target = self._session.line_for(self._place, self._source, self._unopened, chip, size)
        self._target.taps.add(self)

    def _write(self, frame: bytes | bytearray) -> None:
        line = self._target
        assert line is not None
        is_last = self.ending and not any(frame) and list(line.taps) == [self]
        if is_last and line.covers(len(frame)) and not line.is_picture:
            line.close()  # which sends the dark frame itself
        else:
            line.show(frame, self._withheld)
            self._session.note_frame()

    def _close(self) -> None:
        self.let_go()

    # A picture is told the shapes and the zones of the program's views.

    def _arrange(self, *shape: Any) -> None:
        self._pass_on("_arrange", *shape)

    def _add_shape(self, *shape: Any) -> None:
        self._pass_on("_add_shape", *shape)

    def _meter_zones(self, zones: Any) -> None:
        self._pass_on("_meter_zones", zones)

    def _pass_on(self, hook: str, *arguments: Any) -> None:
        real = self._real()
        if isinstance(real, Backend) and hasattr(real, hook):
            getattr(real, hook)(*arguments)
