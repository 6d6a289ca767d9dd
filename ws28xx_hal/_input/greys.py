"""Greys on an RGBW strip whose ``white`` is on, where they are colours like any other."""

from .checks import is_sequence
from .colors import channels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._contracts import Color


def kept_grey(color: "Color") -> "tuple[int, ...]":
    """``color`` with four channels, so that no store moves it to the white die."""
    if is_sequence(color) and len(color) == 4:  # type: ignore[arg-type]
        return channels(color, 4)
    return channels(color, 3) + (0,)
