"""``ws28xx clock``, on a fake kernel whose transfers move a fake clock."""

import math
import os
import random
import re
import struct
import threading
import time

import oracle
import pytest
from fakes import divided, write_tree

from ws28xx_hal import Strip, chips
from ws28xx_hal._cli.main import main
from ws28xx_hal._clock import fit, load
from ws28xx_hal._waveform.solver import Symbol
from ws28xx_hal.backends.spidev import SpidevBackend

fcntl = pytest.importorskip("fcntl")
MHZ = 1_000_000
MAX_SPEED_HZ = 0x40046B04
PI_3, PI_4, PI_5 = (f"Raspberry Pi {number} Model B" for number in (3, 4, 5))
PINNED = "core_freq=500\ncore_freq_min=500"
GOVERNOR_SECONDS = 0.3


class Kernel:
    """The driver divides ``source``; the core then runs at ``idle`` or ``busy`` times that."""

    def __init__(self, node):
        self.node, self.descriptor, self.real_write = node, None, os.write
        self.source, self.idle, self.busy, self.bufsiz = 200 * MHZ, 1, 1, 4096
        self.pause_clocks = self.pause_seconds = self.tick = 0
        self.delay = lambda: 0
        self.random = random.Random(1)
        self.now = self.last_load = 0.0  # starting Python was a load
        self.transfers = []

    def clock(self, request, loaded=False):
        speed = self.busy if loaded else self.idle
        return float(divided(self.source, 2)(request)) * (speed() if callable(speed) else speed)

    def rate(self, request, loaded=False):
        return 8 / ((8 + self.pause_clocks) / self.clock(request, loaded) + self.pause_seconds)

    def sleep(self, seconds):
        self.now += seconds
        if any(thread.name == load.THREAD_NAME for thread in threading.enumerate()):
            self.last_load = self.now

    def ioctl(self, descriptor, request, value):
        self.descriptor = descriptor
        if request == MAX_SPEED_HZ:
            (self.request,) = struct.unpack("=I", value)

    def write(self, descriptor, data):
        if descriptor != self.descriptor:
            return self.real_write(descriptor, data)
        assert len(data) <= self.bufsiz
        self.transfers.append((bytes(data), self.request))
        loaded = self.now - self.last_load < GOVERNOR_SECONDS
        overhead = 60e-6 if loaded else 150e-6
        self.now += overhead + 8 * len(data) / self.rate(self.request, loaded) + self.delay()
        if self.tick:
            self.now = math.ceil(self.now / self.tick) * self.tick
        return len(data)


@pytest.fixture
def kernel(monkeypatch, machine):
    write_tree(machine, {"dev/spidev0.0": "", "dev/spidev1.0": ""})
    kernel = Kernel(machine / "dev/spidev1.0")
    monkeypatch.setattr(fcntl, "ioctl", kernel.ioctl)
    monkeypatch.setattr(os, "write", kernel.write)
    monkeypatch.setattr(time, "perf_counter", lambda: kernel.now)
    monkeypatch.setattr(time, "sleep", kernel.sleep)
    return kernel


@pytest.fixture
def clock(kernel, machine, capsys):
    def run(*arguments, model=None, config=""):
        if model:
            write_tree(machine, {"proc/device-tree/model": model, "boot/config.txt": config})
        start = kernel.last_load = kernel.now
        kernel.transfers.clear()
        status = main(["clock", "--output", f"spidev:{kernel.node}", *arguments])
        output = capsys.readouterr()
        assert kernel.now - start < 9
        assert "CPU idle" in output.err and "CPU busy" in output.err
        rest = 0xFF if "--invert" in arguments else 0
        assert all(set(data) == {rest} for data, _ in kernel.transfers)
        kernel.asked = kernel.transfers[0][1]
        return status, " ".join(output.out.split())

    return run


def reported(text, condition):
    megahertz, percent = re.search(rf"CPU {condition} ([\d.]+) MHz \+/- ([\d.]+)%", text).groups()
    return float(megahertz) * MHZ, float(percent) / 100


