"""One strip on a pin of a Pi 1 to 4, sent by the C driver of rpi_ws281x."""

from __future__ import annotations

import weakref

from .._chip import Chip
from .._waveform.solver import Symbol, Timing, reset_us, timing
from .._waveform.spi_symbols import slowness
from . import claims, nodes
from .clocks import real_rate
from .system import System
from .writer_limits import PWM_TWINS, SPI_PIN, problem
from .ws281x_block import PCM, PWM, SPI, Channel
from .ws281x_native import extension

DEFAULT_DMA = 10
_SECOND_PWM_CHANNEL = (13, 19)
_CRYSTAL_HZ, _PI_4_CRYSTAL_HZ = 19_200_000, 54_000_000
# The driver sends a 0 as the ticks 100 and a 1 as 110, so only their length can be chosen.
_THIRDS = Symbol(length=3, zero=1, one=2, margin=0, risky=True)


def _usual_frequency(chip: Chip) -> int:
    """The bit rate that a chip is sold for."""
    return 800_000 // slowness(chip)


def _tick_hz(pi_4: bool, gpio: int, frequency: int) -> float:
    """The clock that the hardware's dividers really make, for bits at ``frequency``."""
    wanted = _THIRDS.length * frequency
    if gpio == SPI_PIN:
        system = System(nodes.ROOT)
        return real_rate(system.core_mhz()[0] * 1_000_000, wanted) if system.pi else wanted
    crystal = _PI_4_CRYSTAL_HZ if pi_4 else _CRYSTAL_HZ
    if wanted > crystal:
        raise ValueError(f"this Pi cannot make bits at {frequency} Hz: give 800000 or 400000")
    return crystal / (crystal // wanted)


def driver_timing(chip: Chip, gpio: int, pi_4: bool, frequency: int | None = None) -> Timing:
    """The pulses that the driver sends on a pin, whether or not they fit the chip's windows."""
    tick_hz = _tick_hz(pi_4, gpio, frequency or _usual_frequency(chip))
    return timing(_THIRDS, tick_hz, reset_us(chip))


class Ws281xWriter:
    """Claims a pin. The hardware is first touched by ``start``.

    :param frequency: The bit rate. Default: the chip's usual one.
    """

    #: Strips with the same one take turns.
    driver: object = "rpi_ws281x"

    def __init__(
        self,
        gpio: int,
        chip: Chip,
        size: int,
        *,
        pi_4: bool,
        invert: bool = False,
        frequency: int | None = None,
        dma: int = DEFAULT_DMA,
    ) -> None:
        bpp = len(chip.order)
        refusal = problem(nodes.ROOT, False, gpio, size, bpp)
        if refusal:
            raise ValueError(refusal)
        extension()  # or say that it is missing
        frequency = frequency or _usual_frequency(chip)
        self.timing = driver_timing(chip, gpio, pi_4, frequency)
        self.line = f"GPIO{gpio}"
        self._block = PWM if gpio in PWM_TWINS else SPI if gpio == SPI_PIN else PCM
        self._channel = Channel(
            index=int(gpio in _SECOND_PWM_CHANNEL),
            gpio=gpio,
            pixels=size // bpp,
            bpp=bpp,
            invert=invert,
            frequency=frequency,
            dma=dma,
            bit_seconds=self.timing.period_ns / 1e9,
            reset_seconds=self.timing.reset_us / 1e6,
        )
        if self._block is PWM:
            self._refuse_pwm_clashes(gpio, frequency)
        elif invert:
            claims.warn(
                f"on GPIO{gpio}, rpi_ws281x's driver inverts the bits but not the rest between "
                + "frames, so the LEDs may never latch: use GPIO 12, 13, 18 or 19, or 'spidev'"
            )
        claims.claim(self.line, self, "SPI" if gpio == SPI_PIN else "neopixel_write")

    def _refuse_pwm_clashes(self, gpio: int, frequency: int) -> None:
        if claims.is_claimed(f"GPIO{PWM_TWINS[gpio]}", self):
            free = "D18" if gpio in _SECOND_PWM_CHANNEL else "D13"
            raise ValueError(
                f"GPIO{gpio} shares a PWM channel with the strip on GPIO{PWM_TWINS[gpio]}, so each "
                + f"would show the other's frames: move one to {free}, D21 or SPI"
            )
        other = PWM.neighbour(self._channel)
        # The claim is looked at too, as that collects a strip that was dropped.
        if other and other.frequency != frequency and claims.is_claimed(f"GPIO{other.gpio}", self):
            raise ValueError(
                f"GPIO{gpio} shares its clock with the strip on GPIO{other.gpio}, which runs "
                + f"at {other.frequency} Hz, not {frequency}: move one to D21 or SPI"
            )

    def start(self, io: object = None) -> None:
        """Hand the pin to its block. ``io`` is kept until the last frame has left."""
        self._io = io
        dropped = weakref.finalize(self, self._block.remove, self._channel)
        dropped.atexit = False  # the program's own exit handlers may still blank the LEDs
        self._block.start(self._channel)

    def write(self, io: object, frame: bytes | bytearray) -> None:
        """Return once ``frame`` has begun to leave."""
        self._block.write(self._channel, bytes(frame))

    def wait(self) -> None:
        """Return once the LEDs have latched the last frame."""
        self._block.wait()

    def release(self) -> None:
        """Let the last frame leave, and another strip have the pin. It can be called again."""
        try:
            self._block.remove(self._channel)
        finally:
            claims.release(self)
