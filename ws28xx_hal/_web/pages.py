"""The pages that this process serves: one for each port, from its first strip to its last."""

from __future__ import annotations

import atexit
import errno
import os
import signal
import sys
import threading
import time
import warnings
from contextlib import suppress

from .address import Address
from .feed import Feed
from .server import PageServer

_DELIVERY_SECONDS = 0.5  # that a close, or all of the program's exit, may wait for browsers
_IDLE_SECONDS = 0.25  # between looks for strips that were dropped without a deinit

# Reentrant, as a signal handler may close one strip while another is being opened.
_lock = threading.RLock()
_pages: list[Page] = []
_announced: set[Address] = set()
_exit_deadline: float | None = None


class Page:
    """A server, and the daemon thread that runs it."""

    def __init__(self, wanted: Address) -> None:
        self.wanted = wanted
        try:
            self._server = PageServer(wanted)
        except OSError as error:
            raise OSError(error.errno, _why_not(wanted, error)) from None
        self._server.timeout = _IDLE_SECONDS
        self.address = self._server.address
        self.scene = self._server.scene
        self._warn_of_fork = False
        self._thread = threading.Thread(target=self._serve, name="ws28xx web", daemon=True)

    def add_shape(self, key: int, width: int, height: int, feed: Feed, piece: bytes) -> None:
        with _lock:
            self.scene.add_shape(key, width, height, feed, piece)

    def after_show(self, feed: Feed) -> None:
        """See to the two kinds of frame that the server's threads would miss."""
        if _exit_deadline is not None:  # from an exit handler that runs after ours
            self._deliver()
        if self._warn_of_fork and any(feed.shown.codes):  # a child's closing blank is no loss
            self._warn_of_fork = False
            advice = "the web page shows only its own process's frames: make the Strip in the child"
            warnings.warn(advice, RuntimeWarning, stacklevel=1)

    def leave(self, feed: Feed) -> None:
        """Take a strip off the page. After the last, the port is free when this returns."""
        feed.close()
        if sys.is_finalizing() or self.scene.open_feeds:  # when finalizing, our threads are frozen
            return
        self._deliver()
        with _lock:
            self._stop_if_unused()

    def _deliver(self) -> None:
        self._server.deliver(_exit_deadline or time.monotonic() + _DELIVERY_SECONDS)

    def _stop_if_unused(self) -> None:
        """Each step may be repeated, so a second call finishes one that was cut short."""
        if self.scene.open_feeds:
            return
        if self in _pages:
            _pages.remove(self)
        self._server.stop_listening()
        if self._thread.is_alive() and self._thread is not threading.current_thread():
            self._thread.join(2 * _IDLE_SECONDS)
        self._server.server_close()

    def _serve(self) -> None:
        if hasattr(signal, "pthread_sigmask"):
            # Signals stay the program's, and a browser that leaves cannot end it by SIGPIPE.
            signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        while self in _pages:
            with suppress(OSError, ValueError):  # the socket was closed meanwhile
                self._server.handle_request()
            if not self.scene.open_feeds:
                self._deliver()
                if _lock.acquire(blocking=False):  # its holder may be waiting for us to end
                    try:
                        self._stop_if_unused()
                    finally:
                        _lock.release()


def join(
    wanted: Address, name: str | None, chip: str, pixels: int, channels: int
) -> tuple[Page, Feed]:
    """Put a strip on the page at ``wanted``, which is started if need be."""
    with _lock:
        for page in _pages:
            if wanted in (page.wanted, page.address):
                return page, page.scene.add_feed(name, chip, pixels, channels)
        page = Page(wanted)
        feed = page.scene.add_feed(name, chip, pixels, channels)
        try:
            _pages.append(page)
            page._thread.start()
            _announce(page.address)
        except BaseException:
            page.leave(feed)
            raise
        return page, feed


def _announce(address: Address) -> None:
    if address not in _announced and sys.stderr is not None:
        _announced.add(address)
        with suppress(OSError, ValueError):  # a service may have closed it
            print(address.invitation, file=sys.stderr, flush=True)


def _why_not(wanted: Address, error: OSError) -> str:
    ip, port = wanted.ip, wanted.port
    if error.errno == errno.EADDRINUSE:
        for page in _pages:
            if page.address.port == port:
                return (
                    f"port {port} is in use by this program's page on {page.address.ip}: give "
                    + "all its strips the same address, or this one another port"
                )
        other = port + 1 if port < 65535 else port - 1
        return (
            f"port {port} is in use, perhaps by an earlier run of this program: stop that, or "
            + f"choose another port, as in 'web:{other}'"
        )
    if error.errno == errno.EACCES:
        return f"this user may not listen on port {port}: choose one above 1023, as in 'web:8080'"
    if error.errno == errno.EADDRNOTAVAIL:
        return f"{ip} is not an address of this machine: use 0.0.0.0 to let other devices in"
    return f"the web output cannot listen on {ip}, port {port}: {error.strerror}"


def _at_exit() -> None:
    global _exit_deadline
    _exit_deadline = time.monotonic() + _DELIVERY_SECONDS
    for page in list(_pages):
        page._deliver()


def _in_forked_child() -> None:
    """The pages stay the parent's. A child that kept their sockets would keep the ports busy."""
    global _lock
    _lock = threading.RLock()
    while _pages:
        page = _pages.pop()
        page._server.disown()
        page._warn_of_fork = True


atexit.register(_at_exit)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_in_forked_child)
