"""The drop-in's ``ws``, beside the real extension and a model of its driver."""

import ctypes
from array import array

import oracle
import pytest
from fakes import require
from ws281x_model import Clock, Driver, real_layer

from ws28xx_hal import Supply
from ws28xx_hal.backends.mock import MockBackend
from ws28xx_hal.rpi_ws281x import PixelStrip, ws


@pytest.fixture(scope="module")
def native():
    return require(real_layer(None), "rpi_ws281x").native


def set_up(c, *chains, **options):
    """A ws2811_t as programs fill it in, from a (pin, count, strip type) for each channel."""
    leds = c.new_ws2811_t(**options)
    c.ws2811_t_freq_set(leds, 800000)
    c.ws2811_t_dmanum_set(leds, 10)
    channels = [c.ws2811_channel_get(leds, index) for index in range(2)]
    for channel, (pin, count, kind) in zip(channels, chains):
        c.ws2811_channel_t_gpionum_set(channel, pin)
        c.ws2811_channel_t_count_set(channel, count)
        c.ws2811_channel_t_strip_type_set(channel, kind)
        c.ws2811_channel_t_brightness_set(channel, 255)
    return leds, channels


@pytest.mark.parametrize(
    "chains",
    [
        [(18, 3, 0)],
        [(0, 0, 0), (13, 3, ws.WS2811_STRIP_BRG)],
        [(12, 3, ws.SK6812_STRIP_GRBW), (19, 200, ws.WS2812_STRIP)],
    ],
)
def test_a_program_sends_the_same_transfers_at_the_same_rate(pi, driver, chains):
    pi(3)
    model = Driver(Clock())
    for c in (ws, model):
        leds, channels = set_up(c, *chains)
        assert c.ws2811_init(leds) == 0
        for step in range(5):
            for channel in channels:
                c.ws2811_led_set(channel, step, 0x10F08040 + step)
                c.ws2811_channel_t_brightness_set(channel, 255 - 40 * step)
                c.ws2811_channel_t_gamma_set(channel, [code ^ step for code in range(256)])
            assert c.ws2811_render(leds) == 0
        assert c.ws2811_wait(leds) == 0
        c.ws2811_fini(leds)
        c.delete_ws2811_t(leds)
    assert [each.frames for each in driver.transfers] == [each.frames for each in model.transfers]
    mine, theirs = (
        each.transfers[-1].begins - each.transfers[0].begins for each in (driver, model)
    )
    assert mine == pytest.approx(theirs, rel=0.01)


@pytest.mark.parametrize("value", [0, 8, True, 1.0, None])
def test_fields_keep_and_refuse_what_the_real_ones_do(native, value):
    def outcome(c, name):
        leds = c.new_ws2811_t()
        struct = c.ws2811_channel_get(leds, 1) if "channel" in name else leds
        try:
            getattr(c, name)(struct, value)
            return getattr(c, name[:-3] + "get")(struct)
        except TypeError:
            return "refused"
        finally:
            c.delete_ws2811_t(leds)

    pointers = ("gamma", "leds", "device", "rpi_hw", "t_channel", "led_set")
    names = [name for name in ws.__all__ if name.endswith("_set")]
    for name in names:
        if not any(part in name for part in pointers) and not (value is True and "shift" in name):
            assert outcome(ws, name) == outcome(native, name), name


@pytest.mark.parametrize("factor", [-1, 0, 0.45, 1, 1.8, 2.2, 2.8])
def test_the_gamma_factor_gives_the_real_table(native, factor):
    tables = []
    for c in (ws, native):
        leds, (channel, _) = set_up(c)
        c.ws2811_channel_t_gamma_set(channel, [0] * 256)
        c.ws2811_set_custom_gamma_factor(leds, factor)
        tables.append(c.ws2811_channel_t_gamma_get(channel))
        c.delete_ws2811_t(leds)
    assert tables[0] == tables[1]


