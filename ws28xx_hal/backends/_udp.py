"""What the network backends share: their arguments, and the way from a frame to a sender."""

from .._input.checks import whole
from .._twins import platform_sender
from ._base import Backend
from ._link import Link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from .._contracts.sender import Sender
    from ..chips import Chip
    from ._packets import Packets


def address(scheme: str, argument: str, default_port: int) -> "tuple[str, int]":
    """The host and the port from "host", "host:port", "[v6]:port" or "//host"."""
    host, port = argument.strip("/"), None
    if host.startswith("[") and "]" in host:
        host, rest = host[1:].split("]", 1)
        port = rest.lstrip(": ") or None
    elif host.count(":") == 1:  # an IPv6 address has more
        host, port = host.split(":")
    if port is None:
        return host, default_port
    if not port.strip().isdigit():
        raise ValueError(
            f"write the output as '{scheme}:HOST' or '{scheme}:HOST:PORT', "
            + f"not '{scheme}:{argument}'"
        )
    return host, int(port)


def flag(name: str, value: object) -> bool:
    """``value``, which must be True or False."""
    if value not in (True, False):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


class UDPBackend(Backend):
    """Sends each frame to one controller, in the packets that a subclass chooses."""

    rgb_order = True  # the controller applies its own strips' order
    _controller_orders = True
    __sender: "Sender | None" = None

    def __init__(
        self, host: str, port: int, pool: "Any", packets_per_second: "int | None", keep_alive: bool
    ) -> None:
        if not isinstance(host, str) or len(host.split()) != 1 or "/" in host:
            raise ValueError(f"host must be a name or an address, like 'wled.local', not {host!r}")
        self._host = host.strip()
        self._port = whole("port", port, 1, 65535)
        self._pool = pool
        self._gap_seconds = 0.0
        if packets_per_second is not None:
            self._gap_seconds = 1 / whole("packets_per_second", packets_per_second, 10, 1000000)
        self.__keep_alive = flag("keep_alive", keep_alive)

    def wait(self) -> None:
        """Return once the last frame's last packet is sent, or raise the error that it met."""
        if self.__sender:
            self.__sender.wait()

    @property
    def _failures(self) -> int:  # type: ignore[override]
        return self.__sender.failures if self.__sender else 0

    def _ws28xx_follow(self, backends: "Sequence[object]") -> bool:
        """Keep the next frame behind those that ``backends`` are sending, or say that it cannot.

        A Supply then need not wait for the strips that dim before it writes those that brighten.
        """
        leaders = []
        for backend in backends:
            if not (isinstance(backend, UDPBackend) and backend.__sender):
                return False
            leaders.append(backend.__sender)
        return self.__sender is not None and self.__sender.follow(leaders)

    def _ws28xx_packets(self, chip: "Chip", size: int) -> "Packets":
        """The protocol's packets for frames of ``size`` bytes."""
        raise NotImplementedError

    def _open(self, chip: "Chip", size: int) -> None:
        packets = self._ws28xx_packets(chip, size)
        link = Link(self._host, self._port, self._pool)
        self.__sender = platform_sender().open_sender(self, link, packets, self.__keep_alive)
        controller = link.place[1] if link.place else (self._host, self._port)
        self._line = ("udp", str(controller), packets.universes[0])

    def _write(self, frame: "bytes | bytearray") -> None:
        if self.__sender:
            self.__sender.send(frame)

    def _close(self) -> None:
        if self.__sender:
            self.__sender.close()
