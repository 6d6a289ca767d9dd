"""What codes cost: a chip's current model. Prices leave idle current out."""

from .levels import FLOAT_ERROR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .._chip import Chip

# Channels are compared in whole numbers up to this, as many boards allocate every float.
_TOP_RANK = 2**19 if FLOAT_ERROR else 2**50


def in_wire_order(values: "float | tuple[float, ...]", order: str) -> "list[float]":
    """A number for each channel, from one for all or a tuple in RGB(W) order. W defaults to 1."""
    if not isinstance(values, tuple):
        return [values] * len(order)
    return [(values + (1,))["RGBW".index(channel)] for channel in order]


class Tariff:
    """A chip's current model, for frames in one colour order."""

    def __init__(self, chip: "Chip", order: str) -> None:
        currents = chip.channel_milliamps
        #: Each channel's mA at code 255. A white die that the profile lacks costs the most.
        self.weights = in_wire_order(currents + (max(currents),), order)
        self.model = chip.model
        #: Whether all the channels draw alike.
        self.even = min(self.weights) == max(self.weights)
        #: Whether a price is just a sum: of all the codes, or of each pixel's largest.
        self.simple = self.even and self.model != "capped"
        self._least = least = min(self.weights)
        #: The channels that draw more than that, such as a white die, and by how much.
        self._dearer = [(at, each - least) for at, each in enumerate(self.weights) if each > least]

    def price(self, codes: "Sequence[int]") -> float:
        """The current of whole pixels' codes."""
        if self.model != "sum":
            return self.milliamps(self._totals(codes))
        price = sum(codes) * self._least
        for channel, extra in self._dearer:
            total = 0
            for at in range(channel, len(codes), len(self.weights)):
                total += codes[at]
            price += total * extra
        return price / 255

    def _totals(self, codes: "Sequence[int]") -> "list[int]":
        """The sums of the codes that "max" or "capped" charges for, as ``milliamps`` takes them."""
        bpp = len(self.weights)
        totals = [0] * bpp
        if self.simple and bpp == 3:
            total = 0
            for at in range(0, len(codes), 3):
                total += max(codes[at], codes[at + 1], codes[at + 2])
            return [total]
        ranks = self._ranks()
        dearest = ranks.index(max(ranks))
        for at in range(0, len(codes), bpp):
            top = top_cost = pixel_cost = 0
            for channel in range(bpp):
                cost = codes[at + channel] * ranks[channel]
                pixel_cost += cost
                if cost > top_cost:
                    top, top_cost = channel, cost
            if self.model == "max":
                totals[top] += codes[at + top]
            elif pixel_cost > 255 * ranks[dearest]:
                totals[dearest] += 255
            else:
                for channel in range(bpp):
                    totals[channel] += codes[at + channel]
        return totals

    def milliamps(self, totals: "Sequence[int]") -> float:
        """The current of summed codes: one sum for each channel, where those draw unlike."""
        if self.even:
            return sum(totals) * self.weights[0] / 255
        return sum([total * weight for total, weight in zip(totals, self.weights)]) / 255

    def _ranks(self) -> "list[int]":
        scale = _TOP_RANK / (max(self.weights) or 1)
        return [round(weight * scale) for weight in self.weights]