def check_rates(kernel, text):
    for condition in ("idle", "busy"):
        hz, uncertainty = reported(text, condition)
        assert abs(hz / kernel.rate(kernel.asked, condition == "busy") - 1) <= uncertainty <= 0.02


def offered(text):
    return int(re.search(r"frequency=([\d_]+)", text)[1])


def check_strip(kernel, chip, frequency):
    """A Strip with this frequency makes pulses that the independent reader accepts."""
    data = bytes(range(0, 240, 10))
    strip = Strip(SpidevBackend(kernel.node, frequency=frequency), 8, chip=chip, order="RGB")
    strip.load(data)
    strip.show()
    transfer, request = kernel.transfers[-1]
    strip.deinit()
    assert oracle.read_spi(transfer, kernel.clock(request), chip) == data


@pytest.mark.parametrize("source", [200, 250, 400, 500])
@pytest.mark.parametrize("chip", ["WS2812B", "WS2815F", "WS2812B_2427_V6", "WS2811_400KHZ"])
def test_even_dividers(kernel, clock, source, chip):
    kernel.source = source * MHZ
    status, text = clock("--chip", chip)
    check_rates(kernel, text)
    assert status == 0 and "steady under load" in text and "Fix" not in text and "pause" not in text
    low, high = chips.get(chip).t0h_ns
    assert f"T0H {1e9 / kernel.rate(kernel.asked):.0f} {low} to {high}" in text
    with Strip(SpidevBackend(kernel.node), 1, chip=chip) as strip:
        strip.show()
    assert kernel.transfers[-1][1] == kernel.asked


@pytest.mark.parametrize("jitter", [0, 200e-6])
def test_a_24_mhz_source_gets_a_frequency_that_works(kernel, clock, jitter):
    kernel.source = 24 * MHZ
    kernel.delay = lambda: jitter * kernel.random.expovariate(1)
    status, text = clock()
    check_rates(kernel, text)
    assert status == 1 and "T1H 1000 OUTSIDE" in text.replace("999", "1000").replace("1001", "1000")
    assert "divider" in text and "holds 161 pixels" in text
    frequency = offered(text)
    assert frequency == 6 * MHZ and frequency in [request for _, request in kernel.transfers]
    check_strip(kernel, "WS2812B", frequency)
    assert clock("--frequency", "6 MHz")[0] == 0


def test_an_allwinner_is_asked_what_a_strip_asks_of_it(kernel, clock, machine):
    write_tree(machine, {"proc/device-tree/compatible": "allwinner,sun8i-h3\0"})
    kernel.source = 24 * MHZ
    status, text = clock()
    assert status == 0 and reported(text, "idle")[0] == 6 * MHZ


def test_a_source_slower_than_the_driver_thinks(kernel, clock):
    kernel.source, kernel.idle, kernel.busy = 400 * MHZ, 0.625, 0.625
    status, text = clock()
    check_rates(kernel, text)
    assert status == 1 and "source clock is slower" in text
    assert "no frequency was measured to work" in text  # none would also do if it were pauses
    assert "add core_freq=250" in clock(model=PI_3)[1]


def test_a_source_faster_than_the_driver_thinks(kernel, clock):
    kernel.source, kernel.idle, kernel.busy = 400 * MHZ, 1.1, 1.1
    status, text = clock()
    check_rates(kernel, text)
    assert status == 1 and "faster than the request" in text
    tick = 1e9 / kernel.clock(offered(text))
    with Strip(SpidevBackend(kernel.node, frequency=offered(text)), 1) as strip:
        strip[0] = (1, 2, 3)
        strip.show()
        bits = "".join(f"{byte:08b}" for byte in kernel.transfers[-1][0])
    pulses = [(len(high) * tick, len(low) * tick) for high, low in re.findall("(1+)(0+)", bits)]
    assert oracle.read_pulses(pulses, "WS2812B") == bytes((2, 1, 3))
    status, text = clock("--chip", "ws2812e")
    assert status == 1 and re.search(r"reset \d+ OUTSIDE 280000 or more", text)


