"""The C driver's two structures, with a Strip behind each channel."""

from __future__ import annotations

import atexit
import sys
import threading
import weakref
from array import array
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from .. import chips
from .._input.checks import is_sequence, number, whole
from .._linux.ws281x_block import together
from .._power.supply import Supply
from .._strip import Strip
from . import _outputs, _strips

if TYPE_CHECKING:
    from .._contracts import Output

MOST_PIXELS = 1_000_000
LAST_GPIO = 53
PAST_THE_END = 0xFFFFFFFF  # what a read gives there
WHITE_MASK = 0xF0000000  # a strip type with any of these bits has four channels
UNCORRECTED = bytes(range(256))

_SHIFTS = {"R": 16, "G": 8, "B": 0, "W": 24}  # of each channel in a colour
_LETTERS = {shift: letter for letter, shift in _SHIFTS.items()}
_SLOW_BELOW_HZ = 600_000


def checked_table(gamma: Sequence[int]) -> bytes:
    """A gamma table as bytes."""
    if not is_sequence(gamma) or len(gamma) != 256:
        raise ValueError(
            "gamma must be a table of 256 ints, such as "
            + "[round(255 * (i / 255) ** 2.2) for i in range(256)]"
        )
    return bytes(whole("each entry of gamma", code, 0, 255) for code in gamma)


def checked_frequency(freq_hz: float) -> int:
    return round(number("freq_hz", freq_hz, 100_000, 10_000_000, "Hz"))


def _order_of(strip_type: int) -> str:
    """A strip type's bytes are the shifts of the fourth, first, second and third channel sent."""
    shifts = strip_type.to_bytes(4, "big")
    sent = shifts[1:] + shifts[:1] if strip_type & WHITE_MASK else shifts[1:]
    order = "".join(_LETTERS.get(shift, "?") for shift in sent)
    if sorted(order) != sorted("RGBW"[: len(order)]):
        raise ValueError(
            f"strip_type {strip_type:#x} is no colour order: use a constant such as "
            + "WS2811_STRIP_GRB, or leave it out and give chip="
        )
    return order


@lru_cache(maxsize=256)
def _scaled(brightness: int) -> bytes:
    return bytes(value * (brightness + 1) >> 8 for value in range(256))


@dataclass
class Extras:
    """What a program may ask for here, but not of rpi_ws281x."""

    output: Output | None = None
    chip: chips.Chip | str | None = None
    supply: Supply | None = None
    #: More of Strip's keywords.
    settings: dict[str, Any] = field(default_factory=dict)


class State(Enum):
    CLOSED = auto()
    OPEN = auto()
    DISPLACED = auto()  #: It gave up its pin, to another channel or at exit. A show takes it back.


