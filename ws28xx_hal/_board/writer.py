"""Why the firmware's ``neopixel_write`` cannot start. Loaded only then."""


def open_error(pin: object, error: Exception) -> Exception:
    """What to raise for a pin that could not be set up."""
    if isinstance(error, ImportError):
        return RuntimeError(f"neopixel_write is not available here ({error}): use SPI or bitbang")
    return ValueError(f"cannot claim pin {pin} ({error}): pass a free pin, or use SPI")