def test_calls_on_a_pixel_strips_structures_stay_within_its_budget():
    backend = MockBackend()
    strip = PixelStrip(10, 18, output=backend, max_milliamps=200)
    strip.begin()
    ws.ws2811_set_custom_gamma_factor(strip._leds, 2.2)
    ws.ws2811_led_set(strip._channel, 0, 0x800000)
    strip.show()
    white = array("I", [0xFFFFFF] * 10)
    ctypes.memmove(int(ws.ws2811_channel_t_leds_get(strip._channel)), white.tobytes(), 40)
    assert ws.ws2811_render(strip._leds) == 0
    assert backend.frames[0][:3] == bytes([0, 56, 0])
    assert 197 < oracle.price(backend.frames[1], "WS2812B") <= 200


def test_both_channels_share_a_supply(pi, driver):
    pi(4)
    chains = (18, 20, 0), (13, 20, 0)
    leds, channels = set_up(ws, *chains, supply=Supply(5, milliamps=400), max_milliamps=300)
    ws.ws2811_init(leds)
    for colors in [(0xFFFFFF, 0), (0, 0xFFFFFF), (0xFFFFFF, 0), *[(0xFFFFFF, 0xFFFFFF)] * 3]:
        for channel, color in zip(channels, colors):
            for index in range(20):
                ws.ws2811_led_set(channel, index, color)
        ws.ws2811_render(leds)
    prices = [[oracle.price(f, "WS2812B") for f in t.frames.values()] for t in driver.transfers]
    assert max(map(sum, prices)) <= 400 and max(map(max, prices)) <= 300
    assert min(prices[-1]) > 190


def test_shifts_reorder_a_running_strip_and_a_new_init_resizes_it():
    backend = MockBackend()
    leds, (channel, _) = set_up(ws, (18, 1, ws.WS2812_STRIP), output=backend)
    ws.ws2811_init(leds)
    ws.ws2811_led_set(channel, 0, 0x010203)
    assert ws.ws2811_channel_t_rshift_get(channel) == 8
    ws.ws2811_channel_t_rshift_set(channel, 0)
    ws.ws2811_render(leds)
    ws.ws2811_channel_t_count_set(channel, 2)
    ws.ws2811_init(leds)
    ws.ws2811_render(leds)
    assert backend.frames == [b"\3\1\3", bytes(6)]
    assert (ws.ws2811_led_set(channel, 2, 1), ws.ws2811_led_get(channel, 2)) == (-1, 0xFFFFFFFF)


def test_a_failure_is_a_code_whose_text_has_the_cause(pi, driver, capsys):
    pi(4)
    leds, (_, second) = set_up(ws, (18, 1, 0), (17, 1, 0))
    assert ws.ws2811_init(leds) == ws.WS2811_ERROR_GENERIC
    assert "GPIO 17" in ws.ws2811_get_return_t_str(-1) and "GPIO 17" in capsys.readouterr().err
    assert not driver.running
    assert ws.ws2811_render(leds) == ws.WS2811_ERROR_GENERIC
    ws.ws2811_fini(leds)  # as a program's "finally" does

    ws.ws2811_channel_t_gpionum_set(second, 0)  # an unused channel, whatever its count
    driver.init_code = ws.WS2811_ERROR_MMAP
    assert ws.ws2811_init(leds) == ws.WS2811_ERROR_MMAP
    assert "sudo" in ws.ws2811_get_return_t_str(ws.WS2811_ERROR_MMAP)
    assert ws.ws2811_get_return_t_str(ws.WS2811_SUCCESS) == "Success"


def test_drawing_after_the_structures_were_freed_does_nothing():
    assert (ws.ws2811_led_set(None, 0, 0), ws.ws2811_render(None)) == (-1, ws.WS2811_SUCCESS)


def test_the_classes_are_on_ws_too():
    assert ws.Color(1, 2, 3).g == 2 and len(ws.PixelStrip(3, 18)) == 3
