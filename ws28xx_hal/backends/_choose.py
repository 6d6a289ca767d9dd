"""From what the user passes as ``output`` to a backend.

A board's first light runs this, so each kind of output is imported only when it is given.
"""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .._contracts import AnyBackend

#: Plain values, which cannot be pins.
_VALUES = (type(None), int, float, bytes, tuple, list, dict, type)


def backend_for(output: "Any") -> "AnyBackend":
    """A backend that is not yet open, for text, a backend, an SPI bus or a pin."""
    if isinstance(output, str):
        from ._named import backend_named

        return backend_named(output)
    if isinstance(output, _VALUES):
        raise _refusal(output)
    if hasattr(output, "try_lock") or hasattr(output, "write_readinto"):
        from .spi import SPIBackend

        return SPIBackend(output)
    if hasattr(output, "open") and hasattr(output, "write") and hasattr(output, "deinit"):
        return output
    if hasattr(output, "write") or (hasattr(output, "fill") and hasattr(output, "show")):
        raise _refusal(output)
    if isinstance(output, getattr(sys.modules.get("machine"), "Pin", ())):
        from .bitbang import BitbangBackend

        return BitbangBackend(output)
    from .neopixel_write import NeoPixelWriteBackend

    return NeoPixelWriteBackend(output)


def _refusal(output: object) -> TypeError:
    from ._named import not_an_output

    return not_an_output(output)
