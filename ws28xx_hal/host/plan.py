"""The sums to do before buying or wiring anything."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .. import chips
from .._input.checks import number, whole
from .._input.colors import channels
from .._input.labels import read_color, read_supply
from .._linux.clocks import choose
from .._linux.transfer import LONGEST_TRANSFER, bufsiz_for
from .._power.supply import Supply
from .._strip import Strip
from .._waveform.solver import reset_us, shortest_period_ns
from .._waveform.spi_symbols import transfer_bytes

__all__ = ["OHMS_PER_PIXEL", "Plan", "plan"]

#: The assumed resistance of one pixel's length of both power rails: 0.48 ohm a metre at 60 a metre.
OHMS_PER_PIXEL = 0.008

_HEADROOM = 1.25  # so that the supply runs at 80% of its rating
_RATED_PERIOD_NS = 1250  # 800 kbit/s; slow chips take two of these
_PIN_VOLTS = 3.3
_MOST_LOGIC_VOLTS = 6  # a chip for more has a regulator, and its threshold is fixed
_ROUNDING = 1.00001  # a cap exactly at the draw would dim it, once a board has rounded both


@dataclass(frozen=True)
class Plan:
    """What :func:`plan` works out. Every current includes idle."""

    chip: str  #: The chip's name.
    pixels: int  #: How many there are.
    volts: float  #: The supply's voltage, or else the chip's.
    color: tuple[int, ...]  #: The colour planned for.
    idle_milliamps: float  #: With every pixel dark.
    idle_watts: float  #: The same, as power.
    full_milliamps: float  #: With every channel at 255.
    full_watts: float  #: The same, as power.
    color_milliamps: float  #: With every pixel at :attr:`color`.
    color_watts: float  #: The same, as power.
    recommended_milliamps: float  #: A supply for :attr:`color`, with 25% headroom.
    recommended_watts: float  #: The same, as power.
    supply_milliamps: float | None  #: What the given supply leaves for the LEDs.
    max_brightness: float | None  #: The brightness at which that supply carries :attr:`color`.
    max_fps: float  #: Frames a second on one data line, at the chip's rated speed.
    spi_bytes: int  #: One frame as a Linux SPI transfer.
    spi_bufsiz: int | None  #: The ``spidev.bufsiz`` needed; None if no transfer is that long.
    logic_high_volts: float  #: The least that the chip reads as high.
    logic_ok_at_3v3: bool  #: Whether a 3.3 V pin meets that.
    ohms_per_pixel: float  #: The resistance assumed.
    drop_volts: float  #: Lost by the far end at :attr:`color`, when fed at pixel 0 alone.
    end_volts: float  #: What is then left there, or 0.
    min_volts: float  #: The least that the chip needs.
    feed_pixels: tuple[int, ...]  #: Where to connect power so that every pixel has that.
    #: For each feed, ``(start, stop, milliamps)``: the pixels nearest to it, and a cap that they
    #: just keep to at :attr:`color`.
    feed_zones: tuple[tuple[int, int, int], ...] = ()
    wanted_fps: float | None = None  #: The frame rate asked for.
    lanes: int | None = None  #: The fewest equal data lines, side by side, that reach it.


def _feeds(pixels: int, volts_to_spare: float, volts_per_step: float) -> tuple[int, ...]:
    # The k-th stretch from a run's far end carries k pixels, so a run of m drops m(m+1)/2 steps.
    if volts_per_step * pixels * (pixels + 1) / 2 <= volts_to_spare:
        return (0,)
    reach = max(1, int((math.sqrt(1 + 8 * volts_to_spare / volts_per_step) - 1) / 2))
    stretches = math.ceil(pixels / (2 * reach))  # each is fed from both its ends
    return tuple(sorted({round(i * (pixels - 1) / stretches) for i in range(stretches + 1)}))


def _zones(feeds: Sequence[int], pixels: int, each: float) -> tuple[tuple[int, int, int], ...]:
    edges = [0] + [(left + right + 1) // 2 for left, right in zip(feeds, feeds[1:])] + [pixels]
    return tuple(
        (start, stop, math.ceil((stop - start) * each * _ROUNDING))
        for start, stop in zip(edges, edges[1:])
    )


def _lanes(pixels: int, fps: float, pixel_ns: float, reset_ns: float) -> int:
    longest = int((1e9 / fps - reset_ns) / pixel_ns + 1e-9)
    if longest < 1:
        raise ValueError(
            f"no number of lanes gives {fps:g} frames a second: even one pixel on each allows "
            f"only {int(1e9 / (pixel_ns + reset_ns))}"
        )
    return math.ceil(pixels / longest)


class _Nowhere:
    """The backend of the strips that a plan asks for prices."""

    def open(self, chip: chips.Chip, size: int) -> None:
        pass

    def write(self, frame: bytes | bytearray) -> None:
        pass

    def deinit(self) -> None:
        pass


def _pixel_milliamps(chip: chips.Chip, codes: Sequence[int]) -> float:
    """What one pixel draws above idle, as a Strip prices it."""
    with Strip(_Nowhere(), 1, chip=chip.replace(idle_milliamps=0)) as strip:
        strip.load(bytes(codes))
        strip.show()
        return strip.power.demand_milliamps


def _limit(supply: Supply, chip: chips.Chip, pixels: int) -> float | None:
    """What ``supply`` leaves for the LEDs. It is refused if a Strip would refuse it."""
    limit = supply.milliamps and supply.milliamps - supply.reserve_milliamps
    # Joining changes a Supply, so the strip joins a copy.
    Strip(_Nowhere(), pixels, chip=chip, supply=Supply(supply.volts, milliamps=limit)).deinit()
    return limit


def _brightest(fits: Callable[[float], bool]) -> float:
    """The highest brightness that fits, in thousandths."""
    fitting, too_bright = 0, 1001
    while too_bright - fitting > 1:
        trial = (fitting + too_bright) // 2
        if fits(trial / 1000):
            fitting = trial
        else:
            too_bright = trial
    return fitting / 1000


def plan(
    chip: chips.Chip | str,
    pixels: int,
    *,
    supply: Supply | str | None = None,
    color: int | Sequence[int] | str | None = None,
    ohms_per_pixel: float | str = OHMS_PER_PIXEL,
    fps: float | str | None = None,
) -> Plan:
    """Work out current, supply, frame rate, SPI settings and voltage drop for a strip.

    :param chip: A profile or its name.
    :param pixels: The number of pixels.
    :param supply: A :class:`~ws28xx_hal.Supply`, or text such as ``"2A"`` or ``"12V 60W"``.
    :param color: The codes that every pixel shows, as a colour or as text such as ``"#ff8000"``.
        Default: every channel at 255.
    :param ohms_per_pixel: The resistance of one pixel's length of both power rails together.
    :param fps: A frame rate that you want, to learn how many :attr:`~Plan.lanes` it needs.
    """
    chip = chips.get(chip)
    pixels = whole("the pixel count", pixels, 1, 1_000_000)
    ohms = number("ohms_per_pixel", ohms_per_pixel, 0, 100, "ohm")
    if isinstance(fps, str):
        fps = re.sub(r"(?i)fps\s*$", "", fps)
    wanted = None if fps is None else number("fps", fps, 0.001, 1_000_000, "Hz")
    bpp = len(chip.order)
    full = (255,) * bpp
    given = read_color(color) if isinstance(color, str) else color
    codes = full if given is None else channels(given, bpp)
    idle = pixels * chip.idle_milliamps
    if isinstance(supply, str):
        supply = Supply(**{"volts": chip.volts} | read_supply(supply))
    if supply is not None and not isinstance(supply, Supply):
        raise TypeError(f"supply must be a Supply or text such as '2A', not {supply!r}")
    volts = supply.volts if supply else chip.volts
    nominal = chips._nominal_volts(chip, volts)
    if nominal != chip.volts:  # it is sold for two voltages, and this is the other kind
        chip = chip.replace(volts=nominal)
    limit = _limit(supply, chip, pixels) if supply else None
    min_volts = chip.volt_range[0]

    def milliamps(values: Sequence[int], brightness: float = 1) -> float:
        sent = [int(value * brightness + 0.5) for value in values]
        return idle + pixels * _pixel_milliamps(chip, sent)

    brightness = None if limit is None else _brightest(lambda each: milliamps(codes, each) <= limit)
    draw = milliamps(codes)
    shortest_ns = shortest_period_ns(chip)
    period_ns = max(shortest_ns, _RATED_PERIOD_NS * round(shortest_ns / _RATED_PERIOD_NS))
    pixel_ns, reset_ns = bpp * 8 * period_ns, reset_us(chip) * 1000
    spi_bytes = transfer_bytes(chip, choose(chip, None, allwinner=False), pixels * bpp, resets=1)
    volts_per_step = draw / pixels / 1000 * ohms
    drop = volts_per_step * pixels * (pixels + 1) / 2
    feeds = _feeds(pixels, volts - min_volts, volts_per_step)
    logic_high = chip.logic_high_volts
    if chip.volts <= _MOST_LOGIC_VOLTS:  # its threshold is a share of its supply
        logic_high *= volts / chip.volts
    return Plan(
        chip=chip.name,
        pixels=pixels,
        volts=volts,
        color=codes,
        idle_milliamps=idle,
        idle_watts=idle * volts / 1000,
        full_milliamps=milliamps(full),
        full_watts=milliamps(full) * volts / 1000,
        color_milliamps=draw,
        color_watts=draw * volts / 1000,
        recommended_milliamps=draw * _HEADROOM,
        recommended_watts=draw * _HEADROOM * volts / 1000,
        supply_milliamps=limit,
        max_brightness=brightness,
        max_fps=1e9 / (pixels * pixel_ns + reset_ns),
        spi_bytes=spi_bytes,
        spi_bufsiz=bufsiz_for(spi_bytes) if spi_bytes <= LONGEST_TRANSFER else None,
        logic_high_volts=logic_high,
        logic_ok_at_3v3=logic_high <= _PIN_VOLTS,
        ohms_per_pixel=ohms,
        drop_volts=drop,
        end_volts=max(0.0, volts - drop),
        min_volts=min_volts,
        feed_pixels=feeds,
        feed_zones=_zones(feeds, pixels, draw / pixels),
        wanted_fps=wanted,
        lanes=None if wanted is None else _lanes(pixels, wanted, pixel_ns, reset_ns),
    )
