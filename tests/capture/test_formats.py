"""Each format as its programs save it, and files that must be refused."""

import random
import re
import subprocess
import tracemalloc
import zipfile

import analyser
import pytest
from analyser import EXPECTED, Capture, capture, logic_1, logic_2, sigrok_csv, write_sr
from decoder import decode_fixture  # noqa: F401
from fakes import program, require

from ws28xx_hal._capture import csv_rows, line, text, vcd

CAPTURE = capture()
SAMPLE_NS = 1e9 / 24e6


def check(result, channel="DIN"):
    assert result["frames"] == EXPECTED and result["violations"] == []
    assert result["channel"] == channel
    assert result["sample_rate_hz"] == pytest.approx(24e6, rel=1e-4)
    assert result["widths"]["period"]["mean_ns"] == pytest.approx(1253.7, abs=1)
    assert result["frame_rate"] == pytest.approx(1e9 / (72 * 1253.7 + 300_000), rel=1e-3)


@pytest.mark.parametrize(
    "options",
    [{}, {"version": 1}, {"unit": 2, "first_bit": 7}, {"unit": 3, "first_bit": 20}, {"unit": 8}],
    ids=str,
)
def test_sigrok_sessions(decode, tmp_path, options):
    check(decode(write_sr(tmp_path / "a.sr", CAPTURE, **options)))


def test_a_session_of_many_blocks(decode):
    frames = [[(n, 255 - n, 7)] * 50 for n in range(20)]
    result = decode(capture(analyser.pulses(frames)))
    assert result["frames"] == [[list(pixel) for pixel in frame] for frame in frames]


TEXTS = {
    "Logic 2": (lambda: logic_2(CAPTURE), "DIN"),
    "Logic 2, triggered": (lambda: logic_2(CAPTURE, -0.0005), "DIN"),
    "Logic 2, late": (lambda: logic_2(CAPTURE, 7200), "DIN"),
    "Logic 2, ISO 8601": (lambda: analyser.logic_2_iso(CAPTURE), "DIN"),
    "Logic 2, a channel off": (lambda: logic_2(CAPTURE).replace(",0\n", ",X\n"), "DIN"),
    "Logic 1": (lambda: logic_1(CAPTURE), "DIN"),
    "Logic 1, tabs": (lambda: logic_1(CAPTURE, "\t"), "DIN"),
    "Logic 1, no titles": (lambda: logic_1(CAPTURE, titles=False), "D1"),
    "Logic 1, hex": (lambda: logic_1(CAPTURE, packed="Hex"), "Channel 1"),
    "Logic 1, binary": (lambda: logic_1(CAPTURE, packed="Bin"), "Channel 1"),
    "Logic 1, VCD": (lambda: analyser.saleae_vcd(CAPTURE), "DIN"),
    "sigrok": (lambda: sigrok_csv(CAPTURE), "DIN"),
    "sigrok 0.5, times": (lambda: sigrok_csv(CAPTURE, lambda row, _: 41 * (row + 1)), "DIN"),
    "sigrok 0.6, times": (lambda: sigrok_csv(CAPTURE, lambda row, _: row * SAMPLE_NS), "DIN"),
    "decimal commas": (lambda: logic_2(CAPTURE).replace(",", ";").replace(".", ","), "DIN"),
    "quoted": (lambda: re.sub(r"[^,\n]+", r'"\g<0>"', logic_2(CAPTURE)), "DIN"),
    "titled, spaced": (lambda: "My strip\n\n" + logic_2(CAPTURE).replace("\n", "\n\n"), "DIN"),
    "empty cells": (lambda: logic_2(CAPTURE).replace("\n", ",,\n") + ",,,,,\n", "DIN"),
    "no last newline": (lambda: logic_2(CAPTURE).replace("\n", "\r").strip(), "DIN"),
}


@pytest.mark.parametrize("name", TEXTS)
def test_text_exports(decode, monkeypatch, name):
    monkeypatch.setattr(text, "_BLOCK_CHARACTERS", 1000)
    monkeypatch.setattr(vcd, "_BATCH", 50)
    write, channel = TEXTS[name]
    check(decode(write()), channel)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("write", [logic_2, analyser.saleae_vcd])
def test_encodings(decode, write, encoding):
    check(decode(write(CAPTURE).replace("D0", "Gr\u00fcn").encode(encoding)))


def test_a_simulators_vcd(decode):
    result = decode(analyser.simulator_vcd())
    assert result["frames"] == EXPECTED and result["channel"] == "top.strip.din"
    assert result["sample_rate_hz"] is None and result["notes"] == []
    assert result["widths"]["T0H"]["min_ns"] == result["widths"]["T0H"]["max_ns"] == 330
    assert "could be 0 (top.din), 1" in decode.refusal(analyser.simulator_vcd(), "--channel", "din")


