"""The profile class, and finding a built-in profile by its name."""

from ._currents import TABLE, figures

# Small boards ignore __setattr__, and have no object.__setattr__ to get round it with.
_set = getattr(object, "__setattr__", setattr)


class _FromSheet:
    """A field that is read from ``_datasheets`` when it is asked for, as no budget needs it."""

    def __init__(self, field: str) -> None:
        self._field = field

    def __get__(self, chip: "Chip | None", kind: object = None) -> object:
        from ._datasheets import figure

        return figure(chip._ws28xx_sheet if chip else "", self._field)


class Chip:
    """A read-only profile. Make your own with :meth:`replace`.

    Timing windows are ``(shortest, longest)`` in nanoseconds.
    """

    name: str = ""  #: The part's name.
    source: str  #: Where the figures come from.
    assumed: "tuple[str, ...]"  #: The fields that the source does not fully state.
    order: str = "GRB"  #: Colour order on the wire.
    t0h_ns: "tuple[float, float]"  #: High time of a 0 bit.
    t0l_ns: "tuple[float, float]"  #: Low time of a 0 bit.
    t1h_ns: "tuple[float, float]"  #: High time of a 1 bit.
    t1l_ns: "tuple[float, float]"  #: Low time of a 1 bit.
    period_ns: "tuple[float, float | None]"  #: A whole bit; None is no upper limit.
    reset_us: float  #: The low time that latches a frame.
    volts: float = 5  #: Nominal supply.
    volt_range: "tuple[float, float]"  #: Lowest and highest supply.
    logic_high_volts: float  #: Lowest data level read as high, at the nominal supply.
    channel_milliamps: "tuple[float, ...]" = (12, 12, 12)  #: R, G, B (and W) at code 255.
    idle_milliamps: float = 1  #: What a dark pixel draws.
    model: str = "sum"  #: How channels add up: ``"sum"``, ``"max"`` or ``"capped"``.
    pwm_hz: "float | None"  #: The LEDs' refresh rate, where stated.
    hop_meters: "float | None"  #: Longest wire between two pixels, where stated.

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


for _field in (
    "source",
    "assumed",
    "t0h_ns",
    "t0l_ns",
    "t1h_ns",
    "t1l_ns",
    "period_ns",
    "reset_us",
    "volt_range",
    "logic_high_volts",
    "pwm_hz",
    "hop_meters",
):
    setattr(Chip, _field, _FromSheet(_field))

_profiles: "dict[str, Chip]" = {}


def names() -> "list[str]":
    """The built-in profiles' names."""
    return [row.split()[0] for row in TABLE.split("\n")]


def get(chip: "Chip | str") -> Chip:
    """The profile for a name in any spelling, such as ``"ws2812b-2427-v6"``.

    A profile is returned as it is.
    """
    if isinstance(chip, Chip):
        return chip
    row = figures(chip)
    if not row:
        raise ValueError(f"unknown chip {chip!r}: choose one of " + ", ".join(names()))
    name, order, volts, model, idle, currents = row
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


WS2812B = get("WS2812B")
