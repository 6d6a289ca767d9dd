"""What ``ws28xx decode`` makes of a line."""

import random
import sys

import analyser
import numpy as np
import oracle
import pytest
from analyser import EXPECTED, FRAMES, Capture, capture, pulses
from decoder import decode_fixture  # noqa: F401
from fakes import BLACK, WHITE, Bus, mocked, python
from PIL import Image

from ws28xx_hal import Strip, chips
from ws28xx_hal._capture import decoding
from ws28xx_hal._capture.bits import Legibility
from ws28xx_hal._capture.line import Line
from ws28xx_hal.host.virtual import VirtualStrip

RGBW = [[(0, 0, 0, 0), (63, 0, 0, 0), (0, 127, 0, 0), (0, 0, 0, 255)]] * 4


def lists(frames):
    return [[list(pixel) for pixel in frame] for frame in frames]


def test_the_report(decode):
    text = decode.text(capture())
    most = max(oracle.price(bytes(sum(frame, ())), "WS2812B") for frame in FRAMES)
    for words in (
        "Sampling 24 MHz: widths are good to 42 ns",
        "Frames 3, at 2562.3 a second Pixels 3 in each, as GRB",
        f"Current {most:.0f} mA at most",
        "#ff0000 #008001 #123456",
        "T0H 292 to 333 330 250 to 550",
        "Pauses none",
        "Violations none",
        "Fits WS2812B, WS2812B_2020_5MA, SK6812, SK6812_RGBW",
    ):
        assert words in text
    assert decode.status == 0 and "Note" not in text


def test_long_lists_are_cut_unless_all_is_asked_for(decode):
    long = capture(pulses([[(n, 0, 0) for n in range(8)] + [BLACK] * 2] * 7))
    assert "#040000 ... and 2 more" in decode.text(long)
    assert decode.text(long, "--all").count("#070000 2x#000000") == 7


@pytest.mark.parametrize("chip", chips.ALL, ids=lambda chip: chip.name)
def test_our_own_spi_output_fits_and_is_priced_as_the_strip_prices_it(decode, tmp_path, chip):
    bus, size = Bus(), len(chip.order)
    strip, leds = Strip(bus, 5, chip=chip), VirtualStrip(5, chip=chip)
    strip.load(random.Random(1).randbytes(5 * size))
    strip.show()
    leds.feed_spi(bus.writes[0][0], float(bus.writes[0][1]))
    leds.write_vcd(tmp_path / "a.vcd")
    result = decode(tmp_path / "a.vcd", "--chip", chip.name)
    assert result["frames"] == lists(leds.frames) and chip.name in result["fits"]
    assert result["frame_milliamps"] == [pytest.approx(strip.power.milliamps, abs=0.01)]
    assert decode.status == 0 and not result["too_coarse"]


def test_a_capped_model_and_an_unrated_white_die(decode, monkeypatch):
    chip = chips.get("WS2815F").replace(model="capped")
    monkeypatch.setattr(chips, "get", lambda name: chip)
    frame = [(200, 100, 0, 50), (10, 20, 30, 40)]
    strip, _ = mocked(2, chip=chip, order="GRBW")
    strip[:] = frame
    strip.show()
    result = decode(capture(pulses([frame], order="GRBW")), "--order", "grbw")
    assert result["frame_milliamps"] == [pytest.approx(strip.power.milliamps, abs=0.01)]


@pytest.mark.parametrize("rate", [4e6, 5e6, 6.25e6, 8e6, 12e6, 16e6, 24e6, 50e6, 100e6])
@pytest.mark.parametrize("write", [lambda each: each, analyser.logic_2], ids=["sr", "csv"])
def test_a_good_line_is_never_blamed_for_its_sampling(decode, rate, write):
    result = decode(write(capture(pulses(t0h=255, t1h=945, period=1252.9), rate)))
    assert result["frames"] == EXPECTED and result["violations"] == [] and decode.status == 0
    assert result["sample_rate_hz"] == pytest.approx(rate, rel=1e-3)
    assert result["too_coarse"] == (rate < 7e6) == ("too low to judge" in str(result["notes"]))


def test_a_zero_sampled_as_500_ns_is_no_one(decode):
    coarse = capture(pulses(RGBW, 390, 880, 1297, order="GRBW"), 4e6)
    result = decode(coarse, "--chip", "sk6812 rgbw")
    assert result["frames"] == lists(RGBW) and result["widths"]["T0H"]["max_ns"] == 500
    assert result["violations"] == []
    result = decode(coarse)
    assert "try --chip SK6812_RGBW" in result["notes"][-1] and result["pauses"] == []