@pytest.mark.parametrize("rate", ["24MHz", "24 mhz", "24M", "24,000,000", "24e6", "24 MS/s"])
def test_sample_numbers_need_a_rate(decode, rate):
    numbered = logic_1(CAPTURE, samples=True)
    assert "--sample-rate" in decode.refusal(numbered)
    check(decode(numbered, "--sample-rate", rate))


@pytest.fixture
def sigrok(tmp_path):
    command = require(program("sigrok-cli"), "sigrok-cli")
    session = write_sr(tmp_path / "a.sr", CAPTURE, chunk=1 << 20)

    def run(*arguments):
        return subprocess.check_output([command, "-i", session, *arguments], text=True)

    return run


@pytest.mark.parametrize(
    "output",
    [
        "vcd",
        "csv",
        "csv:time=true",
        "csv:time=true:dedup=true:label=channel",
        "csv:time=true:label=off:trigger=true",
        "csv:value=;:comment=#:label=channel:trigger=true",
    ],
)
def test_sigroks_own_exports(decode, sigrok, output):
    check(decode(sigrok("-O", output)))


def test_sigroks_bare_export(decode, sigrok):
    check(decode(sigrok("-O", "csv:header=false:label=off"), "--sample-rate", "24MHz"), "D1")


def test_sigroks_decoder_reads_the_same_pixels(decode, sigrok):
    theirs = sigrok("-P", "rgb_led_ws281x:din=DIN", "-A", "rgb_led_ws281x=rgb")
    ours = [bytes(pixel).hex() for frame in decode(CAPTURE)["frames"] for pixel in frame]
    assert re.findall(r"#(\w{6})", theirs) == ours


def test_choosing_a_channel(decode):
    red = analyser.sample(analyser.pulses([[(255, 0, 0)] * 3] * 3))
    select = red * 0
    select[100:200] = 1
    lines = {"Channel 4": CAPTURE.channels["DIN"], "Top row": red, "CS": select}
    both = Capture(24e6, lines)
    assert "(Channel 4, Top row): pick one with --channel" in decode.refusal(both)
    for name in ("Channel 4", "channel4", "4", "D4", "0"):
        assert decode(both, "--channel", name)["frames"] == EXPECTED
    for name in (" TOP_ROW ", "1"):
        assert decode(both, "--channel", name)["frames"] == [[[255, 0, 0]] * 3] * 3
    assert "choose from Channel 4, Top row, CS" in decode.refusal(both, "--channel", "9")
    assert "nothing changes on D0" in decode.refusal(CAPTURE, "--channel", "d0")
    del lines["Top row"]
    assert decode(both)["frames"] == EXPECTED


def test_a_name_cannot_drive_the_terminal(decode):
    assert "Line ?[2Jx," in decode.text(logic_2(CAPTURE).replace("DIN", "\x1b[2Jx"))


def test_a_gap_in_the_data_is_noted(decode):
    gapped = logic_2(CAPTURE) + "0.1,1,X,0\n"
    assert "no level for a time" in decode(gapped)["notes"][0]


def edit(old, new):
    return lambda members: members.update(metadata=members["metadata"].replace(old, new))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda members: members.pop("logic-1-3"), "'logic-1-3' are missing"),
        (lambda members: members.pop("metadata"), "no sigrok session"),
        (lambda members: members.update(version="3"), "version '3'"),
        (lambda members: members.update(metadata="\0" * 10**6), "metadata is over"),
        (lambda members: members.update(metadata="rubbish"), "metadata cannot be read"),
        (edit("unitsize=1", "unitsize=0"), "unitsize"),
        (edit("unitsize=1", "unitsize=7"), "ends inside a sample"),
        (edit("24 MHz", "0 Hz"), "--sample-rate"),
        (edit("24 MHz", "fast"), "'fast' is not a sample rate"),
        (edit("capturefile", "analog1"), "no logic channel"),
    ],
)
def test_damaged_sessions(decode, tmp_path, change, words):
    assert words in decode.refusal(write_sr(tmp_path / "a.sr", CAPTURE, changed=change))


