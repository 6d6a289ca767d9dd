"""Bitbang on a Pi 5: our ioctls into a stand-in driver, and its words into a PIO emulator."""

import errno
import gc
import itertools
import random
import struct
import sys
import types

import oracle
import pytest
from fakes import REPO, python
from interrupts import interrupted
from rp1_kernel import RESET, Kernel

from ws28xx_hal import Strip, chips
from ws28xx_hal._linux import pio
from ws28xx_hal._linux.pio_limits import problems
from ws28xx_hal.backends.bitbang import BitbangBackend

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's fcntl")


@pytest.fixture
def kernel(monkeypatch, machine):
    made = Kernel()
    made.install(monkeypatch, machine)
    monkeypatch.setattr(pio, "_exiting", False)
    yield made
    for sender in list(pio._open_senders):
        sender.disconnect()


def opened(pins, pixels, chip=chips.WS2812B, **options):
    backend = BitbangBackend(pins, **options)
    backend.open(chip, pixels * len(chip.order))
    return backend


def noise(size, seed):
    return random.Random(seed).randbytes(size)


@pytest.mark.parametrize(("first", "lanes", "pixels"), [(18, 1, 3), (20, 8, 1), (0, 3, 2)])
@pytest.mark.parametrize("name", oracle.WINDOWS)
def test_every_lane_carries_its_pixels_in_window(kernel, name, first, lanes, pixels):
    chip = chips.get(name)
    step = pixels * len(chip.order)
    frames = [noise(lanes * step, seed) for seed in (1, 2)]
    backend = opened(range(first, first + lanes), lanes * pixels, chip)
    for frame in frames:
        backend.write(frame)
    lines = kernel.edges()
    assert list(lines) == list(range(first, first + lanes))
    for lane, line in enumerate(lines.values()):
        assert line[0][0] >= 300_000
        assert oracle.read_edges(line, name) == [
            frame[lane * step : (lane + 1) * step] for frame in frames
        ]


@pytest.mark.parametrize("pins", ["D18", "gpio18, GPIO19"])
def test_invert(kernel, pins):
    lanes = pins.count(",") + 1
    opened(pins, lanes, invert=True).write(b"\x81\x00\xfe" * lanes)
    assert kernel.levels == kernel.given
    for line in kernel.edges().values():
        upright = [(time, 1 - level) for time, level in line]
        assert oracle.read_edges(upright, "WS2812B") == [b"\x81\x00\xfe"]


def test_a_strip_by_text_keeps_one_budget_and_ends_dark(kernel):
    with Strip("bitbang:D4,D5", 4, max_milliamps=64) as strip:
        strip.fill(0xFFFFFF)
        strip.show()
    lit, dark = zip(*(oracle.read_edges(line, "WS2812B") for line in kernel.edges().values()))
    assert 62 < oracle.price(b"".join(lit), "WS2812B") <= 64
    assert dark == (bytes(6), bytes(6))
    assert not (kernel.cut or kernel.machines or kernel.programs or pio._open_senders)


def piolib_calls(out, pins, gpios, control, count, size):
    """What piolib (raspberrypi/utils a30e7c7) asks of the driver for the same WS2812B set-up.

    These are the requests and arguments seen from its own functions and instruction encoders,
    given state machine 0 and offset 22. The transfer's pointer is left out.
    """
    program = f"0a00ffff4be03fe0420f810046a0{out}0ba601a703a68500".ljust(136, "0")
    load = [f"40066620 0000{word}0000" for each in count for word in (each + "e0", "2540")]
    return [
        "40026616 0100",  # pio_sm_is_claimed
        "4044660a " + program,  # pio_can_add_program
        "40026614 0000",  # pio_claim_unused_sm
        "4044660b " + program,  # pio_add_program
        "40026621 0000",  # pio_sm_clear_fifos
        f"400c6623 0000000000000000{pins}",  # pio_sm_set_pins_with_mask
        f"400c6624 00000000{pins}{pins}",  # pio_sm_set_consecutive_pindirs
        *(f"40046633 {gpio}000700" for gpio in gpios),  # pio_gpio_init
        f"4014661e 0000160000000a0000fb0100{control}",  # pio_sm_init
        "40066620 0000c3a00000",  # pio_sm_exec
        *load,
        "40046625 01000100",  # pio_sm_set_enabled
        f"40086600 00000000{size}0100",  # pio_sm_config_xfer
        f"40106601 00000000{size}0000",  # pio_sm_xfer_data
        "4008662c 0000010000000000",  # pio_sm_is_tx_fifo_empty
    ]


