"""One line of a capture, and the recorder with which each format's reader collects it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
Flags = NDArray[np.bool_]

LOW, HIGH, UNKNOWN = 0, 1, 2

MOST_BYTES = 1_000_000_000
#: Of text that lists changes, each of which takes some microseconds to read.
MOST_DENSE_BYTES = 100_000_000
MOST_CHANGES = 10_000_000

_SAVE_LESS = "save a shorter stretch, or only the LEDs' channel"

_ACTIVE_EDGES = 16  # one byte of LED data
_MOST_NAMES_LISTED = 16
_MOST_CHANNELS_SEARCHED = 256


@dataclass(frozen=True)
class Line:
    """Times count from the start of the capture."""

    name: str
    starts_high: bool
    edges_ns: Floats
    end_ns: float
    #: The step in which the file writes its times.
    resolution_ns: float
    #: The analyser's rate, if the file states it.
    sample_hz: float | None
    #: Whether the file gives it no level for a time, after it had one.
    has_gaps: bool
    #: Whether only analysers write its format. A VCD may hold a simulator's exact times.
    surely_sampled: bool = False


@dataclass
class _Track:
    edges: list[Floats] = field(default_factory=list)
    count: int = 0
    first: int | None = None
    level: int = LOW
    known: bool = False
    has_gaps: bool = False


def check_size(size: int, most: int, verb: str = "has") -> None:
    if size > most:
        raise ValueError(f"it {verb} {size:,} bytes, and at most {most:,} are read: {_SAVE_LESS}")


def too_many_changes() -> ValueError:
    return ValueError(f"it has more than the {MOST_CHANGES:,} changes that are read: {_SAVE_LESS}")


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name).casefold()


def _listing(names: list[str]) -> str:
    listed = ", ".join(names[:_MOST_NAMES_LISTED])
    return listed + ", ..." if len(names) > _MOST_NAMES_LISTED else listed


def _printable(name: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in name[:80])


def _find(names: dict[int, str], wanted: str) -> int:
    """A channel by its name, with or without a VCD's scopes, or by its number."""
    key = _key(wanted)
    numbered = re.fullmatch(r"(?:d|ch|channel)?(\d{1,6})", key)
    spellings = {key}
    if numbered:
        spellings |= {prefix + numbered[1] for prefix in ("", "d", "ch", "channel")}
    for matches in (
        [number for number, name in names.items() if name == wanted],
        [number for number, name in names.items() if _key(name) == key],
        [number for number, name in names.items() if _key(name.split(".")[-1]) in spellings],
    ):
        if len(matches) == 1:
            return matches[0]
        if matches:
            listed = _listing([f"{number} ({names[number]})" for number in matches])
            raise ValueError(f"--channel {wanted} could be {listed}: give the number")
    if numbered and int(numbered[1]) in names:
        return int(numbered[1])
    raise ValueError(f"it has no channel {wanted!r}: choose from {_listing(list(names.values()))}")


class Recorder:
    """Keeps the edges of the wanted channel; or, with none named, of all until one stands out.

    ``names`` are the channels' names by their numbers. Times are in the file's own ticks.
    """

    def __init__(self, names: dict[int, str], wanted: str | None) -> None:
        if not names:
            raise ValueError("it has no logic channel: export the digital channels")
        if wanted is None and len(names) > _MOST_CHANNELS_SEARCHED:
            raise ValueError(f"it has {len(names):,} channels: pick one with --channel")
        self._names = {number: _printable(name) for number, name in names.items()}
        #: The channels that a reader must pass to :meth:`add`.
        self.channels = list(names) if wanted is None else [_find(self._names, wanted)]
        self._tracks = {number: _Track() for number in self.channels}
        self._total = 0

    def add(self, channel: int, ticks: ArrayLike, levels: ArrayLike) -> None:
        """Take a channel's next levels, which may repeat. An unknown level counts as low."""
        track, states = self._tracks[channel], np.asarray(levels)
        if not len(states):
            return
        known = np.append(track.known, states != UNKNOWN)
        track.has_gaps |= bool((known[:-1] & ~known[1:]).any())
        track.known = bool(known[-1])
        high = states == HIGH
        if track.first is None:
            track.first = track.level = int(high[0])
        edges = np.asarray(ticks, np.float64)[high != np.append(bool(track.level), high[:-1])]
        track.level = int(high[-1])
        if len(edges):
            track.edges.append(edges)
            track.count += len(edges)
            self._total += len(edges)
        if self._total > MOST_CHANGES:
            self._choose()  # if several are active, to name one may be enough
            raise too_many_changes()

    def _choose(self) -> int:
        counts = {number: track.count for number, track in self._tracks.items()}
        active = [number for number, count in counts.items() if count >= _ACTIVE_EDGES]
        if len(active) > 1:
            listed = _listing([self._names[number] for number in active])
            raise ValueError(f"several lines are active ({listed}): pick one with --channel")
        busiest = max(counts, key=counts.__getitem__)
        if not counts[busiest]:
            listed = _listing([self._names[number] for number in counts])
            raise ValueError(
                f"nothing changes on {listed}: check the channel, the probe and its ground, "
                "and capture while the program calls show()"
            )
        return busiest

    def edge_ticks(self) -> Floats:
        """The times of the chosen line's edges."""
        return np.concatenate(self._tracks[self._choose()].edges)

    def line(
        self, start: float, end: float, tick_ns: float, resolution_ns: float, rate: float | None
    ) -> Line:
        """The chosen line, of a capture that runs from the tick ``start`` to the tick ``end``."""
        channel = self._choose()
        track = self._tracks[channel]
        return Line(
            name=self._names[channel],
            starts_high=track.first == HIGH,
            edges_ns=(self.edge_ticks() - start) * tick_ns,
            end_ns=(end - start) * tick_ns,
            resolution_ns=resolution_ns,
            sample_hz=rate,
            has_gaps=track.has_gaps,
        )
