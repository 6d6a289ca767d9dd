"""What a board's two engines for dithering and the white die have in common."""

from array import array

from .._frame.dither import thresholds

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .plain_engine import Curve


def byte_thresholds(size: int, bpp: int) -> bytearray:
    """Each pixel's threshold, once for each of its bytes."""
    spread = bytearray(size)
    for pixel, threshold in enumerate(thresholds(size // bpp)):
        for i in range(pixel * bpp, pixel * bpp + bpp):
            spread[i] = threshold
    return spread


def balance_first(curves: "list[Curve]", factors: "list[float]", order: str) -> None:
    """Move the colours' balance into their curves, as white is taken from balanced colours."""
    for at, channel in enumerate(order):
        if channel != "W" and factors[at] != 1:
            curves[at] = array("H", [int(code * factors[at]) for code in curves[at]])
            factors[at] = 1


def dithered_slack(one_code: float, size: int, milliamps: float) -> float:
    """What a dithered frame may leave unused: a fine step, and the scatter of its thresholds."""
    return min(one_code, one_code / 16 + 2 * size**0.5 * milliamps / 255)