@pytest.mark.skipif(struct.calcsize("P") != 8, reason="stated for 64 bits")
@pytest.mark.parametrize(
    ("pins", "pixels", "expected"),
    [
        ("D18", 400, "2160 00000400 12 0000027012001000 20,20,20,29,2b,3f 4006"),
        ("D4,D5,D6", 300, "2860 70000000 04,05,06 0000024004003000 20,20,20,22,2a,3f 6009"),
    ],
)
def test_the_calls_are_piolibs(kernel, pins, pixels, expected):
    out, mask, gpios, control, count, size = expected.split()
    expected = piolib_calls(out, mask, gpios.split(","), control, count.split(","), size)
    backend = opened(pins, pixels)
    backend.write(bytes(3 * pixels))
    backend.wait()
    calls = [call[:25] if call.startswith("40106601") else call for call in kernel.calls]
    assert [call for call, _ in itertools.groupby(calls)] == expected


def test_a_32_bit_python_sends_the_shorter_transfer(kernel, monkeypatch):
    def pack(layout, *values):
        if layout.endswith("P"):
            kernel.high_address = values[-1] >> 32 << 32
            return struct.pack(layout[:-1] + "I", *values[:-1], values[-1] & 0xFFFFFFFF)
        return struct.pack(layout, *values)

    monkeypatch.setattr("ws28xx_hal._linux.pio_device.struct", types.SimpleNamespace(pack=pack))
    backend = opened("D18", 1)
    backend.write(b"\x01\x02\x03")
    assert kernel.calls[-1].startswith("400c6601")
    assert oracle.read_edges(kernel.edges()[18], "WS2812B") == [b"\x01\x02\x03"]


@pytest.mark.parametrize("fifo_state", [True, False])
@pytest.mark.parametrize("blocking", [True, False])
@pytest.mark.parametrize(("pixels", "frames"), [(1, 1), (1, 9), (1000, 1), (1000, 3)])
def test_wait_returns_once_latched_and_soon_after(kernel, pixels, frames, blocking, fifo_state):
    kernel.blocking = blocking
    kernel.failures[44] = [] if fifo_state else [errno.EOPNOTSUPP] * 1000
    backend = opened("D18", pixels)
    for _ in range(frames):
        backend.write(bytes(3 * pixels))
    backend.wait()
    late = kernel.now - kernel.machines[0].ends - RESET
    assert 0 <= late < (0.0015 if fifo_state else 0.035)
    before = kernel.now
    backend.wait()
    assert kernel.now == before


def test_wait_is_not_misled_by_a_fifo_that_has_yet_to_fill(kernel, monkeypatch):
    backend = opened("D18", 1000)
    ioctl = kernel.ioctl

    def held_up(client, request, argument):
        kernel.now += 0.1 * (request & 255 == 1)  # as by another thread
        return ioctl(client, request, argument)

    monkeypatch.setattr("fcntl.ioctl", held_up)
    backend.write(bytes(3000))
    backend.wait()
    assert kernel.now >= kernel.machines[0].ends + RESET


def test_the_last_frame_leaves_before_exit_even_from_a_later_handler(kernel):
    backend = opened("D18", 1000)
    backend.write(bytes(3000))
    assert kernel.now < kernel.machines[0].ends
    for action in (pio._before_exit, lambda: backend.write(bytes(3000))):
        action()
        assert kernel.now >= kernel.machines[0].ends + RESET


def test_a_real_exit_waits(machine):
    script = """
import atexit, pathlib, sys, pytest, rp1_kernel
kernel = rp1_kernel.Kernel()
def report():
    print(kernel.now >= kernel.used[0].ends + rp1_kernel.RESET, kernel.cut)
atexit.register(report)
from ws28xx_hal import Strip
from ws28xx_hal._linux import nodes
nodes.ROOT = pathlib.Path(sys.argv[1])
kernel.install(pytest.MonkeyPatch(), nodes.ROOT)
strip = Strip("bitbang:D18", 1000)
strip.show()
report()
"""
    printed = python("-c", script, machine, cwd=REPO / "tests/backends")
    assert printed.splitlines() == ["False 0", "True 0"]


@pytest.mark.filterwarnings("error")
def test_a_dropped_strip_frees_its_pin_and_machine_once_its_frame_has_latched(kernel):
    for _ in range(6):
        Strip("bitbang:D18", 1000).show()
    gc.collect()
    assert len(kernel.used) == 6
    assert not (kernel.cut or kernel.machines or kernel.programs)


def test_a_signal_in_the_driver_loses_no_frame_and_a_failure_starts_afresh(kernel):
    backend = opened("D18", 1)
    kernel.failures[1] = [errno.ETIMEDOUT, errno.EINTR]
    with pytest.raises(OSError, match="/dev/pio0 did not take the frame"):
        backend.write(b"abc")
    kernel.failures[1] = [errno.EINTR]
    backend.write(b"def")
    assert len(kernel.used) == 2 and len(kernel.machines) == 1
    assert oracle.read_edges(kernel.edges()[18], "WS2812B") == [b"def"]