@pytest.mark.parametrize("rate", [4e6, 24e6])
@pytest.mark.parametrize("chip", ["WS2812B", "WS2812E"])
@pytest.mark.parametrize("frame", [[BLACK] * 9, [WHITE] * 9, [BLACK] * 8 + [(0, 1, 0)]], ids=str)
def test_lines_of_almost_one_kind_of_bit(decode, rate, chip, frame):
    result = decode(capture(pulses([frame] * 2, 370, 850), rate), "--chip", chip)
    assert result["frames"] == lists([frame] * 2) and result["violations"] == []


def legal_waveform(seeded, chip):
    while True:
        t0h, t1h = seeded.uniform(*chip.t0h_ns), seeded.uniform(*chip.t1h_ns)
        least = max(t0h + chip.t0l_ns[0], t1h + chip.t1l_ns[0], chip.period_ns[0], 1200)
        most = min(t0h + chip.t0l_ns[1], t1h + chip.t1l_ns[1], least + 300)
        if least <= most:
            return t0h, t1h, seeded.uniform(least, most)


@pytest.mark.parametrize("rate", [2e6, 3e6, 4e6, 5e6, 8e6, 12e6, 24e6])
def test_any_legal_line_is_read_rightly_or_called_unclear(rate):
    seeded, clear = random.Random(3), 0
    for _ in range(100):
        chip = seeded.choice(chips.ALL)
        codes = seeded.choice([range(256), [0], [255]])
        frames = [[seeded.choices(codes, k=3) for _ in range(8)] for _ in range(2)]
        times = analyser.edges(pulses(frames, *legal_waveform(seeded, chip)))
        times = np.ceil(times * rate / 1e9) * 1e9 / rate
        instants, counts = np.unique(times[:-1], return_counts=True)  # two in one sample cancel
        line = Line("D0", False, instants[counts % 2 == 1], times[-1], 0, rate, False)
        result = decoding.decode(line, chip, "GRB")
        if result.legibility is Legibility.CLEAR:
            clear += 1
            assert [frame.pixels.tolist() for frame in result.frames] == frames
            assert result.violations == result.pauses == [] and chip.name in result.fits
    assert clear >= (100 if rate >= 12e6 else 60 if rate >= 4e6 else 0)


def test_sampling_in_step_with_the_bits(decode):
    locked = analyser.logic_2(capture(pulses(t0h=330, t1h=850, period=1250), 4e6, lead=60_200))
    result = decode(locked, "--chip", "ws2812e")
    assert result["widths"]["T0H"]["min_ns"] == 500 and result["sample_rate_hz"] == 4e6
    assert result["frames"] == EXPECTED and result["violations"] == []


def test_a_glitch_is_not_taken_for_the_zeros(decode):
    line = pulses([[BLACK] * 3])
    line[-1:] = [[330, 400], [90, 300_000]]
    result = decode(capture(line))
    assert result["frames"] == [[[0, 0, 0]] * 3] and "left over" in result["notes"][0]
    assert [each["kind"] for each in result["violations"]] == ["T0L", "T0H"]


def test_a_senders_jitter(decode):
    seeded = random.Random(2)
    shifts = [(bit, seeded.uniform(-60, 60)) for bit in pulses()]
    line = [[high + shift, low - shift] for (high, low), shift in shifts]
    for rate in (24e6, 100e6):
        result = decode(capture(line, rate))
        assert result["frames"] == EXPECTED and result["violations"] == []


def test_a_violation_is_one_that_a_sample_cannot_explain(decode):
    line = pulses()
    line[8] = [1010, 330]  # a 1, whose high may be 950 ns
    result = decode(capture(line))
    ((time, kind, width, window),) = [each.values() for each in result["violations"]]
    assert (kind, window, decode.status) == ("T1H", [650, 950], 1)
    assert (time, width) == pytest.approx((analyser.edges(line)[16], 1010), abs=42)
    assert result["frames"] == EXPECTED and "WS2812B" not in result["fits"]
    assert decode(capture(line, 8e6))["violations"] == []


def test_exact_times_give_the_virtual_strips_violations(decode, tmp_path):
    leds = VirtualStrip(3)
    leds.feed_spi(bytes(50) + b"\x88\xee\x8e\xe8" * 9, 2_700_000)
    leds.write_vcd(tmp_path / "a.vcd")
    found = decode(tmp_path / "a.vcd")["violations"]
    assert [each["kind"] for each in found] == [each.kind for each in leds.violations] != []


@pytest.mark.parametrize(("factor", "words"), [(2.5, "show white"), (0.5, "stay dark")])
def test_a_wrong_clock(decode, factor, words):
    result = decode(capture(pulses(t0h=310 * factor, t1h=930 * factor, period=1241 * factor)))
    assert result["frames"] == EXPECTED and result["fits"] == [] and words in result["notes"][0]
    assert result["violation_count"] == len(result["violations"]) > 400


