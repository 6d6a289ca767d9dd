"""Art-Net's ArtDmx and ArtSync packets."""

import struct

from ._dmx import Universes
from ._packets import Packets
from ._udp import UDPBackend, address, flag

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..chips import Chip

__all__ = ["ArtNetBackend"]

_PORT = 6454
_LAST_UNIVERSE = 32767
_SEQUENCE_AT = 12
# The name, the opcode with its low byte first, and protocol version 14.
_DMX = b"Art-Net\0\x00\x50\x00\x0e"
_SYNC = b"Art-Net\0\x00\x52\x00\x0e"


class ArtNetBackend(UDPBackend):
    """Sends frames by unicast Art-Net to a pixel controller, in RGB or RGBW order.

    ``host``, ``port``, ``pool``, ``packets_per_second`` and ``keep_alive`` are as for
    :class:`~ws28xx_hal.backends.ddp.DDPBackend`.

    :param universe: The first universe, from 0 to 32767: 256 x net + 16 x sub-net + universe.
    :param channels: How many channels of each universe to fill, up to 512. Default: whole
        pixels, so 510 for RGB and 512 for RGBW.
    :param sync: Whether an ArtSync follows each frame, to show its universes together.
    """

    def __init__(
        self,
        host: str,
        port: int = _PORT,
        *,
        universe: int = 0,
        channels: "int | None" = None,
        sync: bool = False,
        pool: "Any" = None,
        packets_per_second: "int | None" = 2000,
        keep_alive: bool = True,
    ) -> None:
        super().__init__(host, port, pool, packets_per_second, keep_alive)
        self.__universes = Universes(universe, channels, 0, _LAST_UNIVERSE)
        self.__sync = flag("sync", sync)

    def _ws28xx_packets(self, chip: "Chip", size: int) -> Packets:
        step = self.__universes.step(size, len(chip.order))
        return _ArtNetPackets(size, step, self._gap_seconds, self.__universes.first, self.__sync)


class _ArtNetPackets(Packets):
    HEADER_BYTES = 18

    def __init__(self, size: int, step: int, gap_seconds: float, universe: int, sync: bool) -> None:
        super().__init__(size, step, gap_seconds, universe)
        self._sequence = 0
        self._sync = bytearray(_SYNC + bytes(2)) if sync else None

    def begin(self) -> None:
        self._sequence = self._sequence % 255 + 1  # 0 means that packets are not numbered

    def sync(self) -> "bytearray | None":
        return self._sync

    def _blank(self, length: int) -> bytearray:
        length += length % 2  # the protocol has no odd lengths
        return bytearray(_DMX + struct.pack(">IH", 0, length) + bytes(length))

    def _stamp(self, packet: bytearray, index: int) -> None:
        struct.pack_into("<BBH", packet, _SEQUENCE_AT, self._sequence, 0, self.universes[index])


def _from_output(argument: str) -> ArtNetBackend:
    return ArtNetBackend(*address("artnet", argument, _PORT))
