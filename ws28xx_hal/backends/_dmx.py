"""What sACN and Art-Net share: a frame as a run of DMX universes."""

from .._input.checks import whole

_CHANNELS = 512


class Universes:
    """Where a strip lies among a protocol's universes, which run from ``lowest`` to ``highest``."""

    def __init__(self, first: int, channels: "int | None", lowest: int, highest: int) -> None:
        self.first = whole("universe", first, lowest, highest)
        self._channels = None if channels is None else whole("channels", channels, 1, _CHANNELS)
        self._highest = highest

    def step(self, size: int, bpp: int) -> int:
        """The channels to fill in each, for frames of ``size`` bytes."""
        step = self._channels or _CHANNELS - _CHANNELS % bpp
        last = self.first + (size - 1) // step
        if last > self._highest:
            raise ValueError(
                f"the strip needs universes {self.first} to {last}, but they end at "
                + f"{self._highest}: start at a lower universe="
            )
        return step