@pytest.mark.parametrize(("rate", "t0h"), [(1e6, 330), (2e6, 330), (3e6, 270)])
def test_a_rate_that_loses_pulses_gives_no_frames(decode, rate, t0h):
    lossy = capture(pulses(t0h=t0h), rate)
    result = decode(lossy)
    assert result["frames"] == result["violations"] == result["fits"] == [] and decode.status == 1
    assert "too low to judge" in decode.text(lossy) and "7 MHz or more" in result["notes"][0]


def test_a_width_that_could_be_either_bit(decode):
    result = decode(capture(pulses(t0h=400, t1h=700), 4e6))
    assert result["bits"] == "doubtful" and "colours may be wrong" in result["notes"][0]
    assert result["violations"] == result["fits"] == [] and decode.status == 1


@pytest.mark.parametrize(
    ("bit", "pause", "latches", "sizes"),
    [
        (30, 20_000, False, [3, 3, 3]),
        (30, 80_000, True, [3, 1, 1, 3]),
        (24, 80_000, True, [3, 1, 2, 3]),
        (24, 290_000, True, [3, 1, 2, 3]),
    ],
)
def test_pauses_inside_a_frame(decode, bit, pause, latches, sizes):
    line = pulses(reset=2_000_000)
    line[72 + bit - 1][1] = pause
    result = decode(capture(line))
    (found,) = result["pauses"]
    assert (found["after_bits"], found["latches"], decode.status) == (bit, latches, 1)
    assert found["width_ns"] == pytest.approx(pause, abs=42)
    assert [len(frame) for frame in result["frames"]] == sizes
    assert result["frame_rate"] == pytest.approx(1e9 / (2_090_266 + pause / 2), rel=1e-3)
    assert f"before bit {bit - 24} of pixel 1" in decode.text(capture(line))


def test_a_reset_too_short_for_newer_chips(decode):
    hurried = capture(pulses(t0h=300, t1h=900, reset=60_000))
    result = decode(hurried)
    assert result["frames"] == EXPECTED and result["pauses"] == [] and result["fits"] == ["WS2812B"]
    result = decode(hurried, "--chip", "ws2812e")
    assert len(result["frames"]) == 1 and result["pause_count"] == 2


def test_a_capture_that_begins_and_ends_inside_frames(decode):
    result = decode(capture(pulses()[5:-20], lead=200))
    assert result["frames"] == [EXPECTED[1], EXPECTED[2][:2]] and result["cut_frames"] == [1]
    assert result["violations"] == result["pauses"] == [] and len(result["notes"]) == 2


def test_a_capture_triggered_by_the_first_edge(decode):
    result = decode(capture(lead=-150))
    assert result["frames"] == EXPECTED and result["violations"] == []


def test_a_line_that_rests_high_between_transfers(decode):
    line = []
    for frame in FRAMES:
        line += [[1_000_000, 300_000], *pulses([frame])]
    result = decode(capture(line, lead=0))
    assert result["frames"] == EXPECTED and decode.status == 0 and "harmless" in result["notes"][0]


def test_an_inverted_line(decode):
    inverted = Capture(24e6, {"D0": 1 - analyser.sample(pulses())})
    assert "give --invert" in decode.text(inverted)
    assert decode(inverted, "--invert")["frames"] == EXPECTED


def test_the_plot_shows_violations_in_red(decode, tmp_path):
    def red_pixels(line):
        named = Capture(24e6, {r"$\oops$": analyser.sample(line)})
        assert decode(named, "--plot", tmp_path / "a.PNG")["frames"] == EXPECTED
        with Image.open(tmp_path / "a.PNG") as picture:
            counts = {colour: n for n, colour in picture.convert("RGB").getcolors(1 << 24)}
        assert counts[(0xB7, 0xDF, 0xB9)] > 20_000 and counts[(0x1F, 0x4E, 0x79)] > 2000
        return counts[(0xC6, 0x28, 0x28)]

    assert red_pixels(pulses(t1h=1100)) > red_pixels(pulses()) + 300


def test_bad_options_are_refused_before_the_file_is_read(decode, tmp_path):
    missing = tmp_path / "missing.sr"
    assert "end the name in .png" in decode.refusal(missing, "--plot", tmp_path / "a.sr")
    assert "no folder" in decode.refusal(missing, "--plot", tmp_path / "no/a.png")
    assert "not a sample rate" in decode.refusal(missing, "--sample-rate", "0")


@pytest.mark.parametrize("package", ["numpy", "matplotlib"])
def test_a_missing_extra(decode, monkeypatch, tmp_path, package):
    monkeypatch.setitem(sys.modules, package, None)
    refusal = decode.refusal("", "--plot", tmp_path / "a.png")
    assert f"needs {package}: pip install 'ws28xx-hal[decode]'" in refusal


def test_the_extra_is_loaded_only_when_the_command_runs():
    code = "import sys, ws28xx_hal._cli.main; print({'numpy', 'matplotlib'} & set(sys.modules))"
    assert python("-c", code).strip() == "set()"
