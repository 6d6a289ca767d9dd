"""The parts of one strip that have a brightness or a colour order of their own."""

from .._frame.stretches import multiplied, spans_of
from .._twins import platform_shuffle

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._contracts import Spans
    from .._pipeline import Pipeline


class Patches:
    """A strip keeps these for life, whether or not the views that made them are kept."""

    def __init__(self) -> None:
        self.dimmers: "dict[object, tuple[Spans, float]]" = {}  # by whoever set each
        self.orders: "dict[int, str]" = {}  # by pixel


def dim(pipeline: "Pipeline", owner: object, spans: "Spans", factor: float) -> None:
    """Set the factor that ``owner`` puts on the light of ``spans``."""
    patches = pipeline.patches = pipeline.patches or Patches()
    pipeline.retune("dimmable", True)
    if factor == 1:
        patches.dimmers.pop(owner, None)
    else:
        patches.dimmers[owner] = spans, factor
    while True:  # again, if another thread or a handler changed one meanwhile
        dimmers = dict(patches.dimmers)
        pipeline.dimmed = multiplied(sorted(dimmers.values()))
        if dimmers == patches.dimmers:
            return


def check_order(pipeline: "Pipeline", spans: "Spans", order: str) -> None:
    """Refuse an order that ``spans`` cannot have."""
    if len(order) != len(pipeline.order):
        raise ValueError(
            f"order {order} has {len(order)} channels, but the strip's {pipeline.led_order} has "
            + f"{len(pipeline.order)}: pixels of another size need a Strip on a pin of their own"
        )
    known = pipeline.patches.orders if pipeline.patches else {}
    for start, stop in spans:
        for pixel in range(start, stop):
            if known.get(pixel, order) != order:
                raise ValueError(
                    f"the strip's pixel {pixel} is {known[pixel]} already, and cannot be {order} "
                    + "too: give Segments that overlap the same order"
                )


def reorder(pipeline: "Pipeline", spans: "Spans", order: str) -> None:
    """Have ``spans`` leave in a checked ``order``."""
    patches = pipeline.patches = pipeline.patches or Patches()
    for start, stop in spans:
        for pixel in range(start, stop):
            patches.orders[pixel] = order
    if getattr(pipeline.backend, "rgb_order", False) and not pipeline.hook("_controller_orders"):
        return  # it draws the true colours
    bpp, ours, strips = len(order), pipeline.order, pipeline.led_order
    swaps = []
    for own in set(patches.orders.values()):
        for start, stop in spans_of([at for at, each in patches.orders.items() if each == own]):
            # The byte that would leave as the strip's channel must hold this stretch's.
            for usual, wanted in zip(strips, own):
                if usual != wanted:
                    first = start * bpp
                    swaps.append(
                        (first + ours.index(usual), stop * bpp, first + ours.index(wanted))
                    )
    if swaps:
        pipeline.reorder = platform_shuffle().swapper(len(pipeline.stored), bpp, swaps)
