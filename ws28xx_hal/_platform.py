"""The one place where the platform is chosen. Everything else takes what is named here."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

CPYTHON = sys.implementation.name not in ("circuitpython", "micropython")
HOST = CPYTHON


def load(name: str) -> "Any":
    """One of our modules, such as "_power.supply", imported only now that it is needed."""
    return __import__("ws28xx_hal." + name, None, None, True)  # type: ignore[arg-type]


def part(name: str) -> "Any":
    """This platform's module of that name: ``_cpython`` and ``_board`` each have one."""
    return load(("_cpython." if HOST else "_board.") + name)


#: The class of the firmware's own pins, which need no looking up.
Pin: "Any" = ()

if HOST:
    from ._cpython.base import Pixels as Pixels
    from ._input.options import Guarded as Guarded
elif not TYPE_CHECKING:
    Guarded = object
    _path = sys.path[:]
    try:
        from microcontroller import Pin as Pin

        # Built-in modules only: the Python PixelBuf would take a quarter of a small board's heap.
        sys.path.clear()
    except ImportError:
        pass
    try:
        from adafruit_pixelbuf import PixelBuf as Pixels
    except ImportError:
        Pixels = None
    finally:
        sys.path[:] = _path
    if not Pixels or hasattr(Pixels, "parse_byteorder"):  # only the Python class has this
        from ._pixels.plain import Pixels
