"""Adafruit's own libraries, on a Strip and on its views."""

import importlib
import random

import oracle
import pytest
from adafruit_led_animation.group import AnimationGroup
from adafruit_led_animation.helper import PixelMap, PixelSubset
from adafruit_pixel_framebuf import PixelFramebuffer
from fakes import BLUE, RED, WHITE, Bus, mocked

from ws28xx_hal import Strip
from ws28xx_hal.layout import Chain, Matrix, Segment

ANIMATIONS = {
    "blink.Blink": (WHITE,),
    "chase.Chase": (WHITE,),
    "colorcycle.ColorCycle": (),
    "comet.Comet": (WHITE,),
    "customcolorchase.CustomColorChase": (),
    "multicolor_comet.MulticolorComet": ([RED, BLUE],),
    "pacman.Pacman": (WHITE,),
    "pulse.Pulse": (WHITE, 0.05),
    "rainbow.Rainbow": (),
    "rainbowchase.RainbowChase": (),
    "rainbowcomet.RainbowComet": (),
    "rainbowsparkle.RainbowSparkle": (),
    "sparkle.Sparkle": (WHITE,),
    "sparklepulse.SparklePulse": (WHITE, 0.05),
}
VIEWS = {
    "strip": lambda strip: strip,
    "segment": lambda strip: Segment(strip, 2, 28, reverse=True),
    "chain": lambda strip: Chain(Segment(strip, 15, 30), Segment(strip, 0, 15)),
    "matrix": lambda strip: Matrix(strip, 6, 5, serpentine=True),
    "subset": lambda strip: PixelSubset(strip, 1, 29),
    "map": lambda strip: PixelMap(strip, [(i, i + 1) for i in range(30)]),
}


def animation(path):
    module, name = path.split(".")
    return getattr(importlib.import_module("adafruit_led_animation.animation." + module), name)


@pytest.fixture(autouse=True)
def steady_time(monkeypatch):
    """Seeded sparkles, and a clock that moves 7 ms each time that it is read."""
    random.seed(1)
    ticks = iter(range(0, 10**12, 7_000_000))
    monkeypatch.setattr("adafruit_led_animation.monotonic_ns", lambda: next(ticks))


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("path", ANIMATIONS)
def test_animations_run_within_the_budget(path, view):
    strip, frames = mocked(30, gamma=2.2, max_milliamps=70, auto_write=True)
    playing = animation(path)(VIEWS[view](strip), 0.001, *ANIMATIONS[path])
    for _ in range(25):
        playing.animate()
    assert len(frames) >= 25
    assert 30 < max(oracle.price(frame, "WS2812B") for frame in frames) <= 70 + oracle.ROUNDING


def test_rain_on_a_matrix():
    strip, frames = mocked(30)
    rain = animation("grid_rain.Rain")(Matrix(strip, 6, 5), 0.001, BLUE, count=3)
    for _ in range(10):
        rain.animate()
    assert any(frames[-1])


@pytest.mark.parametrize("chip", oracle.FIVE)
def test_a_group_through_the_spi_encoder(chip):
    buses = Bus(), Bus()
    strips = [Strip(bus, 10, chip=chip, max_milliamps=40) for bus in buses]
    AnimationGroup(
        *(animation("rainbow.Rainbow")(each, 0.001) for each in strips), sync=True
    ).animate()
    for bus in buses:
        assert 38 < oracle.price(oracle.read_spi(*bus.writes[-1], chip), chip) <= 40


def test_pixel_framebuf():
    strip, frames = mocked(12, order="RGB")
    framebuffer = PixelFramebuffer(strip, 4, 3)
    framebuffer.pixel(0, 1, 0x010203)
    framebuffer.display()
    assert frames[-1] == bytes(21) + bytes([1, 2, 3]) + bytes(12)
