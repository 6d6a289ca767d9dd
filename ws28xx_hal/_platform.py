"""The one place where the platform is chosen. ``_twins`` has the parts that load late."""

import sys

TYPE_CHECKING = False

CPYTHON = sys.implementation.name not in ("circuitpython", "micropython")


def _has_threads() -> bool:
    if sys.implementation.name == "circuitpython":  # a failed import would search the whole drive
        return False
    try:
        import _thread  # noqa: F401
    except ImportError:
        return False
    return True


def _board_pixels() -> type:
    """The firmware's PixelBuf if it has one. Adafruit's Python class is too large and too slow."""
    path = sys.path[:]
    try:
        if sys.implementation.name == "circuitpython":
            sys.path.clear()  # so that only a built-in module is found
        from adafruit_pixelbuf import PixelBuf

        if not hasattr(PixelBuf, "parse_byteorder"):  # only the Python class has this
            return PixelBuf
    except ImportError:
        pass
    finally:
        sys.path[:] = path
    from ._pixels import Pixels

    return Pixels


THREADS = _has_threads()

if CPYTHON:
    from ._cpython.engines import engine_for as engine_for
    from ._cpython.pixels import Pixels as Pixels
    from ._input.options import Guarded as Guarded
elif not TYPE_CHECKING:
    from ._board import engine_for as engine_for

    Pixels, Guarded = _board_pixels(), object
