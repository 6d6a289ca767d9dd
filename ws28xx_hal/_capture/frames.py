"""Bits as frames of pixels, and the pauses that cut a frame in two."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..chips import Chip
from ..host._windows import limits
from .line import Flags, Floats, Integers
from .pulses import PAUSE_NS, Pulses

_LONGEST_RESET_NS = 280_000  # of any chip; a sender that means to latch them all waits this long
_FULL_CODE = 255


@dataclass(frozen=True)
class Frame:
    time_ns: float
    #: A row of R, G, B and perhaps W for each pixel.
    pixels: NDArray[np.uint8]
    milliamps: float
    #: Whether the capture begins or ends too near it to show that it is whole.
    cut: bool
    #: Whether it is the rest of a frame that a pause latched early.
    remainder: bool


class Pause(NamedTuple):
    time_ns: float
    width_ns: float
    #: The bits since the last reset.
    after_bits: int
    #: Whether it reaches the chip's reset. A shorter one latches only some dies.
    latches: bool


class Bursts:
    """The runs of bits between resets."""

    def __init__(self, pulses: Pulses, latches: Flags, pixel_bits: int) -> None:
        self.pixel_bits = pixel_bits
        self.stops: Integers = np.append(np.flatnonzero(latches[:-1]) + 1, len(latches))
        self.starts: Integers = np.append(0, self.stops[:-1])
        self.sizes = self.stops - self.starts
        self.gaps_ns = pulses.lows_ns[self.stops[:-1] - 1]
        self.cut_at_start = bool(pulses.rises_ns[0] < PAUSE_NS)
        self.cut_at_end = not latches[-1]
        self.cut = np.zeros(len(self.sizes), bool)
        self.cut[0] = self.cut_at_start
        self.cut[-1] |= self.cut_at_end
        #: Whether the first is left out, as its pixels' boundaries cannot be found.
        self.skips_first = bool(
            self.cut_at_start and len(self.sizes) > 1 and self.sizes[0] % pixel_bits
        )

    def ragged(self) -> Flags:
        """Which were seen whole, yet end inside a pixel."""
        return ~self.cut & (self.sizes % self.pixel_bits != 0)

    def suit_other_pixels(self) -> bool:
        """Whether they are whole pixels only if RGB is taken for RGBW, or the other way."""
        other_bits = 32 if self.pixel_bits == 24 else 24
        return bool(self.ragged().any() and not (self.sizes[~self.cut] % other_bits).any())

    def latched_early(self) -> Flags:
        """For each gap, whether the bursts on its two sides look like parts of one frame."""
        before, after, gaps = self.sizes[:-1], self.sizes[1:], self.gaps_ns
        around = np.concatenate(([np.inf], gaps, [np.inf]))
        shortest_near = (gaps < around[:-2]) & (gaps < around[2:])
        joined = before + after
        make_whole_pixels = (before % self.pixel_bits != 0) & (joined % self.pixel_bits == 0)
        if self.suit_other_pixels():
            make_whole_pixels[:] = False
        make_a_full_frame = joined == self.sizes.max()
        unequal = (before != after) & ~self.cut[:-1] & ~self.cut[1:]
        early = shortest_near & (make_whole_pixels | make_a_full_frame)
        early |= unequal & (gaps < _LONGEST_RESET_NS)
        early[:1] &= not self.skips_first
        return early


def _milliamps(pixels: NDArray[np.uint8], chip: Chip) -> Floats:
    """Each pixel's current, by the model that a Strip's budget uses."""
    # A white die that the profile does not know is priced as its dearest colour.
    dies = (chip.channel_milliamps + (max(chip.channel_milliamps),))[: pixels.shape[1]]
    draws = pixels * np.array(dies) / _FULL_CODE
    light = draws.max(axis=1) if chip.model == "max" else draws.sum(axis=1)
    if chip.model == "capped":
        light = np.minimum(light, max(dies))
    return light + chip.idle_milliamps


def find_frames(pulses: Pulses, ones: Flags, bursts: Bursts, chip: Chip, order: str) -> list[Frame]:
    """A frame for each burst of at least one pixel."""
    places = [order.index(channel) for channel in "RGBW"[: len(order)]]
    remainders = np.append(False, bursts.latched_early())
    counts = bursts.sizes // bursts.pixel_bits
    if bursts.skips_first:
        counts[0] = 0
    frames = []
    for index in np.flatnonzero(counts):
        start = bursts.starts[index]
        codes = np.packbits(ones[start : start + counts[index] * bursts.pixel_bits])
        pixels = codes.reshape(-1, len(order))[:, places]
        frames.append(
            Frame(
                time_ns=float(pulses.rises_ns[start]),
                pixels=pixels,
                milliamps=float(_milliamps(pixels, chip).sum()),
                cut=bool(bursts.cut[index]),
                remainder=bool(remainders[index]),
            )
        )
    return frames


def frame_rate(frames: list[Frame]) -> float | None:
    """Frames a second, from the first start that was seen to the last."""
    starts = [
        frame.time_ns for frame in frames if not frame.remainder and frame.time_ns >= PAUSE_NS
    ]
    return (len(starts) - 1) * 1e9 / (starts[-1] - starts[0]) if len(starts) > 1 else None


def find_pauses(pulses: Pulses, bursts: Bursts, chip: Chip, error_ns: float) -> Integers:
    """The pulses after which the line pauses inside a frame."""
    longest_low = limits((0, max(chip.t0l_ns[1], chip.t1l_ns[1])), error_ns)[1]
    paused = pulses.lows_ns > max(longest_low, PAUSE_NS)
    paused[bursts.stops - 1] = np.append(bursts.latched_early(), False)
    return np.flatnonzero(paused)


def describe_pause(pulses: Pulses, bursts: Bursts, index: int) -> Pause:
    burst = np.searchsorted(bursts.stops, index, side="right")
    return Pause(
        time_ns=round(float(pulses.rises_ns[index] + pulses.highs_ns[index]), 3),
        width_ns=round(float(pulses.lows_ns[index]), 3),
        after_bits=int(index + 1 - bursts.starts[burst]),
        latches=bool(index + 1 == bursts.stops[burst]),
    )
