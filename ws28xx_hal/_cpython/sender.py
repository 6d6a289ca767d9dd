"""Frames to a network controller on CPython, with a thread that paces and repeats them.

Whoever holds a sender's lock sends what is due. So a caller that waits for a frame moves it along
itself, and never depends on the thread, which a fork or the program's exit may have taken away.
"""

from __future__ import annotations

import contextlib
import math
import os
import sys
import threading
import time
import weakref
from collections.abc import Sequence
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING

from . import exits
from .delivery import Delivery, Outlet
from .names import Finder
from .tenancy import Tenancy

if TYPE_CHECKING:
    from .._contracts.sender import Sender
    from ..backends._link import Link
    from ..backends._packets import Packets

REPEAT_SECONDS = 1 / 3  # Falcon Player drops a picture after 1 s, and a repeat can be lost too
_SLOW_SECONDS = 1 / 50  # a frame that takes longer would hold quicker controllers up
_FOLLOW_SECONDS = 0.0005  # between looks at how far a leader has got
_JOIN_SECONDS = 0.1
_BUFFER_PACKETS = 64  # a longer burst may not fit in a socket's buffer

_NO_LOCK = contextlib.nullcontext()
_open: set[ThreadedSender] = set()


def open_sender(owner: object, link: Link, packets: Packets, keep_alive: bool) -> Sender:
    """A sender that does not keep ``owner`` alive, and stops when that is dropped."""
    return ThreadedSender(owner, link, packets, keep_alive)


