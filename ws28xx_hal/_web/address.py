"""Where the page listens, and the names under which a browser may ask for it."""

from __future__ import annotations

import socket
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address

from .._input.checks import whole

LOOPBACK = "127.0.0.1"
DEFAULT_PORT = 8028
#: Endings that only a local network hands out, so that no web site can own such a name.
_LOCAL_DOMAINS = ("", ".local", ".lan", ".home.arpa")


@dataclass(frozen=True)
class Address:
    ip: IPv4Address | IPv6Address
    port: int

    @property
    def url(self) -> str:
        """The page's address for a browser on this machine."""
        if self.ip.version == 6:
            host = "[::1]" if self.ip.is_unspecified else f"[{self.ip}]"
        else:
            host = LOOPBACK if self.ip.is_unspecified else str(self.ip)
        return f"http://{host}:{self.port}/"

    @property
    def invitation(self) -> str:
        """The line that tells the user where to look."""
        line = f"ws28xx: the LEDs are at {self.url}"
        if self.ip.is_unspecified:
            line += f" and, for other devices, http://{_machine_name()}.local:{self.port}/"
        return line

    def answers_to(self, host_header: str) -> bool:
        """Whether a request's Host means this machine.

        A web site can point its own name at our address and so read the page, which is why other
        names are refused. The port is not judged, as an SSH tunnel may change it.
        """
        name, port = _split(host_header.strip().lower())
        if port and not port.isdecimal():
            return False
        name = name.removesuffix(".")
        if name == "localhost":
            return True
        try:
            return ip_address(name).is_loopback or not self.ip.is_loopback
        except ValueError:
            own = [_machine_name() + domain for domain in _LOCAL_DOMAINS]
            return not self.ip.is_loopback and name in own + [socket.gethostname().lower()]


def checked(host: object, port: object) -> Address:
    """The address for a user's ``host`` and ``port``."""
    if not isinstance(host, str):
        raise TypeError(f"host must be text, such as '0.0.0.0', not {host!r}")
    name = host.strip().strip("[]")
    try:
        ip = ip_address(LOOPBACK if name.lower() == "localhost" else name)
    except ValueError:
        raise ValueError(
            f"the web output cannot listen on {host!r}: give a port, as in 'web:8080', or an IP "
            + "address of this machine, as in 'web:0.0.0.0:8080', which lets other devices in"
        ) from None
    return Address(ip, whole("port", port, 0, 65535))


def parse(text: str) -> Address:
    """The address in what follows "web:": nothing, a port, an IP address, or both."""
    text = "".join(text.lower().split()).removeprefix("http:").strip("/")
    host, port = ("", text) if text.lstrip("-").isdecimal() else _split(text)
    if port and not port.isdecimal():
        raise ValueError(f"port must be from 0 to 65535, as in 'web:8080', not {port!r}")
    return checked(host or LOOPBACK, port or DEFAULT_PORT)


def _split(text: str) -> tuple[str, str]:
    """The host and the port of "host", "host:port", "[v6]:port" or a bare IPv6 address."""
    if text.startswith("["):
        host, _, port = text[1:].partition("]")
        return host, port.removeprefix(":")
    if text.count(":") > 1:
        return text, ""
    host, _, port = text.partition(":")
    return host, port


def _machine_name() -> str:
    return socket.gethostname().lower().partition(".")[0]
