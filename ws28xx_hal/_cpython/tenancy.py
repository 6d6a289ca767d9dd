"""Which sender wrote last to each universe of a controller, and so may repeat its frame.

The record is in shared memory, so that a forked child's frames silence its parent's repeats.
"""

from __future__ import annotations

import itertools
import mmap
import os
import struct
import weakref

_UNIVERSES = 64000
_MARK = struct.Struct("II")  # a tenancy's number, which is higher the later it began, and a pid
_VACANT = bytes(_MARK.size)

_numbers = itertools.count(1)
_records: weakref.WeakValueDictionary[str, mmap.mmap] = weakref.WeakValueDictionary()
_inherited: list[mmap.mmap] = []


def _record(controller: str) -> mmap.mmap:
    """A mark for each universe. Only the pages that are used take memory."""
    return _records.setdefault(controller, mmap.mmap(-1, _UNIVERSES * _MARK.size))


class Tenancy:
    """One sender's hold on some universes of a controller."""

    def __init__(self, controller: str, universes: range) -> None:
        self._number = next(_numbers)
        self._record = _record(controller)
        self._universes = universes
        self._span = slice(universes.start * _MARK.size, universes.stop * _MARK.size)
        self._displaced = b""
        self._moving_in = False

    def held(self) -> bool:
        """Whether the last frame that any of its universes got was this sender's."""
        if self._moving_in and not self._later_marks(self._record[self._span]):
            self.take()
        return self._record[self._span] == self._marks()

    def take(self) -> bool:
        """A frame is about to be written. Returns whether that changes the tenant."""
        marks = self._marks()
        self._moving_in = False
        self._displaced = self._record[self._span]
        self._record[self._span] = marks
        return self._displaced != marks

    def overlaps(self, other: Tenancy) -> bool:
        """Whether the two have a universe of one controller in common."""
        ours, theirs = self._universes, other._universes
        shared = ours.start < theirs.stop and theirs.start < ours.stop
        return shared and self._record is other._record

    def move(self, controller: str) -> None:
        """Carry the hold to a new address, unless a later sender has taken that already."""
        if self.held():
            self._record[self._span] = _VACANT * len(self._universes)
            self._moving_in = True
        self._displaced = b""
        self._record = _record(controller)

    def leave(self) -> None:
        """Hand back what the last frame took from a later sender.

        That frame is the blank of a replaced strip, which must not cost the new one its picture.
        """
        if self.held():
            for offset in self._later_marks(self._displaced):
                at = self._span.start + offset
                self._record[at : at + _MARK.size] = self._displaced[offset : offset + _MARK.size]

    def _marks(self) -> bytes:
        return _MARK.pack(self._number, os.getpid()) * len(self._universes)

    def _later_marks(self, marks: bytes) -> list[int]:
        """The offsets of the marks of tenancies that began after this one."""
        numbers = (number for number, _pid in _MARK.iter_unpack(marks))
        return [at * _MARK.size for at, number in enumerate(numbers) if number > self._number]


def _keep_the_parents_records() -> None:
    """A child may drop the strip that it inherited, and then make another on that controller."""
    _inherited[:] = _records.values()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_keep_the_parents_records)
