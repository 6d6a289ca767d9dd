"""Views that rearrange strips' pixels without copying them.

Each is indexed, sliced, filled and shown as a Strip is, and may be built on another view.
"""

from ._input.checks import color_order, number, whole
from ._views import port
from ._views.grid import Grid
from ._views.lines import Joined, Span
from ._views.view import View

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._power.reading import Power
    from ._views.map import Map
    from ._views.view import Source

__all__ = ["Chain", "Map", "Matrix", "Segment"]

_FURTHEST = 10**9


def __getattr__(name: str) -> object:
    if name == "Map":  # a board pays heap for it only if it is used
        from ._views.map import Map

        return Map
    raise AttributeError("ws28xx_hal.layout has no " + name)


class Segment(View):
    """Pixels ``start`` up to, but not including, ``stop``.

    Its cap, order and relative brightness hold for the life of the strip, whether or not this
    view is kept.

    :param reverse: Count from the far end.
    :param max_milliamps: See :attr:`max_milliamps`.
    :param order: The colour order of these LEDs, where it is not the strip's.
    :param relative_brightness: See :attr:`relative_brightness`.
    """

    _ws28xx: Span
    _ws28xx_own: "dict[str, Any] | None" = None  # what a subclass keeps under a name of ours

    def __init__(
        self,
        strip: "Source",
        start: int,
        stop: int,
        *,
        reverse: bool = False,
        max_milliamps: "float | str | None" = None,
        order: "str | None" = None,
        relative_brightness: "float | str" = 1.0,
    ) -> None:
        start = whole("start", start, -_FURTHEST, _FURTHEST)
        stop = whole("stop", stop, -_FURTHEST, _FURTHEST)
        self._ws28xx = span = Span(strip, start, stop, reverse)
        # All is checked before the strip is changed. Only the cap's setting can still refuse.
        factor = number("relative_brightness", relative_brightness, 0, 1)
        if order is not None:
            order = color_order(order)
            span.check_order(order)
        if max_milliamps is not None:
            span.set_cap(max_milliamps)
        if order is not None:
            span.set_order(order)
        span.set_relative_brightness(factor)
        if not (max_milliamps is None and order is None and factor == 1):
            port.show_automatic(span.strips)

    @property
    def max_milliamps(self) -> "float | None":
        """The most that these pixels may draw, idle current included, or None for no cap.

        The whole strip dims to meet it.
        """
        return self._ws28xx.cap()

    @max_milliamps.setter
    def max_milliamps(self, value: "float | str | None") -> None:
        self._ws28xx.set_cap(value)
        port.show_automatic(self._ws28xx.strips)

    @property
    def relative_brightness(self) -> float:
        """A factor from 0 to 1 on these pixels' light. Those of Segments that overlap multiply."""
        return self._ws28xx.relative_brightness

    @relative_brightness.setter
    def relative_brightness(self, value: "float | str") -> None:
        self._ws28xx.set_relative_brightness(number("relative_brightness", value, 0, 1))
        port.show_automatic(self._ws28xx.strips)

    @property
    def power(self) -> "Power":
        """These pixels' share of the last frame shown: see :class:`~ws28xx_hal.Power`."""
        if self._ws28xx_own:
            return self._ws28xx_own["power"]
        from ._power.zones import total_power

        return total_power(self._ws28xx.zones())

    @power.setter
    def power(self, value: object) -> None:
        from ._input.own import is_ours

        if is_ours(self):
            raise AttributeError("a Segment's power is a reading: to limit it, set max_milliamps")
        self._ws28xx_own = {"power": value}


class Chain(View):
    """One long strip made of several, end to end.

    :param even: From now on all its strips show at one level, the highest that every cap, zone
        and Supply allows. That holds for the life of the strips, however they are shown.
    """

    def __init__(self, *strips: "Source", even: bool = False) -> None:
        if not strips:
            raise ValueError("a Chain needs at least 1 strip, as in Chain(left, right)")
        self._ws28xx = joined = Joined(strips)
        if even:
            from ._power.together import tie

            tie([strip._ws28xx for strip in joined.strips])
            port.show_automatic(joined.strips)


class Matrix(Grid):
    """A grid on a strip's first ``width * height`` pixels, indexed ``[x, y]`` from the top left.

    A plain index or slice counts row by row, as text is read. Sizes are as the viewer sees them.

    :param serpentine: Every second line of LEDs runs backwards.
    :param columns: The lines of LEDs are columns, not rows.
    :param rotation: The whole display is mounted turned clockwise by 0, 90, 180 or 270 degrees.
    :param flip_x: Mirror the picture left to right.
    :param flip_y: Mirror the picture top to bottom.
    :param panel: The ``(width, height)`` of each of several like panels, chained row by row.
    :param panel_serpentine: Every second line of panels is chained backwards.
    :param panel_columns: The panels are chained column by column.
    """

    def __init__(
        self,
        strip: "Source",
        width: int,
        height: int,
        *,
        serpentine: bool = False,
        columns: bool = False,
        rotation: int = 0,
        flip_x: bool = False,
        flip_y: bool = False,
        panel: "tuple[int, int] | None" = None,
        panel_serpentine: bool = False,
        panel_columns: bool = False,
    ) -> None:
        from ._views.panels import Panels

        self._ws28xx = Panels(
            strip,
            (width, height),
            panel,
            rotation,
            (flip_x, flip_y),
            (columns, serpentine),
            (panel_columns, panel_serpentine),
        )
