"""sACN and Art-Net, as tshark and the sacn package read them."""

import itertools
import struct
import subprocess
import uuid

import pytest
from controllers import shows_only  # noqa: F401
from fakes import WHITE, program, require
from interrupts import interrupted
from sacn.messages.data_packet import DataPacket
from sacn.messages.sync_packet import SyncPacket
from wires import Pool, listening

from ws28xx_hal import Strip, chips
from ws28xx_hal.backends.artnet import ArtNetBackend
from ws28xx_hal.backends.sacn import SACNBackend

pytestmark = pytest.mark.usefixtures("shows_only")
DATA = bytes(1 + i % 251 for i in range(2000))
# The chip, its pixels, the options, and the channels in each universe.
CUTS = [
    ("WS2812B", 1, {}, [3]),
    ("WS2812B", 340, {}, [510, 510]),
    ("WS2812B", 341, {"universe": 255}, [510, 510, 3]),
    ("SK6812_RGBW", 129, {"universe": "32766"}, [512, 4]),
    ("WS2812B", 171, {"channels": 512}, [512, 1]),
    ("WS2812B", 120, {"channels": 171}, [171, 171, 18]),
]


def shown(protocol, pixels, chip="WS2812B", **options):
    pool = Pool()
    strip = Strip(protocol("x", pool=pool, **options), pixels, chip=chip)
    strip.load(DATA[: pixels * strip.bpp])
    strip.show()
    return strip, pool


def cut(sizes):
    return [DATA[end - size : end] for size, end in zip(sizes, itertools.accumulate(sizes))]


def tshark(folder, port, packets, *fields):
    """The named fields of each packet, read from a capture file. None may be malformed."""
    capture = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 101)  # raw IP
    for packet in packets:
        udp = struct.pack(">4H", 50000, port, 8 + len(packet), 0) + packet
        ip = struct.pack(">BBHIBBHII", 0x45, 0, 20 + len(udp), 0, 64, 17, 0, *[0x7F000001] * 2)
        capture += struct.pack("<4I", 0, 0, *[20 + len(udp)] * 2) + ip + udp
    (folder / "capture.pcap").write_bytes(capture)
    command = [require(program("tshark"), "tshark"), "-n", "-r", folder / "capture.pcap"]
    command += ["--enable-heuristic", "acn", "-o", "acn.dmx_enable:TRUE", "-T", "fields"]
    command += [word for field in ("_ws.expert", *fields) for word in ("-e", field)]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    rows = [line.split("\t") for line in lines]
    for packet, row in zip(packets, rows):
        # Its summary of an sACN packet quotes six channels, and complains if there are fewer.
        assert not row[0] or (port == 5568 and len(packet) < 126 + 6)
    return [row[1:] for row in rows]


@pytest.mark.parametrize(("chip", "pixels", "options", "sizes"), CUTS)
def test_sacn_is_what_the_sacn_package_reads_and_would_write(chip, pixels, options, sizes):
    packets = shown(SACNBackend, pixels, chip, **options)[1].packets
    assert len(packets) == len(sizes)
    for index, (packet, data) in enumerate(zip(packets, cut(sizes))):
        read = DataPacket.make_data_packet(packet)
        assert read.universe == int(options.get("universe", 1)) + index
        assert (read.priority, read.syncAddr, read.sourceName) == (100, 0, "ws28xx_hal")
        assert (packet[112], read.dmxStartCode, packet[126:]) == (0, 0, data)
        if len(data) == 512:  # the only length that it writes
            assert bytes(read.getBytes()) == packet


def test_tshark_reads_sacn(tmp_path):
    packets, expected = [], []
    for chip, pixels, options, sizes in CUTS:
        strip, pool = shown(SACNBackend, pixels, chip, priority=7, **options)
        strip.deinit()
        packets += pool.packets
        for frame, (index, size) in itertools.product(range(1, 6), enumerate(sizes)):
            universe = int(options.get("universe", 1)) + index
            lengths = f"{size + 110},{size + 88},{size + 11}"
            expected.append([universe, frame, 7, 64 * (frame > 2), size + 1, lengths])
    fields = ["acn.dmx." + name for name in "universe seq_number priority options count".split()]
    rows = tshark(tmp_path, 5568, packets, *fields, "acn.pdu.length")
    assert rows == [[str(each) for each in row] for row in expected]


def test_tshark_reads_art_net(tmp_path):
    packets, expected = [], []
    for chip, pixels, options, sizes in CUTS:
        sent = shown(ArtNetBackend, pixels, chip, sync=True, **options)[1].packets
        packets += sent
        for index, data in enumerate(cut(sizes)):
            data += bytes(len(data) % 2)
            assert sent[index][18:] == data
            universe = int(options.get("universe", 0)) + index
            expected.append(["0x5000", "14", "1", str(universe), str(len(data))])
        expected.append(["0x5200", "14", "", "", ""])
    fields = "header.opcode header.protver output.sequence output.universe output.length".split()
    assert tshark(tmp_path, 6454, packets, *["artnet." + name for name in fields]) == expected


