"""The output "neopixel_write", on a Raspberry Pi."""

from __future__ import annotations

from collections.abc import Iterator

from .._linux import nodes
from .._linux.gpio import gpio_number
from .._linux.system import System
from .._linux.writer_limits import PWM_TWINS, SPI_PIN, problem
from .._linux.ws281x_writer import driver_timing
from .._waveform.fixed import timing_on
from ..chips import Chip
from . import packages, spi
from .audio import audio
from .clock import core_clock
from .finding import PROBLEM, WARNING, Finding, refusal, widths
from .overlays import holders


def _pi_5(system: System, gpio: int) -> Iterator[Finding]:
    if not system.path("/dev/pio0").exists():
        fix = "update the kernel and firmware ('sudo apt full-upgrade'), and reboot"
        fix = nodes.container_fix("/dev/pio0") if system.in_container else fix
        yield Finding(PROBLEM, "neopixel_write needs /dev/pio0, which does not exist", fix)
    elif not system.may_write("/dev/pio0"):
        fix = 'add the udev rule SUBSYSTEM=="*-pio", GROUP="gpio", MODE="0660", and reboot'
        yield Finding(PROBLEM, "no permission to write /dev/pio0", fix)
    yield from holders(system, [gpio], "PIO")


def _pi_1_to_4(system: System, gpio: int) -> Iterator[Finding]:
    if gpio == SPI_PIN:
        yield from spi.node(system, spi.SPI0)
        yield from core_clock(system)
        return
    if not system.is_root():
        fix = "run the virtual environment's python with sudo, or use SPI"
        yield Finding(PROBLEM, f"neopixel_write on GPIO{gpio} needs root", fix)
    if system.in_container and not system.path("/dev/mem").exists():
        text = "neopixel_write needs /dev/mem, which does not exist in this container"
        yield Finding(PROBLEM, text, "start the container with --privileged, or use SPI")
    yield from holders(system, [gpio], "PWM" if gpio in PWM_TWINS else "PCM")
    if gpio in PWM_TWINS:
        yield from audio(system, gpio)


def neopixel_write(system: System, pin: str, chip: Chip, pixels: int) -> Iterator[Finding]:
    if not system.pi:
        yield Finding(PROBLEM, "neopixel_write exists only on a Raspberry Pi", "use SPI")
        return
    module, package = "_rpi_ws281x", "rpi_ws281x"
    if system.pi == 5:
        module = "adafruit_raspberry_pi5_neopixel_write"
        package = "Adafruit-Blinka-Raspberry-Pi5-Neopixel (Python 3.11 or later)"
    yield from packages.needed(module, "neopixel_write's native package is missing", package)

    gpio, bpp = gpio_number(pin), len(chip.order)
    refused = problem(system.root, system.pi == 5, gpio, pixels * bpp, bpp)
    if refused:
        yield refusal(refused)
    if not refused or gpio == SPI_PIN:
        yield from (_pi_5 if system.pi == 5 else _pi_1_to_4)(system, gpio)
    pulses = timing_on("Pi 5") if system.pi == 5 else driver_timing(chip, gpio, system.pi == 4)
    fix = "it often works all the same; if colours are wrong, use SPI, which is timed to the chip"
    if pulses:
        yield widths("neopixel_write", chip, pulses, WARNING, fix)
