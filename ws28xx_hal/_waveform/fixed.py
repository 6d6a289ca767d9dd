"""The pulse widths of each platform's ``neopixel_write``, which we cannot choose."""

import sys

from .solver import Timing

# T0H, T0L, T1H, T1L in ns and the least reset in us, from each writer's source.
WIDTHS = (
    ("RP2", 312, 938, 703, 547, 976),
    ("SAMD21", 248, 1268, 1020, 496, 2900),
    ("MicroChip SAM", 300, 936, 688, 548, 2900),
    ("nRF52", 312, 938, 750, 500, 2900),
    ("Espressif", 316, 948, 700, 564, 976),
    ("STM32", 300, 880, 768, 412, 2900),
    ("IMXRT", 357, 754, 741, 370, 2900),
    ("Pi 1-3", 417, 833, 833, 417, 300),
    ("Pi 4", 407, 815, 815, 407, 300),
    ("Pi 5", 375, 875, 875, 375, 360),
)


def timing_on(platform: "str | None" = None) -> "Timing | None":
    """The widths of a Raspberry Pi's writer, by its key; or of this firmware's."""
    if platform is None:
        # Most STM32 boards have no sys.platform, but name their chip in _machine.
        names = [getattr(sys, "platform", ""), getattr(sys.implementation, "_machine", "")]
    else:
        names = [platform]
    for name in names:
        for key, t0h, t0l, t1h, t1l, reset in WIDTHS:
            if key in name:
                return Timing(t0h, t0l, t1h, t1l, t0h + t0l, reset, None, None)
    return None
