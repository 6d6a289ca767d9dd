"""The Distributed Display Protocol, as WLED and Falcon Player receive it."""

import struct

from ._packets import Packets
from ._udp import UDPBackend, address

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..chips import Chip

__all__ = ["DDPBackend"]

_PORT = 4048
_DATA_BYTES = 1440  # whole RGB or RGBW pixels, inside one Ethernet frame
_VERSION_1, _PUSH = 0x40, 0x01
_RGB, _RGBW = 0x0B, 0x1B  # 8 bits a channel
_DISPLAY = 1
_LAST_SEQUENCE = 15


class DDPBackend(UDPBackend):
    """Sends frames by UDP to a pixel controller, in RGB or RGBW order.

    :param host: The controller's :ref:`name or address <names>`.
    :param port: Its UDP port.
    :param pool: A board's ``socketpool.SocketPool``. Default: the ``socket`` module, or a pool
        on the board's Wi-Fi radio.
    :param packets_per_second: The :ref:`pace <pacing>` of a frame's packets after its first
        eight, or None to send them all at once.
    :param keep_alive: Whether a :ref:`still picture <still>` is sent again, so that the
        controller keeps it. A board never does that by itself.
    """

    def __init__(
        self,
        host: str,
        port: int = _PORT,
        *,
        pool: "Any" = None,
        packets_per_second: "int | None" = 2000,
        keep_alive: bool = True,
    ) -> None:
        super().__init__(host, port, pool, packets_per_second, keep_alive)

    def _ws28xx_packets(self, chip: "Chip", size: int) -> Packets:
        return _DDPPackets(size, self._gap_seconds, _RGBW if len(chip.order) == 4 else _RGB)


class _DDPPackets(Packets):
    HEADER_BYTES = 10

    def __init__(self, size: int, gap_seconds: float, kind: int) -> None:
        self._kind = kind
        self._sequence = 0
        super().__init__(size, _DATA_BYTES, gap_seconds, None)

    def _blank(self, length: int) -> bytearray:
        return bytearray(struct.pack(">HBBIH", 0, self._kind, _DISPLAY, 0, length) + bytes(length))

    def _stamp(self, packet: bytearray, index: int) -> None:
        packet[0] = _VERSION_1 | (_PUSH if index == self.count - 1 else 0)
        # By packet and not by frame: Falcon Player counts any other step as a loss.
        packet[1] = self._sequence = self._sequence % _LAST_SEQUENCE + 1
        struct.pack_into(">I", packet, 4, index * _DATA_BYTES)


def _from_output(argument: str) -> DDPBackend:
    return DDPBackend(*address("ddp", argument, _PORT))
