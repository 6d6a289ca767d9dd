"""SPI on Linux, where the real clock cannot be read and a transfer's length is limited."""

from __future__ import annotations

import errno
import re
from pathlib import Path

from .._timing import no_fit
from ..backends._spi_symbols import Choice, ranked, transfer_bytes
from ..chips import Chip

ROOT = Path("/")

# Each controller divides its source by an even number, and never exceeds the request.
PI_SOURCES_HZ = (200_000_000, 250_000_000, 400_000_000, 500_000_000)
ALLWINNER_SOURCE_HZ = 24_000_000
STOCK_BUFSIZ = 4096
LONGEST_TRANSFER = 65532  # what the Raspberry Pi's and Rockchip's controllers send unbroken

ENABLE_FIX = (
    "enable SPI and reboot (Raspberry Pi: 'sudo raspi-config nonint do_spi 0'; "
    "other boards: the spidev overlay)"
)
PERMISSION_FIX = (
    "join the group that owns it ('sudo usermod -aG spi $USER' on Raspberry Pi OS) and log in "
    'again, or add the udev rule SUBSYSTEM=="spidev", GROUP="spi", MODE="0660"'
)


def kernel_bufsiz(root: Path | None = None) -> int | None:
    """The longest transfer that spidev takes, or None if that cannot be read."""
    try:
        return int(((root or ROOT) / "sys/module/spidev/parameters/bufsiz").read_text())
    except (OSError, ValueError):
        return None


def is_allwinner(root: Path | None = None) -> bool:
    try:
        return b"allwinner," in ((root or ROOT) / "proc/device-tree/compatible").read_bytes()
    except OSError:
        return False


def nodes(root: Path | None = None) -> list[str]:
    return sorted("/dev/" + node.name for node in ((root or ROOT) / "dev").glob("spidev*"))


def device_list() -> str:
    found = nodes()
    return "this machine has " + ", ".join(found) if found else "this machine has no spidev nodes"


def node_path(text: str) -> str:
    """A node's path from its usual spellings: "0.0", "spidev0.0", "/DEV/SPIDEV0.0"."""
    match = re.fullmatch(r"(?:(?:/?dev/)?spidev)?(\d+\.\d+)", "".join(text.lower().split()))
    return "/dev/spidev" + match[1] if match else text


def open_error(error: OSError, path: str) -> OSError:
    """An error from opening a node, with its fix."""
    if isinstance(error, PermissionError):
        return PermissionError(error.errno, f"no permission to write {path}: {PERMISSION_FIX}")
    if error.errno in (None, errno.ENOENT):  # PureIO's "does not exist" has no errno
        message = f"{path} does not exist ({device_list()}): {ENABLE_FIX}"
        return FileNotFoundError(errno.ENOENT, message)
    return OSError(error.errno, f"cannot open {path} ({error.strerror}); {device_list()}")


