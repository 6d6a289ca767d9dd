"""A backend that shows the LEDs live in a browser. Needs CPython."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._web import address, pages
from .._web.scene import shape_piece
from ._base import Backend

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from .._power.reading import Power
    from .._web.feed import Feed, ZoneReading
    from ..chips import Chip

__all__ = ["WebBackend"]


class WebBackend(Backend):
    """Serves a page with the LEDs, their frame rate and their current, and prints its address.

    A program's strips on one port share the page. It only displays, and a browser never delays
    ``show``.

    :param port: Where to listen. 0 takes any free port, which :attr:`url` then gives.
    :param host: The IP address to listen on. ``"0.0.0.0"`` lets other devices watch.
    :param name: The strip's title on the page. Default: "Strip 1", "Strip 2" and so on.
    """

    rgb_order = True

    def __init__(
        self,
        port: int = address.DEFAULT_PORT,
        *,
        host: str = address.LOOPBACK,
        name: str | None = None,
    ) -> None:
        if name is not None and not isinstance(name, str):
            raise TypeError(f"name must be text, not {name!r}")
        self.__address = address.checked(host, port)
        self.__name = name
        self.__joined: tuple[pages.Page, Feed] | None = None
        self.__power: Power | None = None
        self.__cap: float | None = None
        self.__zones: Sequence[ZoneReading] = ()

    @property
    def url(self) -> str | None:
        """The page's address, or None while no strip is open on this backend."""
        return self.__joined[0].address.url if self.__joined else None

    def meter(self, power: Power, limit_milliamps: float | None) -> None:
        """Take the figures to graph with the next frame."""
        self.__power, self.__cap = power, limit_milliamps

    def _meter_zones(self, zones: Sequence[ZoneReading]) -> None:
        self.__zones = zones

    def _add_shape(
        self, key: int, width: int, height: int, locate: Callable[[int, int], int | None]
    ) -> None:
        if self.__joined:
            page, feed = self.__joined
            page.add_shape(key, width, height, feed, shape_piece(width, height, locate))

    def _open(self, chip: Chip, size: int) -> None:
        channels = len(chip.order)
        page, feed = pages.join(self.__address, self.__name, chip.name, size // channels, channels)
        self.__joined = page, feed
        feed.close_when_dropped(self)
        # To a Supply, each position on a page is a wire of its own.
        self._line = self.__address, feed.position

    def _write(self, frame: bytes | bytearray) -> None:
        if self.__joined:
            page, feed = self.__joined
            zones, self.__zones = self.__zones, ()
            feed.show(bytes(frame), self.__power, self.__cap, zones)
            page.after_show(feed)

    def _close(self) -> None:
        if self.__joined:
            page, feed = self.__joined
            page.leave(feed)
            self.__joined = None


def _from_output(argument: str) -> WebBackend:
    wanted = address.parse(argument)
    return WebBackend(wanted.port, host=str(wanted.ip))
