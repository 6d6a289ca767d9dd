"""The RP2 engine's program and bytes, run in rp2040-pio-emulator."""

import gc
import itertools
import math
import sys
import types
import weakref
from fractions import Fraction

import oracle
import pio_emulation
import pytest
from interrupts import interrupted

from ws28xx_hal import Strip, chips
from ws28xx_hal._board import bitbang
from ws28xx_hal.backends.bitbang import BitbangBackend

FRAMES = [bytes([0x00, 0xFF, 0xA5]), bytes([0x81, 0x3C, 0xFE])]
PINS = [object() for _ in range(30)]
ENGINE = ("ws28xx_hal._board.pio", "ws28xx_hal._board.lanes")


def bit_transpose(source, target, width):
    stride = len(source) // width
    for at in range(len(target)):
        bits = [source[lane * stride + at // 8] >> 7 - at % 8 & 1 for lane in range(width)]
        target[at] = sum(bit << lane for lane, bit in enumerate(bits))


@pytest.fixture
def pico(module, monkeypatch):
    """An rp2pio whose state machines only record. Returns the CPU, which lists them."""
    cpu = types.SimpleNamespace(frequency=125_000_000, machines=[], at_exit=[], delays=[])

    class StateMachine:
        """As DMA may, it reads a buffer only when the transfer ends."""

        def __init__(self, program, frequency, **options):
            self.program, self.options, self.data = program, options, b""
            self.divider = Fraction(math.ceil(Fraction(256 * cpu.frequency, frequency)), 256)
            self.leaving, self.closed = None, False
            cpu.machines.append(self)

        @property
        def writing(self):
            assert self.leaving or self.data, "true for ever before the first write"
            leaving, self.leaving = self.leaving, None
            self.data += leaving or b""
            return bool(leaving)

        def background_write(self, once):
            assert not self.leaving
            self.leaving = once

        def write(self, buffer):
            assert not self.leaving and not self.options["user_interruptible"]
            self.data += buffer

        def deinit(self):
            assert not self.leaving
            self.closed = True

    for name in ENGINE:
        sys.modules.pop(name, None)
    module("rp2pio", StateMachine=StateMachine)
    module("bitops", bit_transpose=bit_transpose)
    names = types.SimpleNamespace(CYW0=object(), **{f"GPIO{n}": pin for n, pin in enumerate(PINS)})
    module("microcontroller", cpu=cpu, pin=names, delay_us=cpu.delays.append)
    monkeypatch.setattr("ws28xx_hal.backends.bitbang.platform_bitbang", lambda: bitbang)
    with monkeypatch.context() as patch:
        patch.setattr("atexit.register", cpu.at_exit.append)
        bitbang.engine()
    yield cpu
    for name in ENGINE:
        sys.modules.pop(name, None)


def edges(cpu):
    (machine,) = cpu.machines
    options = machine.options
    assert machine.divider.denominator == 1
    assert options["auto_pull"] and not (options["out_shift_right"] or options["in_shift_right"])
    return pio_emulation.edges(
        machine.program,
        options["init"],
        [byte * 0x01010101 for byte in machine.data],  # as DMA writes a byte
        10**9 * machine.divider / cpu.frequency,
        options["out_pin_count"],
        options["pull_threshold"],
        options["initial_out_pin_state"],
    )


def on_lane(lane):
    return [bytes(byte ^ 37 * lane & 255 for byte in frame) for frame in FRAMES]


def send(chip, lanes=1, **options):
    backend = BitbangBackend(PINS[2 : 2 + lanes], **options)
    strip = Strip(backend, lanes, chip=chip, order="RGB")
    for parts in zip(*map(on_lane, range(lanes))):
        strip.load(b"".join(parts))
        strip.show()
    backend.wait()
    return backend.timing


@pytest.mark.parametrize(("mhz", "lanes"), [(125, 1), (150, 8), (133, 2), (200, 5), (48, 1)])
@pytest.mark.parametrize("chip", oracle.WINDOWS)
def test_edges_are_in_window_with_a_reset_before_every_frame(pico, chip, mhz, lanes):
    pico.frequency = mhz * 1_000_000
    timing = send(chip, lanes)
    lines = edges(pico)
    assert [oracle.read_edges(line, chip) for line in lines] == list(map(on_lane, range(lanes)))
    assert lines[0][0][0] >= 300_000
    if "400KHZ" not in chip:
        assert timing.t0h_ns <= 380
        assert 1024 * 24 * timing.period_ns + timing.reset_us * 1000 < 10**9 / 30


@pytest.mark.parametrize("lanes", [1, 3])
def test_invert(pico, lanes):
    send("WS2815F", lanes, invert=True)
    upright = [[(time, 1 - level) for time, level in line] for line in edges(pico)]
    assert [oracle.read_edges(line, "WS2815F") for line in upright] == list(
        map(on_lane, range(lanes))
    )


def test_windows_that_no_divider_meets_are_refused(pico):
    with pytest.raises(ValueError, match="widen the profile's windows"):
        send(chips.WS2812B.replace(t0h_ns=(301, 302)))
    assert not pico.machines


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"t0l_ns": (1850, 2150), "t1l_ns": (1150, 1450)},
            r"t0h_ns \+ t0l_ns makes a bit at least 2100 ns, but period_ns at most 1850: change p",
        ),
        ({"period_ns": (2400, 2600)}, "period_ns makes a bit at least 2400 ns.*change period_ns"),
        ({"period_ns": (800, 1000)}, "period_ns makes a bit at most 1000 ns.*raise period_ns"),
        ({"t1l_ns": (1000, 1100)}, r"t1h_ns \+ t1l_ns .* 1650 ns, but t0h_ns \+ t0l_ns .* 1550"),
        ({"period_ns": (1201, 1202)}, r"period_ns \(1201.*widen"),
    ],
)
def test_the_field_that_leaves_no_period_is_named(pico, changes, words):
    with pytest.raises(ValueError, match=words):
        BitbangBackend(PINS[2]).open(chips.Chip(**{**vars(chips.WS2812B), **changes}), 3)


