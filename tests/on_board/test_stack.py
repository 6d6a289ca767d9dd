"""The Python stack that the library takes. CircuitPython 9 has 1536 bytes in all."""

import pytest

from . import harness
from .test_firmware import EMULATOR, pico

SCRIPT = "import stack\nresult = stack.measure(given)"
GAMMA = {"gamma": 2.2}
# Pixels, options, whether it is on a Supply, and what is done. The budget binds in each.
CASES = [
    (10, GAMMA, False, "show"),
    (160, GAMMA, False, "show"),
    (80, {}, False, "show"),
    (80, GAMMA, False, "power"),
    (80, GAMMA, True, "show"),
    (80, {}, True, "chain"),
    (80, GAMMA, True, "zone"),
    (80, GAMMA, True, "deinit"),
    (80, {**GAMMA, "dither": "spatial"}, True, "chain"),
    (80, {**GAMMA, "balance": [1, 0.7, 0.5]}, True, "chain"),
    (80, {**GAMMA, "chip": "SK6812_RGBW", "white": "accurate"}, True, "show"),
]


def check(given, calls, alone, on_a_supply, zone):
    assert len(calls) == len(given)
    for (*_, shared, use), taken in zip(given, calls):
        assert 5 < taken <= (zone if use == "zone" else on_a_supply if shared else alone), calls


@pytest.mark.parametrize("interpreter", ["wasm", "ulab"])
def test_it_does_not_grow(drive, interpreter):
    """These builds have larger frames, so their counts only stand in for the firmware's."""
    given = [("mock", *case) for case in CASES]
    check(given, harness.run(interpreter, drive, SCRIPT, given), 17, 19, 21)


@pytest.mark.skipif(not EMULATOR, reason="WS28XX_PICO names no emulator")
def test_it_fits_on_real_firmware(drive):
    """A call of ``nest`` takes 40 bytes there, and the probe needs room of its own."""
    (drive / "settings.toml").write_text("CIRCUITPY_PYSTACK_SIZE = 3072\n")
    # A deinit that runs out of stack keeps its pin, which the next try would need.
    given = [("mock" if case[3] == "deinit" else "bitbang:GP2", *case) for case in CASES]
    given.append(("spi:GP2,GP3", 80, GAMMA, True, "zone"))
    check(given, pico(drive, SCRIPT, given)[0], 920 // 40, 1080 // 40, 1320 // 40)
