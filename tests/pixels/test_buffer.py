"""The pixel sequence."""

import array

import numpy as np
import pytest
from adafruit_pixelbuf import PixelBuf
from fakes import BLACK, BLUE, GREEN, RED, mocked
from hypothesis import given
from hypothesis import strategies as st

from ws28xx_hal import Strip
from ws28xx_hal._cpython.pixels import Pixels as FastPixels
from ws28xx_hal._pixels import Pixels


def test_is_a_pixelbuf_that_compares_by_identity():
    a, b = Strip("mock", 2), Strip("mock", 2)
    assert isinstance(a, PixelBuf)
    assert (len(a), a.bpp, a.byteorder) == (2, 3, "GRB")
    assert a != b


@pytest.mark.parametrize(
    "color",
    [
        0x0A141E,
        (10, 20, 30),
        [10, 20, 30],
        b"\x0a\x14\x1e",
        (10.0, 20.9, 30.2),
        (10, 20, 30, 99),
        float(0x0A141E),
        np.uint32(0x0A141E),
        np.array([10, 20, 30], np.uint8),
        np.array([10, 20, 30], float),
        tuple(np.array([10, 20, 30], np.uint8)),
    ],
    ids=repr,
)
def test_every_form_of_a_colour_reads_back_as_a_tuple_of_ints(color):
    strip, frames = mocked(2)
    strip[np.int64(0)] = color
    assert list(strip) == [(10, 20, 30), BLACK]
    assert {type(value) for value in strip[0]} == {int}
    strip.fill(color)
    strip.show()
    assert frames == [bytes([20, 10, 30] * 2)]


@pytest.mark.parametrize("order", ["GRB", "GRBW"])
@pytest.mark.parametrize(
    "color",
    [
        *[(256, 1, 2), (1, 256, 2), (1, 2, -1), (1, 2, 3, 256), (300, 300, 300), (1, 2, 256.0)],
        *[-1, 0x1000000, (1, 2), (1, 2, 3, 4, 5), (1, 2, float("nan")), (1, 2, "3"), "red", None],
    ],
    ids=repr,
)
def test_a_bad_colour_raises_and_changes_nothing(order, color):
    strip, frames = mocked(3, order=order)
    strip.fill((7, 8, 9))
    before = list(strip)
    strip.auto_write = True
    for change in (
        lambda: strip.__setitem__(1, color),
        lambda: strip.fill(color),
        lambda: strip.__setitem__(slice(0, 2), [RED, color]),
    ):
        with pytest.raises((ValueError, TypeError), match="colour"):
            change()
    assert list(strip) == before
    assert not frames


def test_grey_goes_to_the_white_die_unless_white_is_given():
    strip, frames = mocked(4, chip="sk6812 rgbw")
    strip[:] = [RED, (0, 0, 0, 255), 0x070707, (7, 7, 7, 0)]
    strip.show()
    assert frames[0].hex(" ", 4) == "00ff0000 000000ff 00000007 07070700"


def test_reads_ignore_brightness():
    strip, _ = mocked(1)
    strip[0] = (80, 0, 0)
    for brightness in (0, 0.3, 1):
        strip.brightness = brightness
        strip.show()
        assert strip[0] == (80, 0, 0)


bounds = st.none() | st.integers(-9, 9)
slices = st.builds(slice, bounds, bounds, st.sampled_from([None, 1, 2, -1, -3]))


@given(slices)
def test_slices_behave_as_a_lists_do(cut):
    strip, _ = mocked(7)
    model = [(i, 1, 2) for i in range(7)]
    strip[:] = model
    assert strip[cut] == model[cut]
    new = [(9, i, 0) for i in range(len(model[cut]))]
    strip[cut] = model[cut] = new
    assert list(strip) == model


@pytest.mark.parametrize("colors", [[RED], [RED] * 3, [], [RED] * 6, [1, 2, 3, 4, 5]])
def test_a_slice_of_the_wrong_length_changes_nothing(colors):
    strip, _ = mocked(5)
    with pytest.raises(ValueError, match=f"2 pixels, but {len(colors)}"):
        strip[2:4] = colors
    assert list(strip) == [BLACK] * 5


def test_a_slice_takes_one_colour_flat_channels_or_an_iterator():
    strip, _ = mocked(3)
    strip[:] = (1, 2, 3)
    assert list(strip) == [(1, 2, 3)] * 3
    strip[:] = (0xFF0000, 0x00FF00, 0x0000FF)
    assert list(strip) == [RED, GREEN, BLUE]
    strip[1:] = [1, 2, 3, 4, 5, 6]
    assert strip[1:] == [(1, 2, 3), (4, 5, 6)]
    strip[:2] = (color for color in (BLUE, RED))
    assert strip[:2] == [BLUE, RED]


