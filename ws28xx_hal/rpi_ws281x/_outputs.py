"""From the pin that a program names to an output."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._chip import Chip
from .._input.checks import whole
from .._linux import nodes, pi, ws281x_native
from .._linux.transfer import STOCK_BUFSIZ, Link
from .._linux.writer_limits import SPI_PIN, problem
from .._linux.ws281x_writer import Ws281xWriter
from .._waveform.solver import Timing
from ..backends._base import Backend
from ..backends._choose import backend_for
from ..backends._named import parse_output
from ..backends.bitbang import BitbangBackend
from ..backends.neopixel_write import NeoPixelWriteBackend
from ..backends.spi import SPIBackend
from ..backends.spidev import SpidevBackend

if TYPE_CHECKING:
    from .._contracts import Output

_LAST_DMA = 15


class DriverBackend(Backend):
    """The C driver of rpi_ws281x on a Pi 1 to 4, as ``neopixel_write`` but without Blinka."""

    timing: Timing | None = None

    def __init__(self, gpio: int, frequency: int | None, dma: int, invert: bool) -> None:
        self._gpio, self._frequency, self._dma, self._invert = gpio, frequency, dma, invert
        self._writer: Ws281xWriter | None = None

    def wait(self) -> None:
        """Return once the LEDs have latched the last frame."""
        if self._writer:
            self._writer.wait()

    def _open(self, chip: Chip, size: int) -> None:
        generation = pi.generation(nodes.ROOT)
        try:
            writer = self._writer = Ws281xWriter(
                self._gpio,
                chip,
                size,
                pi_4=generation == 4,
                invert=self._invert,
                frequency=self._frequency,
                dma=whole("dma", self._dma, 0, _LAST_DMA),
            )
            writer.start()
        except RuntimeError as error:
            if generation:
                raise
            raise RuntimeError(
                f"GPIO{self._gpio} needs a Raspberry Pi, and this does not seem to be one: give "
                + "output='web', or start the program with 'ws28xx run --output web'"
            ) from error
        self.timing, self._line, self._driver = writer.timing, writer.line, writer.driver

    def _write(self, frame: bytes | bytearray) -> None:
        if self._writer:
            self._writer.write(None, frame)

    def _close(self) -> None:
        if self._writer:
            self._writer.release()


def for_pin(
    gpio: int, chip: Chip, pixels: int, bpp: int, frequency: int | None, dma: int, invert: bool
) -> Output:
    """The best route to a pin on this machine, not yet open.

    :param frequency: None if the program named its chip, and so wants pulses that are timed to it.
    """
    generation = pi.generation(nodes.ROOT)
    if gpio == SPI_PIN:
        as_the_package = frequency is not None and generation in (1, 2, 3, 4)
        if not (as_the_package and _only_the_driver_fits(chip, pixels, bpp, invert)):
            node = "spidev:/dev/spidev0.0"
            return inverted(node) if invert else node
    elif generation >= 5:
        return BitbangBackend(f"D{gpio}", invert=True) if invert else f"bitbang:D{gpio}"
    return DriverBackend(gpio, frequency, dma, invert)


def _only_the_driver_fits(chip: Chip, pixels: int, bpp: int, invert: bool) -> bool:
    """Whether a frame is too long for spidev in our symbols, but not in the driver's thirds."""
    try:
        Link(chip, pixels * bpp, None, invert, nodes.kernel_bufsiz() or STOCK_BUFSIZ)
    except ValueError:
        too_long = problem(nodes.ROOT, False, SPI_PIN, pixels * bpp, bpp)
        return not too_long and ws281x_native.is_installed()
    return False


def inverted(output: Output) -> Output:
    """``output``, with its signal complemented."""
    name, argument = parse_output(output) if isinstance(output, str) else ("", "")
    if name == "spidev":
        return SpidevBackend(nodes.node_path(argument), invert=True)
    if name == "bitbang":
        return BitbangBackend(argument, invert=True)
    if name == "neopixel_write":
        return NeoPixelWriteBackend(argument, invert=True)
    if hasattr(output, "try_lock"):
        return SPIBackend(output, invert=True)
    backend = backend_for(output)
    if hasattr(backend, "timing"):  # the others have no signal to invert
        raise ValueError(
            f"invert cannot be applied to the output {output!r}: use 'spidev:/dev/spidev0.0', "
            + "or give invert=True to the backend and not to PixelStrip"
        )
    return backend
