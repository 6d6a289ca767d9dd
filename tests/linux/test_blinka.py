"""Real Blinka and PureIO. Blinka detects its board once, so each case has its own process."""

import json
import re
import sys

import oracle
import pytest
from fakes import PI_CLOCKS, REPO, python, write_tree

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Blinka's Linux drivers")

PI_4, PI_5, OTHER = "RASPBERRY_PI_4B", "RASPBERRY_PI_5", "ORANGE_PI_PC"
CHIPS = {PI_4: "BCM2XXX", PI_5: "BCM2XXX", OTHER: "SUN8I"}
BUFSIZ = "sys/module/spidev/parameters/bufsiz"


@pytest.fixture
def run(machine):
    write_tree(machine, {"dev/spidev0.0": "", BUFSIZ: "4096\n"})

    def run(board, snippet, **environment):
        forced = {"BLINKA_FORCEBOARD": board, "BLINKA_FORCECHIP": CHIPS[board], **environment}
        printed = python(REPO / "tests/linux/forced.py", machine, snippet, **forced)
        return json.loads(printed.splitlines()[-1])

    return run


@pytest.mark.parametrize("board", CHIPS)
def test_300_pixels_of_each_chip_go_in_one_transfer(run, board):
    seen = run(
        board,
        f"""
import board
for chip in {oracle.FIVE}:
    strip = Strip(board.SPI(), 300, chip=chip, order="RGB")
    strip.load(bytes(range(225)) * 4)
    strip.show()
""",
    )
    assert (seen["error"], len(seen["transfers"])) == (None, 5)
    for chip, (transfer, request) in zip(oracle.FIVE, seen["transfers"]):
        for clock in PI_CLOCKS:
            frame = oracle.read_spi(bytes.fromhex(transfer), clock(request), chip)
            assert frame == bytes(range(225)) * 4


def test_a_frame_that_blinka_would_split_is_refused(run, machine):
    write_tree(machine, {BUFSIZ: "32768"})
    seen = run(PI_4, "Strip('spi', 400)")
    assert re.search(
        r"ValueError: 400 pixels need 49\d\d .* at 4096: set SPI_BUFSIZE=8192", seen["error"]
    )
    assert "cmdline" not in seen["error"]
    assert not seen["transfers"] and not seen["open"]
    assert len(run(PI_4, "Strip('spi', 400).show()", SPI_BUFSIZE="8192")["transfers"]) == 1


def test_each_limit_that_binds_is_named(run):
    both = run(PI_5, "Strip('spi', 400)")["error"]
    assert "spidev.bufsiz=8192" in both and "SPI_BUFSIZE=8192" in both
    kernel = run(PI_5, "Strip('spi', 400)", SPI_BUFSIZE="8192")["error"]
    assert "spidev.bufsiz=8192" in kernel and "SPI_BUFSIZE" not in kernel


def test_emsgsize(run, machine):
    (machine / BUFSIZ).unlink()
    seen = run(PI_4, "faults['bufsiz'] = 4096; Strip('spi', 400).show()", SPI_BUFSIZE="8192")
    assert re.search(r"400 pixels need 49\d\d bytes.*spidev.bufsiz=8192", seen["error"])


def test_only_a_bus_that_we_opened_is_closed(run):
    assert not run(PI_4, "Strip(' SPI : sck, mosi', 1).deinit()")["open"]
    seen = run(PI_4, "import board; bus = board.SPI(); Strip(bus, 1).deinit(); bus.write(b'x')")
    assert (seen["error"], len(seen["open"])) == (None, 1)


def test_spi_forbidden_or_switched_off(run, machine):
    forbidden = run(PI_4, "faults['open'] = errno.EACCES; Strip('spi', 1)")["error"]
    assert re.match(r"PermissionError.*/dev/spidev0.0.*usermod", forbidden)
    (machine / "dev/spidev0.0").unlink()
    assert re.match(
        r"FileNotFoundError.*/dev/spidev0.0.*do_spi", run(PI_4, "Strip('spi', 1)")["error"]
    )


