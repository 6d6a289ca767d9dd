"""The small edition, for a SAMD21's 16 kB of heap: Strip on the firmware's ``neopixel_write``.

``ws28xx install --minimal`` puts this folder on the board as ``ws28xx_hal`` itself. So a relative
import is of this folder, and an absolute one is of a file that both editions share.

A usual program keeps only ``_strip`` loaded, and ``_store`` where PixelBuf is not native. What is
unusual or wrong goes to a module that loads then. Strip is not in this file because CircuitPython 9
often fails to free the start-up code of the first module that it imports. Its base class is chosen
here because a Trinket has no stack for a deeper import.
"""

import sys

if __name__ != "ws28xx_hal":  # still inside the full edition, where a tool may import every module
    raise ImportError("run ws28xx install --minimal")

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._store import PixelBuf as PixelBuf
else:
    # With no path, only a native PixelBuf is found. The Python one takes a quarter of the heap.
    path = sys.path[:]
    sys.path.clear()
    try:
        from adafruit_pixelbuf import PixelBuf
    except ImportError:
        PixelBuf = None
    sys.path.extend(path)
    del path
    if not PixelBuf:
        from ._store import PixelBuf

from ._strip import Strip as Strip  # noqa: E402

__version__ = "0.2.0"


def __getattr__(name: str) -> object:
    # MicroPython asks here before it looks for a submodule, and gives up on an AttributeError.
    if name == "neopixel":
        import ws28xx_hal.neopixel
    elif name == "chips":
        import ws28xx_hal.chips
    elif name == "backends":
        import ws28xx_hal.backends
    else:
        from ._errors import no_such_name

        raise no_such_name(name)
    return getattr(ws28xx_hal, name)