class ThreadedSender:
    """Sends a frame's first burst at once, and the rest beside those of other controllers."""

    def __init__(self, owner: object, link: Link, packets: Packets, keep_alive: bool) -> None:
        self.failures = 0
        self._link = link
        self._packets = packets
        self._keep_alive = keep_alive
        self._outlet = Outlet(link, packets)
        self._finder = Finder(link)
        self._tenancy = Tenancy(self._controller(), packets.universes)
        #: The least time from one frame's start to the next one's, beside other controllers.
        self._frame_seconds = packets.count * packets.gap_seconds if packets.bursts[1:] else 0.0
        self._free_at = 0.0
        self._written_at = -math.inf
        self._retired = False  # closed or dropped: it starts nothing more by itself
        self._reset()
        self._on_drop = weakref.finalize(owner, self._drop)
        self._on_drop.atexit = False  # an exit function may still show
        _open.add(self)

    def _reset(self) -> None:
        self._own_lock = threading.RLock()  # a signal handler may come back in
        self._wakes: SimpleQueue[None] = SimpleQueue()  # whose put is safe anywhere
        self._thread: threading.Thread | None = None
        self._current: Delivery | None = None
        self._next: Delivery | None = None
        self._leaders: dict[ThreadedSender, Delivery] = {}  # those of the next frame to be written
        self._following: list[ThreadedSender] = []  # and the senders of the last one's
        self._error: Exception | None = None

    @property
    def _lock(self) -> contextlib.AbstractContextManager[object]:
        # Python has frozen the other threads by then, perhaps one with the lock.
        return _NO_LOCK if sys.is_finalizing() else self._own_lock

    # What the program's threads call

    def send(self, frame: bytes | bytearray) -> None:
        """Start a frame, and then raise any error of its own or of the one before."""
        leaders, self._leaders = self._leaders, {}
        delivery = Delivery(bytes(frame), list(leaders.values()))
        skipping = not leaders and self._lags()
        if not skipping:
            self._settle()
        self._written_at = time.monotonic()
        self._take_over()
        self._following = list(leaders)
        alone = len(_open) < 2 or self._retired or exits.exiting()
        lasting = bool(self._frame_seconds or leaders)
        if self._keep_alive or self._finder.has_name or (lasting and not alone):
            alone = not self._start_thread() or alone
        try:
            if alone:
                self._send_whole(delivery)
            else:
                self._send_beside(delivery, skipping)
        except BaseException:
            self._give_up(delivery)
            raise
        self._report()

    def follow(self, leaders: Sequence[Sender]) -> bool:
        """Keep the next frame behind those that ``leaders`` are sending."""
        found = {}
        for leader in leaders:
            if not isinstance(leader, ThreadedSender):
                return False
            latest = leader._latest()
            if leader._error or (latest and not latest.fresh and latest.share < 1):
                return False  # a Supply learns of a failure by waiting
            if latest and latest.fresh and leader is not self:
                found[leader] = latest
        self._leaders = found
        return True

    def wait(self) -> None:
        """Return once the last frame has left, or raise the error that it met."""
        self._settle()
        self._report()

    def close(self) -> None:
        """End the stream, the thread and the socket."""
        self._settle()
        with self._lock:
            self._retired = True
            last = self._current
            if last and self._tenancy.held():
                self._outlet.hope()
                # If the network is gone, the controller will time the stream out.
                with contextlib.suppress(OSError):
                    for _ in range(max(self._packets.end(), 1 if last.lost else 0)):
                        self._outlet.send_again(last)
                self._tenancy.leave()
            self._current = None
            self._release()
        self._on_drop.detach()
        self._wake()
        if self._thread and self._thread is not threading.current_thread() and not exits.exiting():
            self._thread.join(_JOIN_SECONDS)
        self._report()

    def _latest(self) -> Delivery | None:
        return self._next or self._current

    def _lags(self) -> bool:
        """Whether waiting for its last frame would hold up a quicker controller."""
        if self._frame_seconds <= _SLOW_SECONDS or exits.exiting():
            return False
        latest = self._latest()
        if not (latest and latest.fresh) or latest.leaders:
            return False
        return any(
            other._frame_seconds < self._frame_seconds and other._written_at > self._written_at
            for other in tuple(_open)
        )

    def _settle(self) -> None:
        """Return once the frames written so far have left."""
        with self._lock:
            latest = self._latest()
        while latest and latest.fresh:
            for leader in self._following:
                leader._send_due(repeats=False)
            delay = self._send_due(repeats=False)
            if latest.fresh:
                time.sleep(min(delay, REPEAT_SECONDS))

    def _take_over(self) -> None:
        """Silence any other sender to the same pixels, once its frame has left."""
        with self._lock:
            changed = self._tenancy.take()
            if changed and self._current and not self._current.fresh:
                self._current.share = 1.0
                self._current = None  # it is older than what the controller shows
        if changed:
            for other in tuple(_open):
                if other is not self and other._tenancy.overlaps(self._tenancy):
                    other._settle()

    def _send_whole(self, delivery: Delivery) -> None:
        for leader in self._following:
            leader._settle()
        self._settle()
        with self._lock:
            self._queue(delivery)
            self._promote()
            while delivery.fresh:
                if delivery.burst:
                    time.sleep(self._packets.bursts[delivery.burst][0])
                self._send_burst(delivery, patient=True)
            if self._retired:  # a finaliser is closing its Strip, after the drop was noticed
                self._release()

    def _send_beside(self, delivery: Delivery, skipping: bool) -> None:
        early = self._free_at - time.monotonic()
        if early > 0 and not skipping:
            time.sleep(early)
        with self._lock:
            self._queue(delivery)
            self._send_due(repeats=False)
        if delivery.fresh:
            self._wake()

    def _queue(self, delivery: Delivery) -> None:
        if self._next:  # the controller skips that frame, and its followers follow this one
            self._next.frame = delivery.frame
        else:
            self._next = delivery

    def _give_up(self, delivery: Delivery) -> None:
        """After Ctrl-C, the blank that follows must not wait for the rest of this frame."""
        with self._lock:
            if self._next is delivery:
                self._next = None
            self._stop_short(delivery, None)

    def _report(self) -> None:
        if self._error:
            try:
                raise self._error
            finally:
                self._error = None

    # Sending, on any thread

    def _send_due(self, repeats: bool) -> float:
        """Send a burst if one is due, and return the seconds until it is worth asking again."""
        with self._lock:
            self._promote()
            delivery = self._current
            if not (delivery and (delivery.fresh or (repeats and self._may_repeat(delivery)))):
                return math.inf
            if time.monotonic() >= delivery.due:
                overtaken = delivery.ahead_of(self._outlet.share_after(delivery.burst))
                if delivery.fresh and overtaken and all(leader.fresh for leader in overtaken):
                    return _FOLLOW_SECONDS
                self._send_burst(delivery, len(self._packets.bursts[0][1]) > _BUFFER_PACKETS)
            if self._next and not delivery.fresh:
                return 0.0
            return max(0.0, delivery.due - time.monotonic())

    def _promote(self) -> None:
        """Go on to the next frame. A repeat gives way to it at once."""
        old, new = self._current, self._next
        if new and not (old and old.fresh):
            if old:
                old.share = 1.0  # nothing need follow it any longer
                old.leaders = []
            new.due = self._free_at
            self._current, self._next = new, None

    def _may_repeat(self, delivery: Delivery) -> bool:
        return (self._keep_alive or delivery.owed) and not self._retired and self._tenancy.held()

    def _send_burst(self, delivery: Delivery, patient: bool) -> None:
        try:
            if delivery.ahead_of(self._outlet.share_after(delivery.burst)):
                self._stop_short(delivery, None)  # a leader failed, so the current is not free
            elif self._outlet.send_burst(delivery, patient):
                if delivery.fresh:  # like a late burst, a late frame may make up half a pause
                    on_time = delivery.began - self._packets.bursts[0][0] / 2
                    self._free_at = max(self._free_at, on_time) + self._frame_seconds
                delivery.due = max(delivery.due, delivery.began + REPEAT_SECONDS)
                delivery.fresh = delivery.owed = False
        except Exception as error:
            self._stop_short(delivery, error)

    def _stop_short(self, delivery: Delivery, error: Exception | None) -> None:
        """End a pass early. A repeat fails in silence: ``show`` meets a fault that lasts."""
        if delivery.fresh:
            self.failures += 1
            self._error = error or self._error
        delivery.burst = 0
        delivery.due = time.monotonic() + REPEAT_SECONDS
        delivery.fresh = False

    # The thread

    def _start_thread(self) -> bool:
        if not (self._thread or self._retired or exits.exiting()):
            thread = threading.Thread(target=self._run, name=__name__, daemon=True)
            with contextlib.suppress(RuntimeError):  # no threads here, or no more
                thread.start()
                self._thread = thread
        return self._thread is not None

    def _wake(self) -> None:
        self._wakes.put(None)

    def _run(self) -> None:
        while True:
            self._move_if_found()
            delay = self._send_due(repeats=True)
            if self._release_if_retired():
                return
            self._finder.poll(self._wake)
            with contextlib.suppress(Empty):
                self._wakes.get(timeout=min(delay, REPEAT_SECONDS))

    def _move_if_found(self) -> None:
        place = self._finder.found
        if place and place != self._link.place:
            with self._lock, contextlib.suppress(OSError):  # the next send tries for a socket too
                if self._retired:
                    return
                try:
                    self._link.aim(place)
                finally:
                    self._tenancy.move(self._controller())
                    delivery = self._current
                    if delivery:  # the new address has had none of it
                        delivery.burst, delivery.due, delivery.owed = 0, 0.0, True

    def _controller(self) -> str:
        link = self._link
        return str(link.place[1] if link.place else (link.host.lower(), link.port))

    # The end

    def _drop(self) -> None:
        """The backend is gone. The collector calls this, on any thread and at any point."""
        self._retired = True
        if self._own_lock.acquire(blocking=False):
            try:
                self._release_if_retired()
            finally:
                self._own_lock.release()
        self._wake()

    def _release_if_retired(self) -> bool:
        if not self._retired:
            return False
        with self._lock:
            latest = self._latest()
            if latest and latest.fresh:
                return False
            self._release()
        return True

    def _release(self) -> None:
        self._link.close()
        _open.discard(self)


def _settle_all() -> list[BaseException]:
    senders = tuple(_open)
    for sender in senders:
        sender._settle()
    return [sender._error for sender in senders if sender._error]


def _forked() -> None:
    """The frames and the threads are the parent's. The child sends only what it shows."""
    for sender in tuple(_open):
        sender._reset()
        sender._finder.forked()


exits.settle_in_time(_settle_all)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forked)
