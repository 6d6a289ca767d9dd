"""The HTTP server of one page.

A browser asks for the next update only once it has the last, and gets the newest frames. So
nothing queues for a slow one, not even in the kernel. The server looks for new frames by itself:
``show`` takes no lock and wakes no thread.
"""

from __future__ import annotations

import os
import socket
import socketserver
import sys
import time
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from importlib import resources
from typing import Any, NamedTuple
from urllib.parse import parse_qsl

from .address import Address
from .scene import Scene, Seen

MOST_CLIENTS = 32
_SILENT_SECONDS = 10  # a connection that neither asks nor reads for so long is dropped
_LOOK_SECONDS = 0.005  # between looks for a new frame
_SHORTEST_GAP_SECONDS = 0.012  # between one browser's updates
_LONGEST_GAP_SECONDS = 0.25  # so that the graph moves on under a still picture
_WATCHING_SECONDS = 1  # a browser that has not asked for so long is not waited for
_NEVER = float("-inf")

_SCRIPT = "text/javascript"
_FILES = {
    "/": ("index.html", "text/html"),
    "/page.css": ("page.css", "text/css"),
    "/page.js": ("page.js", _SCRIPT),
    "/light.js": ("light.js", _SCRIPT),
    "/meter.js": ("meter.js", _SCRIPT),
    "/picture.js": ("picture.js", _SCRIPT),
}
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self'; img-src data:; base-uri 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_TOO_MANY = (
    b"HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\n\r\n"
    b"Too many browsers are watching: close some.\n"
)


class _Progress(NamedTuple):
    """How far one connection has got. The times are ``time.monotonic``'s."""

    asked_at: float = _NEVER
    made_at: float = _NEVER  #: When the last update that it was sent was made.
    version: tuple[str, str] | None = None  #: What it has.


class PageServer(socketserver.ThreadingTCPServer):
    """Listens from the moment that it is made. ``http.server``'s own would wait for DNS first."""

    daemon_threads = True
    block_on_close = False
    request_queue_size = MOST_CLIENTS
    # On POSIX this lets a restarted program have the port at once. On Windows, which does so
    # anyway, it would let two programs have it.
    allow_reuse_address = os.name == "posix"

    def __init__(self, address: Address) -> None:
        self.clients: dict[socket.socket, _Progress] = {}
        self.address_family = socket.AF_INET6 if address.ip.version == 6 else socket.AF_INET
        super().__init__((str(address.ip), address.port), _Handler)
        self.address = Address(address.ip, self.server_address[1])
        self.scene = Scene()

    def verify_request(self, request: Any, client_address: Any) -> bool:
        if len(self.clients) < MOST_CLIENTS:
            self.clients[request] = _Progress()
            return True
        with suppress(OSError):
            request.setblocking(False)
            request.send(_TOO_MANY)
        return False

    def shutdown_request(self, request: Any) -> None:
        self.clients.pop(request, None)
        super().shutdown_request(request)

    def handle_error(self, request: Any, client_address: Any) -> None:
        # A browser may leave at any moment, and no thread can start while Python exits.
        if not isinstance(sys.exc_info()[1], (OSError, RuntimeError)):
            super().handle_error(request, client_address)

    def deliver(self, deadline: float) -> None:
        """Return once the watching browsers were sent the latest frames, or at ``deadline``."""
        wanted, start = self.scene.version(), time.monotonic()

        def is_behind(client: _Progress) -> bool:
            watching = client.asked_at > start - _WATCHING_SECONDS
            return watching and client.version != wanted and client.made_at < start

        while time.monotonic() < deadline and any(map(is_behind, list(self.clients.values()))):
            time.sleep(_LOOK_SECONDS)

    def stop_listening(self) -> None:
        """On Linux, wake the thread that waits for connections. Elsewhere its wait runs out."""
        with suppress(OSError):
            self.socket.shutdown(socket.SHUT_RDWR)

    def server_close(self) -> None:
        """Free the port, and end every connection."""
        super().server_close()
        for each in list(self.clients):
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)

    def disown(self) -> None:
        """Close a forked child's copies of the sockets, which leaves the parent's working."""
        for each in [self.socket] + list(self.clients):
            with suppress(OSError):
                socket.close(each.detach())
        self.clients.clear()


class _Handler(BaseHTTPRequestHandler):
    """One connection. It has no method but GET, and nothing that it reads changes the scene."""

    server: PageServer
    protocol_version = "HTTP/1.1"
    timeout = _SILENT_SECONDS
    disable_nagle_algorithm = True
    wbufsize = 1 << 16  # one send for most replies, as each may wait its turn for the GIL

    def do_GET(self) -> None:
        path, _, query = self.path.partition("?")
        hosts = self.headers.get_all("Host", [])
        if len(hosts) != 1 or not self.server.address.answers_to(hosts[0]):
            advice = b"This page does not answer to that name: use the address that was printed.\n"
            self._reply_and_close(HTTPStatus.FORBIDDEN, "text/plain", advice)
        elif path == "/update":
            self._update(dict(parse_qsl(query)))
        elif path in _FILES:
            name, kind = _FILES[path]
            content = resources.files(__name__.rpartition(".")[0]).joinpath(name).read_bytes()
            self._reply_and_close(HTTPStatus.OK, kind, content)
        else:
            self._reply_and_close(HTTPStatus.NOT_FOUND, "text/plain", b"The LEDs are at /\n")

    def version_string(self) -> str:
        return "ws28xx"

    def log_message(self, format: str, *args: Any) -> None:
        """The program's standard error is its own."""

    def _update(self, query: dict[str, str]) -> None:
        try:
            slot = int(query.get("slot", ""))
        except ValueError:
            slot = 0
        seen = Seen(query.get("layout", ""), query.get("frames", ""), slot)
        scene, clients = self.server.scene, self.server.clients
        now, made_at = time.monotonic(), clients[self.connection].made_at
        clients[self.connection] = _Progress(now, made_at, (seen.layout, seen.frames))
        pause = made_at + _SHORTEST_GAP_SECONDS - now
        if pause > 0:
            time.sleep(pause)
        latest = now + _LONGEST_GAP_SECONDS
        while scene.version() == (seen.layout, seen.frames) and time.monotonic() < latest:
            time.sleep(_LOOK_SECONDS)
        made_at = time.monotonic()
        update, version = scene.update(seen)
        self.send_response(HTTPStatus.OK)
        self._finish_reply("application/octet-stream", update)
        clients[self.connection] = _Progress(now, made_at, version)

    def _reply_and_close(self, status: HTTPStatus, kind: str, content: bytes) -> None:
        """Only updates keep their connection, so that a browser holds one of our few."""
        self.send_response(status)
        self.send_header("Connection", "close")
        self._finish_reply(kind + "; charset=utf-8", content)

    def _finish_reply(self, kind: str, content: bytes) -> None:
        self.send_header("Content-Type", kind)
        self.send_header("Content-Length", str(len(content)))
        for name, value in _HEADERS.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)
        self.wfile.flush()
