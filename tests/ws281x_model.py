"""A model of the ``_rpi_ws281x`` extension on a Pi 3: what it sends, when, and what crashes it."""

import importlib.util
import time
from collections import namedtuple
from pathlib import Path
from types import SimpleNamespace

#: ``frames`` has each pin's bytes. The LEDs have all of them at ``data_ends``.
Transfer = namedtuple("Transfer", "frames begins data_ends")

BLOCKS = {18: "PWM", 12: "PWM", 13: "PWM", 19: "PWM", 21: "PCM", 10: "SPI"}
RESET = 300e-6


class Clock:
    """Stands in for the ``time`` module, and moves only when someone sleeps."""

    def __init__(self):
        self.now = 1000.0

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds


class Driver:
    """Misuse that would crash the real one, or spoil a frame, is listed in ``faults``."""

    __name__ = "_rpi_ws281x"
    __spec__ = SimpleNamespace()
    WS2811_SUCCESS = 0
    WS2811_STRIP_RGB, WS2811_STRIP_GRB, SK6812_STRIP_RGBW = 0x100800, 0x081000, 0x18100800

    def __init__(self, clock=time, record=True):
        self.clock, self.record = clock, record
        self.transfers, self.faults, self.started, self.running = [], [], [], []
        self.init_code = self.render_code = 0
        self._dma_ends = {}
        self._last_start = 0.0

    def __getattr__(self, name):
        if not name.startswith("ws2811_"):
            raise AttributeError(name)
        field = name.split("_t_")[1][:-4]
        if name.endswith("_set"):
            return lambda struct, value: setattr(struct, field, value)
        return lambda struct: getattr(struct, field)

    def frames(self, gpio):
        return [each.frames[gpio] for each in self.transfers if gpio in each.frames]

    def new_ws2811_t(self):
        zeros = dict.fromkeys(("gpionum", "count", "invert", "brightness", "strip_type"), 0)
        channels = [SimpleNamespace(gamma=range(256), **zeros) for _ in range(2)]
        return SimpleNamespace(channels=channels, block=None, data_ends=0.0, pause=0.0)

    def delete_ws2811_t(self, leds):
        pass

    def ws2811_get_return_t_str(self, code):
        return f"state {code}"

    def ws2811_channel_get(self, leds, index):
        return leds.channels[index]

    def ws2811_led_get(self, channel, index):
        return channel.leds[index] if index < channel.count else 0xFFFFFFFF

    def ws2811_led_set(self, channel, index, color):
        if index < channel.count:
            channel.leds[index] = color

    def ws2811_init(self, leds):
        self.started.append(leds)
        used = [(index, each.gpionum) for index, each in enumerate(leds.channels) if each.count]
        if any(gpio not in BLOCKS or index != (gpio in (13, 19)) for index, gpio in used):
            return -11
        if self.init_code:
            return self.init_code
        leds.block = BLOCKS[used[0][1]]
        if any(other.block == leds.block and other is not leds for other in self.running):
            self.faults.append("two drivers on one block")
        if leds.block != "SPI" and self.clock.monotonic() < self._dma_ends.get(leds.dmanum, 0):
            self.faults.append("a start reset a busy DMA channel")
        for channel in leds.channels:
            channel.leds = [0] * channel.count
        self.running.append(leds)
        return 0

    def ws2811_wait(self, leds):
        if leds is None or leds.block is None:
            self.faults.append("used while it is not running")
        elif leds.block != "SPI":
            self._sleep_until(self._dma_ends.get(leds.dmanum, 0))
        return 0

    def ws2811_fini(self, leds):
        self.ws2811_wait(leds)
        self.running = [each for each in self.running if each is not leds]
        leds.block = None

    def ws2811_render(self, leds):
        # It encodes into its one DMA buffer first, and only then waits for the last transfer.
        if self.clock.monotonic() < leds.data_ends:
            self.faults.append("a frame was overwritten as it left")
        used = [each for each in leds.channels if each.count]
        frames = {each.gpionum: self._bytes(each) for each in used} if self.record else {}
        self.ws2811_wait(leds)
        if self.render_code:
            return self.render_code
        self._sleep_until(self._last_start + leds.pause)

        bits = max(each.count * (32 if each.strip_type >> 28 else 24) for each in used)
        begins = self.clock.monotonic()
        if begins < leds.data_ends + 50e-6:
            self.faults.append("two frames ran together")
        leds.data_ends = begins + bits / leds.freq
        # The transfer has room for four bytes a pixel, whatever the strip type.
        ends = begins + 32 * max(each.count for each in used) / leds.freq + 55e-6
        if leds.block == "SPI":
            self._sleep_until(ends)
        else:
            self._dma_ends[leds.dmanum] = ends
        self._last_start, leds.pause = self.clock.monotonic(), bits * 1.25e-6 + RESET
        self.transfers.append(Transfer(frames, begins, leds.data_ends))
        return 0

    def _sleep_until(self, moment):
        remaining = moment - self.clock.monotonic()
        if remaining > 0:
            self.clock.sleep(remaining + 1e-9)

    def _bytes(self, channel):
        kind, scale = channel.strip_type or 0x100800, channel.brightness + 1
        shifts = [kind >> at & 255 for at in (16, 8, 0, 24)][: 4 if kind >> 28 else 3]
        values = [color >> shift & 255 for color in channel.leds for shift in shifts]
        return bytes(channel.gamma[value * scale >> 8] for value in values)


def real_layer(driver):
    """A copy of the real package's Python layer that calls ``driver``; None if it is missing."""
    package = importlib.util.find_spec("rpi_ws281x")
    if package is None:
        return None
    path = Path(package.origin).with_name("rpi_ws281x.py")
    spec = importlib.util.spec_from_file_location("layer", path)
    layer = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(layer)
    layer.native, layer.ws, layer.atexit = layer.ws, driver, SimpleNamespace(register=id)
    return layer
