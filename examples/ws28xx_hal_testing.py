"""Test your own code with no LEDs. Run this file with pytest, or by itself."""

from ws28xx_hal import Strip
from ws28xx_hal.backends.mock import MockBackend


def show_progress(strip: Strip, fraction: float) -> None:
    """The code under test."""
    lit = round(fraction * len(strip))
    strip[:] = [(0, 255, 0)] * lit + [(0, 0, 0)] * (len(strip) - lit)
    strip.show()


def test_half_way() -> None:
    mock = MockBackend()
    strip = Strip(mock, 2)
    show_progress(strip, 0.5)
    assert list(strip) == [(0, 255, 0), (0, 0, 0)]
    assert mock.frames == [bytes([255, 0, 0, 0, 0, 0])]  # the wire's order is GRB


def test_a_full_bar_needs_no_dimming_on_usb() -> None:
    strip = Strip("mock", 16, max_milliamps=400)
    show_progress(strip, 1)
    assert not strip.power.limited


if __name__ == "__main__":
    test_half_way()
    test_a_full_bar_needs_no_dimming_on_usb()
    print("Both tests passed")
