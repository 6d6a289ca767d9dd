"""Pulses made of SPI bits, on any ``busio.SPI``-like bus."""

from .._input.checks import number
from .._twins import platform_spi
from .._waveform.solver import timing
from .._waveform.spi_symbols import reset_bytes
from ._base import Backend
from ._spi_bus import SharedBus

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .._chip import Chip
    from .._waveform.solver import Timing
    from .._waveform.spi_symbols import Choice

__all__ = ["SPIBackend"]

_port = platform_spi()


class _SymbolBackend(Backend):
    """What SPIBackend and SpidevBackend share: their options and the encoder.

    Their ``write`` returns only once the frame has latched, so they have no ``wait``.
    """

    #: The pulse widths chosen, as a :class:`Timing`. None until it is open.
    timing: "Timing | None" = None

    def __init__(self, frequency: "float | str | None", invert: bool) -> None:
        self._frequency = (
            None if frequency is None else round(number("frequency", frequency, 1, 1e9, "Hz"))
        )
        self._invert = invert

    def _prepare(self, chip: "Chip", size: int, choice: "Choice", resets: int) -> None:
        # The reset in front ends whatever an idle-high MOSI began; the one behind latches.
        reset = reset_bytes(chip, choice.rate)
        tail = reset * (resets - 1)
        bpp = len(chip.order)
        self._encoder = _port.Encoder(choice.symbol, size, bpp, reset, tail, self._invert)
        self._request = choice.request
        self.timing = timing(choice.symbol, choice.rate, reset * 8e6 / choice.rate)


class SPIBackend(_SymbolBackend):
    """Sends on the bus's MOSI pin, with a clock and symbols solved for the chip.

    :param bus: A ``busio.SPI`` or the like. It stays yours: ``deinit`` leaves it open.
    :param frequency: Use this clock only. On Linux, which cannot report its real clock, this
        states it.
    :param invert: Complement the signal, for a one-transistor level shifter.
    """

    __shared = SharedBus(None)  # until it is opened: nothing to unlock

    def __init__(
        self, bus: "Any", *, frequency: "float | str | None" = None, invert: bool = False
    ) -> None:
        if not hasattr(bus, "try_lock"):
            advice = "pass a busio.SPI, such as board.SPI()"
            if hasattr(bus, "write_readinto"):
                advice = "in place of a machine.SPI, use 'bitbang:PIN' with the LEDs' data pin"
            raise TypeError(f"{bus!r} is not a busio.SPI: {advice}")
        super().__init__(frequency, invert)
        self._bus = bus

    def _open(self, chip: "Chip", size: int) -> None:
        if _port.is_software(self._bus):
            raise ValueError("bitbangio.SPI is too slow, at 500 kHz or less: use busio.SPI")
        _port.check_unbroken(self._bus)
        self.__shared = SharedBus(self._bus)
        self._link = _port.link(self._bus, chip, size, self._frequency, self._invert)
        if self._link:
            self._prepare(chip, size, self._link.choice, self._link.resets)
        else:
            self._prepare(chip, size, self.__shared.choose(chip, size, self._frequency), resets=2)
        self._line = _port.claim(self._bus, self)

    def _write(self, frame: "bytes | bytearray") -> None:
        transfer = self._encoder.encode(frame)
        try:
            self.__shared.lock()
            self.__shared.configure(self._request)
            self._bus.write(transfer)
            if self._link:
                self._link.await_latch()
            self.__shared.unlock()  # not in a "finally", where an interruption would skip it
        except BaseException as error:
            self.__shared.unlock()
            if self._link and isinstance(error, OSError):
                self._link.explain(error)
            raise

    def _close(self) -> None:
        self.__shared.unlock()
        _port.release(self)
