"""The profile class, and finding a built-in profile by its name."""

from ._currents import figures

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Small boards ignore __setattr__, and have no object.__setattr__ to get round it with.
_set = getattr(object, "__setattr__", setattr)


class _FromSheet:
    """A field that is read from ``_datasheets`` when it is asked for, as no budget needs it."""

    def __init__(self, field: str) -> None:
        self._field = field

    def __get__(self, chip: "Chip | None", kind: object = None) -> object:
        from ._datasheets import figure

        return figure(chip._ws28xx_sheet if chip else "", self._field)


_late: "Any" = _FromSheet  # so that each field keeps the type of its figure


class Chip:
    """A read-only profile. Make your own with :meth:`replace`.

    Timing windows are ``(shortest, longest)`` in nanoseconds.
    """

    #: The part's name.
    name: str = ""
    #: Where the figures come from.
    source: str = _late("source")
    #: The fields that the source does not fully state.
    assumed: "tuple[str, ...]" = _late("assumed")
    #: Colour order on the wire.
    order: str = "GRB"
    #: High time of a 0 bit.
    t0h_ns: "tuple[float, float]" = _late("t0h_ns")
    #: Low time of a 0 bit.
    t0l_ns: "tuple[float, float]" = _late("t0l_ns")
    #: High time of a 1 bit.
    t1h_ns: "tuple[float, float]" = _late("t1h_ns")
    #: Low time of a 1 bit.
    t1l_ns: "tuple[float, float]" = _late("t1l_ns")
    #: A whole bit; None is no upper limit.
    period_ns: "tuple[float, float | None]" = _late("period_ns")
    #: The low time that latches a frame.
    reset_us: float = _late("reset_us")
    #: Nominal supply.
    volts: float = 5
    #: Lowest and highest supply.
    volt_range: "tuple[float, float]" = _late("volt_range")
    #: Lowest data level read as high, at the nominal supply.
    logic_high_volts: float = _late("logic_high_volts")
    #: R, G, B (and W) at code 255.
    channel_milliamps: "tuple[float, ...]" = (12, 12, 12)
    #: What a dark pixel draws.
    idle_milliamps: float = 1
    #: How channels add up: ``"sum"``, ``"max"`` or ``"capped"``.
    model: str = "sum"
    #: The LEDs' refresh rate, where stated.
    pwm_hz: "float | None" = _late("pwm_hz")
    #: Longest wire between two pixels, where stated.
    hop_meters: "float | None" = _late("hop_meters")

    _ws28xx_sheet = ""  # the name of a built-in profile

    def __init__(self, **fields: object) -> None:
        for field, value in fields.items():
            _set(self, field, value)

    def __setattr__(self, field: str, value: object) -> None:
        raise AttributeError(f"profiles are read-only: use chip.replace({field}=...)")

    def __repr__(self) -> str:
        return f"<Chip {self.name}>"

    def replace(self, **changes: object) -> "Chip":
        """A copy with some fields changed, such as measured currents or your own timing.

        ``channel_milliamps`` may be one number for all channels. The changed fields are no
        longer listed in :attr:`assumed`.
        """
        from ._input.chip_fields import changed

        return Chip(**changed(self, changes))


_profiles: "dict[str, Chip]" = {}


def get(chip: "Chip | str") -> Chip:
    """The profile for a name in any spelling, such as ``"ws2812b-2427-v6"``.

    A profile is returned as it is.
    """
    if isinstance(chip, Chip):
        return chip
    name, order, volts, model, idle, currents = figures(chip)
    profile = Chip(
        _ws28xx_sheet=name,
        name=name,
        order=order,
        volts=volts,
        model=model,
        idle_milliamps=idle,
        channel_milliamps=currents,
    )
    return _profiles.setdefault(name, profile)
