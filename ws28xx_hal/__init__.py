"""WS2812 and WS2815 LEDs with gamma, brightness and a current budget."""

from ._strip import Strip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from . import chips
    from ._input.kelvin import balance_for_kelvin
    from ._power.supply import Supply

__version__ = "0.2.0"
__all__ = ["Strip", "Supply", "balance_for_kelvin", "chips"]


def __getattr__(name: str) -> object:
    # A board pays heap only for the names that a program uses.
    if name == "Supply":
        from ._power.supply import Supply

        return Supply
    if name == "balance_for_kelvin":
        from ._input.kelvin import balance_for_kelvin

        return balance_for_kelvin
    # MicroPython asks here before it looks for a submodule, and gives up on an AttributeError.
    if name == "chips":
        import ws28xx_hal.chips
    elif name == "color":
        import ws28xx_hal.color
    elif name == "layout":
        import ws28xx_hal.layout
    elif name == "neopixel":
        import ws28xx_hal.neopixel
    elif name == "backends":
        import ws28xx_hal.backends  # noqa: F401
    else:
        raise AttributeError("ws28xx_hal has no " + name)
    return globals()[name]