@pytest.mark.parametrize(("board", "t0h"), [(PI_4, 407), (PI_5, 375)])
def test_neopixel_write(run, board, t0h):
    seen = run(
        board,
        """
import board
with Strip(board.D18, 16, max_milliamps=300) as strip:
    strip.fill(0xFFFFFF)
    for step in range(20):
        strip.brightness = step / 20
        strip.show()
strip = Strip("NeoPixel_Write: gpio 18", 8)
strip[0] = 0x010203
strip.show()
seen["t0h"] = round(strip.backend.timing.t0h_ns)
""",
    )
    assert (seen["error"], seen["t0h"]) == (None, t0h)
    assert seen["frames"][-2:] == ["00" * 48, "020103" + "00" * 21]
    assert seen["inits"] == (2 if board == PI_4 else 0)  # one start for each strip


def test_a_pi_5_writer_that_cannot_start_is_never_retried(run):
    seen = run(
        PI_5,
        """
faults["init"] = -5
try:
    with Strip("neopixel_write:D18", 1) as strip:
        strip.show()
except RuntimeError:
    Strip("neopixel_write:D18", 1).show()
""",
    )
    assert "PIO device" in seen["error"] and "PIO device" in seen["cause"]
    assert "SPI" in seen["error"] and seen["inits"] == 1


def test_a_pi_4_without_root_is_told_so_at_once(run):
    error = run(PI_4, "driver.init_code = -5; Strip('neopixel_write:D18', 1)")["error"]
    assert re.match("DriverError: .*code -5.*sudo.*SPI", error)


def test_a_plain_strip_on_a_pi_4_has_both_pwm_channels_400_khz_and_invert(run):
    script = """
import board
from ws28xx_hal.backends.neopixel_write import NeoPixelWriteBackend
first = Strip(board.D18, 1, chip="WS2811_400KHZ")
second = Strip(NeoPixelWriteBackend("D13", invert=True), 1, chip="WS2811_400KHZ")
for code in range(10):
    for strip in first, second:
        strip[0] = code
        strip.show()
(leds,) = driver.running
seen["set"] = [leds.freq, [each.invert for each in leds.channels], driver.frames(13)[-1].hex()]
seen["pin"], seen["t0h"] = type(first.backend.pin).__name__, round(first.backend.timing.t0h_ns)
"""
    seen = run(PI_4, script)
    assert (seen["error"], seen["faults"], seen["inits"]) == (None, [], 2)
    assert (seen["set"], seen["t0h"]) == ([400000, [0, 1], "000009"], 833)
    assert seen["pin"] == "DigitalInOut"


def test_a_pi_5s_writer_cannot_invert(run):
    script = "from ws28xx_hal.backends.neopixel_write import *\n"
    seen = run(PI_5, script + "Strip(NeoPixelWriteBackend('D18', invert=True), 1)")
    assert re.match("ValueError.*inverts only on a Pi 1 to 4", seen["error"])


def test_a_pin_that_a_pi_4_cannot_drive(run):
    assert re.search("GPIO 17.*D18", run(PI_4, "Strip('neopixel_write:D17', 1)")["error"])
    assert run(PI_5, "Strip('neopixel_write:D17', 1).show()")["frames"] == ["000000"]


@pytest.mark.parametrize("output", ["neopixel_write:PA6", "bitbang:PA6"])
def test_routes_that_a_board_lacks_point_to_spi(run, output):
    assert re.match("RuntimeError.*'spi' or 'spidev", run(OTHER, f"Strip({output!r}, 1)")["error"])


def test_blinkas_agnostic_board_takes_rgbw():
    script = (
        "from ws28xx_hal import Strip; Strip('neopixel_write:neopixel', 1, order='GRBW').show()"
    )
    assert python("-c", script + "; print('shown')", BLINKA_OS_AGNOSTIC="1").endswith("shown\n")


