"""A line's edges as pulses: each a high, and the low that follows it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .line import Flags, Floats, Line

#: The oldest dies latch after a low this long, far under their sheet's reset. No bit is as long.
PAUSE_NS = 9000
#: The shortest reset of any chip.
SHORTEST_RESET_NS = 50_000


@dataclass(frozen=True)
class Pulses:
    rises_ns: Floats
    highs_ns: Floats
    #: The last runs to the end of the capture.
    lows_ns: Floats
    #: Whether the first high had begun before the capture did, so that its width is unknown.
    first_is_cut: bool
    #: How many long highs were left out, as the line at rest.
    rests_high: int

    def periods_ns(self) -> Floats:
        return self.highs_ns + self.lows_ns

    def before_pauses(self) -> Flags:
        """Which pulses are followed by a pause, a reset or the end."""
        paused = self.lows_ns >= PAUSE_NS
        paused[-1:] = True
        return paused


def find_pulses(line: Line, invert: bool) -> Pulses:
    edges, starts_high = line.edges_ns, line.starts_high != invert
    if starts_high:
        edges = np.append(0.0, edges)
    end = line.end_ns
    if len(edges) % 2:  # the capture ends inside a high
        edges, end = edges[:-1], edges[-1]
    rises, falls = edges[0::2], edges[1::2]
    # A MOSI that rests high makes one long pulse before each reset, which no pixel keeps.
    resting = (falls - rises >= PAUSE_NS) & (np.append(rises[1:], end) - falls >= SHORTEST_RESET_NS)
    rises, falls = rises[~resting], falls[~resting]
    return Pulses(
        rises_ns=rises,
        highs_ns=falls - rises,
        lows_ns=np.append(rises[1:], end) - falls,
        first_is_cut=starts_high and not resting[:1].any(),
        rests_high=int(resting.sum()),
    )
