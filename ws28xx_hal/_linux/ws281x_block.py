"""The PWM, PCM and SPI blocks of a Pi 1 to 4, each run by one instance of rpi_ws281x's C driver.

The PWM block has two channels, which share a clock and leave in one DMA transfer. So all the
strips on a block share its driver, which restarts only when one of them comes or goes.
"""

from __future__ import annotations

import atexit
import os
import sys
import threading
import time
from array import array
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count, repeat
from typing import NewType

from .ws281x_native import extension

_Handle = NewType("_Handle", object)  # the driver's ws2811_t

# Whatever the pixels are, a transfer has room for four bytes of each, and ends with this rest.
_TRANSFER_BITS_PER_PIXEL = 32
_TRANSFER_TAIL_SECONDS = 55e-6
_NEEDS_ROOT = (-5, -6, -9)  # it could not open /dev/mem, or the VideoCore's mailbox


class DriverError(RuntimeError):
    """A call to the C driver failed, with one of its codes."""

    code = -1


def _check(call: str, code: int) -> None:
    if code:
        message = f"{call} failed with code {code} ({extension().ws2811_get_return_t_str(code)})"
        if code in _NEEDS_ROOT:
            message += ": run it with sudo, or wire the LEDs to GPIO10, as SPI needs no root"
        error = DriverError(message)
        error.code = code
        raise error


@dataclass(eq=False)
class Channel:
    """One strip on a block."""

    index: int
    gpio: int
    pixels: int
    bpp: int
    invert: bool
    frequency: int
    dma: int
    bit_seconds: float
    reset_seconds: float
    frame: bytes | None = None  #: The last one written, which every transfer sends again.
    unsent: bool = False
    closed: bool = False

    def words(self, frame: bytes) -> array[int]:
        """The driver's 0xWWRRGGBB colours that, in its RGB(W) order, come out as ``frame``."""
        packed = bytearray(4 * self.pixels)
        for position, place in enumerate((2, 1, 0, 3)[: self.bpp]):
            packed[place::4] = frame[position :: self.bpp]
        words = array("I", packed)
        if sys.byteorder == "big":
            words.byteswap()
        return words


