"""All that one page shows, and the update that brings a browser up to date with it.

An update is a little-endian 32-bit length, that many bytes of JSON, and then binary pieces, which
the JSON points to as ``[offset, length]``. A frame's piece is its codes. A shape has a piece for
each strip under it: pairs of little-endian 32-bit numbers, a place row by row and its pixel.
"""

from __future__ import annotations

import itertools
import json
import os
import struct
import sys
import time
from collections.abc import Callable
from typing import NamedTuple

from .feed import HISTORY_SECONDS, SLOTS_PER_SECOND, Feed

_MOST_SHAPES = 256
#: A closed strip stays so long, so that strips that close in turn all end on the page, dark.
_CLOSED_SECONDS = 3


class Shape(NamedTuple):
    """A Matrix or a Map."""

    width: int
    height: int
    parts: tuple[tuple[int, bytes], ...]  #: Each feed's id, and its piece.


class Seen(NamedTuple):
    """What a browser has already, in the words of the update that it last got."""

    layout: str = ""
    frames: str = ""
    slot: int = 0


class Scene:
    """The strips and shapes on one port.

    Whoever adds to it holds the servers' lock. Readers need none, as its lists are replaced whole.
    """

    def __init__(self) -> None:
        self._feeds: list[Feed] = []
        self._shapes: dict[int, Shape] = {}
        self._run = os.urandom(4).hex()  # tells a restarted program from the last one

    @property
    def open_feeds(self) -> list[Feed]:
        return [feed for feed in self._feeds if feed.closed_at is None]

    def add_feed(self, name: str | None, chip: str, pixels: int, channels: int) -> Feed:
        """A new strip, which takes the place of any that are closed."""
        feeds = self.open_feeds
        taken = {feed.position for feed in feeds}
        position = next(each for each in itertools.count(1) if each not in taken)
        feed = Feed(position, name or f"Strip {position}", chip, pixels, channels)
        self._shapes = _shapes_on(feeds, self._shapes)
        self._feeds = sorted(feeds + [feed], key=lambda each: each.position)
        return feed

    def add_shape(self, key: int, width: int, height: int, feed: Feed, piece: bytes) -> None:
        """One strip's part of the view that ``key`` stands for."""
        known = self._shapes.get(key)
        parts = dict(known.parts) if known and known[:2] == (width, height) else {}
        parts[feed.id] = piece
        shape = Shape(width, height, tuple(parts.items()))
        # A program that makes the same view for every frame still has one picture.
        others = [pair for pair in self._shapes.items() if pair[0] != key and pair[1] != shape]
        self._shapes = dict((others + [(key, shape)])[-_MOST_SHAPES:])

    def version(self) -> tuple[str, str]:
        """The ``layout`` and ``frames`` of a browser that is up to date."""
        return self._version(*self._showing())

    def update(self, seen: Seen) -> tuple[bytes, tuple[str, str]]:
        """What a browser lacks, and the version that it brings it to."""
        now = time.monotonic()
        feeds, shapes = self._showing()
        layout, frames = self._version(feeds, shapes)
        if seen.layout != layout:
            seen = Seen()
        pieces = _Pieces()
        message = {
            "now": now,
            # One slot back, since a show that began before now may yet add its sample.
            "seen": Seen(layout, frames, int(now * SLOTS_PER_SECOND) - 1)._asdict(),
            "layout": None if seen.layout else _layout(feeds, shapes, pieces),
            "strips": [_state(feed, seen, pieces) for feed in feeds if seen.frames != frames],
        }
        text = json.dumps(message, separators=(",", ":")).encode()
        return b"".join([struct.pack("<I", len(text)), text] + pieces.all), (layout, frames)

    def _showing(self) -> tuple[list[Feed], list[Shape]]:
        oldest = time.monotonic() - _CLOSED_SECONDS
        feeds = [feed for feed in self._feeds if feed.closed_at is None or feed.closed_at > oldest]
        return feeds, list(_shapes_on(feeds, self._shapes).values())

    def _version(self, feeds: list[Feed], shapes: list[Shape]) -> tuple[str, str]:
        layout = hash((tuple(feed.id for feed in feeds), tuple(shapes)))
        frames = hash(tuple((feed.shown.number, feed.closed_at is None) for feed in feeds))
        return self._run + str(layout), str(frames)


def shape_piece(width: int, height: int, locate: Callable[[int, int], int | None]) -> bytes:
    """A strip's piece of a shape. ``locate`` is not kept, as it would keep the strip alive."""
    numbers: list[int] = []
    for y in range(height):
        for x in range(width):
            pixel = locate(x, y)
            if pixel is not None:
                numbers += y * width + x, pixel
    return struct.pack(f"<{len(numbers)}I", *numbers)


class _Pieces:
    """The binary end of an update."""

    def __init__(self) -> None:
        self.all: list[bytes] = []
        self._length = 0

    def add(self, piece: bytes) -> tuple[int, int]:
        offset = self._length
        self.all.append(piece)
        self._length += len(piece)
        return offset, len(piece)


def _shapes_on(feeds: list[Feed], shapes: dict[int, Shape]) -> dict[int, Shape]:
    """``shapes`` without their parts on other strips than ``feeds``."""
    ids = {feed.id for feed in feeds}
    kept = {}
    for key, shape in shapes.items():
        parts = tuple(part for part in shape.parts if part[0] in ids)
        if parts:
            kept[key] = Shape(shape.width, shape.height, parts)
    return kept


def _program_name() -> str:
    folder, name = os.path.split(sys.argv[0] if sys.argv else "")
    return os.path.basename(folder) if name == "__main__.py" else name


def _layout(feeds: list[Feed], shapes: list[Shape], pieces: _Pieces) -> dict[str, object]:
    return {
        "program": _program_name(),
        "slotsPerSecond": SLOTS_PER_SECOND,
        "historySeconds": HISTORY_SECONDS,
        "strips": [
            {
                "id": feed.id,
                "name": feed.name,
                "chip": feed.chip,
                "pixels": feed.pixels,
                "channels": feed.channels,
            }
            for feed in feeds
        ],
        "shapes": [
            {
                "width": shape.width,
                "height": shape.height,
                "parts": [{"id": feed, "piece": pieces.add(piece)} for feed, piece in shape.parts],
            }
            for shape in shapes
        ],
    }


def _state(feed: Feed, seen: Seen, pieces: _Pieces) -> dict[str, object]:
    shown = feed.shown
    return {
        "id": feed.id,
        "closed": feed.closed_at is not None,
        "number": shown.number,
        "seconds": shown.seconds,
        "watts": shown.watts,
        "piece": pieces.add(shown.codes),
        "samples": feed.trace.since(seen.slot),
        "zones": [
            {"place": place, "first": first, "last": last, "samples": trace.since(seen.slot)}
            for (place, first, last), trace in feed.zones.items()
        ],
    }
