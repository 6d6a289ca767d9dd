"""A made-up network of pixel controllers, for the tests of what happens between shows."""

import socket
import threading
import time
from collections import namedtuple

import pytest

from ws28xx_hal import Strip
from ws28xx_hal._cpython import sender
from ws28xx_hal.backends.artnet import ArtNetBackend
from ws28xx_hal.backends.ddp import DDPBackend
from ws28xx_hal.backends.sacn import SACNBackend

# The pixels in a packet, and the bytes before them.
SHAPES = {DDPBackend: (480, 10), SACNBackend: (170, 126), ArtNetBackend: (170, 18)}
Sent = namedtuple("Sent", "address packet seconds")


@pytest.fixture
def shows_only(monkeypatch):
    """No repeats however slow the test, and no other test's strips for company."""
    monkeypatch.setattr(sender, "REPEAT_SECONDS", 3600)
    monkeypatch.setattr(sender, "_open", set())


def soon(condition, seconds=10):
    """Whether ``condition`` comes true."""
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.002)
    return True


def threads_of_ours():
    return [each for each in threading.enumerate() if each.name.startswith("ws28xx_hal")]


class Network:
    """A socket pool with a name server. ``before_send(address, packet)`` may raise or block."""

    AF_INET, SOCK_DGRAM = socket.AF_INET, socket.SOCK_DGRAM

    def __init__(self):
        self.names = {}  # to an address, an error or a function; any other name is its own address
        self.sent, self.sockets, self.strips = [], [], []
        self.before_send = lambda address, packet: None

    def getaddrinfo(self, host, port, family, kind):
        answer = self.names.get(host, host)
        answer = answer() if callable(answer) else answer
        if isinstance(answer, Exception):
            raise answer
        family = socket.AF_INET6 if ":" in answer else socket.AF_INET
        return [(family, kind, 0, "", (answer, port))]

    def socket(self, family, kind):
        self.sockets.append(Socket(self, family))
        return self.sockets[-1]

    def add(self, host, packets=1, protocol=SACNBackend, supply=None, **options):
        """A strip of that many full packets."""
        backend = protocol(host, pool=self, **options)
        self.strips.append(Strip(backend, packets * SHAPES[protocol][0], supply=supply))
        return self.strips[-1]

    def to(self, address):
        return [each for each in self.sent[:] if each.address == address]

    def codes(self, address):
        """The last code of each packet that went there."""
        return [each.packet[-1] for each in self.to(address)]


class Socket:
    blocking, closed = True, False

    def __init__(self, network, family):
        self.network, self.family = network, family

    def setblocking(self, blocking):
        self.blocking = blocking

    def sendto(self, packet, place):
        assert not self.closed and not self.blocking
        assert (":" in place[0]) == (self.family == socket.AF_INET6)
        self.network.before_send(place[0], packet)
        self.network.sent.append(Sent(place[0], bytes(packet), time.monotonic()))

    def close(self):
        self.closed = True


def show(strip, code):
    strip.fill((code,) * 3)
    strip.show()
