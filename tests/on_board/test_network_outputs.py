"""The network backends and background writes, on real MicroPython and CircuitPython."""

import functools

import pytest
from wires import Pool, listening

from ws28xx_hal import Strip
from ws28xx_hal.backends.artnet import ArtNetBackend
from ws28xx_hal.backends.ddp import DDPBackend
from ws28xx_hal.backends.sacn import SACNBackend

from . import harness, test_firmware

PROTOCOLS = """
from hardware import *
from ws28xx_hal import Strip
from ws28xx_hal.backends.artnet import ArtNetBackend
from ws28xx_hal.backends.ddp import DDPBackend
from ws28xx_hal.backends.sacn import SACNBackend
def sendto(packet, to):  # the two ends are all that a Pico has room to report
    log.append(bytes(packet[:130] + packet[-8:]).hex())
link = Namespace(sendto=sendto, close=lambda: None)
pool = Namespace(AF_INET=2, SOCK_DGRAM=2, socket=lambda *a: link, getaddrinfo=lambda *a: [(2, "x")])
"""
SCENE = """
for backend in (
    DDPBackend("x", pool=pool),
    ArtNetBackend("x", pool=pool, universe=32700, sync=True),
    SACNBackend("x", pool=pool, universe=63900, sync=True, priority=200),
):
    with Strip(backend, 481) as strip:
        strip.load(bytes(i % 251 for i in range(3 * 481)))
        strip.show()
"""
needs_a_pico = test_firmware.pytestmark


@pytest.fixture(scope="module")
def drives(tmp_path_factory):
    return functools.cache(lambda small: harness.make_drive(tmp_path_factory.mktemp("d"), small))


def anonymous(packets):
    """Without sACN's random identifier."""
    return [each[:22] + each[38:] if b"ASC-E1.17" in each[:16] else each for each in packets]


@pytest.mark.parametrize("board", ["unix", "wasm", pytest.param("pico", marks=needs_a_pico)])
def test_packets_match_cpythons(drives, board):
    """The wasm run has a small board's numbers."""
    script = PROTOCOLS + SCENE + "result = log"
    if board == "pico":
        sent = test_firmware.pico(drives(False), script)[0]
    else:
        sent = harness.run(board, drives(board == "wasm"), script)
    classes = {each.__name__: each for each in (Strip, DDPBackend, ArtNetBackend, SACNBackend)}
    exec(SCENE, {"pool": (pool := Pool()), **classes})
    assert len(sent) == 2 * 2 + 2 * 4 + 2 * 4 + 3 * 3
    ends = [packet[:130] + packet[-8:] for packet in pool.packets]
    assert anonymous(map(bytes.fromhex, sent)) == anonymous(ends)


@pytest.mark.parametrize(("scheme", "header"), [("ddp", 10), ("sacn", 126), ("artnet", 18)])
def test_micropythons_own_socket(drives, scheme, header):
    script = "from ws28xx_hal import Strip\nStrip(given, 2, auto_write=True).fill(0x010203)\n"
    with listening() as listener:
        output = f"{scheme}:127.0.0.1:{listener.getsockname()[1]}"
        harness.run("unix", drives(False), script + "result = 0", output)
        assert listener.recv(2000)[header:] == bytes([1, 2, 3] * 2)


def test_a_paced_write_allocates_nothing_that_grows_with_the_frame(drives):
    script = """
import gc
from ws28xx_hal import chips
link.sendto = lambda packet, to: None
def allocated(backend, size):
    frame = bytearray(size)
    backend.open(chips.get("WS2812B"), size)
    backend.write(frame)
    gc.collect()
    gc.disable()
    before = gc.mem_alloc()
    backend.write(frame)
    after = gc.mem_alloc()
    gc.enable()
    return after - before
kinds = ((DDPBackend, {}), (ArtNetBackend, {"sync": True}), (SACNBackend, {"sync": True}))
result = [[allocated(kind("x", pool=pool, **more), n) for n in (3, 30000)] for kind, more in kinds]
"""
    for short, long in harness.run("unix", drives(False), PROTOCOLS + script):
        assert long == short <= 64


@pytest.mark.parametrize("interpreter", ["unix", "wasm"])
def test_a_packet_that_finds_no_room_is_lost_and_other_faults_are_raised(drives, interpreter):
    script = """
import sys
def outcome(code):
    def sendto(packet, to):
        raise OSError(code)
    link.sendto = sendto
    try:
        strip.show()
        strip.backend.wait()
    except OSError as error:
        return error.errno
strip = Strip(SACNBackend("x", pool=pool), 1)
sys.modules["wifi"] = Namespace(radio=Namespace(connected=True, ap_active=False))
result = [outcome(code) for code in given]
sys.modules["wifi"].radio.connected = False
result.append(outcome(32))
result.append([name for name in sys.modules if "_cpython" in name])
"""
    again, no_memory, broken_pipe, access = 11, 12, 32, 13
    codes = [again, no_memory, broken_pipe, access, 101]
    found = harness.run(interpreter, drives(False), PROTOCOLS + script, codes)
    assert found == [None, None, None, access, 101, broken_pipe, []]


@pytest.mark.parametrize("interpreter", ["unix", "wasm"])
def test_a_background_write_is_made_at_once(drives, interpreter):
    script = """
from hardware import *
from ws28xx_hal import Strip, Supply
from ws28xx_hal.backends.background import BackgroundBackend
output = Namespace(
    rgb_order=True,
    open=lambda chip, size: None,
    write=lambda frame: log.append(bytes(frame).hex()),
    wait=lambda: log.append("latched"),
    deinit=lambda: log.append("closed"),
)
strip = Strip(BackgroundBackend(output), 1, supply=Supply(5, milliamps=500))
strip.fill(0x010203)
strip.show()
result = [log[:]]
strip.deinit()
result.append(log)
"""
    shown, ended = harness.run(interpreter, drives(False), script)
    assert shown == ["010203"]
    assert ended[ended.index("000000") + 1] == "latched" and ended[-1] == "closed"
