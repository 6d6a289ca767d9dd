"""What DDP, sACN and Art-Net share: addresses, pacing, faults, and what a lost packet does."""

import errno
import itertools
import socket

import oracle
import pytest
from controllers import SHAPES, shows_only  # noqa: F401
from fakes import BLACK, WHITE
from interrupts import interrupted
from wires import Pool

from ws28xx_hal import Strip, Supply, chips
from ws28xx_hal.backends.ddp import DDPBackend
from ws28xx_hal.backends.sacn import SACNBackend

PORTS = {"ddp": 4048, "sacn": 5568, "artnet": 6454}
each_scheme = pytest.mark.parametrize("scheme", PORTS)
each_protocol = pytest.mark.parametrize("protocol", SHAPES)
pytestmark = pytest.mark.usefixtures("shows_only")


def data_of(protocol, packets):
    return b"".join(packet[SHAPES[protocol][1] :] for packet in packets)


@each_scheme
@pytest.mark.parametrize(
    ("text", "host", "port"),
    [
        ("wled.local", "wled.local", None),
        ("//wled:99/", "wled", 99),
        (" wled : 99 ", "wled", 99),
        ("[::1]:7", "::1", 7),
        ("[::1]", "::1", None),
    ],
)
def test_addresses_and_a_name_that_is_not_found(monkeypatch, scheme, text, host, port):
    asked = []

    def no_such_name(host, port, *rest):
        asked.append((host, port))
        raise socket.gaierror("Name or service not known")

    monkeypatch.setattr(socket, "getaddrinfo", no_such_name)
    with pytest.raises(OSError, match=r"cannot find .*IP address"):
        Strip(f"{scheme}:{text}", 1)
    assert asked == [(host, port or PORTS[scheme])]


@each_scheme
@pytest.mark.parametrize(
    "text", ["127.0.0.1:0", "127.0.0.1:70000", "127.0.0.1:x", "a b", "http://x"]
)
def test_a_bad_address(scheme, text):
    with pytest.raises(ValueError, match=r"(?i)port|host"):
        Strip(f"{scheme}:{text}", 1)


@each_protocol
@pytest.mark.parametrize(
    ("count", "options", "pauses"),
    [
        (8, {}, {}),
        (9, {}, {8: 0.0005}),
        (19, {}, {8: 0.004, 16: 0.0015}),
        (16, {"packets_per_second": "100"}, {8: 0.08}),
        (105, {"packets_per_second": None}, {}),
    ],
)
def test_pacing(monkeypatch, protocol, count, options, pauses):
    pool, slept = Pool(), {}
    monkeypatch.setattr("time.sleep", lambda seconds: slept.update({len(pool.packets): seconds}))
    Strip(protocol("x", pool=pool, **options), count * SHAPES[protocol][0]).show()
    assert len(pool.packets) == count
    assert slept == pytest.approx(pauses)


@pytest.mark.parametrize(("options", "lost"), [({}, 0), ({"packets_per_second": None}, 73)])
def test_pacing_spares_a_receiver_with_a_short_queue(monkeypatch, options, lost):
    """It holds 32 packets, and gets through 2500 a second."""
    pool, shown = Pool(), []

    def sleep(seconds):
        shown.extend(pool.packets[: int(seconds * 2500)])
        del pool.packets[: int(seconds * 2500)]

    pool.sendto = lambda packet, to: len(pool.packets) < 32 and pool.packets.append(bytes(packet))
    monkeypatch.setattr("time.sleep", sleep)
    Strip(DDPBackend("x", pool=pool, **options), 50_000).show()
    assert len(shown + pool.packets) == 105 - lost


@each_protocol
@pytest.mark.parametrize("pace", [0, -1, 0.5, True, "fast"])
def test_a_bad_pace(protocol, pace):
    with pytest.raises((TypeError, ValueError), match="packets_per_second"):
        protocol("x", packets_per_second=pace)


@each_protocol
def test_a_failed_send_is_raised_and_the_socket_still_closes(protocol):
    pool = Pool()
    strip = Strip(protocol("controller", pool=pool), 2)
    strip.show()
    pool.error = OSError(errno.ENETUNREACH, "Network is unreachable")
    with pytest.raises(OSError, match="unreachable"):
        strip.show()
    pool.error = OSError(errno.EACCES, "Permission denied")
    with pytest.raises(OSError, match=r"controller.*broadcast"):
        strip.show()
    strip.deinit()
    assert pool.closed


@each_protocol
def test_after_an_interruption_at_any_line_a_whole_frame_leaves(protocol):
    pool, size = Pool(), 3 * (2 * SHAPES[protocol][0] + 2)
    backend = protocol("x", pool=pool)
    backend.open(chips.get("WS2812B"), size)
    frame = bytes(i % 251 for i in range(size))
    for line in itertools.count():
        if not interrupted(lambda: backend.write(b"\xff" * size), line):
            break
        pool.take()
        backend.write(frame)
        assert data_of(protocol, pool.take()) == frame
    assert line > 20


def test_a_line_is_an_address_and_a_first_universe():
    def line(host, port=1, **options):
        return Strip(SACNBackend(host, port, pool=Pool(), **options), 1).backend._line

    assert line("a") == line("a", priority=5)
    assert len({line("a"), line("b"), line("a", 2), line("a", universe=2)}) == 4


class Controller(Pool):
    """Keeps the pixels of each packet that arrives, as WLED and Falcon Player do."""

    def __init__(self, protocol, pixels, **options):
        super().__init__()
        self.protocol, self.memory = protocol, [bytes(3 * SHAPES[protocol][0])] * 2
        self.strip = Strip(protocol(f"controller-{id(self)}", pool=self), pixels, **options)
        del self.memory[pixels // SHAPES[protocol][0] :]

    def milliamps(self, lost=None):
        for index, packet in enumerate(self.take()):
            if index != lost:
                self.memory[index] = data_of(self.protocol, [packet])
        return oracle.price(b"".join(self.memory), "WS2812B")


@each_protocol
@pytest.mark.parametrize("packets", [1, 2])
def test_a_lost_packet_can_pass_the_cap_only_if_a_frame_has_several(protocol, packets):
    half = packets * SHAPES[protocol][0] // 2
    controller = Controller(protocol, 2 * half, max_milliamps=3000)
    strip = controller.strip
    strip[:] = [WHITE] * half + [BLACK] * half
    strip.show()
    assert 2800 < controller.milliamps() <= 3000
    strip[:] = [BLACK] * half + [WHITE] * half
    strip.show()
    torn = controller.milliamps(lost=0)
    assert torn <= 3000 if packets == 1 else torn > 4500
    strip.show()
    assert controller.milliamps() <= 3000


@each_protocol
@pytest.mark.parametrize("own_cap", [None, 1500])
def test_a_lost_frame_can_pass_a_supply_unless_each_strip_has_its_share(protocol, own_cap):
    options = {"supply": Supply(5, milliamps=3000), "max_milliamps": own_cap}
    left, right = (Controller(protocol, SHAPES[protocol][0], **options) for _ in range(2))
    left.strip.fill(WHITE)
    options["supply"].show()
    assert left.milliamps() + right.milliamps() <= 3000
    left.strip.fill(BLACK)
    right.strip.fill(WHITE)
    options["supply"].show()
    total = left.milliamps(lost=0) + right.milliamps()
    assert total <= 3000 if own_cap else total > 4500