@pytest.mark.parametrize(
    ("pins", "pixels", "words"),
    [
        ([PINS[2], PINS[4]], 2, "use GPIO2,GPIO3"),
        ([PINS[3], PINS[2]], 2, "use GPIO2,GPIO3"),
        ([PINS[29], PINS[29]], 2, "use GPIO28,GPIO29"),
        (PINS[:9], 9, "1 to 8 pins"),
        (PINS[:4], 1202, "1202 pixels do not divide into 4 equal lanes: give 1204"),
        ([2, 3], 2, "2 is not a GPIO"),
        ([], 1, "needs a pin"),
        (" , ", 1, "needs a pin"),
    ],
)
def test_lanes_that_cannot_be_driven_get_the_fix(pico, pins, pixels, words):
    with pytest.raises(ValueError, match=words):
        Strip(BitbangBackend(pins), pixels)
    assert not pico.machines


def test_one_pin_loads_no_lanes_code(pico):
    send("WS2812B")
    assert "ws28xx_hal._board.lanes" not in sys.modules


def opened(lanes=1):
    backend = BitbangBackend(PINS[:lanes])
    backend.open(chips.WS2812B, 6)
    return backend


def test_a_buffer_in_psram_is_never_left_to_dma(pico, monkeypatch):
    monkeypatch.setattr(sys.modules[ENGINE[0]], "id", lambda _: 0x11004560, raising=False)
    opened().write(b"abcdef")
    assert (pico.machines[0].data, pico.machines[0].leaving) == (b"abcdef", None)


def test_the_last_frame_leaves_before_exit_even_from_a_later_handler(pico):
    backend = opened()
    backend.write(b"abcdef")
    pico.at_exit[0]()
    assert pico.machines[0].data == b"abcdef"
    backend.write(b"ghijkl")
    assert pico.machines[0].data == b"abcdefghijkl"


def test_closed_engines_leave_nothing_behind(pico):
    engines = []
    for _ in range(3):
        backend = opened()
        engines.append(weakref.ref(backend._engine))
        backend.deinit()
    gc.collect()
    assert [engine() for engine in engines] == [None] * 3
    assert len(pico.at_exit) == 1


@pytest.mark.parametrize("chip", ["WS2812B", "WS2811_400KHZ"])
@pytest.mark.parametrize(("pixels", "frames"), [(1, 5), (2, 3), (3, 2), (4, 2)])
def test_wait_outlasts_what_dma_leaves_in_the_fifo(pico, chip, pixels, frames):
    backend = BitbangBackend(PINS[0])
    backend.open(chips.get(chip), 3 * pixels)
    for _ in range(frames):
        backend.write(bytes(3 * pixels))
    backend.wait()
    (line,) = edges(pico)
    # DMA ends when there is room for the last byte: as the tenth from the end gives its last bit.
    dma_ends = [time for time, level in line if level][-9 * 8 - 1]
    latched = line[-1][0] + 1000 * backend.timing.reset_us
    (delay_us,) = pico.delays
    assert 0 <= dma_ends + 1000 * delay_us - latched < 100_000


@pytest.mark.parametrize("earlier", [b"", b"abcdef"])
def test_ctrl_c_at_any_line_spoils_nothing(pico, earlier):
    for line in itertools.count():
        backend = opened()
        if earlier:
            backend.write(earlier)
        stopped = interrupted(lambda: (backend.write(b"ghijkl"), backend.wait()), line)  # noqa: B023
        backend.write(b"mnopqr")
        backend.write(b"stuvwx")
        stopped |= interrupted(backend.deinit, line)
        backend.deinit()
        machine = pico.machines[-1]
        assert machine.data.replace(b"ghijkl", b"", 1) == earlier + b"mnopqrstuvwx"
        assert machine.closed
        if not stopped:
            break
    assert line > 10
