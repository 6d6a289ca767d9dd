"""What the native drivers behind ``neopixel_write`` can do on a Raspberry Pi."""

from __future__ import annotations

from pathlib import Path

from .nodes import kernel_bufsiz
from .pi import revision
from .transfer import STOCK_BUFSIZ, length_problem

#: Each PWM pin of a Pi 1 to 4, and the other pin on its channel.
PWM_TWINS = {18: 12, 12: 18, 13: 19, 19: 13}
SPI_PIN = 10
_LAST_HEADER_GPIO = 27
_PI_5_MOST_BYTES = 65532
# rpi_ws281x's transfer has room for four colours, at three SPI bits for a bit, and then 55 us.
_SPI_BYTES_PER_PIXEL = 12
_SPI_RESET_BYTES = 16
# Revision codes below these are the two kinds of 26-pin board.
_FIRST_REVISION_2, _FIRST_40_PIN = 0x4, 0x10


def _usable_pins(root: Path) -> tuple[int, ...]:
    """What rpi_ws281x accepts. Its README lists more for compute modules, but its code does not."""
    code = (revision(root) or _FIRST_40_PIN) & 0xFFFF
    if code < _FIRST_REVISION_2:
        return 18, 21, 10
    if code < _FIRST_40_PIN:
        return 18, 31, 10
    return 18, 12, 13, 19, 21, 10


def problem(root: Path, pi_5: bool, gpio: int, size: int, bpp: int) -> str:
    """Why frames of ``size`` bytes cannot go out on ``gpio``, with the fix; empty if they can."""
    wrong_pin = f"neopixel_write cannot drive GPIO {gpio} on this Pi: use "
    if pi_5:
        if size > _PI_5_MOST_BYTES:
            return (
                f"{size // bpp} pixels are {size} bytes, but the Pi 5's writer takes "
                + f"{_PI_5_MOST_BYTES}: divide the pixels among several pins"
            )
        return wrong_pin + "D0 to D27" if gpio > _LAST_HEADER_GPIO else ""
    if gpio not in _usable_pins(root):
        *others, last = (f"D{pin}" for pin in _usable_pins(root))
        return f"{wrong_pin}{', '.join(others)} or {last}"
    if gpio != SPI_PIN:
        return ""
    pixels = size // bpp
    needed = (pixels * _SPI_BYTES_PER_PIXEL + _SPI_RESET_BYTES) // 8 * 8 + 8  # as it rounds
    return length_problem(root, pixels, needed, kernel_bufsiz(root) or STOCK_BUFSIZ, None)
