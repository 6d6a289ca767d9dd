"""Which engine a board renders with, for any strip but the usual one."""

import gc

from .loop_engine import LoopEngine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._contracts import Engine, Look

_MOST_FOR_LOOPS = 71  # bytes, up to which ulab gains nothing
_HEAP_FOR_ULAB = 32000  # with less, the program would be left too little


def general_engine(look: "Look") -> "Engine":
    """The smallest engine that is quick enough."""
    long = len(look.stored) > _MOST_FOR_LOOPS
    if long and _ulab_fits():
        try:
            from .ulab_engine import UlabEngine

            return UlabEngine(look)
        except MemoryError:
            pass
    if look.dither or look.white:
        from .fine_engine import FineEngine

        return FineEngine(look)
    if long:
        from .solid_engine import SolidEngine

        return SolidEngine(look)
    return LoopEngine(look)


def _ulab_fits() -> bool:
    try:
        import ulab  # noqa: F401
    except ImportError:
        return False
    gc.collect()
    return gc.mem_free() > _HEAP_FOR_ULAB  # type: ignore[attr-defined]
