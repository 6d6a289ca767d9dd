"""What ``_board/bitbang.py`` and ``_cpython/bitbang.py`` both offer."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Protocol

if TYPE_CHECKING:
    from .._chip import Chip
    from .._waveform.solver import Timing


class BitbangEngine(Protocol):
    """Holds its pins from when it is made until ``close``."""

    timing: Timing
    line: object  #: Equal for two engines on the same pins.

    def write(self, frame: bytes | bytearray) -> None:
        """Start a frame, at least a reset after the one before."""

    def wait(self) -> None:
        """Return once the last frame has latched."""

    def close(self) -> None:
        """Wait, and let go. A second call finishes one that was interrupted."""


class Bitbang(Protocol):
    def engine(self) -> Callable[[Sequence[Any], Chip, int, bool], BitbangEngine]:
        """This machine's engine class, which takes the pins, chip, frame size and ``invert``.

        Where there is none, RuntimeError names another output.
        """
