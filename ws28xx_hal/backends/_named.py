"""The outputs that text can name, such as "ddp:wled.local"."""

from ._base import Backend

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


def _mock(argument: str) -> Backend:
    from .mock import MockBackend

    return MockBackend()


def _terminal(argument: str) -> Backend:
    from .terminal import TerminalBackend

    return TerminalBackend()


def _spi(pins: str) -> Backend:
    from ._spi_named import NamedSPIBackend

    return NamedSPIBackend(pins)


def _spidev(node: str) -> Backend:
    from .spidev import _from_output

    return _from_output(node)


def _neopixel_write(pin: str) -> Backend:
    from .neopixel_write import NeoPixelWriteBackend

    return NeoPixelWriteBackend(pin)


def _bitbang(pin: str) -> Backend:
    from .bitbang import BitbangBackend

    return BitbangBackend(pin)


def _ddp(address: str) -> Backend:
    from .ddp import _from_output

    return _from_output(address)


def _sacn(address: str) -> Backend:
    from .sacn import _from_output

    return _from_output(address)


def _artnet(address: str) -> Backend:
    from .artnet import _from_output

    return _from_output(address)


def _gif(path: str) -> Backend:
    from .gif import GIFBackend

    return GIFBackend(path)


def _web(address: str) -> Backend:
    from .web import _from_output

    return _from_output(address)


class _Kind:
    """One row of the table.

    :param make: Takes what follows the colon, and returns a backend that is not yet open.
    :param forms: How it is written. They say whether it may stand alone, or take an argument.
    :param asks: Named alone, it raises an error of its own, which lists what it could be given.
    """

    def __init__(
        self,
        make: "Callable[[str], Backend]",
        *forms: str,
        asks: bool = False,
        on_boards: bool = True,
    ) -> None:
        self.make = make
        self.forms = forms
        self.name = forms[0].split(":")[0]
        self.stands_alone = asks or self.name in forms
        self.takes_argument = ":" in forms[-1]
        self.on_boards = on_boards


_KINDS = (
    _Kind(_mock, "mock"),
    _Kind(_terminal, "terminal"),
    _Kind(_spi, "spi", "spi:CLOCK,MOSI"),
    _Kind(_spidev, "spidev:/dev/spidev0.0", asks=True, on_boards=False),
    _Kind(_neopixel_write, "neopixel_write:PIN"),
    _Kind(_bitbang, "bitbang:PIN"),
    _Kind(_ddp, "ddp:HOST"),
    _Kind(_sacn, "sacn:HOST"),
    _Kind(_artnet, "artnet:HOST"),
    _Kind(_gif, "gif:FILE", on_boards=False),
    _Kind(_web, "web", "web:PORT", "web:ADDRESS:PORT", on_boards=False),
)

#: Every way to name an output, for errors and for help.
FORMS = ", ".join(form for kind in _KINDS for form in kind.forms)


def _plain(name: str) -> str:
    """A name without its case, spaces and joining marks, so that "Art-Net" is "artnet"."""
    return "".join(letter for letter in name.lower() if letter not in " \t\r\n_-")


def _read(text: str) -> "tuple[_Kind, str]":
    parts = text.split(":", 1)
    name = _plain(parts[0])
    argument = parts[1].strip() if len(parts) > 1 else ""
    for kind in _KINDS:
        if _plain(kind.name) == name and (kind.takes_argument if argument else kind.stands_alone):
            return kind, argument
    raise ValueError(f"unknown output {text!r}: choose one of {FORMS}")


def parse_output(text: str) -> "tuple[str, str]":
    """The output's name as the table spells it, and what follows the colon."""
    kind, argument = _read(text)
    return kind.name, argument


def backend_named(text: str) -> Backend:
    """The backend that ``text`` names, not yet open."""
    kind, argument = _read(text)
    try:
        return kind.make(argument)
    except ImportError:
        if kind.on_boards:
            raise
        raise RuntimeError(kind.name + " needs CPython, not a board") from None


def line_of(output: object, backend: object) -> object:
    """What is equal for two open backends on one wire: what each says, or what it was made from."""
    if isinstance(backend, Backend) and backend._line is not None:
        return backend._line
    return parse_output(output) if isinstance(output, str) else output


def not_an_output(given: object) -> TypeError:
    """The error for something that is no backend, bus, pin or text."""
    if hasattr(given, "fill") and hasattr(given, "show") and not isinstance(given, type):
        return TypeError(
            f"the output is a {type(given).__name__}, which is a strip or a view of one: "
            + "draw on it directly, or take a part of it with layout.Segment(strip, start, stop)"
        )
    if hasattr(given, "write") and not isinstance(given, type):
        return TypeError("a backend needs the methods open(chip, size), write(frame), deinit()")
    return TypeError(f"output must be a backend, a bus, a pin or one of {FORMS}; not {given!r}")
