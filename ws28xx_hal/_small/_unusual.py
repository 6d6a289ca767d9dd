"""Arguments that are more than a plain number or a built-in chip."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ws28xx_hal._chip import Chip
    from ws28xx_hal._currents import Row

    from ._strip import _Pipeline


def checked(pipeline: "_Pipeline", name: str, value: "Any") -> "Any":
    """A setting's value, as the full edition reads it or refuses it."""
    from ws28xx_hal._input import settings

    bpp = len(pipeline.order)
    if name == "brightness":
        return settings.brightness(value)
    if name == "gamma":
        return settings.gamma(value, bpp)
    if name == "balance":
        return settings.balance(value, bpp)
    return settings.max_milliamps(value, pipeline.idle)


def pixel_count(n: object) -> int:
    from ws28xx_hal._input import checks

    return checks.whole("the pixel count", n, 1, 1000000)


def color_order(order: object) -> str:
    from ws28xx_hal._input import checks

    return checks.color_order(order)


def own_figures(chip: "Chip | str") -> "Row":
    """A row like the table's for a user's own profile."""
    from ws28xx_hal._chip import get

    own = get(chip)
    return own.name, own.order, own.volts, own.model, own.idle_milliamps, own.channel_milliamps


def adafruit_order(order: "tuple[int, ...] | None", options: "dict[str, Any]") -> str:
    """The order that a tuple of places stands for. With none, the chip's, with a white channel."""
    if order is not None:
        return "".join(["RGBW"[at : at + 1] or "?" for at in order])  # Strip refuses a wrong one
    from ws28xx_hal._chip import get

    letters = get(options["chip"]).order
    return letters if "W" in letters else letters + "W"