WRITER = """
import warnings
from ws28xx_hal import chips
from ws28xx_hal._cpython.writer import open_writer
seen["said"] = []
def attempt(output, n=1, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            if output.startswith("D"):
                _, made = open_writer(output, chips.WS2812B, 3 * n, False)
            else:
                made = Strip(output, n, **options)
        except ValueError as error:
            return seen["said"].append(f"refused: {error}")
    seen["said"].append(" ".join(f"warned: {each.message}" for each in caught))
    return made
"""


def test_a_pi_4s_strips_never_share_a_signal_unawares(run, machine):
    write_tree(machine, {"proc/device-tree/model": "Raspberry Pi 4 Model B"})
    steps = [
        ("a = attempt('D18')", "$"),
        ("attempt('D12')", "refused: GPIO12 shares a PWM channel .* GPIO18"),
        ("b = attempt('D19')", "$"),
        ("attempt('D13')", "refused: GPIO13 shares a PWM channel .* GPIO19"),
        ("attempt('D18')", "warned: another strip already drives GPIO18"),
        ("a.release(); attempt('D12')", "$"),
        ("del b; attempt('D13')", "$"),
        ("attempt('D10', 340)", "refused: 340 pixels need 4104 bytes.*bufsiz=8192"),
        ("c = attempt('D10', 339)", "$"),
        ("attempt('spi')", "warned: another strip already drives GPIO10"),
        ("attempt('D40')", "refused: neopixel_write cannot drive GPIO 40|refused: no pin"),
    ]
    seen = run(PI_4, WRITER + "\n".join(step for step, _ in steps))
    assert (seen["error"], len(seen["said"])) == (None, len(steps))
    for said, (_, expected) in zip(seen["said"], steps):
        assert re.match(expected, said)


@pytest.mark.parametrize(("board", "number"), [(PI_4, 4), (PI_5, 5)])
def test_the_doctor_and_a_strip_agree(run, machine, board, number):
    nodes = {f"dev/spidev{bus}.0": "" for bus in (2, 3, 4, 5)}
    model = f"Raspberry Pi {number} Model B"
    write_tree(machine, {"proc/device-tree/model": model, "dev/pio0": "", **nodes})
    pins = [
        "D18",
        "gpio 12",
        "21",
        "board.D13",
        "mosi",
        "BCM18",
        "GP18",
        "D17",
        "D31",
        "D99",
        "SPI",
    ]
    outputs = ["neopixel_write:" + pin for pin in pins] + ["spi", "spi:D10", "spi:MOSI,SCK"]
    outputs += ["spi:11,10", "spi:D3,D2", "spi:D7,D6", "spi:D15,D14", "spi:BCM11,BCM10"]
    script = f"""
from ws28xx_hal import chips
from ws28xx_hal._doctor.examine import examine
from ws28xx_hal._linux.system import System
System.is_root = lambda self: True
seen["verdicts"] = []
for output in {outputs}:
    findings = examine(System(root), output, chips.WS2812B, 10)
    try:
        Strip(output, 10).deinit()
        works = True
    except ValueError:
        works = False
    seen["verdicts"].append((output, works, all(each.level != "PROBLEM" for each in findings)))
"""
    seen = run(board, script)
    assert seen["error"] is None
    assert [each for each in seen["verdicts"] if each[1] != each[2]] == []
    assert sum(works for _, works, _ in seen["verdicts"]) == {4: 10, 5: 9}[number]


def test_blinka_cannot_reach_a_pi_5s_boot_flash_through_a_link(run, machine):
    write_tree(machine, {"proc/device-tree/model": "Raspberry Pi 5 Model B"})
    (machine / "dev/spidev0.0").rename(machine / "dev/spidev10.0")
    (machine / "dev/spidev0.0").symlink_to("spidev10.0")
    seen = run(PI_5, "Strip('spi', 1)")
    assert "boots from" in seen["error"] and not seen["open"]


def test_a_bare_number_on_a_board_that_is_no_pi(run):
    script = "import board; from ws28xx_hal._cpython.pins import find_pin; board.D6 = board.PA6"
    assert run(OTHER, script + "; seen['same'] = find_pin('6') is board.PA6")["same"]