def test_bits_shorter_than_the_library_sends_are_noted(kernel, clock):
    kernel.idle = kernel.busy = 1.05
    status, text = clock("--chip", "ws2812e")
    assert status == 0 and "LEDs may misread them" in text


@pytest.mark.parametrize(
    ("model", "source", "idle", "fix"),
    [
        (PI_3, 400, 250, "add core_freq=250 at the end of /boot/config.txt"),
        (PI_4, 500, 200, "add core_freq=500 and core_freq_min=500 at the end of /boot/config.txt"),
        (None, 400, 200, "scaling_governor"),
    ],
)
def test_a_scaling_core_clock(kernel, clock, model, source, idle, fix):
    kernel.source, kernel.idle = source * MHZ, idle / source
    status, text = clock(model=model)
    check_rates(kernel, text)
    assert status == 1 and f"moves with the load, by a factor of {source / idle:.2f}" in text
    assert fix in text and "frequency=" not in text


def test_a_clock_that_moves_though_config_txt_fixes_it(kernel, clock):
    kernel.source = 500 * MHZ
    kernel.idle = kernel.busy = lambda: 1 if kernel.now % 0.5 < 0.25 else 0.5
    status, text = clock(model=PI_4, config=PINNED)
    assert status == 1 and "moves by itself, by a factor of 2.00" in text and "throttled" in text


def test_a_steady_clock_that_nothing_fixes_is_noted(kernel, clock):
    kernel.source = 500 * MHZ
    status, text = clock(model=PI_4)
    assert status == 0 and "may move at other times: add core_freq=500" in text
    assert "core_freq" not in clock(model=PI_4, config=PINNED)[1]


@pytest.mark.parametrize(("clocks", "seconds"), [(1, 0), (2, 0), (0, 0.2e-6), (0, 3e-6)])
def test_pauses_between_bytes(kernel, clock, clocks, seconds):
    kernel.pause_clocks, kernel.pause_seconds = clocks, seconds
    status, text = clock()
    check_rates(kernel, text)
    pause = int(re.search(r"pauses for (\d+) ns", text)[1])
    assert pause == pytest.approx(clocks * 310 + seconds * 1e9, rel=0.02)
    assert status == 1 and "Only a capture can tell" in text


def test_on_a_pi_the_pauses_are_known_for_what_they_are(kernel, clock):
    kernel.source, kernel.pause_clocks = 500 * MHZ, 1
    status, text = clock(model=PI_4, config=PINNED)
    assert status == 1 and "but the controller pauses for 312 ns" in text
    assert "T0H 312 250" in text and "T0L 936 to 1248 OUTSIDE" in text and "core_freq" not in text
    assert clock("--chip", "ws2815f", model=PI_4, config=PINNED)[0] == 0  # its lows may be long


@pytest.mark.parametrize(
    "symbol", [(3, 1, 2), (4, 1, 3), (5, 1, 3), (8, 2, 5), (11, 3, 7)], ids=str
)
def test_paused_widths_are_those_of_a_line_played_bit_by_bit(symbol):
    length, zero, one = symbol
    found = fit.pulse_ranges_ns(Symbol(*symbol, 0, False), 8e9 / 850, 1e7)
    for bit, high in (("0", zero), ("1", one)):
        ticks = [150 if at % 8 == 7 else 100 for at in range(8 * length)]
        symbols = [ticks[at : at + length] for at in range(0, len(ticks), length)]
        for kind, part in ((f"T{bit}H", slice(high)), (f"T{bit}L", slice(high, None))):
            played = [sum(each[part]) for each in symbols]
            assert found[kind] == pytest.approx((min(played), max(played)))


