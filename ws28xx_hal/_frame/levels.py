"""Levels, which dim a frame, and the search for the highest that fits."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

#: The level that does not dim.
FULL = 4096
#: How far apart the levels in use are: 256 of them, or all 4096 with dithering.
COARSE_STEP, FINE_STEP = 16, 1
#: Engines multiply in 65536ths. This is 1 in those, and what one level is worth.
UNITY = 65536
PER_LEVEL = UNITY // FULL
#: Relative error to allow for in a few float operations. A board's floats carry about 22 bits.
FLOAT_ERROR = 0.0 if 1.0 + 1e-9 > 1.0 else 4e-6


def allowance(cap: float, idle: float) -> float:
    """What is left of ``cap`` for light, less what float arithmetic could get wrong."""
    return cap - idle - cap * FLOAT_ERROR


def fit(price: "Callable[[int], float]", limit: float, demand: float, step: int) -> int:
    """The highest multiple of ``step`` whose price is within ``limit``.

    ``demand`` is roughly the price at FULL.
    """
    fits, fails, stride = 0, FULL + step, step
    level = FULL
    if demand > limit and demand:
        # Just above the estimate, so that the winner is usually the last one rendered.
        level = max(0, int(FULL * limit / demand)) // step * step + step
    while fails - fits > step:
        if not fits < level < fails:
            level = (fits + fails) // (2 * step) * step
        if price(level) > limit:
            fails = level
            level -= stride
        else:
            fits = level
            level += stride
        stride *= 2
    return fits