class Channel:
    """``ws2811_channel_t``: one chain of LEDs. Its public fields are that structure's."""

    def __init__(self, extras: Extras) -> None:
        self.gpionum = 0
        self.invert = 0
        self.count = 0
        self.strip_type = 0
        self.brightness = 0
        self.gamma: bytes | None = None
        #: Where in a colour the first, second, third and fourth byte sent are taken from.
        self.rshift = self.gshift = self.bshift = self.wshift = 0
        self.leds = array("I")

        self.extras = extras
        self.state = State.CLOSED
        self.strip: Strip | None = None  #: The latest one.
        self._opened_as: tuple[int, ...] = ()
        self._clock = (0, 0)  # the frequency and the DMA channel that it was opened with
        self._order = ""
        self._dropped: weakref.finalize[[Strip], Channel] | None = None
        self._shows = 0

    def resize(self) -> None:
        """Give it ``count`` pixels."""
        del self.leds[self.count :]
        self.leds.extend(array("I", [0]) * (self.count - len(self.leds)))

    def clear(self) -> None:
        self.leds[:] = array("I", [0]) * len(self.leds)

    def keywords(self, frequency: int) -> dict[str, Any]:
        """Its Strip's keywords, but for the Supply."""
        chip = self.extras.chip
        order = _order_of(self.strip_type) if self.strip_type else None
        if chip is None:
            order = order or "RGB"
            if frequency < _SLOW_BELOW_HZ:
                chip = "WS2811_400KHZ"
            else:
                chip = "SK6812_RGBW" if "W" in order else "WS2812B"
        return dict(self.extras.settings, chip=chip, order=order)

    def open(self, frequency: int, dma: int) -> None:
        """Claim the output. If that is done already, clear the pixels."""
        settings = (self.gpionum, self.invert, self.count, self.strip_type, frequency)
        with _lock:
            if self.state is State.OPEN:
                self.clear()
                if settings == self._opened_as:
                    return
                self.close()
            self.resize()
            self._clock = frequency, dma
            self._connect()
            self._opened_as = settings
        shifts = [_SHIFTS[letter] for letter in self._order] + [0]
        self.rshift, self.gshift, self.bshift, self.wshift = shifts[:4]
        self.gamma = self.gamma or UNCORRECTED

    def _connect(self) -> None:
        frequency, dma = self._clock
        keywords = self.keywords(frequency)
        chip = chips.get(keywords["chip"])
        order = keywords["order"] or chip.order
        output, supply, pixels = self.extras.output, self.extras.supply, len(self.leds)
        gpio = None
        if output is None:
            gpio = whole("pin", self.gpionum, 0, LAST_GPIO)
            asked = None if self.extras.chip else frequency  # a chip has a bit rate of its own
            output = _outputs.for_pin(gpio, chip, pixels, len(order), asked, dma, bool(self.invert))
            earlier = _by_pin.get(gpio)
            if earlier:
                earlier.close(State.DISPLACED)
        elif self.invert:
            output = _outputs.inverted(output)
        self.strip = strip = _strips.make_strip(output, pixels, gpio, supply=supply, **keywords)
        self._order = keywords["order"] or strip.chip.order
        self.state = State.OPEN
        _open.add(self)
        if gpio is not None:
            _by_pin[gpio] = self
        elif supply is None:  # a Supply goes on showing its strips, and dimming them
            self._dropped = weakref.finalize(self, _strips.end_lit, strip)
            self._dropped.atexit = False

    def show(self) -> None:
        """Send the pixels, scaled by the brightness, through the gamma table, within the budget."""
        if self.state is State.DISPLACED:
            with _lock:
                self._connect()
        strip = self.strip
        if self.state is State.CLOSED or strip is None:
            raise RuntimeError(
                "this strip has not begun, or was cleaned up: call begin() or ws2811_init first"
            )
        try:
            self._load_latest(strip)
            strip.show()
        except ValueError:
            if self.state is State.OPEN and self.strip is strip:
                raise  # else a signal handler or another thread has ended it meanwhile
        if _exiting.is_set():
            self.leave_at_exit()

    def _load_latest(self, strip: Strip) -> None:
        # If a signal handler shows meanwhile, our frame is the older one: make it again.
        self._shows += 1
        seen = None
        while seen != self._shows:
            seen = self._shows
            strip.load(self._frame())

    def _frame(self) -> bytearray:
        """The pixels as RGB(W) bytes."""
        stored, bpp = bytearray(self.leds), len(self._order)
        frame = bytearray(len(self.leds) * bpp)
        for letter, shift in zip(self._order, (self.rshift, self.gshift, self.bshift, self.wshift)):
            place = shift // 8 if sys.byteorder == "little" else 3 - shift // 8
            frame["RGBW".index(letter) :: bpp] = stored[place::4]
        return frame.translate(_scaled(self.brightness).translate(self.gamma))

    def wait(self) -> None:
        """Return once the LEDs have latched the last frame."""
        if self.state is State.OPEN and self.strip is not None:
            wait = getattr(self.strip.backend, "wait", None)
            if callable(wait):
                wait()

    def close(self, then: State = State.CLOSED) -> None:
        """Release the output, after any show that this interrupts."""
        # A Supply could no longer dim a strip that was left lit.
        self._release(then, blank=self.extras.supply is not None)

    def leave_at_exit(self) -> None:
        """Release the output. A later exit handler, as luma's is, may still blank a pin's LEDs."""
        on_a_pin = self.state is State.OPEN and self.extras.output is None
        self._release(State.DISPLACED if on_a_pin else State.CLOSED, blank=False)

    def _release(self, then: State, blank: bool) -> None:
        self.state = then
        for gpio, owner in list(_by_pin.items()):
            if owner is self:
                _by_pin.pop(gpio, None)
        if self._dropped:
            self._dropped.detach()
        if self.strip is not None and self in _open:
            if blank:
                self.strip.deinit()
            else:
                _strips.end_lit(self.strip)
            _open.discard(self)  # only now, so that exit finishes what Ctrl-C cuts short