NOISES = {
    "light": lambda random: random.expovariate(1 / 50e-6),
    "heavy": lambda random: random.expovariate(1 / 500e-6),
    "even": lambda random: random.uniform(0, 1e-3),
    "normal": lambda random: abs(random.gauss(0, 300e-6)),
    "pre-empted": lambda random: random.uniform(0, 10e-3) if random.random() < 0.3 else 0,
}


@pytest.mark.parametrize("noise", NOISES)
def test_jitter(kernel, clock, noise):
    kernel.delay = lambda: NOISES[noise](kernel.random)
    for _ in range(3):
        status, text = clock("--chip", "ws2815f")
        check_rates(kernel, text)
        assert status == 0 and "steady under load" in text


@pytest.mark.parametrize("fault", ["delays", "ticks", "no wait"])
def test_what_cannot_be_measured_is_not_guessed(kernel, clock, fault):
    if fault == "delays":
        kernel.delay = lambda: kernel.random.uniform(0, 20e-3)
    elif fault == "ticks":
        kernel.tick = 4e-3
    else:
        kernel.idle = kernel.busy = 1000
    status, text = clock(model=PI_5)
    assert status == 1 and "too noisy to tell" in text
    assert "+/-" not in text and "T0H" not in text and "Fix" not in text


def test_a_very_slow_bus_is_measured_in_time(kernel, clock):
    kernel.idle = kernel.busy = 0.05
    status, text = clock()
    assert status == 1 and reported(text, "idle")[0] == pytest.approx(161_290, rel=0.01)


def test_a_small_transfer_limit_and_an_inverter(kernel, clock, machine):
    write_tree(machine, {"sys/module/spidev/parameters/bufsiz": "1024"})
    kernel.bufsiz, kernel.source = 1024, 24 * MHZ
    text = clock("--invert")[1]
    check_rates(kernel, text)
    assert "frequency=6_000_000, invert=True" in text


@pytest.mark.parametrize("output", [None, "spi", "spidev", "spidev:", "mock", "ddp:127.0.0.1"])
def test_no_node_is_guessed(kernel, capsys, output):
    assert main(["clock"] + (["--output", output] if output else [])) == 2
    assert "this machine has /dev/spidev0.0, /dev/spidev1.0" in capsys.readouterr().err
    assert kernel.descriptor is None


def test_a_pi_5s_boot_flash_is_refused(kernel, machine, capsys):
    write_tree(machine, {"proc/device-tree/model": PI_5, "dev/spidev10.0": ""})
    assert main(["clock", "--output", f"spidev:{machine}/dev/spidev10.0"]) == 2
    assert "boots from" in capsys.readouterr().err and kernel.descriptor is None


def test_a_plain_file_is_left_as_it_was(tmp_path, capsys, monkeypatch):
    (tmp_path / "notes").write_text("mine")
    monkeypatch.setenv("WS28XX_OUTPUT", f" SpiDev : {tmp_path}/notes")
    assert main(["clock"]) == 1
    assert "is a plain file" in capsys.readouterr().err
    assert (tmp_path / "notes").read_text() == "mine"


def test_ctrl_c_ends_the_load_and_closes_the_node(kernel):
    def interrupt():
        if kernel.last_load:
            raise KeyboardInterrupt
        return 0

    kernel.delay = interrupt
    assert main(["clock", "--output", f"spidev:{kernel.node}"]) == 130
    assert load.THREAD_NAME not in [thread.name for thread in threading.enumerate()]
    with pytest.raises(OSError):
        os.fstat(kernel.descriptor)


def test_the_doctor_points_here(machine, capsys):
    write_tree(machine, {"proc/device-tree/model": PI_4, "dev/spidev0.0": ""})
    for config in ("enable_uart=1", "dtparam=spi=on"):
        write_tree(machine, {"boot/config.txt": config})
        main(["doctor", "--root", str(machine), "--output", "spidev:0.0"])
        text = " ".join(capsys.readouterr().out.split())
        assert "'ws28xx clock --output spidev:/dev/spidev0.0'" in text
