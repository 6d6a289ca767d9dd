"""One frame's way to a network controller, a burst of packets at a time."""

from __future__ import annotations

import time
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..backends._link import Link
    from ..backends._packets import Packets

_RETRY_SECONDS = 0.001
_RETRIES = 20  # a working link frees room for a packet within so many


class Delivery:
    """A frame, and how far it has got. It is sent in passes: the first, and then its repeats.

    :param leaders: Frames of other controllers that it must not overtake, as they free the
        current that it takes.
    """

    def __init__(self, frame: bytes, leaders: list[Delivery]) -> None:
        self.frame = frame
        self.leaders = leaders
        self.fresh = True  #: Whether its first pass is still to end.
        self.burst = 0  #: The next one of this pass.
        self.due = 0.0  #: When that may leave, by ``time.monotonic``.
        self.began = 0.0  #: When this pass did.
        self.share = 0.0  #: The most of it that any pass has sent, from 0 to 1.
        self.owed = False  #: Whether it needs a pass even if repeats are off, after a move.
        self.lost = False  #: Whether the latest pass found no room for a packet.

    def ahead_of(self, share: float) -> list[Delivery]:
        """The leaders that it would overtake by having sent that share of itself."""
        return [leader for leader in self.leaders if leader.share < share]


class Outlet:
    """Puts a frame's packets on a link. One that finds no room is lost."""

    def __init__(self, link: Link, packets: Packets) -> None:
        self._link = link
        self._packets = packets
        self._jammed = False

    def send_burst(self, delivery: Delivery, patient: bool) -> bool:
        """Send its next burst, and say whether that ended the pass.

        :param patient: Whether to give a full buffer a moment to drain.
        """
        packets, burst = self._packets, delivery.burst
        if burst == 0:
            packets.load(delivery.frame)
            packets.begin()
            delivery.began, delivery.lost = time.monotonic(), False
        for index in packets.bursts[burst][1]:
            if not self._send(packets.packet(index), patient):
                delivery.lost = True
        last = burst == len(packets.bursts) - 1
        sync = packets.sync() if last else None
        if sync and not self._send(sync, patient):
            delivery.lost = True
        delivery.share = max(delivery.share, self.share_after(burst))
        following = 0 if last else burst + 1
        pause, now = packets.bursts[following][0], time.monotonic()
        # On a busy machine every burst is a little late. Half of the next pause may make that up.
        delivery.due = max(delivery.due + pause, now + pause / 2) if burst else now + pause
        delivery.burst = following
        return last

    def send_again(self, delivery: Delivery) -> None:
        """Make a whole pass, paced from its first burst on."""
        delivery.burst = 0
        for pause_seconds, _ in self._packets.bursts:
            time.sleep(pause_seconds)
            self.send_burst(delivery, patient=True)

    def share_after(self, burst: int) -> float:
        """How much of a frame has left after that burst."""
        return self._packets.bursts[burst][1].stop / self._packets.count

    def hope(self) -> None:
        """Be patient once more, even with a buffer that did not drain before."""
        self._jammed = False

    def _send(self, packet: bytearray, patient: bool) -> bool:
        sent = self._link.send(packet)
        if not sent and patient and not self._jammed and self._link.place:
            for _ in range(_RETRIES):
                time.sleep(_RETRY_SECONDS)
                sent = self._link.send(packet)
                if sent:
                    break
            self._jammed = True  # the queue to a controller that is off stays full for seconds
        if sent:
            self._jammed = False
        return sent
