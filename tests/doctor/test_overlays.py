"""What the doctor says of overlays. The expected pins are from the firmware's overlay README."""

import pytest
from fakes import write_tree

from ws28xx_hal import chips
from ws28xx_hal._doctor.examine import examine
from ws28xx_hal._doctor.overlays import holders
from ws28xx_hal._linux.system import System

CONFIG = "boot/firmware/config.txt"
STOCK = """
dtparam=audio=on
camera_auto_detect=1
dtoverlay=vc4-kms-v3d,cma-256,brand_new
dtoverlay=dwc2,dr_mode=host
dtoverlay=disable-wifi
dtoverlay=pi3-disable-bt
dtoverlay=nospi10
dtoverlay=imx219,cam0
dtoverlay=i2c-rtc,ds3231
dtparam=spi=on,watchdog=on
dtoverlay=
"""


@pytest.fixture
def pi(tmp_path):
    def make(generation, config, **files):
        model = f"Raspberry Pi {generation} Model B Rev 1.1"
        write_tree(tmp_path, {"proc/device-tree/model": model, CONFIG: config, **files})
        return System(tmp_path)

    return make


def levels(system, gpio, block="PIO"):
    return [finding.level for finding in holders(system, [gpio], block)]


@pytest.mark.parametrize(
    ("generation", "overlay", "pins"),
    [
        (5, "uart0-pi5", {14, 15}),
        (5, "uart0-pi5,ctsrts=on", {14, 15, 16, 17}),
        (5, "uart0-pi5\ndtparam=ctsrts", {14, 15, 16, 17}),
        (5, "uart2,ctsrts", {4, 5, 6, 7}),  # the firmware loads uart2-pi5
        (4, "uart2,ctsrts", {0, 1, 2, 3}),
        (4, "uart5", {12, 13}),
        (3, "uart5", set()),
        (5, "i2c2-pi5", {4, 5}),
        (5, "i2c2-pi5,pins_12_13", {12, 13}),
        (4, "i2c5,pins_10_11", {10, 11}),
        (4, "i2c-gpio", {23, 24}),
        (4, "i2c-gpio,i2c_gpio_sda=0x12,i2c_gpio_scl=23", {18, 23}),
        (4, "audremap", {12, 13}),
        (4, "audremap,pins_18_19", {18, 19}),
        (4, "pwm-2chan,pin=19,pin2=12", {12, 19}),
        (5, "rotary-encoder,pin_a=5", {5, 17}),
        (5, "w1-gpio,gpiopin=022", {18}),
        (5, "spi1-2cs", {17, 18, 19, 20, 21}),
        (4, "spi0-1cs,no_miso", {8, 10, 11}),
        (5, "vec-gpio", set(range(4, 12))),
        (5, "ads7846,penirq=25", {7, 8, 9, 10, 11, 25}),
        (5, "hifiberry-dac", {18, 19, 20, 21}),
        (4, "dpi24", set(range(28))),
        (4, "rpi-dac", {18, 19, 20, 21}),  # an old name
    ],
)
def test_the_pins_that_an_overlay_holds(pi, generation, overlay, pins):
    system = pi(generation, "dtoverlay=" + overlay)
    found = {gpio: levels(system, gpio) for gpio in range(28)}
    assert found == {gpio: ["PROBLEM"] * (gpio in pins) for gpio in range(28)}


@pytest.mark.parametrize(
    ("overlay", "held"),
    [
        ("enc28j60", True),
        ("fbtft,spi0-0,ili9341", True),
        ("spi-gpio35-39", True),  # it moves the bus off the header
        ("spi1-1cs\ndtoverlay=fbtft,spi1-0,ili9341", False),
        ("sc16is752-spi0", True),
        ("sc16is752-spi1", False),
        ("spi0-2cs,cs0_pin=5", False),
        ("spi1-3cs\ndtoverlay=mcp2515,spi1-2", False),
    ],
)
def test_what_shares_spi_0(pi, overlay, held):
    assert levels(pi(4, "dtoverlay=" + overlay), 10, "SPI0") == ["PROBLEM"] * held


@pytest.mark.parametrize("generation", [3, 4, 5])
def test_known_harmless_overlays_are_silent(pi, generation):
    system = pi(generation, STOCK)
    assert levels(system, 10, "SPI0") == levels(system, 18, "PWM") == []


@pytest.mark.parametrize(
    ("overlay", "named"),
    [
        ("waveshare-ads7846,penirq=25", "waveshare-ads7846"),
        ("fb_ili9488,spi-bus=0", "fb_ili9488"),
        ("hifiberry-new-card", "hifiberry-new-card"),
        ("lirc-rpi", "lirc-rpi"),
        ("w1-gpio.dtbo", "w1-gpio.dtbo"),
        ("uart3,newer_pins", "(newer_pins)"),
        ("w1-gpio,gpiopin=gpio10", "(gpiopin)"),
    ],
)
def test_what_is_not_known_is_named_with_a_way_to_check(pi, overlay, named):
    system = pi(4, "core_freq_fixed=1\ndtoverlay=" + overlay, **{"dev/spidev0.0": ""})
    (finding,) = [each for each in examine(system, "spidev:0.0", chips.WS2812B, 60) if each.fix]
    assert finding.level == "warning" and named in finding.text and "line 2" in finding.text
    assert "'pinctrl get 10'" in finding.fix and "dtoverlay -h " in finding.fix
    assert not any(each.fix for each in examine(system, "ddp:wled.local", chips.WS2812B, 60))


def test_an_unknown_overlay_is_named_once_and_suspected_of_a_missing_node(pi):
    findings = list(examine(pi(5, "dtparam=spi=on\ndtoverlay=mine"), None, chips.WS2812B, 60))
    assert sum("dtoverlay=mine" in each.text for each in findings) == 1
    assert any("mine may have taken it" in each.fix for each in findings)


def test_an_unknown_overlay_that_is_given_the_pin_holds_it(pi):
    assert levels(pi(5, "dtoverlay=mine,reset_pin=18"), 18) == ["PROBLEM"]


def test_a_name_is_never_offered_as_a_command(pi):
    (finding,) = holders(pi(5, "dtoverlay=a;$(b)"), [18], "PIO")
    assert "$(b)" in finding.text and "$(b)" not in finding.fix


@pytest.mark.parametrize(
    ("config", "gpio", "level"),
    [
        ("dtparam=uart0=on", 14, "warning"),
        ("dtparam=i2c1=on", 2, "warning"),
        ("dtparam=i2c=on\ndtparam=i2c_arm=off", 2, None),
        ("dtparam=i2c_vc", 0, "warning"),
        ("dtparam=act_led_gpio=18", 18, "PROBLEM"),
        ("dtoverlay=gpio-fan,spi=on", 10, "warning"),  # the base tree takes what the overlay lacks
        ("dtoverlay=mine,spi=0\ndtparam=spi=off", 10, "warning"),
        ("enable_uart=1", 15, "warning"),
        ("enable_uart=0", 15, None),
    ],
)
def test_settings_that_take_pins_without_an_overlay(pi, config, gpio, level):
    assert levels(pi(5, config), gpio) == ([level] if level else [])


def test_overlays_loaded_after_boot(pi):
    loaded = "sys/kernel/config/device-tree/overlays/{}/status"
    system = pi(5, "", **{loaded.format(name): "applied" for name in ("0_w1-gpio", "1_dwc2")})
    (finding,) = holders(system, [18], "PIO")
    assert finding.level == "warning" and "w1-gpio was loaded after boot" in finding.text
