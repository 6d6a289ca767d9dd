"""Each chip's timing and ratings, and where its figures come from. ``_currents`` has the rest.

A board loads this only when it times pulses itself, or checks a supply's voltage.
"""

# What most of the chips have in common. Each sheet below states only where it differs.
_USUAL = {
    "source": "",
    "assumed": (),
    "t0h_ns": (220, 380),
    "t0l_ns": (580, 1000),
    "t1h_ns": (580, 1000),
    "t1l_ns": (220, 420),
    "period_ns": (0, None),
    "reset_us": 280,
    "volt_range": (3.5, 5.5),
    "logic_high_volts": 3.5,
    "pwm_hz": None,
    "hop_meters": None,
}
_UNRATED = ("volt_range", "logic_high_volts")
_WIDE = (580, 1600)

_SHEETS: "dict[str, dict[str, object]]" = {
    "WS2812E": {
        "source": "Worldsemi datasheet V1.0",
        "volt_range": (3.7, 5.3),
        "pwm_hz": 2000,
        "hop_meters": 5,
    },
    "WS2812B_2427_V6": {
        "source": "Worldsemi datasheet V1.1",
        "t1l_ns": (580, 1000),
        "period_ns": (1250, None),
        "volt_range": (3.3, 5.3),
        "logic_high_volts": 2.75,
        "pwm_hz": 2000,
        "hop_meters": 2,
    },
    "WS2815F": {
        "source": "Worldsemi datasheet V1.0; model from users' measurements (WLED issue 549)",
        "assumed": ("model",),
        "t0l_ns": (900, 5000),
        "t1h_ns": (580, 840),
        "t1l_ns": (600, 5000),
        "period_ns": (1250, None),
        "volt_range": (9.5, 13.5),
        "logic_high_volts": 2.7,
        "pwm_hz": 4000,
        "hop_meters": 5,
    },
    "WS2812B": {
        "source": "Datasheet of the original part, a distributor's edition",
        "assumed": ("channel_milliamps", "idle_milliamps"),
        "t0h_ns": (250, 550),
        "t0l_ns": (700, 1000),
        "t1h_ns": (650, 950),
        "t1l_ns": (300, 600),
        "period_ns": (650, 1850),
        "reset_us": 50,
        "volt_range": (3.5, 5.3),
        "pwm_hz": 400,
        "hop_meters": 3,
    },
    # Its sheet gives no shortest T0H and only typical lows. T0L here follows from its period, and
    # T1L is the typical 400 ns, give or take 200.
    "WS2812B_2020_5MA": {
        "source": "Datasheet of the 2.0 mm, 5 mA part",
        "assumed": ("t0h_ns", "t0l_ns", "t1l_ns"),
        "t0h_ns": (200, 470),
        "t0l_ns": (730, 5000),
        "t1l_ns": (200, 600),
        "period_ns": (1200, None),
        "reset_us": 80,
        "logic_high_volts": 2.5,
        "pwm_hz": 1500,
    },
    "WS2811": {
        "source": "12 V strips; timing second-hand (NeoPixelBus issue 229), idle from users",
        "assumed": ("idle_milliamps",) + _UNRATED,
        "t0l_ns": _WIDE,
        "t1h_ns": _WIDE,
        "volt_range": (10.8, 13.2),
    },
    "WS2813": {
        "source": "WS2813-Mini datasheet",
        "assumed": _UNRATED,
        "t0l_ns": _WIDE,
        "t1h_ns": _WIDE,
    },
    "WS2815": {
        "source": "Datasheet V1.1; model from users' measurements (WLED issue 549)",
        "assumed": ("model",) + _UNRATED,
        "t0l_ns": _WIDE,
        "t1h_ns": _WIDE,
        "volt_range": (9.5, 13.5),
    },
    "SK6812": {
        "source": "Datasheet rev. 06",
        "assumed": _UNRATED,
        "t0h_ns": (200, 400),
        "t0l_ns": (800, 20000),
        "t1l_ns": (200, 20000),
        "period_ns": (1200, None),
        "reset_us": 80,
    },
    "SK6812_RGBW": {
        "source": "Datasheet rev. 07; currents rounded up from users' measurements",
        "assumed": ("channel_milliamps", "idle_milliamps") + _UNRATED,
        "t0h_ns": (200, 400),
        "t0l_ns": (800, 20000),
        "t1l_ns": (200, 20000),
        "period_ns": (1200, None),
        "reset_us": 80,
    },
    "WS2811_5V": {
        "source": "5 V pixels; timing second-hand (NeoPixelBus issue 229), idle from users",
        "assumed": ("idle_milliamps",) + _UNRATED,
        "t0l_ns": _WIDE,
        "t1h_ns": _WIDE,
        "volt_range": (4.5, 5.5),
    },
    # The next two are sold for two voltages. Each states the lower, which can harm neither kind.
    "WS2811_400KHZ": {
        "source": "Slow mode, 5 or 12 V; timing second-hand (NeoPixelBus issue 229)",
        "assumed": ("volts", "idle_milliamps") + _UNRATED,
        "t0h_ns": (350, 650),
        "t0l_ns": (1850, 2150),
        "t1h_ns": (1050, 1350),
        "t1l_ns": (1150, 1450),
        "reset_us": 50,
        "volt_range": (4.5, 5.5),
    },
    "WS2814": {
        "source": "12 or 24 V; timing second-hand (NeoPixelBus issue 791), the rest from users",
        "assumed": ("order", "channel_milliamps", "volts", "idle_milliamps") + _UNRATED,
        "t1l_ns": (580, 1000),
        "volt_range": (10.8, 13.2),
    },
}


def figure(sheet: str, field: str) -> object:
    """What a built-in chip's sheet gives for ``field``. For no such chip, the usual figure."""
    return _SHEETS.get(sheet, _USUAL).get(field, _USUAL[field])
