"""A frame cut into packets, and the packets into paced bursts."""

from .._bytes.repeats import ALL

_BURST = 8  # packets that leave together; WLED on an ESP32 queues 32


class Packets:
    """One strip's packets, whose headers a protocol's subclass makes.

    Everything is made once, so that sending allocates nothing.

    :param size: The bytes in a frame.
    :param step: How many of them a packet takes.
    :param gap_seconds: The time that a packet is worth, or 0 for no pacing.
    :param universe: The first packet's, in a protocol that has universes.
    """

    HEADER_BYTES = 0

    def __init__(self, size: int, step: int, gap_seconds: float, universe: "int | None") -> None:
        self.count = count = -(-size // step)
        #: What a frame covers on its controller. Without universes that is all of it, as one.
        self.universes = range(1) if universe is None else range(universe, universe + count)
        self.gap_seconds = gap_seconds
        #: The pause before each burst, and its packets. The first one's is for a repeated frame.
        self.bursts: "list[tuple[float, range]]" = []
        burst = _BURST if gap_seconds else count
        for first in range(0, count, burst):
            indices = range(first, min(first + burst, count))
            self.bursts.append((len(indices) * gap_seconds, indices))

        self._frame = memoryview(bytearray(size))
        self._pieces: "list[tuple[memoryview, bytearray, memoryview]]" = []
        for index in range(count):
            data = self._frame[index * step : (index + 1) * step]
            if index in (0, count - 1):  # the rest are as long as the first, and share its packet
                packet = self._blank(len(data))
                payload = memoryview(packet)[self.HEADER_BYTES :][: len(data)]
            self._pieces.append((data, packet, payload))

    def load(self, frame: "bytes | bytearray") -> None:
        """Take a copy of the frame to send."""
        self._frame[ALL] = frame

    def begin(self) -> None:
        """Start on the frame's packets, for the first time or again."""

    def packet(self, index: int) -> bytearray:
        """That packet of the frame, which is good until the next is asked for."""
        data, packet, payload = self._pieces[index]
        payload[ALL] = data
        self._stamp(packet, index)
        return packet

    def sync(self) -> "bytearray | None":
        """The packet that follows the frame's last, if any."""
        return None

    def end(self) -> int:
        """Mark what follows as the stream's end. Returns how often to send the last frame so."""
        return 0

    def _blank(self, length: int) -> bytearray:
        """A packet for ``length`` bytes of data, with the fields that never change filled in."""
        raise NotImplementedError

    def _stamp(self, packet: bytearray, index: int) -> None:
        """Fill in the other fields, for the frame's packet number ``index``."""
        raise NotImplementedError