class Controller:
    """``ws2811_t``: two channels that are shown together. Its fields are that structure's."""

    def __init__(self, first: Channel, second: Channel) -> None:
        self.channel = [first, second]
        self.freq = 0
        self.dmanum = 0
        self.render_wait_time = 0  # each output keeps its own time
        self.device: object = None
        self.rpi_hw: object = None

    def in_use(self) -> list[Channel]:
        """The channels that have LEDs. Beside the first, the second needs a pin too."""
        first, second = self.channel
        if not first.count:
            return [second] if second.count else []
        return [first, second] if second.count and second.gpionum else [first]

    def open(self) -> None:
        frequency = checked_frequency(self.freq)
        if not self.in_use():
            raise ValueError("neither channel has any LEDs: call ws2811_channel_t_count_set first")
        with ExitStack() as undo:
            for channel in self.channel:
                if channel in self.in_use():
                    channel.open(frequency, self.dmanum)
                    undo.callback(channel.close)
                else:
                    channel.close()
            undo.pop_all()

    def show(self) -> None:
        first, second = self.channel
        if second.state is State.CLOSED:
            first.show()
        elif first.state is State.CLOSED:
            second.show()
        else:
            with together():
                first.show()
                second.show()

    def close(self) -> None:
        with ExitStack() as stack:  # so that one failure does not spare the other
            for channel in self.channel:
                stack.callback(channel.close)


class LedData:
    """A channel's pixels as a list of colours: ``_led_data``, and the C layer's ``leds``."""

    def __init__(self, channel: Channel) -> None:
        self.channel = channel

    @property
    def size(self) -> int:
        return len(self)

    def __len__(self) -> int:
        return len(self.channel.leds)

    def __iter__(self) -> Iterator[int]:
        return iter(self.channel.leds)

    def __int__(self) -> int:
        """The pixels' address, for programs that copy a frame there with ctypes."""
        return self.channel.leds.buffer_info()[0]

    def __getitem__(self, pos: int | slice) -> int | list[int]:
        leds = self.channel.leds
        if isinstance(pos, slice):
            return leds[pos].tolist()
        return leds[pos] if 0 <= pos < len(leds) else PAST_THE_END

    def __setitem__(self, pos: int | slice, value: Any) -> None:
        """Unlike PixelStrip's, a slice takes a colour for each of its pixels."""
        leds = self.channel.leds
        if isinstance(pos, slice):
            needed = len(range(len(leds))[pos])
            if len(value) < needed:
                raise IndexError(f"the slice has {needed} pixels, but only {len(value)} colours")
            leds[pos] = array("I", [value[index] for index in range(needed)])
        elif 0 <= pos < len(leds):
            leds[pos] = value


_lock = threading.RLock()  # held while pins change hands
_open: weakref.WeakSet[Channel] = weakref.WeakSet()
# As in rpi_ws281x, a strip on a pin lasts until exit though the program drops it.
_by_pin: dict[int, Channel] = {}
_exiting = threading.Event()


@atexit.register
def _leave_all() -> None:
    _exiting.set()
    with ExitStack() as stack:  # so that one failure does not spare the rest
        for channel in list(_open):
            stack.callback(channel.leave_at_exit)