VCD, CSV = analyser.saleae_vcd(CAPTURE), logic_2(CAPTURE)
REFUSED = {
    "is empty": "",
    "no sigrok session, VCD, or CSV": "Dear diary,\nthe strip is white.\n",
    "no sigrok session, VCD": bytes(range(256)),
    "export the raw data as CSV": b"<SALEAE>\0\0\0\0",
    "unpack it first": b"\x1f\x8b\x08\0",
    "cut short": b"PK\3\4" + bytes(100),
    "a line of over": "0" * 2_000_000,
    "no $enddefinitions": VCD[:80],
    "no $timescale": VCD.replace("$timescale 1 ns $end", ""),
    "$timescale is '1parsec'": VCD.replace("1 ns", "1 parsec"),
    "time runs backwards at #27": VCD + "#27",
    "'1?' is no time": VCD + "1?",
    "line 436 ('0.1,1') has 2 columns, not 4": CSV + "0.1,1",
    "goes back in time": CSV + "0.00001,1,1,0",
    "has no time": CSV + "nan,1,1,0",
    "('#VALUE!,1,0,0') has no time": CSV + "#VALUE!,1,0,0",
    "(';1;0;0') has no time": CSV.replace(",", ";") + ";1;0;0",
    "not 0 or 1": CSV + "0.1,1,3.3,0",
    "spreadsheet round": re.sub(r"(\.\d{5})\d+", r"\1", CSV),
    "analog channels": CSV.replace("Time [s],D0", "Trigger [s],Time [s]"),
    "unit of 'time [days]'": CSV.replace("[s]", "[days]"),
    "without dedup": sigrok_csv(CAPTURE, lambda _, number: number * SAMPLE_NS, dedup=True),
    "300 channels: pick one": "; Samplerate: 1 MHz\n" + "0," * 300,
    "no whole pulse": "Time [s],D0\n0.0,0\n0.1,1\n",
}


@pytest.mark.parametrize("words", REFUSED)
def test_refusals(decode, words):
    assert words in decode.refusal(REFUSED[words])
    assert decode.status == 2


def test_what_is_no_file(decode, tmp_path):
    assert "is not a file" in decode.refusal(tmp_path)
    assert "cannot read" in decode.refusal(tmp_path / "missing.sr")


def test_any_damage_is_read_or_refused_in_a_line(decode, tmp_path):
    short = capture(analyser.pulses([[(1, 2, 3)]], reset=60_000), 8e6)
    files = [write_sr(tmp_path / "a.sr", short).read_bytes()]
    files += [write(short).encode() for write in (logic_2, analyser.saleae_vcd)]
    seeded = random.Random(0)
    for whole in files * 40:
        data = bytearray(whole)
        for _ in range(seeded.choice((1, 3))):
            data[seeded.randrange(len(data))] = seeded.choice(b'\0\xff\n ,"$#19e-')
        output = decode.run(bytes(data[: seeded.choice((None, None, len(data) // 2))]))
        assert output.out.startswith("Line") or output.err.startswith("ws28xx: cannot")


def test_sizes_are_refused_before_anything_is_read(decode, tmp_path):
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(line.MOST_BYTES + 1)
    assert "1,000,000,001 bytes" in decode.refusal(tmp_path / "huge.csv")
    for export in (VCD, CSV):
        with open(tmp_path / "dense", "w") as file:
            file.write(export + ("," * 999 + "\n") * 600)
            file.truncate(line.MOST_DENSE_BYTES + 1)
        assert "100,000,001 bytes" in decode.refusal(tmp_path / "dense")
    path = write_sr(tmp_path / "bomb.sr", CAPTURE, version=1)
    with zipfile.ZipFile(path, "a") as archive:
        archive.getinfo("logic-1").file_size = 10**12
        archive.writestr("so that the directory is written again", "")
    assert "unpacks to 1,000,000,000,000 bytes" in decode.refusal(path)


def test_other_packing_is_refused(decode, tmp_path):
    with zipfile.ZipFile(tmp_path / "a.sr", "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("metadata", "")
    assert "packed as sigrok does not" in decode.refusal(tmp_path / "a.sr")


def test_too_many_changes(decode, monkeypatch):
    monkeypatch.setattr(csv_rows, "MOST_CHANGES", 100)
    monkeypatch.setattr(vcd, "_MOST_WORDS", 300)
    for export in (CSV, VCD):
        assert "save a shorter stretch" in decode.refusal(export)
    monkeypatch.setattr(line, "MOST_CHANGES", 100)
    assert "save a shorter stretch" in decode.refusal(CAPTURE)


def test_samples_are_never_all_in_memory(decode, tmp_path):
    def lengthen(members):
        members["logic-1"] += b"\1" * 40_000_000

    path = write_sr(tmp_path / "long.sr", CAPTURE, version=1, changed=lengthen)
    decode(CAPTURE)
    tracemalloc.start()
    try:
        check(decode(path))
        assert tracemalloc.get_traced_memory()[1] < 5_000_000
    finally:
        tracemalloc.stop()