@pytest.mark.parametrize("pins", ["D18", "D18,D19"])
def test_ctrl_c_at_any_line_spoils_nothing(kernel, pins):
    for line in itertools.count():
        backend = opened(pins, 2)
        backend.write(b"abcdef")
        whole = list(kernel.used[-1].words)
        stopped = interrupted(lambda: (backend.write(b"abcdef"), backend.wait()), line)  # noqa: B023
        backend.wait()
        assert kernel.now >= kernel.used[-1].ends + RESET
        backend.write(b"abcdef")
        assert kernel.used[-1].words in (whole * 2, whole * 3)
        stopped |= interrupted(backend.deinit, line)
        backend.deinit()
        assert not (kernel.cut or kernel.machines)
        if not stopped:
            break
    assert line > 30


def refusal(machine, kind, gpios, pixels, chip=chips.WS2812B):
    """The backend's error, which must be the doctor's finding too."""
    ((what, fix),) = problems(machine, gpios, chip, pixels * len(chip.order))
    with pytest.raises(kind) as caught:
        opened(gpios, pixels, chip)
    assert str(caught.value).endswith(f"{what}: {fix}")
    return str(caught.value)


@pytest.mark.parametrize(
    ("gpios", "pixels", "words"),
    [
        ([2, 4], 2, "not GPIO2,GPIO4: use GPIO2,GPIO3"),
        ([27, 26, 27], 3, "use GPIO25,GPIO26,GPIO27"),
        ([28], 1, "up to GPIO27"),
        (list(range(9)), 9, "1 to 8 pins, not 9"),
        ([2, 3, 4], 100, "100 pixels do not divide into 3 equal lanes: give 102"),
        ([18], 16384, "at most 16383 without"),
        ([2, 3], 2 * 2731, "at most 2730 a lane"),
    ],
)
def test_requests_that_cannot_be_met(kernel, machine, gpios, pixels, words):
    assert words in refusal(machine, ValueError, gpios, pixels)
    assert not kernel.calls


def test_the_longest_frames_are_taken_whole(kernel, machine):
    opened("D18", 16383).write(bytes(3 * 16383))
    opened(range(8), 8 * 2730).write(bytes(24 * 2730))
    assert [len(each.words) for each in kernel.used] == [16383, 16380]
    over_a_second = chips.WS2811_400KHZ.replace(order="RGBW")
    assert "too long" in refusal(machine, ValueError, [20], 16000, over_a_second)


def test_a_chip_that_no_divider_suits(kernel, machine):
    narrow = chips.WS2812B.replace(t0h_ns=(301, 302))
    assert "widen" in refusal(machine, ValueError, [18], 1, narrow)


def test_a_missing_device_on_a_pi_5_and_elsewhere(machine):
    with pytest.raises(RuntimeError, match="needs a Raspberry Pi 5"):
        Strip("bitbang:D18", 1)
    (machine / "proc/device-tree").mkdir(parents=True)
    (machine / "proc/device-tree/model").write_text("Raspberry Pi 5 Model B Rev 1.0\0")
    assert "rpi-eeprom-update" in refusal(machine, FileNotFoundError, [18], 1)


def test_no_permission(kernel, machine, monkeypatch):
    monkeypatch.setattr("os.access", lambda path, mode: False)
    assert "usermod -aG gpio" in refusal(machine, PermissionError, [18], 1)


def test_four_strips_share_a_program_and_the_fifth_is_refused(kernel, machine):
    strips = [opened(gpio, 1) for gpio in range(4)]
    assert len(kernel.programs) == 1
    assert "state machines are in use" in refusal(machine, OSError, [18], 1)
    strips.pop().deinit()
    assert not problems(machine, [18], chips.WS2812B, 3)
    assert len(kernel.machines) == 3


def test_a_fourth_timing_finds_no_room(kernel, machine):
    names = ("WS2812E", "WS2815F", "SK6812")
    strips = [opened(gpio, 1, chips.get(name)) for gpio, name in enumerate(names)]
    assert len(kernel.programs) == len(strips)
    assert "instruction memory" in refusal(machine, OSError, [18], 1)


def test_a_start_that_fails_part_way_holds_nothing(kernel):
    kernel.failures[0] = [errno.ENOMEM]
    with pytest.raises(OSError, match="cannot start PIO through /dev/pio0") as caught:
        opened("D18", 1)
    assert caught.value.errno == errno.ENOMEM and not (kernel.machines or kernel.programs)
    opened("D18", 1)


def test_two_strips_never_share_a_pin(kernel):
    first = Strip("bitbang:D17,D18", 2)
    with pytest.raises(ValueError, match="already drives GPIO17"):
        Strip("bitbang:D16,D17", 2)
    assert len(kernel.used) == 1
    Strip("bitbang:D16", 1)
    first.deinit()
    Strip("bitbang:GPIO18", 1)