@pytest.mark.parametrize(("scheme", "header"), [("sACN", 126), ("Art-Net", 18)])
def test_text_outputs_reach_a_loopback_receiver_in_rgb_order(scheme, header):
    with listening() as listener:
        with Strip(f"{scheme}: 127.0.0.1:{listener.getsockname()[1]}", 172) as strip:
            strip.load(DATA[:516])
            strip.show()
        received = [listener.recv(2000)[header:] for _ in range(4)]
    assert received == [DATA[:510], DATA[510:516], bytes(510), bytes(6)]


@pytest.mark.parametrize(
    ("protocol", "at", "numbers"),
    [(SACNBackend, 111, [*range(1, 256), 0, 1]), (ArtNetBackend, 12, [*range(1, 256), 1, 2])],
)
def test_each_universe_counts_its_own_packets(protocol, at, numbers):
    strip, pool = shown(protocol, 171)
    for _ in range(256):
        strip.show()
    for universe in (0, 1):
        assert [packet[at] for packet in pool.packets[universe::2]] == numbers


@pytest.mark.parametrize(("sync", "universe"), [(True, 5), (7000, 7000)])
def test_sacn_sync(sync, universe):
    strip, pool = shown(SACNBackend, 171, universe=5, sync=sync)
    strip.show()
    for sequence, (*data, last) in enumerate((pool.packets[:3], pool.packets[3:]), 1):
        read = [DataPacket.make_data_packet(each) for each in data]
        assert [each.syncAddr for each in read] == [universe] * 2
        assert last == bytes(SyncPacket(read[0].cid, universe, sequence).getBytes())


def test_sacn_ends_each_universe_three_times_and_dark():
    strip, pool = shown(SACNBackend, 171, sync=True)
    strip.fill(WHITE)
    pool.take()
    strip.deinit()
    strip.deinit()
    SyncPacket.make_sync_packet(pool.packets.pop(2))  # the dark frame's
    read = [DataPacket.make_data_packet(each) for each in pool.packets]
    assert [(each.universe, each.option_StreamTerminated) for each in read] == [
        (universe, ended) for ended in (False, True, True, True) for universe in (1, 2)
    ]
    assert not any(any(each.dmxData) for each in read) and pool.closed


def test_an_interrupted_sacn_deinit_is_finished_by_the_next():
    for line in itertools.count():
        backend = SACNBackend("x", pool=(pool := Pool()), packets_per_second=None)
        backend.open(chips.get("WS2812B"), 3)
        backend.write(bytes(3))
        if not interrupted(backend.deinit, line):
            break
        backend.deinit()
        assert [packet[112] for packet in pool.packets[-3:]] == [0x40] * 3 and pool.closed
    assert line > 20


def test_a_stream_that_never_began_is_not_ended():
    backend = SACNBackend("x", pool=(pool := Pool()))
    backend.open(chips.get("WS2812B"), 3)
    backend.deinit()
    assert pool.closed and not pool.packets


@pytest.mark.parametrize("entropy", [True, False])
def test_each_sacn_source_has_its_own_uuid(monkeypatch, entropy):
    if not entropy:
        monkeypatch.delattr("os.urandom")
    ids = {uuid.UUID(bytes=shown(SACNBackend, 1)[1].packets[0][22:38]) for _ in range(3)}
    assert [each.version for each in ids] == [4] * 3


@pytest.mark.parametrize(
    ("protocol", "option", "values"),
    [
        (SACNBackend, "universe", [0, 64000, 1.5, None]),
        (ArtNetBackend, "universe", [-1, 32768, "0:0:1"]),
        (SACNBackend, "channels", [0, 513, True]),
        (SACNBackend, "priority", [-1, 201, "high"]),
        (SACNBackend, "sync", [64000, "no"]),
        (ArtNetBackend, "sync", [7, "no"]),
    ],
)
def test_bad_options(protocol, option, values):
    for value in values:
        with pytest.raises((TypeError, ValueError), match=option):
            protocol("x", **{option: value})


@pytest.mark.parametrize(("protocol", "last"), [(SACNBackend, 63999), (ArtNetBackend, 32767)])
def test_a_strip_that_runs_past_the_last_universe(protocol, last):
    assert len(shown(protocol, 170, universe=last)[1].packets) == 1
    with pytest.raises(ValueError, match=f"universes {last} to {last + 1}.*lower"):
        shown(protocol, 171, universe=last)
