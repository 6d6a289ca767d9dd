"""The outputs "spi" and "spi:CLOCK,MOSI", whose bus we open ourselves."""

from .._twins import platform_pins, platform_spi
from .spi import SPIBackend, _SymbolBackend

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .._chip import Chip


def pin_names(text: str) -> "list[str]":
    """The clock's and MOSI's names, or none, from what follows "spi:"."""
    names = [name for name in text.split(",") if name.strip()]
    if len(names) != 2:
        names = text.replace(",", " ").split()
    if len(names) not in (0, 2):
        raise ValueError(
            f"{text!r} is not two pins: name a clock and a MOSI pin, as in 'spi:SCK,MOSI'"
        )
    return [name.strip() for name in names]


class NamedSPIBackend(SPIBackend):
    _close_bus: "Callable[[], None] | None" = None

    def __init__(self, pins: str) -> None:
        _SymbolBackend.__init__(self, frequency=None, invert=False)  # there is no bus to check yet
        self._names = pin_names(pins)

    def _open(self, chip: "Chip", size: int) -> None:
        board = platform_pins().board_module()
        pins = [platform_pins().find_pin(name) for name in self._names]
        try:
            self._bus, self._close_bus = platform_spi().open_bus(board, pins)
        except (ImportError, NotImplementedError) as error:
            raise ValueError(f"there is no SPI here ({error}): use neopixel_write") from error
        except ValueError as error:
            has_fix = ": use " in str(error)  # ours do, the firmware's and Blinka's do not
            fix = "" if has_fix else ": name a free pair, as in 'spi:SCK,MOSI'"
            raise ValueError(f"cannot open SPI: {error}{fix}") from error
        super()._open(chip, size)
        if pins and self._line is self._bus:
            self._line = pins[1]  # the next strip on these pins will have a new bus

    def _close(self) -> None:
        super()._close()
        if self._close_bus:
            self._close_bus()
        self._bus = self._close_bus = None
