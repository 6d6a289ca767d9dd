"""DDP, to a receiver on loopback that is written from the protocol."""

import socket

import oracle
import pytest
from controllers import shows_only  # noqa: F401
from fakes import WHITE
from wires import listening

from ws28xx_hal import Strip
from ws28xx_hal.backends.ddp import DDPBackend

pytestmark = pytest.mark.usefixtures("shows_only")


class Receiver:
    def __init__(self, listener):
        self.listener, self.port = listener, listener.getsockname()[1]
        self.sequences, self.kinds, self.sizes = [], set(), []

    def frame(self):
        memory = bytearray()
        while True:
            packet = self.listener.recv(2000)
            flags, sequence, kind, destination = packet[:4]
            assert flags & 0xFE == 0x40 and destination == 1
            assert int.from_bytes(packet[4:8], "big") == len(memory)
            assert int.from_bytes(packet[8:10], "big") == len(packet) - 10
            memory += packet[10:]
            self.sequences.append(sequence)
            self.kinds.add(kind)
            self.sizes.append(len(packet) - 10)
            if flags & 1:
                return bytes(memory)


@pytest.fixture
def receiver():
    with listening() as listener:
        yield Receiver(listener)


@pytest.mark.parametrize(
    ("chip", "n", "kind", "sizes"),
    [
        ("WS2812B", 1, 0x0B, [3]),
        ("WS2812B", 960, 0x0B, [1440, 1440]),
        ("SK6812_RGBW", 361, 0x1B, [1440, 4]),
    ],
)
def test_frames_arrive_whole_in_rgb_order(receiver, chip, n, kind, sizes):
    with Strip(f" DDP: 127.0.0.1:{receiver.port} ", n, chip=chip) as strip:
        data = bytes(i % 251 for i in range(sum(sizes)))
        strip.load(data)
        strip.show()
        assert receiver.frame() == data
        assert (receiver.kinds, receiver.sizes) == ({kind}, sizes)
    assert receiver.frame() == bytes(len(data))


def test_sequence_numbers_run_from_1_to_15_and_the_budget_holds(receiver):
    strip = Strip(DDPBackend("127.0.0.1", receiver.port), 500, max_milliamps=2000)
    strip.fill(WHITE)
    for _ in range(9):
        strip.show()
        assert 1800 < oracle.price(receiver.frame(), "WS2812B") <= 2000
    assert receiver.sequences == [*range(1, 16), 1, 2, 3]


def test_a_controller_that_is_off_does_not_stop_the_show(receiver):
    strip = Strip(DDPBackend("127.0.0.1", receiver.port), 1)
    receiver.listener.close()
    strip.show()
    strip.show()
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as back:
        back.bind(("127.0.0.1", receiver.port))
        back.settimeout(5)
        strip[0] = 0x010203
        strip.show()
        assert Receiver(back).frame() == bytes([1, 2, 3])