def real_rate(source: int, request: int) -> float:
    """The clock that a controller makes of ``request``."""
    return source / (2 * -(-source // (2 * request)))


def _choices(chip: Chip, sources: tuple[int, ...]) -> list[Choice]:
    """What fits both at the requested clock and at the real one of every source."""
    requests = {3_200_000, 6_400_000}
    for source in sources:
        dividers = range(2 * (source // 24_000_000 or 1), source // 2_000_000 + 1, 2)
        requests.update(-(-source // divider) for divider in dividers)
    clocks = [(hz, hz, min(real_rate(each, hz) for each in sources)) for hz in sorted(requests)]
    return ranked(chip, clocks)


def portable_choices(chip: Chip, allwinner: bool = False) -> list[Choice]:
    """What fits on every Raspberry Pi, best first.

    Allwinner's clock is met too if that costs no longer symbols, or if ``allwinner`` says
    that this is one.
    """
    everywhere = _choices(chip, PI_SOURCES_HZ + (ALLWINNER_SOURCE_HZ,))
    if allwinner:
        return _shortest_first(everywhere or _choices(chip, (ALLWINNER_SOURCE_HZ,)))
    return _shortest_first(everywhere, _choices(chip, PI_SOURCES_HZ))


def _shortest_first(*rankings: list[Choice]) -> list[Choice]:
    # Four-bit symbols carry 300 pixels in a stock transfer, which outweighs margin.
    choices = [choice for ranking in rankings for choice in ranking]
    return sorted(choices, key=lambda each: (each.symbol.risky, each.symbol.length != 4))


def choose(chip: Chip, frequency: int | None, allwinner: bool) -> Choice:
    """The clock and symbols for a Linux controller. ``frequency`` is its real clock, if known."""
    if frequency is None:
        choices = portable_choices(chip, allwinner)
        if not choices:
            raise no_fit(chip, "at all likely SPI clocks", "state the real clock with frequency=")
        return choices[0]
    # 3,333,333 stands for 200 MHz / 60, but asked for as it is it would get the next divider.
    rates = [real_rate(source, frequency + 1) for source in PI_SOURCES_HZ]
    request = frequency + any(frequency < rate < frequency + 1 for rate in rates)
    choices = ranked(chip, [(request, frequency, frequency)])
    if not choices:
        raise no_fit(chip, f"at {frequency} Hz", "leave frequency= out, or choose another clock")
    return choices[0]


def bufsiz_for(needed: int) -> int:
    """The setting to recommend for a transfer of ``needed`` bytes."""
    return max(STOCK_BUFSIZ, 1 << (needed - 1).bit_length())


def _need(pixels: int, needed: int) -> str:
    return f"{pixels} pixels need {needed} bytes in one SPI transfer"


def _bufsiz_fix(size: int) -> str:
    return (
        f"add spidev.bufsiz={size} to the kernel command line "
        "(/boot/firmware/cmdline.txt on a Raspberry Pi) and reboot"
    )


def length_problem(pixels: int, needed: int, kernel: int | None, chunk: int | None) -> str:
    """Why a transfer is too long, with what to change; empty if it is not.

    ``kernel`` is None where spidev's limit is unknown, and ``chunk`` where Blinka is not used.
    """
    need = _need(pixels, needed)
    if needed > LONGEST_TRANSFER:
        return (
            f"{need}, but SPI controllers send at most {LONGEST_TRANSFER} without a pause: "
            "divide the pixels among several outputs"
        )
    size = bufsiz_for(needed)
    limits, fixes = [], []
    chunked = chunk is not None and needed > chunk
    if needed > (kernel or (STOCK_BUFSIZ if chunked else needed)):
        limits.append(f"spidev allows {kernel or STOCK_BUFSIZ}")
        fixes.append(_bufsiz_fix(size))
    if chunked:
        limits.append(f"Blinka splits writes at {chunk}")
        fixes.append(f"set SPI_BUFSIZE={size} in the environment before Python starts")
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
        self.choice = choose(chip, frequency, is_allwinner())
        self._pixels = size // len(chip.order)
        # MOSI resting low latches the frame by itself, so the second reset may be left out.
        # Behind an inverter it rests high, and may not.
        room = min(kernel or STOCK_BUFSIZ, chunk or LONGEST_TRANSFER, LONGEST_TRANSFER)
        self.resets = 2 if invert or transfer_bytes(chip, self.choice, size, 2) <= room else 1
        self._needed = transfer_bytes(chip, self.choice, size, self.resets)
        problem = length_problem(self._pixels, self._needed, kernel, chunk)
        if problem:
            raise ValueError(problem)

    def explain(self, error: OSError) -> None:
        """If ``error`` is the kernel refusing the length, raise it again with the fix."""
        if error.errno == errno.EMSGSIZE:
            problem = f"{_need(self._pixels, self._needed)}, but spidev refuses that many"
            fix = _bufsiz_fix(bufsiz_for(self._needed))
            raise OSError(errno.EMSGSIZE, f"{problem} (stock: {STOCK_BUFSIZ}): {fix}") from error
