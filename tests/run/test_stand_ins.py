"""The modules that a launched program imports, and real libraries on top of them."""

import ast
import importlib.util
import sys
from pathlib import Path

import oracle
import pytest
from fakes import require
from launching import closing_figures

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="POSIX processes")


def installed(name):
    return Path(require(importlib.util.find_spec(name), name).origin)


def test_adafruits_modules_have_all_their_names(launch):
    source = "import neopixel, neopixel_spi, board\n"
    for name, made in (("neopixel", "(board.D18, 1)"), ("neopixel_spi", "(board.SPI(), 1)")):
        tree = ast.parse(installed(name).read_text())
        for node in ast.walk(tree):
            if isinstance(node, (ast.Import, ast.ImportFrom)):
                if getattr(node, "module", "") not in ("typing", "types"):
                    source += "".join(f"{name}.{alias.name}\n" for alias in node.names)
            elif isinstance(node, (ast.Assign, ast.AnnAssign)) and node in tree.body:
                target = ast.unparse(getattr(node, "target", None) or node.targets[0])
                same = "" if target == "__version__" else f" == {ast.unparse(node.value)}"
                source += f"assert {name}.{target}{same}\n"
            elif isinstance(node, ast.ClassDef):
                source += f"made = {name}.{node.name}{made}\n"
                source += f"assert isinstance(made, {name}.adafruit_pixelbuf.PixelBuf)\n"
                methods = [each.name for each in node.body if isinstance(each, ast.FunctionDef)]
                source += "".join(f"made.{each}\n" for each in methods if each[0] != "_")
    assert source.count("\n") > 30
    launch(source)


def test_what_programs_do_off_the_happy_path(launch):
    source = """
        import importlib.util
        from neopixel import *
        from board import *
        import busio, neopixel_spi
        from pi5neo.pi5neo import Pi5Neo
        from rpi_ws281x.rpi_ws281x import PixelStrip

        assert all(importlib.util.find_spec(name) for name in ("neopixel", "pi5neo", "board"))
        assert board.MOSI is D10 is microcontroller.pin.D10 and board.NEOPIXEL is board.NEOPIXEL

        pixels = NeoPixel(pin=D18, n=1, pixel_order=(1, 0, 2), brightness=7)
        pixels.pixel_order = pixels.order = RGB
        pixels.pin.deinit()
        pixels[0] = 1.0, 2.0, 3.0

        on_spi = neopixel_spi.NeoPixel_SPI(busio.SPI(SCK, MOSI=MOSI), 1, frequency=3200000)
        on_spi.deinit()
        on_spi.fill(4)

        old = Adafruit_NeoPixel(1, 12, 800000, 5, False, 255, 0, ws.WS2811_STRIP_RGB)
        old.begin()
        old.setPixelColor(0, Color(5, 6, 7))
        old.show()
    """
    frames = launch(source).frames
    assert frames == {0: [b"\2\1\3"], 1: [bytes(3), b"\0\0\4"], 2: [b"\5\6\7"]}


def test_the_programs_own_board_and_wrapper_are_left_to_it(launch):
    launch.write("SQUARES = 64", "board.py")
    launch.write("from rpi_ws281x import PixelStrip as Mine", "neopixel.py")
    launch.write("raise SystemExit('a simulator, which the drop-in replaces')", "rpi_ws281x.py")
    source = """
        import board, neopixel
        strip = neopixel.Mine(board.SQUARES, 18)
        strip.begin()
        strip.show()
    """
    assert launch(source).frames == {0: [bytes(192)]}


def test_a_real_boards_modules_are_left_alone(launch, monkeypatch):
    monkeypatch.setenv("BLINKA_OS_AGNOSTIC", "1")
    source = """
        import board, neopixel
        print(board.__file__)
        neopixel.NeoPixel(board.Dx_OUTPUT, 1).fill(1)
    """
    run = launch(source)
    assert str(installed("board")) in run.stdout and run.frames == {0: [b"\0\0\1"]}


def test_other_hardware_is_refused_by_name(launch):
    source = """
        import analogio, board, busio, digitalio, neopixel_write, pwmio
        from adafruit_bus_device.spi_device import SPIDevice
        assert digitalio.Pull.UP != digitalio.Pull.DOWN
        for use in (
            board.I2C,
            lambda: busio.UART(board.TX, board.RX),
            lambda: digitalio.DigitalInOut(board.D5),
            lambda: pwmio.PWMOut(board.D12),
            lambda: analogio.AnalogIn(board.A0),
            lambda: neopixel_write.neopixel_write(None, b""),
            lambda: SPIDevice(board.SPI()).__enter__().write(b"x"),
        ):
            try:
                use()
            except RuntimeError as error:
                print(str(error).split(" needs hardware that this machine does not have")[0])
        import pigpio
    """
    run = launch(source, status=1)
    assert run.stdout.splitlines() == [
        "board.I2C",
        "busio.UART",
        "digitalio.DigitalInOut",
        "pwmio.PWMOut",
        "analogio.AnalogIn",
        "neopixel_write.neopixel_write",
        "an SPI device other than a strip",
    ]
    assert "pigpio is for hardware other than LEDs" in run.stderr.splitlines()[-1]


def test_a_laptop_with_no_output_is_told_of_one(launch):
    run = launch("import board, neopixel\nneopixel.NeoPixel(board.D18, 1)", "", status=1)
    assert "try --output terminal" in run.stderr.splitlines()[-1]


def test_a_refusal_that_the_program_hides_is_reported(launch):
    source = "import board, neopixel\ntry: neopixel.NeoPixel(board.D18, 99)\nexcept: pass"
    assert "99 mA when dark" in launch(source, "--output mock --max-milliamps 50").stderr


def test_unicornhat(launch):
    installed("unicornhat")
    source = """
        import unicornhat
        unicornhat.set_layout(unicornhat.HAT)
        unicornhat.brightness(1)
        unicornhat.set_pixel(0, 0, 255, 0, 0)
        unicornhat.show()
        unicornhat.set_all(255, 255, 255)
        unicornhat.show()
    """
    run = launch(source, "--output mock --max-milliamps 500")
    one, white, at_exit = run.frames[0]
    assert one == bytes((0, 55, 0)) + bytes(189)  # its own gamma table at half brightness
    assert at_exit == bytes(192)
    assert 480 < oracle.price(white, "WS2812B") <= 500


def test_luma_led_matrix(launch):
    require(importlib.util.find_spec("luma"), "luma.led_matrix")
    source = """
        from luma.core.render import canvas
        from luma.led_matrix.device import neopixel
        device = neopixel(width=4, height=2)
        device.contrast(255)
        with canvas(device) as draw:
            draw.point((1, 1), fill="blue")
    """
    run = launch(source)
    assert bytes(15) + b"\0\0\xff" + bytes(6) in run.frames[0] and not any(run.frames[0][-1])
    assert closing_figures(run) == (28, 28)


def test_adafruits_animations(launch):
    source = """
        import board, neopixel
        from adafruit_led_animation.animation.rainbow import Rainbow
        from adafruit_led_animation.helper import PixelSubset
        pixels = neopixel.NeoPixel(board.D18, 30, brightness=0.8, auto_write=False)
        rainbow = Rainbow(PixelSubset(pixels, 0, 20), speed=0)
        for _ in range(5):
            rainbow.draw()
            rainbow.show()
    """
    frames = launch(source, "--output mock --max-milliamps 200").frames[0]
    assert len(frames) == 5 and not any(frames[-1][60:])
    assert all(195 < oracle.price(frame, "WS2812B") <= 200 for frame in frames)
