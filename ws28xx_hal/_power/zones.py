"""Fuse zones: caps on some of a strip's pixels, which dim all of it."""

from .._frame.levels import FULL, allowance, fit
from .._input.checks import check_idle, number
from .reading import Power, power_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .._contracts import Frame, Spans
    from .._pipeline import Pipeline


class Zone:
    """Some of one strip's pixels."""

    cap: "float | None" = None

    def __init__(self, pipeline: "Pipeline", spans: "Spans") -> None:
        bpp = len(pipeline.order)
        self.first, self.last = spans[0][0], spans[-1][1] - 1
        self.byte_spans = tuple([(start * bpp, stop * bpp) for start, stop in spans])
        self.idle = sum([stop - start for start, stop in spans]) * pipeline.chip.idle_milliamps

    def pricer(self, frame: "Frame") -> "Callable[[float], float]":
        """From a level to the price of its pixels in ``frame``."""

        def price(level: float) -> float:
            codes, total = memoryview(frame.render(level)), 0.0
            for start, stop in self.byte_spans:
                total += frame.cost(codes[start:stop])
            return total

        return price


class Zones:
    """The capped zones of one strip. They outlive their views, so equal ones are counted."""

    def __init__(self) -> None:
        self._counts: "dict[tuple[Spans, float], tuple[Zone, int]]" = {}

    def count(self, zone: Zone, cap: float, change: int) -> None:
        """Note one more, or one fewer, of ``cap`` on the pixels of ``zone``."""
        key = zone.byte_spans, cap
        count = self._counts.get(key, (zone, 0))[1] + change
        if count:
            self._counts[key] = zone, count
        else:
            del self._counts[key]

    def capped(self) -> "list[tuple[Zone, float]]":
        """Each different zone, with its cap."""
        return [(zone, cap) for (_, cap), (zone, _) in list(self._counts.items())]

    def ceiling(self, frame: "Frame", level: float) -> float:
        """The highest level up to ``level`` at which every zone holds."""
        zones = [(zone.pricer(frame), allowance(cap, zone.idle)) for zone, cap in self.capped()]
        while level:
            over: "list[tuple[float, int, Callable[[float], float], float]]" = []
            for price, allowed in zones:
                asked = price(level)
                if asked > allowed and asked:
                    over.append((allowed / asked, len(over), price, allowed))
            if not over:
                break
            # Meeting the zone that is furthest over usually meets the others too.
            over.sort()
            _, _, price, allowed = over[0]
            level = min(level, fit(price, allowed, price(level) * FULL / level, frame.step))
            zones = [(price, allowed) for _, _, price, allowed in over[1:]]
        return level


def set_cap(pipeline: "Pipeline", zone: Zone, value: "float | str | None") -> None:
    """Change or lift a zone's cap. If that is interrupted, both caps hold rather than neither."""
    old, cap = zone.cap, None
    if value is not None:
        cap = number("max_milliamps", value, 0, 1e9, "mA")
        check_idle(zone.idle, cap, "the Segment's max_milliamps")
        pipeline.zones = pipeline.zones or Zones()
        pipeline.zones.count(zone, cap, 1)
    zone.cap = cap
    if pipeline.zones and old is not None:
        pipeline.zones.count(zone, old, -1)


def total_power(zones: "list[tuple[Pipeline, Zone]]") -> Power:
    """The shares of several zones in their strips' last frames, added up."""
    readings = [power_of(pipeline, zone) for pipeline, zone in zones]
    demand = sum([each.demand_milliamps for each in readings])
    sent = sum([each.milliamps for each in readings])
    return Power(demand, sent, sum([each.watts for each in readings]), sent < demand)
