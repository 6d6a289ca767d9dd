"""Choosing a backend, the backend contract, and what importing costs."""

import pytest
from fakes import RED, mocked, python

from ws28xx_hal import Strip
from ws28xx_hal.backends._named import FORMS, parse_output
from ws28xx_hal.backends.mock import MockBackend
from ws28xx_hal.layout import Chain, Matrix, Segment
from ws28xx_hal.neopixel import NeoPixel


@pytest.mark.parametrize("text", ["mock", " Mock ", "MOCK\n", "mock:"])
def test_text_forgives_case_and_spaces(text):
    assert isinstance(Strip(text, 1).backend, MockBackend)


@pytest.mark.parametrize("output", ["moc", "", "mock:1", "bitbang", "ddp: ", None, 18])
def test_a_wrong_output_lists_the_right_ones(output):
    with pytest.raises((ValueError, TypeError), match=r"mock, terminal, spi, .*neopixel_write:PIN"):
        Strip(output, 1)


@pytest.mark.parametrize("form", FORMS.split(", "))
def test_every_form_that_an_error_lists_is_read(form):
    name, _, argument = form.partition(":")
    assert parse_output(form) == (name, argument)
    assert parse_output(f" {name.upper().replace('_', '-')} : {argument} ") == (name, argument)


def test_a_strip_or_a_view_as_the_output_is_named_as_such():
    strip = Strip("mock", 4)
    views = Segment(strip, 0, 3), Matrix(strip, 2, 2), Chain(strip)
    for given in (strip, NeoPixel("mock", 4), *views):
        with pytest.raises(TypeError, match=f"is a {type(given).__name__}, which is a strip or a"):
            Strip(given, 3)


def test_half_a_backend_is_told_the_contract():
    class Half:
        def write(self, frame):
            pass

    with pytest.raises(TypeError, match=r"open\(chip, size\)"):
        Strip(Half(), 1)


def test_the_contract():
    calls = []

    class Mine:
        def open(self, chip, size):
            calls.append((chip.name, chip.order, size))

        def write(self, frame):
            calls.append(bytes(frame))

        def deinit(self):
            calls.append("deinit")

    with pytest.raises(ValueError, match="gamma"):
        Strip(Mine(), 1, gamma=0)
    with Strip(Mine(), 1, order="b r g w") as strip:
        strip[0] = RED
        strip.show()
    assert calls == [("WS2812B", "BRGW", 4), bytes([0, 255, 0, 0]), bytes(4), "deinit"]


def test_one_backend_serves_one_strip_at_a_time():
    strip, frames = mocked(1)
    with pytest.raises(ValueError, match="already drives"):
        Strip(strip.backend, 2)
    strip.deinit()
    Strip(strip.backend, 2).show()
    assert frames == [bytes(3), bytes(6)]


def test_the_mock_is_bounded():
    for backend, n, kept in ((MockBackend(max_frames=3), 1, 3), (MockBackend(), 1_000_000, 5)):
        strip = Strip(backend, n, order="RGB")
        for blue in range(8):
            strip[0] = blue
            strip.show()
        assert [frame[2] for frame in backend.frames] == list(range(8 - kept, 8))


def test_importing_and_the_mock_load_no_hardware_and_no_other_backend():
    loaded = python(
        "-c",
        "import sys; from ws28xx_hal import Strip, Supply, chips, layout, neopixel\n"
        "strip = Strip('mock', 1); strip.load(b'abc'); strip.show(); print(*sys.modules)",
    ).split()
    unwanted = {"board", "busio", "digitalio", "microcontroller", "adafruit_blinka", "numpy", "PIL"}
    assert not unwanted & set(loaded)
    backends = {name.split(".")[2] for name in loaded if name.startswith("ws28xx_hal.backends.")}
    assert backends == {"mock", "_base", "_choose", "_named"}


@pytest.mark.parametrize(
    ("source", "expected"),
    [("", "board.py is not Blinka's"), ("raise NotImplementedError('no board')", "no board")],
)
def test_a_broken_board_module_matters_only_to_pin_names(tmp_path, source, expected):
    (tmp_path / "board.py").write_text(source)
    script = (
        "from ws28xx_hal import Strip\nStrip('mock', 1).show()\n"
        "for output in ('neopixel_write:D18', 'spi', 'spi:SCK,MOSI'):\n"
        "    try: Strip(output, 1)\n"
        "    except (RuntimeError, ValueError) as error: print(error)"
    )
    lines = python("-c", script, cwd=tmp_path).splitlines()
    assert len(lines) == 3
    for line in lines:
        assert expected in line
        assert str(tmp_path / "board.py") in line
