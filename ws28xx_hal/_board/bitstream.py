"""Frames sent by MicroPython's ``machine.bitstream``."""

# MicroPython's time module has functions that CPython's lacks.
# mypy: disable-error-code="attr-defined"

import time

import machine

from .._waveform.solver import Windows, no_fit, reset_us, symbols, timing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from .._chip import Chip
    from .._waveform.solver import Timing

# The ESP32 port rounds each width down to 25 ns, or to 50 on a C6. Finer is for narrow windows.
_TICKS_NS = (50, 25, 10)
_ACCURACY_NS = 30  # what MicroPython documents for all but its slowest ports
_SPARE_PERIOD_NS = 50  # other ports round each half of a bit down to a CPU cycle
_PERIOD_RANGE_NS = 150  # how far above the shortest period to look
_HIGH_THEN_LOW = 0  # bitstream's only encoding


def _solve(chip: "Chip") -> "Timing":
    best = best_score = None
    windows, reset = Windows(chip), reset_us(chip)
    roomy = windows.shortest_period + _SPARE_PERIOD_NS
    for tick in _TICKS_NS:
        for symbol in symbols(windows, tick, tick, _PERIOD_RANGE_NS // tick):
            period, margin = symbol.length * tick, min(symbol.margin, _ACCURACY_NS)
            score = (symbol.risky, -margin, period < roomy, -tick, period)
            if best_score is None or score < best_score:
                best, best_score = timing(symbol, 1e9 / tick, reset), score
    if best is None:
        raise no_fit(chip, "of one period", "widen the profile's windows")
    return best


def _output_pin(pin: "Any") -> "Any":
    if isinstance(pin, str):
        name = "".join(pin.upper().split())
        number = name.lstrip("GPIO") if name[:2] in ("GP", "IO") else name
        pin = int(number) if number.isdigit() else name
    try:
        if isinstance(pin, (int, str)):
            pin = machine.Pin(pin)
        pin.init(machine.Pin.OUT)
    except (AttributeError, TypeError, ValueError) as error:
        raise ValueError(f"cannot use pin {pin} ({error}): give a GPIO number") from None
    pin.value(0)
    return pin


class BitstreamEngine:
    def __init__(self, pins: "Sequence[Any]", chip: "Chip", size: int, invert: bool) -> None:
        if invert:
            raise ValueError("machine.bitstream cannot invert: use a non-inverting level shifter")
        if len(pins) > 1:
            raise ValueError("machine.bitstream has no lanes: make a Strip for each pin")
        self.timing = _solve(chip)
        self._widths = tuple(round(width) for width in self.timing[:4])
        self._pin = _output_pin(pins[0])
        self.line: object = self._pin
        self._low_since: "int | None" = time.ticks_us()

    def write(self, frame: "bytes | bytearray") -> None:
        self.wait()  # bitstream adds no reset of its own
        self._low_since = None  # unknown, should Ctrl-C come before it is noted
        machine.bitstream(self._pin, _HIGH_THEN_LOW, self._widths, frame)
        self._low_since = time.ticks_us()

    def wait(self) -> None:
        if self._low_since is None:
            self._low_since = time.ticks_us()
        passed = time.ticks_diff(time.ticks_us(), self._low_since)
        if 0 <= passed <= self.timing.reset_us:
            time.sleep_us(int(self.timing.reset_us) + 1 - passed)

    def close(self) -> None:
        self.wait()  # the pin stays low: floating, it would feed the LEDs noise
