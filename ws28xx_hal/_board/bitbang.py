"""The bitbang engine of a board."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .bitstream import BitstreamEngine
    from .pio import PIOEngine


def engine() -> "type[PIOEngine] | type[BitstreamEngine]":
    try:
        import rp2pio  # noqa: F401
    except ImportError:
        pass
    else:
        from .pio import PIOEngine

        return PIOEngine
    try:
        from machine import bitstream  # noqa: F401
    except ImportError:
        raise RuntimeError(
            "bitbang needs an RP2040, an RP2350 or MicroPython's machine.bitstream, as Python "
            + "cannot time a 380 ns pulse: here, use the output 'neopixel_write:PIN' or 'spi'"
        ) from None
    from .bitstream import BitstreamEngine

    return BitstreamEngine
