"""Where the drop-in's Strips begin and end."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._strip import Strip

if TYPE_CHECKING:
    from .._contracts import Output


def make_strip(output: Output, n: int, gpio: int | None, **options: Any) -> Strip:
    """Every Strip that sends is made here. ``ws28xx run`` puts its own function in this place.

    :param gpio: The pin that the program named, or None if it named ``output`` itself.
    :param options: Strip's keywords.
    """
    return Strip(output, n, **options)


def end_lit(strip: Strip) -> None:
    """Release a strip's output and leave its LEDs as they are, which is rpi_ws281x's way.

    A Supply goes on counting their current, until a new strip takes that wire.
    """
    strip._ws28xx.close(blank=False)
