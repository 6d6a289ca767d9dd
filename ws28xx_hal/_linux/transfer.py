"""The limits that Linux and Blinka put on the length of an SPI transfer."""

from __future__ import annotations

import errno
import time
from pathlib import Path

from .._waveform.solver import reset_us
from .._waveform.spi_symbols import transfer_bytes
from ..chips import Chip
from . import nodes, pi
from .clocks import choose

STOCK_BUFSIZ = 4096
LONGEST_TRANSFER = 65532  # what the Raspberry Pi's and Rockchip's controllers send unbroken


def bufsiz_for(needed: int) -> int:
    """The setting to recommend for a transfer of ``needed`` bytes."""
    return max(STOCK_BUFSIZ, 1 << (needed - 1).bit_length())


def _need(pixels: int, needed: int) -> str:
    return f"{pixels} pixels need {needed} bytes in one SPI transfer"


def _bufsiz_fix(root: Path, needed: int) -> str:
    setting, file = f"spidev.bufsiz={bufsiz_for(needed)}", pi.boot_file(root, "cmdline.txt")
    present = pi.next_boot_argument(root, "spidev.bufsiz")
    if present.isdecimal() and int(present) >= needed:
        return f"reboot, as {file} already has spidev.bufsiz={present}"
    if present:
        return f"change spidev.bufsiz={present} to {setting} in {file}, and reboot"
    if pi.generation(root):
        return f"add {setting} to the first line of {file}, and reboot"
    return f"add {setting} to the kernel command line, and reboot"


def length_problem(
    root: Path, pixels: int, needed: int, kernel: int | None, chunk: int | None
) -> str:
    """Why a transfer is too long, with what to change; empty if it is not.

    ``kernel`` is None where spidev's limit is unknown, and ``chunk`` where Blinka is not used.
    """
    need = _need(pixels, needed)
    if needed > LONGEST_TRANSFER:
        return (
            f"{need}, but SPI controllers send at most {LONGEST_TRANSFER} without a pause: "
            "divide the pixels among several outputs"
        )
    limits, fixes = [], []
    chunked = chunk is not None and needed > chunk
    if chunked and not kernel:  # Blinka's limit was never raised, so nor was the kernel's
        kernel = STOCK_BUFSIZ
    if kernel and needed > kernel:
        limits.append(f"spidev allows {kernel}")
        fixes.append(_bufsiz_fix(root, needed))
    if chunked:
        limits.append(f"Blinka splits writes at {chunk}")
        fixes.append(
            f"set SPI_BUFSIZE={bufsiz_for(needed)} in the environment before Python starts"
        )
    return f"{need}, but {' and '.join(limits)}: {', and '.join(fixes)}" if limits else ""


class Link:
    """The transfer for one strip on a spidev node. Refuses one that would be split."""

    def __init__(
        self,
        chip: Chip,
        size: int,
        frequency: int | None,
        invert: bool,
        kernel: int | None,
        chunk: int | None = None,
    ) -> None:
        self.choice = choose(chip, frequency, nodes.is_allwinner())
        self._pixels = size // len(chip.order)
        # MOSI resting low latches the frame by itself, so the second reset may be left out.
        # Behind an inverter it rests high, and may not.
        room = min(kernel or STOCK_BUFSIZ, chunk or LONGEST_TRANSFER, LONGEST_TRANSFER)
        self.resets = 2 if invert or transfer_bytes(chip, self.choice, size, 2) <= room else 1
        self._reset_seconds = reset_us(chip) / 1e6
        self._needed = transfer_bytes(chip, self.choice, size, self.resets)
        problem = length_problem(nodes.ROOT, self._pixels, self._needed, kernel, chunk)
        if problem:
            raise ValueError(problem)

    def await_latch(self) -> None:
        """The kernel returns after the transfer's last bit, so only a reset left out remains."""
        if self.resets == 1:
            time.sleep(self._reset_seconds)

    def explain(self, error: OSError) -> None:
        """If ``error`` is the kernel refusing the length, raise it again with the fix."""
        if error.errno == errno.EMSGSIZE:
            problem = f"{_need(self._pixels, self._needed)}, but spidev refuses that many"
            fix = _bufsiz_fix(nodes.ROOT, self._needed)
            raise OSError(errno.EMSGSIZE, f"{problem} (stock: {STOCK_BUFSIZ}): {fix}") from error
