"""The small edition's own errors. Their text takes heap, so it loads only when one is raised."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sized

    from ._strip import _Pipeline


def left_out(what: str) -> ImportError:
    """The one error for all that only the full edition has."""
    return ImportError(
        f"{what} is not in the small edition: do without it, "
        + "or run 'ws28xx install --full' on a board with more memory than a SAMD21"
    )


def refuse(**options: object) -> None:
    """Raise for the first of the full edition's options that is not off."""
    for name, value in options.items():
        if value and str(value).strip().lower() not in ("none", "off"):
            raise left_out(f"{name}={value!r}")


def own_value(strip: object, name: str, value: object) -> object:
    """What to keep for ``dither`` or ``white``, which programs also use for things of their own."""
    is_color = name == "white" and type(value) in (tuple, list, int)
    subclassed = not type(strip).__module__.startswith("ws28xx_hal.")
    if not isinstance(value, str) and (subclassed or is_color):
        return value
    refuse(**{name: value})
    return None


def no_such_name(name: str) -> Exception:
    if name in ("Supply", "balance_for_kelvin", "color", "layout"):
        return left_out("ws28xx_hal." + name)
    return AttributeError("ws28xx_hal has no " + name)


class NeoPixel_SPI:
    def __init__(self, *args: object, **options: object) -> None:
        raise left_out("NeoPixel_SPI")


def rest_of_neopixel(name: str) -> type:
    """The drop-in's SPI class can be imported, and is refused only when one is made."""
    if name == "NeoPixel_SPI":
        return NeoPixel_SPI
    raise AttributeError("ws28xx_hal.neopixel has no " + name)


def hidden_cap() -> AttributeError:
    return AttributeError(
        "a subclass's own max_milliamps would hide the cap: "
        + "pass it on, as in super().__init__(..., max_milliamps=500)"
    )


def cannot_show(pipeline: "_Pipeline", buffer: "Sized") -> ValueError:
    if not pipeline.pin:
        return ValueError("this strip has been deinitialised: create a new Strip")
    return ValueError(f"_transmit needs the strip's {len(pipeline.frame)} bytes, not {len(buffer)}")
