"""What one strip has shown: its latest frame, and half a minute of its current.

The program's thread writes and the server's threads read. Each change is one assignment or one
append, so there is no lock that a ``show`` could wait for.
"""

from __future__ import annotations

import itertools
import time
import weakref
from collections import deque
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from collections.abc import Sequence

    from .._power.reading import Power

    #: A fuse zone's first pixel, last pixel, cap and reading.
    ZoneReading = tuple[int, int, float, Power]

SLOTS_PER_SECOND = 10
HISTORY_SECONDS = 30

_ids = itertools.count(1)


class Sample(NamedTuple):
    """The current during one slot of time, in milliamps. The page reads the fields by position."""

    slot: int
    peak_asked: float
    peak_sent: float
    asked: float  #: By the slot's last frame, which the LEDs hold until the next.
    sent: float
    cap: float | None


class Trace:
    """The samples of one graph. It keeps peaks, so a spike shows though its frame was not drawn."""

    def __init__(self) -> None:
        self._samples: deque[Sample] = deque(maxlen=HISTORY_SECONDS * SLOTS_PER_SECOND + 1)

    def add(self, slot: int, power: Power, cap: float | None) -> None:
        asked, sent = power.demand_milliamps, power.milliamps
        if self._samples and self._samples[-1].slot == slot:
            last = self._samples[-1]
            peak_asked, peak_sent = max(asked, last.peak_asked), max(sent, last.peak_sent)
            if cap is not None and last.cap is not None and peak_sent > cap:
                peak_sent = sent  # that peak left under a higher cap, and would look like a breach
            self._samples[-1] = Sample(slot, peak_asked, peak_sent, asked, sent, cap)
        else:
            self._samples.append(Sample(slot, asked, sent, asked, sent, cap))

    def since(self, slot: int) -> list[Sample]:
        """The samples from ``slot`` on, oldest first."""
        newest_first = reversed(self._samples.copy())
        return list(itertools.takewhile(lambda sample: sample.slot >= slot, newest_first))[::-1]


class Shown(NamedTuple):
    """The latest frame."""

    number: int
    seconds: float  #: When, by ``time.monotonic``.
    codes: bytes  #: In RGB(W) order.
    watts: float


class Feed:
    """One strip on the page. It does not refer to the backend, so a dropped Strip is freed."""

    def __init__(self, position: int, name: str, chip: str, pixels: int, channels: int) -> None:
        self.id = next(_ids)
        self.position = position  #: On the page, from 1. A later strip may have it again.
        self.name = name
        self.chip = chip
        self.pixels = pixels
        self.channels = channels
        self.shown = Shown(0, time.monotonic(), bytes(pixels * channels), 0)
        self.trace = Trace()
        #: By each zone's place in the list, first pixel and last pixel.
        self.zones: dict[tuple[int, int, int], Trace] = {}
        self.closed_at: float | None = None

    def show(
        self, codes: bytes, power: Power | None, cap: float | None, zones: Sequence[ZoneReading]
    ) -> None:
        now = time.monotonic()
        slot = int(now * SLOTS_PER_SECOND)
        if power is not None:
            self.trace.add(slot, power, cap)
        traces = {}
        for place, (first, last, zone_cap, zone_power) in enumerate(zones):
            key = place, first, last
            traces[key] = self.zones.get(key) or Trace()
            traces[key].add(slot, zone_power, zone_cap)
        self.zones = traces
        self.shown = Shown(self.shown.number + 1, now, codes, power.watts if power else 0)

    def close_when_dropped(self, owner: object) -> None:
        self._owner = weakref.ref(owner, lambda _: self.close())

    def close(self) -> None:
        """Its strip was closed or dropped. The garbage collector may call this, on any thread."""
        if self.closed_at is None:
            self.closed_at = time.monotonic()
