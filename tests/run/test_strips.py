"""What a launched program's strips are sent."""

import json
import socket
import sys

import oracle
import pytest
from fakes import PI_CLOCKS, REPO, write_tree
from launching import closing_figures
from PIL import Image

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="POSIX processes")

EVERY_DRIVER = """
    import board, neopixel, neopixel_spi, pi5neo, rpi_ws281x, ws28xx_hal
    import _rpi_ws281x as ws

    a = neopixel.NeoPixel(board.D4, 10, auto_write=False)
    b = neopixel_spi.NeoPixel_SPI(board.SPI(), 11, auto_write=False)
    c = rpi_ws281x.PixelStrip(12, 18)
    c.begin()
    leds = ws.new_ws2811_t()
    d = ws.ws2811_channel_get(leds, 0)
    ws.ws2811_channel_t_count_set(d, 13)
    ws.ws2811_channel_t_gpionum_set(d, 21)
    ws.ws2811_channel_t_brightness_set(d, 255)
    ws.ws2811_channel_t_strip_type_set(d, ws.WS2811_STRIP_GRB)
    ws.ws2811_t_freq_set(leds, 800000)
    ws.ws2811_t_dmanum_set(leds, 10)
    assert ws.ws2811_init(leds) == 0
    e = pi5neo.Pi5Neo("/dev/spidev1.0", 14)
    f = ws28xx_hal.Strip("bitbang:D5", 15)
    for _ in range(3):
        for strip in (a, b, f):
            strip.fill((255, 128, 0))
            strip.show()
        c[:] = 0xFF8000
        c.show()
        for pixel in range(13):
            ws.ws2811_led_set(d, pixel, 0xFF8000)
        assert ws.ws2811_render(leds) == 0
        e.fill_strip(255, 128, 0)
        e.update_strip(None)
"""


def totals(run, chip="WS2812B"):
    """What all the LEDs draw together, after each write."""
    latest = {}
    for at, frame in run.writes:
        latest[at] = oracle.price(frame, chip)
        yield sum(latest.values())


def test_each_driver_gets_its_own_output_with_the_gamma(launch):
    run = launch(EVERY_DRIVER, "--output mock --gamma 2,0")
    last = sorted((frames[-1] for frames in run.frames.values()), key=len)
    assert last == [bytes((64, 255, 0)) * count for count in range(10, 16)]


@pytest.mark.parametrize(
    ("options", "chip", "limit"),
    [
        ("--max-milliamps 0.5A", "WS2812B", 500),
        ("--supply 5V/2W --max-milliamps 900", "WS2812B", 400),
        ("--supply 12V/9A --max-milliamps 400 --chip ws2815f", "WS2815F", 400),
    ],
)
def test_all_the_strips_share_one_budget(launch, options, chip, limit):
    run = launch(EVERY_DRIVER, "--output mock " + options)
    drawn = list(totals(run, chip))
    assert limit * 0.95 < drawn[-1] and max(drawn) <= limit
    assert len({frames[-1][:3] for frames in run.frames.values()}) == 1  # equally dim
    asked, sent = closing_figures(run)
    assert asked == int(oracle.price(bytes((128, 255, 0)) * 75, chip))
    assert int(drawn[-1]) <= sent <= limit


def test_a_strip_that_is_shown_once_gets_its_share(launch):
    source = """
        import board, neopixel
        first, second = neopixel.NeoPixel(board.D18, 60), neopixel.NeoPixel(board.D21, 8)
        first.fill(0xFFFFFF)
        second.fill(0xFF0000)
    """
    run = launch(source, "--output mock --max-milliamps 1000")
    assert max(totals(run)) <= 1000
    assert run.frames[1][-1][1] == run.frames[0][-1][1] > 50


