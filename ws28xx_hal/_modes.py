"""A Strip's ``dither`` and ``white``: names that a program may also use for things of its own."""

from ._input.modes import mode, tint
from ._input.own import is_mode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._strip import Strip


def start_modes(
    strip: "Strip", dither: object, white: object, white_kelvin: "float | str | None"
) -> None:
    """Apply the constructor's arguments, or a mode that a subclass assigned before calling it."""
    own = strip._ws28xx_own or {}
    for name, value in (("dither", dither), ("white", white)):
        early = own.pop(name) if name in own and is_mode(strip, name, own[name]) else None
        _set(strip, name, early if value is None else value)
    if white_kelvin is not None:
        strip._ws28xx.retune("tint", tint(white_kelvin, strip.bpp))


def read_mode(strip: "Strip", name: str) -> "str | None":
    """Whatever was last assigned."""
    own = strip._ws28xx_own or {}
    return own[name] if name in own else getattr(strip._ws28xx, name)


def assign_mode(strip: "Strip", name: str, value: object) -> None:
    """Change our setting, or keep a value that is the program's own."""
    if strip._ws28xx_own is None:
        strip._ws28xx_own = {}
    own, started = strip._ws28xx_own, hasattr(strip, "_ws28xx")
    if started and is_mode(strip, name, value):
        _set(strip, name, value)
        own.pop(name, None)
    else:
        own[name] = value
        if not (started and value is False and getattr(strip._ws28xx, name)):
            return
        _set(strip, name, None)  # whoever it is meant for, False is off
    if strip.auto_write:
        strip.show()


def _set(strip: "Strip", name: str, value: object) -> None:
    pipeline = strip._ws28xx
    pipeline.retune(name, mode(name, value, strip.bpp))
    if hasattr(type(strip), "_ws28xx_store"):  # the native store always moves greys
        strip._ws28xx_store.greys_to_white = not pipeline.white
