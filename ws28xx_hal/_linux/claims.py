"""Which signals this process's open strips drive, since Linux lets a second opener in."""

from __future__ import annotations

import gc
import inspect
import threading
import warnings
from weakref import WeakKeyDictionary

# For each owner, its signals and the route by which each may be shared.
_claims: WeakKeyDictionary[object, dict[str, str]] = WeakKeyDictionary()
_lock = threading.RLock()


def _routes(signal: str, asker: object) -> list[str]:
    return [
        held[signal]
        for owner, held in list(_claims.items())
        if signal in held and owner is not asker
    ]


def is_claimed(signal: str, asker: object) -> bool:
    """Whether a live owner other than ``asker`` holds ``signal``."""
    with _lock:
        if _routes(signal, asker):
            gc.collect()  # a dropped strip may linger in a reference cycle
        return bool(_routes(signal, asker))


def claim(signal: str, owner: object, route: str = "") -> None:
    """Hold a signal such as "GPIO18" until ``owner`` is released or collected.

    A second claim raises ValueError. It only warns if both name one ``route``, such as "SPI",
    by which strips can take turns.
    """
    with _lock:
        if is_claimed(signal, owner):
            if not route or any(other != route for other in _routes(signal, owner)):
                raise ValueError(
                    f"another strip already drives {signal}: deinit() it first, or use another pin"
                )
            warn(
                f"another strip already drives {signal}, so the LEDs there get both strips' "
                "frames, each outside the other's budget: deinit() it first, or use one Strip "
                "and divide it with Segments"
            )
        _claims.setdefault(owner, {})[signal] = route


def release(owner: object) -> None:
    """Give up all of ``owner``'s signals, if it has any."""
    _claims.pop(owner, None)


def warn(message: str) -> None:
    """Warn at the user's line, however deep in the package we are."""
    frame = inspect.currentframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith("ws28xx_hal."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, RuntimeWarning, stacklevel=level)