@pytest.mark.parametrize(
    "strip",
    [
        "neopixel.NeoPixel('mock', 30, max_milliamps={own})",
        "ws28xx_hal.neopixel.NeoPixel('mock', 30, supply=Supply(5, milliamps={own}))",
    ],
)
def test_the_lower_of_the_programs_cap_and_ours_holds(launch, strip):
    source = "import neopixel, ws28xx_hal.neopixel\nfrom ws28xx_hal import Supply\n"
    source += "with " + strip.format(own=200) + " as low: low.fill(0xFFFFFF)\n"
    source += "with " + strip.format(own=900) + " as high: high.fill(0xFFFFFF)\n"
    run = launch(source, "--max-milliamps 500")
    assert 195 < oracle.price(run.frames[0][0], "WS2812B") <= 200
    assert 450 < oracle.price(run.frames[1][0], "WS2812B") <= 500
    assert [len(frames) for frames in run.frames.values()] == [2, 2]
    assert closing_figures(run)[0] == 1830


def test_the_chip_does_not_change_the_programs_order(launch):
    source = """
        import board, neopixel
        neopixel.NeoPixel(board.D18, 1).fill((1, 2, 3))
        neopixel.NeoPixel(board.D21, 1, pixel_order=neopixel.RGBW).fill((1, 2, 3, 4))
    """
    run = launch(source, "--output mock --chip WS2811")
    assert run.frames == {0: [bytes((2, 1, 3))], 1: [bytes((1, 2, 3, 4))]}


def test_strips_on_one_pin_are_the_same_leds(launch):
    source = """
        import board, neopixel, rpi_ws281x
        long, short = neopixel.NeoPixel(board.D18, 3), neopixel.NeoPixel(board.D18, 1)
        long.fill((0, 0, 9))
        short.fill((0, 7, 0))
        for _ in range(200):
            neopixel.NeoPixel(board.D18, 3)
        other = rpi_ws281x.PixelStrip(2, 18)
        other.begin()
        other.show()
        long.show()
    """
    run = launch(source, "--output mock --max-milliamps 50")
    blue, green, dark = bytes((0, 0, 9)), bytes((7, 0, 0)), bytes(3)
    assert run.frames == {0: [blue * 3, green + blue * 2, dark * 2 + blue, blue * 3]}


def test_a_longer_strip_on_a_pin_takes_its_leds_over(launch):
    source = """
        import board, neopixel
        short = neopixel.NeoPixel(board.D18, 20)
        short.fill((0, 0, 9))
        neopixel.NeoPixel(board.D18, 30)[29] = 0, 0, 1
        short.show()
    """
    run = launch(source, "--output mock --max-milliamps 48")  # under the idle current of 50
    assert run.frames[1][-1] == bytes((0, 0, 9)) * 20 + bytes(29) + b"\x01"


TWO = """
    import atexit, board, neopixel, os
    atexit.register(lambda: second.fill((0, 0, 255)))
    os.chdir("/")
    for color in (0x00FF00, 0xFF0000):
        with neopixel.NeoPixel(board.D18, 4) as first:
            first.fill(color)
    first = neopixel.NeoPixel(board.D18, 4)
    second = neopixel.NeoPixel(board.D21, 2)
"""


def test_each_pin_has_one_gif_for_the_whole_run(launch):
    launch(TWO, "--output gif:leds.gif")
    colors = {}
    for path in launch.folder.glob("*.gif"):
        with Image.open(path) as gif:
            for frame in range(gif.n_frames):
                gif.seek(frame)
                brightest = max((color for _, color in gif.convert("RGB").getcolors()), key=max)
                if max(brightest) > 200:
                    colors.setdefault(path.name, []).append(brightest.index(max(brightest)))
    assert colors == {"leds.gif": [1, 0], "leds-2.gif": [2]}


def test_each_pin_has_its_picture_in_the_terminal(launch):
    pictures = launch(TWO, "--output terminal").stdout.splitlines()[::2]
    assert {picture.count("@") for picture in pictures} == {0, 2, 4}


def test_each_pin_has_its_picture_on_one_page(launch):
    source = TWO + "    print(first.backend.url == second.backend.url, first.backend.url)"
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    run = launch(source, f"--output web:{port}")
    assert "True http://" in run.stdout and f":{port}" in run.stdout


