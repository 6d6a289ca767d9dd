"""The questions of ``ws28xx check``: each lights some bytes of the wire and asks what is seen."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from .._strip import Strip
from .answers import COLORS, MIXED, NONE, choose

_CODE = 40
_PROBE_PIXELS = 3  # several, so that one dead LED does not end the strip

# Many LEDs lit together share this sum of codes, which is about 50 mA. So no more are compared at
# once than get a code of 4, below which some chips stay dark.
_SHARED_CODES = 604
_MOST_COMPARED = 150
_SKIP = "skip"


class Stretch(NamedTuple):
    """Pixels in a row that have one colour order."""

    start: int
    stop: int
    order: str


class Unfinished(Exception):
    """The search for changes of order cannot go on. The text says why."""


def _light(strip: Strip, places: list[int]) -> None:
    """Light the bytes at these places on the wire, and nothing else."""
    frame = bytearray(len(strip) * strip.bpp)
    for place in places:
        frame[place] = min(_CODE, _SHARED_CODES // len(places))
    strip.load(frame)
    strip.show()


def find_order(strip: Strip) -> str:
    """The first LED's order. ``strip`` has at least two pixels of three bytes."""
    order = ""
    for place in range(3):
        _light(strip, [place])
        seen = choose("What colour is the first LED?", list(COLORS) + [NONE])
        if seen == NONE:
            raise RuntimeError(
                "no light: check that the data wire goes to DIN, that the grounds are joined and "
                "the strip has power, then run 'ws28xx doctor'"
            )
        if COLORS[seen] in order:
            raise RuntimeError(
                f"two channels both looked {seen}, so the signal is misread: check --chip and the "
                "logic level, then run 'ws28xx doctor'"
            )
        order += COLORS[seen]
    # The fourth byte is the first LED's last channel on RGBW, and the second LED's on RGB.
    _light(strip, [3])
    if "W" in order or choose("Which LED is lit now?", ["first", "second", NONE]) == "first":
        order += next(letter for letter in "RGBW" if letter not in order)
    return order


def find_length(strip: Strip) -> int:
    at_least, at_most = 1, len(strip)
    while at_least < at_most:
        pixel = (at_least + at_most) // 2
        stop = min(pixel + _PROBE_PIXELS, len(strip))
        _light(strip, list(range(pixel * strip.bpp, stop * strip.bpp)))
        if choose("Is any LED lit, anywhere on the strip?", ["yes", "no"]) == "yes":
            at_least = pixel + 1
        else:
            at_most = pixel
    return at_least


def _color_seen(strip: Strip, pixels: list[int], channel: int) -> str:
    """The letter of the colour that one channel of these pixels has, or ``MIXED``."""
    _light(strip, [pixel * strip.bpp + channel for pixel in pixels])
    what = "are the lit LEDs" if len(pixels) > 1 else "is the lit LED"
    try:
        seen = choose(f"What colour {what}?", list(COLORS) + [MIXED, NONE, _SKIP])
    except EOFError:
        raise Unfinished("the answers ended") from None
    if seen == _SKIP:
        raise Unfinished("it was skipped")
    if seen == NONE:
        raise Unfinished("no light was seen")
    return COLORS.get(seen, MIXED)


def _first_unlike(strip: Strip, stretch: Stretch, channel: int) -> int:
    """The first pixel on which ``channel`` has another colour than on the stretch's first."""

    def alike(start: int, stop: int) -> bool:
        # With the first pixel lit too, any other colour stands beside the one that is expected.
        pixels = [stretch.start] + list(range(start, stop))
        return _color_seen(strip, pixels, channel) == stretch.order[channel]

    for start in range(stretch.start + 1, stretch.stop, _MOST_COMPARED):
        stop = min(start + _MOST_COMPARED, stretch.stop)
        if not alike(start, stop):
            while stop - start > 1:
                middle = (start + stop) // 2
                if alike(start, middle):
                    start = middle
                else:
                    stop = middle
            return start
    return stretch.stop


def _order_at(strip: Strip, pixel: int, channels: str) -> str:
    """One pixel's order. Its last channel is asked for too, to notice another kind of LED."""
    order = ""
    for channel in range(strip.bpp):
        letter = _color_seen(strip, [pixel], channel)
        if letter not in channels or letter in order:
            raise Unfinished(
                "a colour was misnamed, or the LEDs about there have another number of channels "
                "and need an output of their own"
            )
        order += letter
    return order


def find_stretches(strip: Strip, length: int, order: str) -> Iterator[Stretch]:
    """Each stretch in turn, given the first LED's order. May raise ``Unfinished``."""
    start = 0
    while True:
        stop = length
        for channel in range(strip.bpp - 1):  # where all the others agree, so does the last
            stop = _first_unlike(strip, Stretch(start, stop, order), channel)
        yield Stretch(start, stop, order)
        if stop == length:
            return
        start, order = stop, _order_at(strip, stop, order)
