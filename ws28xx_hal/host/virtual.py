"""A simulated chain of LEDs, for testing what really goes down the wire."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import NamedTuple

from .. import chips
from .._input.checks import color_order, number, whole
from .._input.options import refuse_dead_options
from ._windows import SLACK_NS, is_inside, threshold_ns, windows

__all__ = ["Violation", "VirtualStrip"]

_MOST_PIXELS = 1_000_000
_VCD_HEADER = """\
$timescale 1 ns $end
$scope module strip $end
$var wire 1 ! din $end
$upscope $end
$enddefinitions $end
#0
0!
"""
_VCD_MARGIN_NS = 1000  # at both ends, so that a first edge at time 0 is seen as an edge


class Violation(NamedTuple):
    """A pulse outside the chip's windows."""

    time_ns: float  #: When it began.
    kind: str  #: ``"T0H"``, ``"T0L"``, ``"T1H"``, ``"T1L"`` or ``"period"``.
    width_ns: float  #: How long it lasted.
    window_ns: tuple[float, float | None]  #: What the chip allows.


@refuse_dead_options
class VirtualStrip:
    """Listens to a data line as a chain of ``n`` chips does.

    Each pixel keeps the first 24 or 32 bits that reach it and passes on the rest. A low as long
    as the chip's reset latches them; a pixel that got too few keeps its colour.

    :param n: The number of pixels.
    :param chip: A profile or its name.
    :param order: The order in which these LEDs read their colours. Default: the chip's.
    :param invert: Whether an inverting level shifter stands before the first pixel.
    """

    _ws28xx_right_way = "use the arguments of a new VirtualStrip"

    def __init__(
        self,
        n: int,
        *,
        chip: chips.Chip | str = "WS2812B",
        order: str | None = None,
        invert: bool = False,
    ) -> None:
        self._chip = chips.get(chip)
        self.__windows = windows(self._chip)
        self._order = self._chip.order if order is None else color_order(order)
        self._invert = bool(invert)
        black = (0,) * len(self._order)
        #: The colours now latched, as (r, g, b) or (r, g, b, w).
        self.pixels: list[tuple[int, ...]] = [black] * whole("n", n, 1, _MOST_PIXELS)
        #: What :attr:`pixels` was after each latch.
        self.frames: list[list[tuple[int, ...]]] = []
        #: Every pulse so far that was outside the chip's windows.
        self.violations: list[Violation] = []
        self._edges: list[tuple[float, int]] = []
        self._bits: list[str] = []
        self._now = self._rose = self._fell = 0.0
        self._level = 0

    def feed_spi(self, data: Iterable[int], frequency: float | str, *, rest: bool = True) -> None:
        """Play one SPI transfer, high bit first, at the bus's real ``frequency``.

        With ``rest``, the line then rests low until the chips latch. Without, the next transfer
        follows with no gap.
        """
        tick = 1e9 / number("frequency", frequency, 1, 1e9, "Hz")
        bits = "".join(f"{byte:08b}" for byte in bytes(data))
        start, last = self._now, ""
        for index, bit in enumerate(bits):
            if bit != last:
                self._edge(start + index * tick, int(bit) ^ self._invert)
                last = bit
        self._pass_time(start + len(bits) * tick)
        if rest:
            self._edge(self._now, 0)
            self._rest()

    def feed_edges(self, edges: Iterable[tuple[float, int]], *, rest: bool = True) -> None:
        """Play ``(time_ns, level)`` pairs, whose times count from the end of what came before.

        With ``rest``, the line then keeps its last level for the length of a reset.
        """
        timed = [(float(time), int(bool(level))) for time, level in edges]
        for (before, _), (after, _) in zip([(0.0, 0)] + timed, timed):
            if not after >= before:
                raise ValueError(f"edge times must not fall, but {after} ns follows {before} ns")
        start = self._now
        for time, level in timed:
            self._edge(start + time, level ^ self._invert)
        if rest:
            self._rest()

    def write_vcd(self, path: str | os.PathLike[str]) -> None:
        """Save the line at the first pixel's input as the signal ``din``, for PulseView."""
        with open(path, "w", encoding="ascii") as file:
            file.write(_VCD_HEADER)
            for time, level in self._edges:
                file.write(f"#{round(time) + _VCD_MARGIN_NS}\n{level}!\n")
            file.write(f"#{round(self._now) + 2 * _VCD_MARGIN_NS}\n")

    def _rest(self) -> None:
        self._pass_time(self._now + self._chip.reset_us * 1000)

    def _pass_time(self, time: float) -> None:
        self._now = time
        reset = time - self._fell >= self._chip.reset_us * 1000 - SLACK_NS
        if reset and self._bits and not self._level:
            self._latch()

    def _edge(self, time: float, level: int) -> None:
        self._pass_time(time)
        if level == self._level:
            return
        self._level = level
        self._edges.append((time, level))
        if level:
            if self._bits:
                self._judge(f"T{self._bits[-1]}L", self._fell, time)
                self._judge("period", self._rose, time)
            self._rose = time
        else:
            bit = "1" if time - self._rose > threshold_ns(self._chip) else "0"
            self._judge(f"T{bit}H", self._rose, time)
            self._bits.append(bit)
            self._fell = time

    def _judge(self, kind: str, start: float, end: float) -> None:
        window = self.__windows[kind]
        if not is_inside(end - start, window):
            self.violations.append(Violation(start, kind, round(end - start, 3), window))

    def _latch(self) -> None:
        bits, self._bits = "".join(self._bits), []
        channels = len(self._order)
        pixel_bits = 8 * channels
        places = [self._order.index(channel) for channel in "RGBW"[:channels]]
        pixels = self.pixels.copy()
        for index in range(min(len(pixels), len(bits) // pixel_bits)):
            start = index * pixel_bits
            codes = int(bits[start : start + pixel_bits], 2).to_bytes(channels, "big")
            pixels[index] = tuple(codes[place] for place in places)
        self.pixels = pixels
        self.frames.append(pixels)
