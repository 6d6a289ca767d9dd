"""The pi5neo drop-in, beside the real package on a recording spidev."""

import dataclasses
import importlib
import importlib.util
import inspect
import random
import sys

import oracle
import pytest
from fakes import require

from ws28xx_hal import Supply
from ws28xx_hal import pi5neo as ours
from ws28xx_hal.backends.mock import MockBackend


class SpiDev:
    """Keeps the codes of each transfer. A long high pulse is a 1."""

    def __init__(self):
        self.frames = []

    def open(self, bus, device):
        self.opened = True

    def close(self):
        self.opened = False

    def xfer3(self, data):
        bits = "".join({0xC0: "0", 0xF8: "1"}[byte] for byte in data)
        self.frames.append(int(bits, 2).to_bytes(len(bits) // 8, "big"))


@pytest.fixture(autouse=True)
def sleeps(monkeypatch):
    slept = []
    monkeypatch.setattr("time.sleep", slept.append)
    return slept


@pytest.fixture
def real(module):
    require(importlib.util.find_spec("pi5neo"), "pi5neo")
    module("spidev", SpiDev=SpiDev)
    yield importlib.import_module("pi5neo")
    del sys.modules["pi5neo"], sys.modules["pi5neo.pi5neo"]


def play(package, strip):
    """Calls everything at random, and returns what came back."""
    chance, results = random.Random(1), []
    for _ in range(100):
        index = chance.randrange(-1, 7)
        color = [chance.randrange(-20, 300) for _ in range(chance.choice((3, 4)))]
        results.append(strip.set_led_color(index, *color))
        results.append(strip.set_led_color_object(index + 1, package.LEDColor(*color[::-1])))
        read = strip.get_led_color(index)
        results.append(read and dataclasses.astuple(read))
        strip.led_state[0].blue += 1
        strip.update_strip(None)
        results.append(strip.raw_data[:])
        strip.raw_data[8:16] = strip.byte_to_bitstream(color[0])
        strip.send_spi_data()
        if chance.random() < 0.2:
            strip.fill_strip(*color) if index % 2 else strip.clear_strip()
    return results


@pytest.mark.parametrize("order", ["RGB", "GRB", "RGBW", "GRBW"])
def test_it_sends_and_returns_what_the_real_one_does(real, capsys, order):
    mock = MockBackend()
    with real.Pi5Neo("/dev/spidev0.0", 6, 800, real.EPixelType[order]) as theirs:
        expected = play(real, theirs), capsys.readouterr().out
    with ours.Pi5Neo("/dev/spidev0.0", 6, 800, ours.EPixelType[order], output=mock) as mine:
        assert (play(ours, mine), capsys.readouterr().out) == expected
    assert mock.frames == theirs.spi.frames and len(mock.frames) == 202
    assert (mine.spi_speed, mine.bytes_per_led) == (theirs.spi_speed, theirs.bytes_per_led)
    assert set(vars(theirs)) <= set(vars(mine))


def test_it_has_the_real_ones_methods_and_defaults(real):
    def parameters(function):
        return [
            (each.name, str(each.default))
            for each in inspect.signature(function).parameters.values()
            if each.kind == each.POSITIONAL_OR_KEYWORD
        ]

    for name, method in inspect.getmembers(real.Pi5Neo, inspect.isfunction):
        if name != "__exit__":
            assert parameters(getattr(ours.Pi5Neo, name)) == parameters(method), name
    strip = ours.Pi5Neo(output="mock")
    with pytest.deprecated_call():
        assert strip.rgb_to_spi_bitstream(1, 2, 3) == real.Pi5Neo().rgb_to_spi_bitstream(1, 2, 3)


def test_it_sleeps_after_each_update_unless_told_not_to(sleeps):
    strip = ours.Pi5Neo(output="mock")
    sleeps.clear()
    strip.update_strip()
    strip.update_strip(None)
    strip.update_strip(sleep_duration=0.5)
    assert sleeps == [0.1, 0.5]


def test_a_raw_stream_is_within_the_budget_too():
    mock = MockBackend()
    strip = ours.Pi5Neo(num_leds=30, output=mock, max_milliamps=400)
    strip.spi.xfer3([0] * 40 + [0xF8] * 24 * 50)
    assert 395 < oracle.price(mock.frames[-1], "WS2812B") <= 400


@pytest.mark.parametrize("supply", [None, Supply(5, milliamps=500)])
def test_closing_leaves_the_leds_lit_unless_on_a_supply(supply):
    mock = MockBackend()
    strip = ours.Pi5Neo(output=mock, supply=supply)
    strip.fill_strip(9)
    strip.update_strip()
    strip.close()
    strip.close()
    assert any(mock.frames[-1]) == (supply is None)
    with pytest.raises(OSError, match="closed"):
        strip.update_strip()


@pytest.mark.parametrize("device", ["/dev/spidev93.0", "spi"])
def test_a_missing_device_is_printed_and_fails_at_the_update(capsys, device):
    strip = ours.Pi5Neo(device)
    assert capsys.readouterr().out.startswith("Failed to open SPI device: ")
    with pytest.raises(OSError, match="did not open"):
        strip.update_strip()
