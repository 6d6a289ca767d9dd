"""What the last frame drew."""

from collections import namedtuple

from .._frame.levels import FULL
from .backlog import in_charge

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import NamedTuple

    from .._contracts import Frame
    from .._pipeline import Pipeline
    from .gate import Gate
    from .zones import Zone

    class Power(NamedTuple):
        demand_milliamps: float
        milliamps: float
        watts: float
        limited: bool

else:
    Power = namedtuple("Power", ("demand_milliamps", "milliamps", "watts", "limited"))


def between_frames(gate: "Gate", read: "Callable[[bool], Power]") -> Power:
    """The result of ``read(busy)``. ``busy`` says that the caller has interrupted a show."""
    if in_charge(gate).is_busy():
        return read(True)
    results = []
    gate.run(lambda pipelines: results.append(read(False)), ())
    return results[0]


def last_frame(pipeline: "Pipeline", busy: bool) -> "Frame":
    """The last frame written, safe to price."""
    frame = pipeline.sent[0]
    return frame.spare(pipeline) if busy else frame


def power_of(pipeline: "Pipeline", zone: "Zone | None" = None) -> Power:
    """The reading of a strip's last frame, or of one zone of it."""
    return between_frames(pipeline.gate, lambda busy: _read(pipeline, busy, zone))


def report(pipeline: "Pipeline") -> None:
    """Give a backend that has a ``meter`` the figures of the frame that it is about to get."""
    meter_zones, meter = pipeline.hook("_meter_zones"), pipeline.method("meter")
    if meter_zones:
        zones = pipeline.zones.capped() if pipeline.zones else []
        meter_zones([(z.first, z.last, cap, _read(pipeline, False, z)) for z, cap in zones])
    if meter:
        supply_limit = pipeline.account.ledger.limit if pipeline.account else None
        limits = [limit for limit in (pipeline.max_milliamps, supply_limit) if limit]
        meter(_read(pipeline, False, None), min(limits) if limits else None)


def _read(pipeline: "Pipeline", busy: bool, zone: "Zone | None") -> Power:
    frame, level = last_frame(pipeline, busy), pipeline.sent[1]
    price, idle = (zone.pricer(frame), zone.idle) if zone else (frame.price, pipeline.idle)
    demand, sent = price(FULL) + idle, price(level) + idle
    volts = pipeline.account.ledger.volts if pipeline.account else pipeline.chip.volts
    return Power(demand, sent, sent * volts / 1000, sent < demand)
