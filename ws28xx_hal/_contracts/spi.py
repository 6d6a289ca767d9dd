"""What ``_board/spi.py`` and ``_cpython/spi.py`` both offer."""

from __future__ import annotations

from collections.abc import Callable
from types import ModuleType
from typing import TYPE_CHECKING, Any, Protocol

if TYPE_CHECKING:
    from .._chip import Chip
    from .._waveform.solver import Symbol
    from .._waveform.spi_symbols import Choice


class SpiEncoder(Protocol):
    def encode(self, frame: bytes | bytearray) -> bytearray:
        """The whole transfer for ``frame``, in a buffer that the next call uses again."""


class SpiLink(Protocol):
    """One strip's transfers, on a bus whose driver we know."""

    choice: Choice
    resets: int  #: 2, or 1 if there is no room for the one behind the frame.

    def await_latch(self) -> None:
        """Called when the bus's write has returned. Returns once that frame has latched."""

    def explain(self, error: OSError) -> None:
        """Raise a failed write's error again with its fix, if one is known."""


class Spi(Protocol):
    PHASE: int  #: The clock phase in which bytes follow each other without a pause.
    IDEAL_SYMBOL_BITS: int  #: The length of symbol that costs least here.
    PIECE_BYTES: int | None  #: Longer writes are sent with a pause, which would end the frame.

    @property
    def Encoder(self) -> Callable[[Symbol, int, int, int, int, bool], SpiEncoder]:
        """Takes the symbol, bytes in a frame, a pixel and each of the resets, and ``invert``."""

    def is_software(self, bus: Any) -> bool:
        """Whether the bus toggles its pins from code."""

    def check_unbroken(self, bus: Any) -> None:
        """Raise ValueError if the bus pauses within every frame."""

    def link(
        self, bus: Any, chip: Chip, size: int, frequency: int | None, invert: bool
    ) -> SpiLink | None:
        """None if the bus must be asked for its clocks. Its write then ends with its last bit."""

    def choices_if_echoing(self, chip: Chip, reported_rate: Callable[[int], float]) -> list[Choice]:
        """The choices for a bus that reports any clock asked of it; empty for other buses."""

    def claim(self, bus: Any, owner: object) -> object:
        """Note that ``owner`` drives the bus, and return what stands for its wire."""

    def release(self, owner: object) -> None:
        """Undo ``claim``, if it was made."""

    def open_bus(self, board: ModuleType, pins: list[Any]) -> tuple[Any, Callable[[], None] | None]:
        """The bus on a clock and a MOSI pin, or the board's own; and its closer, if it is ours."""
