"""WS2812 and WS2815 LEDs with gamma, brightness and a current budget."""

# _platform comes first, so that the imports nest less deeply on a small board's stack.
from ._platform import load as _load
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
        return _load("_power.supply").Supply
    if name == "balance_for_kelvin":
        return _load("_input.kelvin").balance_for_kelvin
    # MicroPython asks here before it looks for a submodule, and gives up on an AttributeError.
    if name in "chips color layout neopixel backends".split():
        return _load(name)
    raise AttributeError("ws28xx_hal has no " + name)
