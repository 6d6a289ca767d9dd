"""The socket to one controller, and its address."""

import errno
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    #: An address family, and what ``sendto`` takes in it.
    Place = tuple[int, object]

_EPIPE = 32  # a board's errno module has no name for it
# A packet that found no room, as when the system keeps a queue for a controller that is off.
_LOST = [
    getattr(errno, name)
    for name in ("EAGAIN", "EWOULDBLOCK", "ENOBUFS", "ENOMEM", "EHOSTDOWN")
    if hasattr(errno, name)
]


def _default_pool() -> "Any":
    try:
        import socket

        return socket
    except ImportError:
        pass
    try:
        import socketpool
        import wifi
    except ImportError:
        raise RuntimeError(
            "this board has no built-in network: give the backend's class a socket pool, as pool="
        ) from None
    return socketpool.SocketPool(wifi.radio)


def _wifi_is_down() -> bool:
    radio = getattr(sys.modules.get("wifi"), "radio", None)
    return not (getattr(radio, "connected", True) or getattr(radio, "ap_active", False))


class Link:
    """Sends datagrams to ``place``, and never waits for room."""

    def __init__(self, host: str, port: int, pool: "Any") -> None:
        self.host = host
        self.port = port
        self.place: "Place | None" = None
        self._pool = pool or _default_pool()
        self._socket: "Any" = None

    def look_up(self) -> "Place":
        """Where the host is now. It may take seconds, and changes nothing."""
        pool = self._pool
        try:
            found = pool.getaddrinfo(self.host, self.port, 0, pool.SOCK_DGRAM)
        except (OSError, ValueError) as error:
            raise OSError(
                f"cannot find {self.host} ({error}): check the name and the network, "
                + "or give the controller's IP address"
            ) from error
        places = [(entry[0], entry[-1]) for entry in found]
        # Controllers listen on IPv4, even where their name has an IPv6 address as well.
        places = [place for place in places if place[0] == pool.AF_INET] or places
        return self.place if self.place and self.place in places else places[0]

    def aim(self, place: "Place") -> None:
        """Send to ``place`` from now on."""
        if self.place and self.place[0] != place[0]:
            self.close()
        self.place = place
        if self._socket is None:
            opened = self._pool.socket(place[0], self._pool.SOCK_DGRAM)
            if hasattr(opened, "setblocking"):
                opened.setblocking(False)
            self._socket = opened

    def send(self, packet: bytearray) -> bool:
        """Whether the system took the packet. Faults at our own end are raised."""
        if self.place is None:
            return False
        if self._socket is None:
            self.aim(self.place)
        try:
            self._socket.sendto(packet, self.place[1])
        except OSError as error:
            # CircuitPython on an ESP32 calls every failed send a broken pipe.
            if error.errno in _LOST or (error.errno == _EPIPE and not _wifi_is_down()):
                return False
            if error.errno == errno.EACCES:
                advice = "give one controller's address, no broadcast"
                raise OSError(errno.EACCES, f"cannot send to {self.host}: {advice}") from error
            raise
        return True

    def close(self) -> None:
        """Release the socket. Sending again opens another."""
        if self._socket is not None:
            self._socket.close()
            self._socket = None