@pytest.mark.parametrize("index", [3, -4, 10**30])
def test_an_index_out_of_range(index):
    strip, _ = mocked(3)
    with pytest.raises(IndexError, match="there are 3"):
        strip[index] = RED
    with pytest.raises(IndexError, match="there are 3"):
        strip[index]


channel = st.integers(-2, 257) | st.sampled_from([0, 7, 255, 7.5])
colors = st.integers(-1, 0x1000000) | st.lists(channel, min_size=2, max_size=5).map(tuple)


alike = [st.integers(-1, 0x1000000), st.tuples(*[st.integers(0, 1)] * 3), st.tuples(*[channel] * 4)]
slice_writes = st.tuples(
    st.sampled_from([slice(1, None), slice(None, None, -2)]),
    st.one_of(st.lists(each, min_size=2, max_size=2) for each in [colors, *alike]),
)
single_writes = st.tuples(st.integers(-4, 3), colors)


@given(st.sampled_from(["GRB", "BGR", "WRGB"]), st.lists(single_writes | slice_writes))
def test_the_quick_store_agrees_with_the_plain_one(order, writes):
    stores = FastPixels(3, byteorder=order), Pixels(3, byteorder=order)
    for index, color in writes:
        outcomes = []
        for store in stores:
            try:
                store[index] = color
                outcomes.append(list(store))
            except (ValueError, IndexError) as error:
                outcomes.append((str(error), list(store)))
        assert outcomes[0] == outcomes[1]


SIX = bytes([1, 2, 3, 4, 5, 6])


@pytest.mark.parametrize(
    "data",
    [
        SIX,
        bytearray(SIX),
        memoryview(SIX),
        array.array("B", SIX),
        np.array([[1, 2, 3], [4, 5, 6]], np.uint8),
        np.array([[[3, 2, 1], [6, 5, 4]]], np.uint8)[..., ::-1],
        np.asfortranarray(np.array([[1, 2, 3], [4, 5, 6]], np.uint8)),
    ],
    ids=lambda data: type(data).__name__,
)
def test_load_takes_any_buffer(data):
    strip, frames = mocked(4, auto_write=True)
    strip.load(data, start=1)
    assert list(strip) == [BLACK, (1, 2, 3), (4, 5, 6), BLACK]
    assert frames == [bytes([0, 0, 0, 2, 1, 3, 5, 4, 6, 0, 0, 0])]


@pytest.mark.parametrize(
    ("data", "start", "message"),
    [
        (SIX + b"x", 0, "7 bytes"),
        (SIX * 3, 0, "at most 4 pixels"),
        (SIX, 3, "from pixel 3"),
        (SIX, -1, "from pixel -1"),
        (SIX, 0.5, "whole number"),
        (np.ones((2, 3)), 0, "uint8"),
        (np.ones((3, 4), np.uint8), 0, "last axis"),
        ([1, 2, 3], 0, "needs bytes"),
    ],
)
def test_load_refuses_what_does_not_fit(data, start, message):
    strip, _ = mocked(4)
    with pytest.raises((ValueError, TypeError), match=message):
        strip.load(data, start)
    assert list(strip) == [BLACK] * 4


@pytest.mark.parametrize("n", [0, -1, 1_000_001, 10**12, 2.5, None, True, "many"])
def test_a_bad_count_is_refused(n):
    with pytest.raises((ValueError, TypeError), match="pixel count"):
        Strip("mock", n)


def test_deinit_blanks_once_and_then_every_use_raises():
    strip, frames = mocked(2)
    with strip:
        strip.fill(RED)
        strip.show()
    strip.deinit()
    assert frames == [bytes([0, 255, 0] * 2), bytes(6)]
    for use in (
        strip.show,
        lambda: strip.fill(1),
        lambda: strip.load(SIX),
        lambda: strip.__setitem__(0, 1),
    ):
        with pytest.raises(ValueError, match="deinitialised"):
            use()
    assert len(frames) == 2


def test_a_channel_just_below_zero_is_zero():
    strip, _ = mocked(1)
    strip[0] = (-0.4, 255.9, 1)
    assert strip[0] == (0, 255, 1)


def test_a_huge_strided_array_is_refused_before_it_is_copied():
    huge = np.broadcast_to(np.zeros(3, np.uint8), (10**6, 10**6, 3))
    with pytest.raises(ValueError, match="at most 4 pixels"):
        mocked(4)[0].load(huge)


def test_loading_nothing_changes_nothing():
    strip = Strip("mock", 3)
    strip.fill(0x010203)
    strip.load(b"")
    strip.load(b"", 3)
    assert set(strip) == {(1, 2, 3)}
