"""Frames a second by DDP, sACN and Art-Net: 50,000 pixels to ten loopback receivers.

Gamma is on and the frames change. A rate counts whole frames at the receivers, and stands beside
that of a bare loop that only sends packets of the same sizes. The pace is the most packets that a
receiver got in any 20 ms, by the kernel's clock. Linux only.
"""

from __future__ import annotations

import argparse
import bisect
import errno
import multiprocessing
import random
import socket
import statistics
import struct
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

from ws28xx_hal import Strip, Supply
from ws28xx_hal.backends.artnet import ArtNetBackend
from ws28xx_hal.backends.ddp import DDPBackend
from ws28xx_hal.backends.sacn import SACNBackend
from ws28xx_hal.layout import Chain

RECEIVERS, PIXELS = 10, 5000
WINDOW_SECONDS = 0.02
SO_TIMESTAMPNS = 35
TIMESPEC = struct.Struct("ll")
# The class, and the bytes of a full packet's header and data.
PROTOCOLS = {
    "DDP": (DDPBackend, 10, 1440),
    "sACN": (SACNBackend, 126, 510),
    "Art-Net": (ArtNetBackend, 18, 510),
}


class SwitchedOff:
    """A socket pool whose socket's buffer stays full, as it does for a controller that is off."""

    AF_INET, SOCK_DGRAM = socket.AF_INET, socket.SOCK_DGRAM
    getaddrinfo = staticmethod(socket.getaddrinfo)

    def socket(self, family: int, kind: int) -> SwitchedOff:
        return self

    def sendto(self, packet: bytes, address: object) -> None:
        raise BlockingIOError(errno.EAGAIN, "the buffer is full")

    def close(self) -> None:
        pass


class Case(NamedTuple):
    milliamps: int | None = None  # of the Supply, if there is one
    options: dict[str, Any] | None = None  # for every backend
    odd_one: dict[str, Any] | None = None  # for the last one, whose receiver is not counted


CASES = {
    "A Chain": Case(),
    "On a Supply with room": Case(4_000_000),
    "On a Supply that binds": Case(200_000),
    "The same, one off": Case(200_000, odd_one={"pool": SwitchedOff()}),
    "A Chain, one slow": Case(odd_one={"packets_per_second": 200}),
    "Unpaced, binding": Case(200_000, {"packets_per_second": None}),
}


def receive(sockets: list[socket.socket], pipe: Connection) -> None:
    """Poll: waking a reader for each packet costs the sender time that a controller does not."""
    arrivals: list[list[float]] = [[] for _ in sockets]
    while True:
        asked = pipe.poll(0.004)
        for each, times in zip(sockets, arrivals):
            try:
                while True:
                    stamp = each.recvmsg(1, socket.CMSG_SPACE(TIMESPEC.size))[1][0][2]
                    seconds, nanoseconds = TIMESPEC.unpack(stamp)
                    times.append(seconds + nanoseconds / 1e9)
            except BlockingIOError:
                pass
        if asked:
            pipe.recv()
            pipe.send(arrivals)
            arrivals = [[] for _ in sockets]


def pictures(count: int = 8) -> list[bytes]:
    """Noise whose level differs by controller and by frame, so that the light keeps moving."""
    rng = random.Random(1)

    def part() -> bytes:
        gain = rng.uniform(0.3, 1)
        return rng.randbytes(3 * PIXELS).translate(bytes(int(code * gain) for code in range(256)))

    return [b"".join(part() for _ in range(RECEIVERS)) for _ in range(count)]


def busiest(times: list[float]) -> int:
    return max(bisect.bisect(times, at + WINDOW_SECONDS) - first for first, at in enumerate(times))


def measure(name: str, case: Case, addresses: list[Any], pipe: Connection, rounds: int) -> str:
    protocol, header, step = PROTOCOLS[name]
    packets = [bytes(header + min(step, 3 * PIXELS - at)) for at in range(0, 3 * PIXELS, step)]
    supply = Supply(5, milliamps=case.milliamps) if case.milliamps else None
    options = [case.options or {}] * (RECEIVERS - 1) + [case.odd_one or case.options or {}]
    strips = [
        Strip(protocol(*to, **more), PIXELS, gamma=2.2, supply=supply)
        for to, more in zip(addresses, options)
    ]
    counted = RECEIVERS - 1 if case.odd_one else RECEIVERS
    chain, frames = Chain(*strips), pictures()

    def ours() -> None:
        for frame in frames * 6:
            chain.load(frame)
            chain.show()
        for strip in strips[:counted]:
            strip.backend.wait()

    def bare() -> None:
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as link:
            for to in addresses * 20:
                for packet in packets:
                    link.sendto(packet, to)

    def timed(work: Callable[[], None]) -> tuple[float, int]:
        """The frames a second at the receiver that got fewest, and the pace at the busiest."""
        pipe.send("forget the repeats")
        pipe.recv()
        start = time.time()
        work()
        stop = time.time()
        pipe.send("report")
        arrivals = [[at for at in each if start <= at <= stop] for each in pipe.recv()[:counted]]
        whole = min(map(len, arrivals)) // len(packets)
        return whole / (stop - start), max(map(busiest, arrivals))

    results = [timed(ours) for _ in range(rounds)]
    if supply and supply.power.limited != (case.milliamps < 3 * 20 * RECEIVERS * PIXELS):
        raise SystemExit("the Supply must bind where the case says so, and only there")
    for strip in strips:
        strip.deinit()
    rate, pace = (statistics.median(each) for each in zip(*results))
    peer = statistics.median(timed(bare)[0] for _ in range(rounds))
    return f"{rate:9.0f}{rate / peer:15.2f}x{pace:18.0f}"


def main(protocols: list[str], rounds: int) -> None:
    sockets = [socket.socket(socket.AF_INET, socket.SOCK_DGRAM) for _ in range(RECEIVERS)]
    for each in sockets:
        each.bind(("127.0.0.1", 0))
        each.setblocking(False)
        each.setsockopt(socket.SOL_SOCKET, SO_TIMESTAMPNS, 1)
        each.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
    pipe, far_end = multiprocessing.Pipe()
    receiver = multiprocessing.Process(target=receive, args=(sockets, far_end), daemon=True)
    receiver.start()
    addresses = [each.getsockname() for each in sockets]
    print(f"{'':<33}{'Frames/s':>9}{'Of a bare loop':>16}{'Packets in 20 ms':>18}")
    for name in protocols:
        for title, case in CASES.items():
            print(f"{name:<9}{title:<24}{measure(name, case, addresses, pipe, rounds)}")
    receiver.terminate()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5, help="the median of so many is given")
    parser.add_argument("--protocol", choices=PROTOCOLS, help="default: all three")
    arguments = parser.parse_args()
    main([arguments.protocol] if arguments.protocol else list(PROTOCOLS), arguments.rounds)
