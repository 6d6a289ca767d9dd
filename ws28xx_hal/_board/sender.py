"""Frames to a network controller from a board, which has no thread: only ``show`` sends."""

import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .._contracts.sender import Sender
    from ..backends._link import Link
    from ..backends._packets import Packets


def open_sender(owner: object, link: "Link", packets: "Packets", keep_alive: bool) -> "Sender":
    """The name is looked up only now, as nothing could do it beside the frames."""
    link.aim(link.look_up())
    return _DirectSender(link, packets)


class _DirectSender:
    failures = 0

    def __init__(self, link: "Link", packets: "Packets") -> None:
        self._link = link
        self._packets = packets
        self._streaming = False

    def send(self, frame: "bytes | bytearray") -> None:
        self._packets.load(frame)
        self._streaming = True
        self._send_packets(False)

    def follow(self, leaders: "Sequence[Sender]") -> bool:
        return False

    def wait(self) -> None:
        """A frame has left by the time that ``send`` returns."""

    def close(self) -> None:
        if self._streaming:
            try:
                for _ in range(self._packets.end()):
                    self._send_packets(True)
            except OSError:  # the network is gone, and the controller will time the stream out
                pass
            self._streaming = False
        self._link.close()

    def _send_packets(self, again: bool) -> None:
        link, packets = self._link, self._packets
        packets.begin()
        for pause_seconds, indices in packets.bursts:
            if again or indices[0]:
                time.sleep(pause_seconds)
            for index in indices:
                link.send(packets.packet(index))
        sync = packets.sync()
        if sync:
            link.send(sync)
