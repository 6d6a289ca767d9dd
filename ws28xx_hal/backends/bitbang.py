"""Any GPIO, or several side by side, timed to the chip's own windows by a cycle-accurate engine."""

from .._twins import platform_bitbang
from ._base import Backend

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .._chip import Chip
    from .._contracts.bitbang import BitbangEngine
    from .._waveform.solver import Timing

__all__ = ["BitbangBackend"]


class BitbangBackend(Backend):
    """Sends by PIO on an RP2040, an RP2350 or a Pi 5, and by ``machine.bitstream`` on MicroPython.

    ``write`` may return before the frame has latched, and with PIO while it is still leaving.

    :param pin: A pin such as ``board.GP2``, or its name. With PIO, a list of 2 to 8 consecutive
        pins, or their names with commas between, divides the strip into equal lanes.
    :param invert: Complement the signal, for a one-transistor level shifter. PIO only.
    """

    #: The pulse widths chosen, as a :class:`Timing`. None until it is open.
    timing: "Timing | None" = None

    def __init__(self, pin: "Any", *, invert: bool = False) -> None:
        self._kind = platform_bitbang().engine()
        if isinstance(pin, str):
            pin = [name for name in pin.split(",") if name.strip()]
        self._pins = tuple(pin) if isinstance(pin, (list, tuple, range)) else (pin,)
        if not self._pins:
            raise ValueError("bitbang needs a pin, as in 'bitbang:GP2'")
        self._invert = invert
        self._engine: "BitbangEngine | None" = None

    def wait(self) -> None:
        """Return once the LEDs have latched the last frame."""
        if self._engine:
            self._engine.wait()

    def _open(self, chip: "Chip", size: int) -> None:
        engine = self._engine = self._kind(self._pins, chip, size, self._invert)
        self.timing, self._line = engine.timing, engine.line

    def _write(self, frame: "bytes | bytearray") -> None:
        if self._engine:
            self._engine.write(frame)

    def _close(self) -> None:
        if self._engine:
            self._engine.close()
            self._engine = None