def test_a_second_strip_on_one_wire_is_refused_until_the_first_is_done(launch):
    source = """
        import board, neopixel
        with neopixel.NeoPixel(board.D12, 1) as done:
            done.fill(1)
        first = neopixel.NeoPixel(board.D18, 2)
        first.fill(2)
        neopixel.NeoPixel(board.D21, 3).fill(3)
    """
    with socket.socket(type=socket.SOCK_DGRAM) as controller:
        controller.bind(("127.0.0.1", 0))
        run = launch(source, f"--output ddp:127.0.0.1:{controller.getsockname()[1]}", status=1)
        controller.setblocking(False)
        frames = []
        with pytest.raises(BlockingIOError):
            while True:
                frames.append(controller.recv(99)[10:])
    assert list(dict.fromkeys(frames)) == [b"\0\0\1", bytes(3), b"\0\0\2" * 2]
    assert "is one wire, and the strip on GPIO18 has it" in run.stderr


def test_with_no_output_a_strip_goes_to_its_own_pin(launch):
    (launch.folder / "proc/device-tree").mkdir(parents=True)
    (launch.folder / "proc/device-tree/model").write_text("Raspberry Pi 3 Model B Rev 1.2")
    before = """
        import atexit, pathlib, ws281x_model
        from ws28xx_hal._linux import nodes, ws281x_native
        nodes.ROOT = pathlib.Path.cwd()
        driver = ws281x_native.loaded = ws281x_model.Driver()
        last = lambda gpio: driver.frames(gpio)[-1].hex()
        atexit.register(lambda: print(driver.faults, last(18), last(21)))
    """
    source = """
        from rpi_ws281x import *
        for pin, color in ((18, Color(255, 0, 0)), (21, Color(0, 0, 255))):
            strip = PixelStrip(1, pin)
            strip.begin()
            strip.setPixelColor(0, color)
            strip.show()
    """
    run = launch(source, "--gamma 1 --max-milliamps 100", before=before)
    assert run.stdout.split() == ["[]", "00ff00", "0000ff"]


def test_a_matrix_in_the_program_shapes_its_picture(launch):
    source = """
        from ws28xx_hal import Strip, layout
        strip = Strip("spi", 6)
        layout.Matrix(strip, 3, 2).fill(0xFFFFFF)
        strip.show()
    """
    assert launch(source, "--output terminal").stdout.splitlines()[:2] == ["@ @ @"] * 2


@pytest.mark.skipif(sys.platform != "linux", reason="Blinka's Linux drivers")
@pytest.mark.parametrize("model", ["RASPBERRY_PI_4B", "RASPBERRY_PI_5"])
def test_real_blinkas_pins_and_bus(launch, machine, model):
    write_tree(machine, {"dev/spidev0.0": ""})
    launch.write(
        """
        import board, neopixel, neopixel_spi
        pixels = neopixel.NeoPixel(board.D18, 2)
        pixels.fill(0xFF0000)
        print(type(pixels.pin).__name__)
        for _ in range(2):
            neopixel_spi.NeoPixel_SPI(board.SPI(), 2).fill(0xFF0000)
        """
    )
    snippet = "from ws28xx_hal._cli.main import main; main('run --supply 44mA app.py'.split())"
    forced = REPO / "tests/linux/forced.py"
    run = launch.python(
        forced, machine, snippet, BLINKA_FORCEBOARD=model, BLINKA_FORCECHIP="BCM2XXX"
    )
    pin, report = run.stdout.splitlines()
    seen = json.loads(report)
    transfer, request = seen["transfers"][-1]
    on_spi = oracle.read_spi(bytes.fromhex(transfer), PI_CLOCKS[0](request), "WS2812B")
    assert (pin, seen["error"], seen["frames"][0]) == ("DigitalInOut", None, "00ff00" * 2)
    assert on_spi.hex() == seen["frames"][-1] == "007f00" * 2
    assert len(run.stderr.splitlines()) == 1 and closing_figures(run) == (84, 43)