class Block:
    """Its public methods record what is wanted, and ``_update`` brings the driver into line.

    The driver crashes if it is used after it was stopped. A finalizer or a signal handler may
    arrive in the middle of an update, so that one only leaves its wish for the update to find.
    """

    def __init__(self, *, blocking: bool = False) -> None:
        self._blocking = blocking  # whether a render returns only when its transfer has ended
        self._channels: dict[int, Channel] = {}
        self._running: list[Channel] = []  # what the driver was started for
        self._handle: _Handle | None = None
        self._process = 0  # the one that started it
        self._updating = False
        self._rendering = False  # still true if a render was interrupted before it was timed
        self._latched_at = self._transfer_ends_at = 0.0

    def start(self, channel: Channel) -> None:
        """Start the driver for ``channel``, beside any other that is open."""
        with _state.lock:
            self._channels[channel.index] = channel
            self._update(start=True)

    def write(self, channel: Channel, frame: bytes) -> None:
        """Return once ``frame`` has begun to leave."""
        with _state.lock:
            self._channels[channel.index] = channel  # two strips on one pin take it in turn
            channel.frame, channel.unsent = frame, True
            if threading.get_ident() not in _state.gathering:
                self.flush()

    def flush(self) -> None:
        """Send what was written."""
        self._update()
        if _state.exiting:  # an exit handler that runs after ours has shown a frame
            self.stop()

    def wait(self) -> None:
        """Return once the LEDs have latched all that was written."""
        self._update(then=self._finish_transfer)

    def remove(self, channel: Channel) -> None:
        """Let the channel's last frame leave, and give up its pin."""
        channel.closed = True
        self._update()

    def stop(self) -> None:
        """Let all frames leave, and give back the GPU's memory, which outlives a process."""
        self._update(then=self._stop)

    def neighbour(self, channel: Channel) -> Channel | None:
        """What is open on the other channel."""
        other = self._channels.get(1 - channel.index)
        return None if other is None or other.closed else other

    def _update(self, *, start: bool = False, then: Callable[[], None] | None = None) -> None:
        with _state.lock:
            if self._updating:
                return
            try:
                self._updating = True
                self._catch_up(start)
                if then:
                    then()
                    self._catch_up(start)
                self._updating = False  # here too, as an interrupt may cut the finally short
            finally:
                self._updating = False

    def _catch_up(self, start: bool) -> None:
        while True:
            channels = list(self._channels.values())
            wanted = [each for each in channels if each.unsent or not each.closed]
            unsent = any(each.unsent for each in wanted)
            if self._handle is not None and wanted != self._running:
                self._stop()
            elif self._handle is None and wanted and (start or unsent):
                self._start(wanted)
            elif self._handle is not None and unsent:
                self._render(self._handle)
            else:
                return

    def _start(self, channels: list[Channel]) -> None:
        ws = extension()
        for block in _BLOCKS:  # starting resets a DMA channel, which another may be using
            if any(each.dma == channels[0].dma for each in block._running):
                block.wait()
        handle = ws.new_ws2811_t()  # all zeros; after a failed start, one cannot be used again
        ws.ws2811_t_freq_set(handle, channels[0].frequency)
        ws.ws2811_t_dmanum_set(handle, channels[0].dma)
        for channel in channels:
            struct = ws.ws2811_channel_get(handle, channel.index)
            ws.ws2811_channel_t_gpionum_set(struct, channel.gpio)
            ws.ws2811_channel_t_count_set(struct, channel.pixels)
            ws.ws2811_channel_t_invert_set(struct, int(channel.invert))
            ws.ws2811_channel_t_brightness_set(struct, 255)
            kind = ws.WS2811_STRIP_RGB if channel.bpp == 3 else ws.SK6812_STRIP_RGBW
            ws.ws2811_channel_t_strip_type_set(struct, kind)
        self._running, self._process = channels, os.getpid()
        code = ws.ws2811_init(handle)
        if code:
            ws.delete_ws2811_t(handle)
            for channel in channels:
                channel.unsent = False
            _check("ws2811_init", code)
        self._handle = handle
        self._latched_at = time.monotonic() + max(each.reset_seconds for each in channels)
        for channel in channels:
            self._load(handle, channel)

    def _load(self, handle: _Handle, channel: Channel) -> None:
        if channel.frame is not None:
            ws = extension()
            struct = ws.ws2811_channel_get(handle, channel.index)
            calls = map(ws.ws2811_led_set, repeat(struct), count(), channel.words(channel.frame))
            deque(calls, maxlen=0)  # makes them in C, where no signal handler comes between two

    def _render(self, handle: _Handle) -> None:
        loaded = [(each, each.frame) for each in self._running if each.unsent]
        for channel, _ in loaded:
            self._load(handle, channel)
        # The driver overwrites its one DMA buffer before it waits for it. The LEDs would get the
        # start of one frame and the end of the next, which together may be over the budget.
        self._sleep_until_latched()
        self._rendering = True
        code = extension().ws2811_render(handle)
        self._time_the_transfer()
        for channel, frame in loaded:
            channel.unsent = channel.frame is not frame
        _check("ws2811_render", code)

    def _time_the_transfer(self) -> None:
        """Note when a transfer that has just been started will be over."""
        now, running = time.monotonic(), self._running
        reset = max(each.reset_seconds for each in running)
        if self._blocking:
            self._latched_at = now + reset
        else:
            bit = running[0].bit_seconds
            begins = max(now, self._transfer_ends_at)  # the FIFO may hold the last one's end
            data_bits = max(8 * each.bpp * each.pixels for each in running)
            all_bits = _TRANSFER_BITS_PER_PIXEL * max(each.pixels for each in running)
            self._latched_at = begins + data_bits * bit + reset
            self._transfer_ends_at = begins + all_bits * bit + _TRANSFER_TAIL_SECONDS
        self._rendering = False

    def _sleep_until_latched(self) -> None:
        # The driver's own wait holds the GIL, and counts every bit as 1.25 us.
        if self._rendering:
            self._time_the_transfer()
        remaining = self._latched_at - time.monotonic()
        if remaining > 0:
            time.sleep(remaining)

    def _finish_transfer(self) -> None:
        if self._handle is not None:
            self._sleep_until_latched()
            _check("ws2811_wait", extension().ws2811_wait(self._handle))

    def _stop(self) -> None:
        if self._handle is not None:
            self._sleep_until_latched()
            handle, self._handle = self._handle, None
            if self._process == os.getpid():  # a forked child leaves its parent's driver running
                extension().ws2811_fini(handle)
                extension().delete_ws2811_t(handle)


class _State:
    """What the blocks share."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._finalizing = False
        self.gathering: set[int] = set()  #: The threads that are inside ``together``.
        self.exiting = False

    @property
    def lock(self) -> threading.RLock:
        if sys.is_finalizing() and not self._finalizing:
            self._finalizing = True
            self.forget_other_threads()
        return self._lock

    def forget_other_threads(self) -> None:
        """After a fork, and as Python ends, one of them may have stopped half-way for good."""
        self._lock = threading.RLock()
        for block in _BLOCKS:
            block._updating = False


_state = _State()
PWM, PCM, SPI = _BLOCKS = Block(), Block(), Block(blocking=True)


@contextmanager
def together() -> Iterator[None]:
    """What this thread writes to the two PWM channels meanwhile leaves in one transfer."""
    thread = threading.get_ident()
    try:
        _state.gathering.add(thread)
        yield
    finally:
        _state.gathering.discard(thread)
        for block in _BLOCKS:
            block.flush()


@atexit.register
def _stop_all() -> None:
    _state.exiting = True
    for block in _BLOCKS:
        block.stop()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_state.forget_other_threads)
