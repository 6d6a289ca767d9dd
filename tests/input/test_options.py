"""Any of our option names, assigned on any of our objects, takes effect or raises."""

import pytest
from fakes import WHITE, Bus, mocked

from ws28xx_hal import Strip, Supply, chips
from ws28xx_hal.backends.background import BackgroundBackend
from ws28xx_hal.backends.ddp import DDPBackend
from ws28xx_hal.backends.mock import MockBackend
from ws28xx_hal.backends.neopixel_write import NeoPixelWriteBackend
from ws28xx_hal.backends.spi import SPIBackend
from ws28xx_hal.layout import Chain, Map, Matrix, Segment
from ws28xx_hal.neopixel import NeoPixel

OPTIONS = {
    "brightness": 0.5,
    "gamma": 2,
    "balance": (1, 1, 0.5),
    "max_milliamps": 20,
    "dither": "spatial",
    "white": "accurate",
    "chip": "WS2812E",
    "order": "RGBW",
    "pixel_order": "RGBW",
    "supply": Supply(5, milliamps=20),
    "volts": 12,
    "milliamps": 20,
    "watts": 0.1,
    "reserve_milliamps": 990,
    "invert": True,
    "frequency": 3_000_000,
}
OBJECTS = {
    "Strip": lambda strip, supply: strip,
    "Supply": lambda strip, supply: supply,
    "Segment": lambda strip, supply: Segment(strip, 0, 4),
    "Chain": lambda strip, supply: Chain(strip),
    "Matrix": lambda strip, supply: Matrix(strip, 2, 2),
    "Map": lambda strip, supply: Map(strip, [[0, 1]]),
    "backend": lambda strip, supply: strip.backend,
    "Chip": lambda strip, supply: strip.chip,
}


@pytest.mark.parametrize("kind", OBJECTS)
def test_each_name_on_each_object(kind):
    for name, value in OPTIONS.items():
        supply = Supply(5, milliamps=1000)
        strip = NeoPixel("mock", 4, bpp=4, brightness=0.77, supply=supply, auto_write=False)
        strip.fill((200, 150, 100))
        strip.show()
        try:
            setattr(OBJECTS[kind](strip, supply), name, value)
        except AttributeError as error:
            assert name in str(error) and ": " in str(error)
        else:
            strip.show()
            assert len(set(strip.backend.frames)) == 2, name


@pytest.mark.parametrize(
    ("make", "name", "way"),
    [
        (lambda: Matrix(mocked(4)[0], 2, 2), "max_milliamps", "Segment.*Supply"),
        (lambda: Matrix(mocked(4)[0], 2, 2), "serpentine", "new Matrix"),
        (lambda: Segment(mocked(4)[0], 0, 2), "reverse", "new Segment"),
        (lambda: Supply(5), "watts", "make a Supply"),
        (lambda: mocked(1)[0], "order", "order="),
        (lambda: mocked(1)[0], "n", "new Strip"),
        (lambda: NeoPixel("mock", 1), "pin", "new NeoPixel"),
        (MockBackend, "max_frames", "new MockBackend"),
        (lambda: SPIBackend(Bus()), "frequency", "new backend"),
        (lambda: DDPBackend("127.0.0.1"), "port", "new DDPBackend"),
        (lambda: NeoPixelWriteBackend("D18"), "invert", "new backend"),
        (lambda: BackgroundBackend("mock"), "gamma", "each Strip"),
        (lambda: chips.WS2812B, "volts", "replace"),
    ],
)
def test_the_error_gives_the_right_way(make, name, way):
    with pytest.raises(AttributeError, match=way):
        setattr(make(), name, 7)


def test_users_own_attributes_stay_allowed():
    class Lamp(Strip):
        def __init__(self, supply):
            super().__init__("mock", 2, supply=supply)
            self.supply, self.order = supply, ["wake", "sleep"]

    lamp, matrix = Lamp(Supply(5)), Matrix(mocked(4)[0], 2, 2)
    lamp.order, lamp.n, matrix.name = ["sleep"], 2, "sign"
    assert (lamp.order, lamp.n, matrix.name) == (["sleep"], 2, "sign")


def test_a_subclass_may_transmit_a_buffer_of_its_own():
    class Mirror(NeoPixel):
        def _transmit(self, buffer):
            super()._transmit(bytearray(reversed(buffer)))

    mirror = Mirror("mock", 2, max_milliamps=32)
    mirror[0] = WHITE
    assert mirror.backend.frames == [bytes([0, 0, 0, 127, 127, 127])]
    with pytest.raises(ValueError, match="6 bytes, not 2"):
        NeoPixel._transmit(mirror, b"ab")


def test_repr():
    strip = Strip("mock", 30, gamma=2.2, max_milliamps="0.5A", dither="spatial")
    assert repr(strip) == (
        "<Strip of 30 x WS2812B GRB on MockBackend, gamma=2.2, max_milliamps=500, dither='spatial'>"
    )


@pytest.mark.parametrize("name", ["max_milliamp", "max_miliamps", "maxMilliamps", "max_ma"])
def test_a_near_miss_of_the_caps_name_warns(name):
    for thing in (mocked(1)[0], Segment(mocked(1)[0], 0, 1)):
        with pytest.warns(RuntimeWarning, match=f"{name} limits no current.*max_milliamps"):
            setattr(thing, name, 100)


@pytest.mark.filterwarnings("error")
def test_names_that_are_plainly_the_programs_own_are_quiet():
    strip, chain = mocked(2)[0], Chain(mocked(2)[0])
    strip.max_millis, strip.mask, strip.current, strip.white = 5, 1, 2, WHITE
    chain.even = Segment(chain, 0, 1)
    assert (strip.white, len(chain.even)) == (WHITE, 1)
    with pytest.raises(AttributeError, match="new Chain"):
        chain.even = True


def test_a_subclass_may_answer_for_any_attribute():
    class Proxy(Strip):
        def __getattr__(self, name):
            return getattr(self.backend, name)

    proxy = Proxy("mock", 1, order="RGBW", white="accurate")
    proxy.load(bytes([3, 2, 1, 0]))
    proxy.show()
    assert proxy.frames == [bytes([2, 1, 0, 1])] and proxy.dither is None
