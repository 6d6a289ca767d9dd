"""Streaming ACN: the data and synchronisation packets of ANSI E1.31."""

import os
import struct

from .._input.checks import whole
from ._dmx import Universes
from ._packets import Packets
from ._udp import UDPBackend, address

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..chips import Chip

__all__ = ["SACNBackend"]

_PORT = 5568
_LAST_UNIVERSE = 63999
_PREAMBLE = b"\x00\x10\x00\x00ASC-E1.17\0\0\0"
_ROOT_DATA, _ROOT_EXTENDED = 4, 8
_FRAMING_DATA, _FRAMING_SYNC = 2, 1
_SET_PROPERTY = b"\x02\xa1\x00\x00\x00\x01"  # one byte to each address, from 0 in steps of 1
_TERMINATED = 0x40
_TERMINATIONS = 3  # so many marked packets end a universe
_DATA_SEQUENCE_AT, _SYNC_SEQUENCE_AT = 111, 44


def _layer(body: bytes) -> bytes:
    """``body`` behind the flags and length that start each of a packet's layers."""
    return struct.pack(">H", 0x7000 | len(body) + 2) + body


def _new_uuid() -> bytes:
    try:
        uuid = bytearray(os.urandom(16))
    except (AttributeError, NotImplementedError):  # a board with no source of entropy
        import random

        uuid = bytearray(random.getrandbits(8) for _ in range(16))
    uuid[6] = uuid[6] & 0x0F | 0x40  # version 4, random
    uuid[8] = uuid[8] & 0x3F | 0x80  # the variant of RFC 4122
    return bytes(uuid)


class SACNBackend(UDPBackend):
    """Sends frames by unicast sACN (E1.31) to a pixel controller, in RGB or RGBW order.

    ``host``, ``port``, ``pool``, ``packets_per_second`` and ``keep_alive`` are as for
    :class:`~ws28xx_hal.backends.ddp.DDPBackend`. ``deinit`` ends the stream.

    :param universe: The first universe, from 1 to 63999.
    :param channels: How many channels of each universe to fill, up to 512. Default: whole
        pixels, so 510 for RGB and 512 for RGBW.
    :param sync: Whether a sync packet follows each frame, to show its universes together. It
        goes on the first universe, or on the one whose number is given here.
    :param priority: From 0 to 200. Of several senders, a controller obeys the highest.
    """

    def __init__(
        self,
        host: str,
        port: int = _PORT,
        *,
        universe: int = 1,
        channels: "int | None" = None,
        sync: "bool | int" = False,
        priority: int = 100,
        pool: "Any" = None,
        packets_per_second: "int | None" = 2000,
        keep_alive: bool = True,
    ) -> None:
        super().__init__(host, port, pool, packets_per_second, keep_alive)
        self.__universes = Universes(universe, channels, 1, _LAST_UNIVERSE)
        self._priority = whole("priority", priority, 0, 200)
        sync = self.__universes.first if sync is True else sync
        self._sync_universe = whole("sync", sync, 1, _LAST_UNIVERSE) if sync else 0
        self._uuid = _new_uuid()

    def _ws28xx_packets(self, chip: "Chip", size: int) -> Packets:
        return _SACNPackets(
            size,
            self.__universes.step(size, len(chip.order)),
            self._gap_seconds,
            self.__universes.first,
            uuid=self._uuid,
            priority=self._priority,
            sync_universe=self._sync_universe,
        )


class _SACNPackets(Packets):
    HEADER_BYTES = 126

    def __init__(
        self,
        size: int,
        step: int,
        gap_seconds: float,
        universe: int,
        *,
        uuid: bytes,
        priority: int,
        sync_universe: int,
    ) -> None:
        self._uuid = uuid
        self._priority = priority
        self._sync_universe = sync_universe
        self._sequence = 0
        self._options = 0
        self._sync = None
        if sync_universe:
            framing = struct.pack(">IBHH", _FRAMING_SYNC, 0, sync_universe, 0)
            self._sync = self._root(_ROOT_EXTENDED, framing)
        super().__init__(size, step, gap_seconds, universe)

    def begin(self) -> None:
        self._sequence = (self._sequence + 1) % 256  # each universe has its own count

    def sync(self) -> "bytearray | None":
        if self._sync:
            self._sync[_SYNC_SEQUENCE_AT] = self._sequence
        return self._sync

    def end(self) -> int:
        # WLED and Falcon Player ignore the mark and show the data, so the marked packets carry
        # the last frame, which a Strip has made dark.
        self._options, self._sync = _TERMINATED, None
        return _TERMINATIONS

    def _root(self, vector: int, framing: bytes) -> bytearray:
        body = struct.pack(">I", vector) + self._uuid + _layer(framing)
        return bytearray(_PREAMBLE + _layer(body))

    def _blank(self, length: int) -> bytearray:
        framing = struct.pack(
            ">I64sBHI", _FRAMING_DATA, b"ws28xx_hal", self._priority, self._sync_universe, 0
        )
        values = bytes(1 + length)  # a start code of 0 comes first
        properties = _SET_PROPERTY + struct.pack(">H", len(values)) + values
        return self._root(_ROOT_DATA, framing + _layer(properties))

    def _stamp(self, packet: bytearray, index: int) -> None:
        universe = self.universes[index]
        struct.pack_into(">BBH", packet, _DATA_SEQUENCE_AT, self._sequence, self._options, universe)


def _from_output(argument: str) -> SACNBackend:
    return SACNBackend(*address("sacn", argument, _PORT))
