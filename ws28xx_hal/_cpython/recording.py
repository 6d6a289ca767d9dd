"""Where the mock keeps its frames, on CPython."""

from __future__ import annotations

from collections.abc import Callable
from typing import SupportsIndex, overload

MOST_BYTES = 16_000_000
_SHORT_LIST = 1000  # up to here, dropping a list's first item costs next to nothing
_SURPLUS_SHARE = 1 / 16  # by which a longer one may overfill


def frame_list(most: int) -> list[bytes]:
    """An empty list from which the oldest of ``most`` frames can be dropped cheaply."""
    return [] if most <= _SHORT_LIST else _Latest(most)


def keep_latest(frames: list[bytes], most: int) -> None:
    """Drop the older frames. That moves all the others, so a long record does it in batches."""
    if not isinstance(frames, _Latest) or list.__len__(frames) > most * (1 + _SURPLUS_SHARE):
        del frames[:-most]


class _Latest(list[bytes]):
    """A list that shows only its last ``most`` items.

    ``append`` leaves a surplus. ``len`` and indexing step over it, and all else drops it first.
    """

    def __init__(self, most: int) -> None:
        self._most = most

    def _trim(self) -> None:
        list.__delitem__(self, slice(-self._most))

    def __len__(self) -> int:
        return min(list.__len__(self), self._most)

    @overload
    def __getitem__(self, index: SupportsIndex) -> bytes: ...

    @overload
    def __getitem__(self, index: slice) -> list[bytes]: ...

    def __getitem__(self, index: SupportsIndex | slice) -> bytes | list[bytes]:
        kept = range(list.__len__(self))[-self._most :]
        if isinstance(index, slice):
            return [list.__getitem__(self, at) for at in kept[index]]
        return list.__getitem__(self, kept[index])

    def __radd__(self, other: list[bytes]) -> list[bytes]:
        self._trim()
        return NotImplemented  # list's own addition follows

    def __reduce__(self) -> tuple[object, ...]:
        return _Latest, (self._most,), None, iter(self)


def _trimmed(method: Callable[..., object]) -> Callable[..., object]:
    def call(*arguments: object, **options: object) -> object:
        for each in arguments:
            if isinstance(each, _Latest):
                each._trim()
        return method(*arguments, **options)

    return call


_TRIMMING_METHODS = (
    "__add__",
    "__contains__",
    "__delitem__",
    "__eq__",
    "__ge__",
    "__gt__",
    "__iadd__",
    "__imul__",
    "__iter__",
    "__le__",
    "__lt__",
    "__mul__",
    "__ne__",
    "__repr__",
    "__reversed__",
    "__rmul__",
    "__setitem__",
    "copy",
    "count",
    "extend",
    "index",
    "insert",
    "pop",
    "remove",
    "reverse",
    "sort",
)
for _name in _TRIMMING_METHODS:
    setattr(_Latest, _name, _trimmed(getattr(list, _name)))
