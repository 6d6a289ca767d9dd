"""One suite for both editions: the same errors, frames within one code, never over the budget.

The full edition on CPython is the reference. The prices are the oracle's.
"""

import json
import random
import re
import textwrap

import oracle
import pytest

import ws28xx_hal

from . import harness

#: What is on the drive, and the interpreter. The last two are the full edition, not installed.
TARGETS = [
    ("small", "cpython"),
    ("small", "unix"),
    ("small, with a Trinket's numbers", "wasm"),
    ("full", "ulab"),
    ("a plain copy", "unix"),
    ("the circup bundle", "unix"),
]

PROGRAMS = {
    "pixels": """
        s = Strip(out(), 6)
        s[0], s[-1], s[1] = 0x102030, (1.5, 2, 3, 4), [7, 8, 9]
        s[2:5:2] = [(9, 8, 7), 0xFF0000]
        see([len(s), s.bpp, s.byteorder, s.auto_write, list(s), s[1:3], s[::-2], s[3:3]])
        s.show()
        s[0:2] = ((1, 2, 3), (4, 5, 6))
        s[2:4] = [10, 20, 30, 40, 50, 60]
        s[4:] = (5, 5, 5)
        s[1:] = s[:-1]
        s.show()
    """,
    "white": """
        s = Strip(out(), 4, chip="ws2814", auto_write=True)
        s.fill((200, 200, 200))
        s[1], s[2], s[3] = (1, 2, 3, 4), (1, 2, 3), 0x090909
        see([s.bpp, s.byteorder, list(s)])
    """,
    "load": """
        s = Strip(out(), 4, order=" b r g", auto_write=True)
        s.load(bytes(range(12)))
        s.load(array("B", [9, 8, 7]), 3)
        s.load(memoryview(b"abcdef"), start=1)
        see(list(s))
    """,
    "settings": """
        s = Strip(out(), "5", gamma=2, max_milliamps="0,1 A", dither="off", auto_write=True)
        s.fill((255, 160, 80))
        for name, value in (
            ("brightness", "0.5"), ("brightness", 0.5), ("brightness", 1 + 1e-7),
            ("gamma", (1, 2, 2.5)), ("balance", [1, 0.5, 0.25]), ("gamma", 2), ("balance", None),
            ("max_milliamps", 5), ("max_milliamps", None),
        ):
            setattr(s, name, value)
            see([s.brightness, s.gamma, s.balance, s.max_milliamps, s.dither, s.white])
    """,
    "power is that of the last frame": """
        s = Strip(out(), 10, chip=chips.WS2815F)
        see(list(s.power))
        s.fill(0xFFFFFF)
        s.show()
        s.fill(0)
        s.brightness = 0
        see([s.power.demand_milliamps, s.power.milliamps, s.power.watts, s.power.limited])
    """,
    "chips": """
        see(Strip(out(), 1).chip is chips.WS2812B)
        see(Strip(out(), 1, chip="ws2812b-2427-v6").chip is chips.WS2812B_2427_V6)
        see([[chip.name, chip.t0h_ns, chip.source, chip.volts] for chip in chips.ALL])
    """,
    "the drop-in": """
        p = neopixel.NeoPixel(out(), 2, brightness=3)
        p[0] = 0x804020
        p.brightness = -1
        p.write()
        see([p.n, p.brightness, repr(p), isinstance(p, Strip), neopixel.__version__])
        for options in (
            {"bpp": 4}, {"pixel_order": neopixel.RGBW}, {"pixel_order": (1, 0, 2, 3)},
            {"pixel_order": neopixel.BGR}, {"bpp": 4, "chip": "WS2811"}, {"order": "rgbw"},
            {"bpp": 4, "chip": "WS2814"}, {"bpp": 4, "pixel_order": neopixel.RGB},
        ):
            p = neopixel.NeoPixel(out(), 1, **options)
            see([p.byteorder, p.chip.name])
    """,
    "it ends dark": """
        def fail():
            with Strip(out(), 3, chip="SK6812_RGBW", balance=(1, 1, 0.5)) as s:
                kept.append(s)
                s.fill((9, 9, 9, 9))
                s.show()
                raise KeyError
        kept = []
        fails(fail)
        s = kept[0]
        s.deinit()
        see([list(s), list(s.power), fails(s.show), fails(s.fill, 1)])
    """,
    "a subclass's _transmit": """
        class Mirror(Strip):
            def _transmit(self, buffer):
                super()._transmit(bytes(reversed(buffer))[: self.size])
        s = Mirror(out(), 2, max_milliamps=20)
        s.size = 6
        s[0] = (255, 0, 0)
        s.show()
        s.size = 3
        see(fails(s.show))
        s.deinit()
    """,
    "a subclass's private names": """
        NAMES = "set pipeline load buffer pixels n count order at put step stored curve pin frame"
        for base in (Strip, neopixel.NeoPixel):
            class Mine(base):
                def _set(self, *arguments):
                    pass
            s = Mine(out(), 10, max_milliamps=70, auto_write=False)
            for name in NAMES.split():
                setattr(s, "_" + name, None)
                setattr(s, "__" + name, None)
            s.fill(0xFFFFFF)
            s[0] = s[1]
            s.load(bytes(3))
            s.gamma = 2
            s.show()
            see(s.power.milliamps <= 70)
    """,
    "a subclass's own white and dither": """
        class Mine(Strip):
            def __init__(self):
                self.white = (255, 255, 255)
                super().__init__(out(), 2)
                self.dither = True
        s = Mine()
        s.fill(s.white)
        s.show()
        see([s.white, s.dither, bool(fails(setattr, s, "dither", "spacial"))])
    """,
    "a class's own cap": """
        class Mine(Strip):
            max_milliamps = 500
        Mine(out(), 100)
    """,
}

#: Each is refused, and changes nothing.
MISTAKES = [
    *(f"Strip(out(), {n})" for n in ("0", "1000001", "2.5", "True", "None", "'ten'")),
    *(f"Strip(out(), 2, chip={chip})" for chip in ("'WS2821'", "None", "5")),
    *(f"Strip(out(), 2, order={order})" for order in ("'RRG'", "'RG'", "''", "('G', 'R', 'B')")),
    "Strip(out(), 100, max_milliamps=99)",
    "Strip(out(), 2, gamma=0)",
    "neopixel.NeoPixel(out(), 2, pixel_order=(0, 1, 7))",
    *(f"s.brightness = {value}" for value in ("1.1", "-1", "None", "'dim'", "(1, 1, 1)")),
    *(f"s.gamma = {value}" for value in ("11", "None", "(1, 2)", "(1, 2, 0)", "(1, 2, None)")),
    *(f"s.balance = {value}" for value in ("1", "(1, 1)", "(1, 1, 2)", "(1, 1, 1, 1)", "()")),
    *(f"s.max_milliamps = {value}" for value in ("2", "-1", "'2 V'", "(9, 9, 9)")),
    *(f"s.{name} = float('nan')" for name in ("brightness", "gamma", "max_milliamps")),
    "s.balance = (1, float('nan'), 1)",
    *(f"s[{index}]" for index in ("3", "-4", "1.5", "'a'")),
    *(f"s[0] = {color}" for color in ("(256, 0, 0)", "(0, -1, 0)", "(1, 2)", "'red'", "None")),
    *(f"s.fill({color})" for color in ("-1", "0x1000000", "(1, 2, 3, 4, 5)")),
    "s[3] = 0",
    "s[0:2] = [1, (0, 0, 300)]",
    "s[0:2] = [1, 2, 3]",
    *(f"s.load({data})" for data in ("[1, 2, 3]", "bytes(4)", "bytes(12)", "bytes(3), -1")),
]
BEFORE = "s = Strip(out(), 3, max_milliamps=100)\ns.fill((9, 99, 199))\n"
for mistake in MISTAKES:
    PROGRAMS[mistake] = (
        f"{BEFORE}def mistake():\n {mistake}\nsee(fails(mistake))\ns.show()\n"
        "see([list(s), s.brightness, s.gamma, s.balance, s.max_milliamps])"
    )
SOURCES = [textwrap.dedent(source) for source in PROGRAMS.values()]


def budget_case(rng):
    """A chip, a Strip's options, the pixels in hex, and the oracle's figures."""
    chip = rng.choice(list(oracle.CURRENTS))
    currents, idle, model, order = oracle.CURRENTS[chip]
    options = {
        "gamma": rng.choice([1, 2.2, 2.8]),
        "brightness": rng.choice([1, 0.02, rng.random()]),
    }
    if rng.random() < 0.15:
        options["order"] = order = rng.choice(["BGR", "RGBW"])
        currents = (*currents, max(currents))[:4]
    elif rng.random() < 0.25:
        model = rng.choice(["sum", "max", "capped"])
        currents = rng.choice([currents, (5, 20, 9, 30)[: len(order)]])
        fields = {"idle_milliamps": float(idle), "model": model, "order": order}
        chip = {"channel_milliamps": currents, **fields}
    if rng.random() < 0.25:
        options["gamma"] = rng.choice([options["gamma"], [1, 2.5, 0.8, 2][: len(order)]])
        options["balance"] = rng.choice([None, [1, 0.69, 0.41]])

    # The last palette is a few bright values on a dim ground, whose price rises in large steps.
    palette = rng.choice([range(256), range(256), range(5), [0, 255], [40] * 30 + [255]])
    data = bytes(rng.choices(palette, k=rng.choice([1, 2, 10, 30]) * len(order)))
    if rng.random() < 0.2:
        data = data[: len(order)] * 20
    figures = (currents, idle, model, order)
    look = {name: value for name, value in options.items() if name != "order"}
    codes = oracle.scaled(oracle.ideal(data, order, **look), rng.randint(0, 256) / 256)
    # Most caps lie a hair under the price of a frame, where coarse floats would let it by.
    cap = oracle.price(codes, figures) * rng.choice([1 - 1e-8, 1 - 1e-8, rng.uniform(1, 1.3)])
    if rng.random() < 0.9:
        options["max_milliamps"] = max(cap, oracle.price(bytes(len(data)), figures) * 1.00001)
    return chip, options, data.hex(), figures


RNG = random.Random(21)
CASES = [budget_case(RNG) for _ in range(250)]
GIVEN = [SOURCES, [case[:3] for case in CASES]]
SCRIPT = """
import conformance
output = conformance.on_a_board()
result = [conformance.programs(output, given[0]), conformance.budget(output, given[1])]
"""


@pytest.fixture(scope="module")
def reference():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(harness.HERE / "drive")
        import conformance

    output = conformance.Recorder
    results = [conformance.programs(output, GIVEN[0]), conformance.budget(output, GIVEN[1])]
    return json.loads(json.dumps(results))


@pytest.fixture(scope="module", params=TARGETS, ids="-".join)
def results(request, tmp_path_factory):
    kind, interpreter = request.param
    drive = tmp_path_factory.mktemp("drive")
    if kind == "a plain copy":
        harness.copy_board_files(drive)
    elif kind == "the circup bundle":
        harness.build_bundle(drive, harness.compiler())
    else:
        harness.make_drive(drive, narrow="Trinket" in kind, minimal=kind != "full")
    return harness.run(interpreter, drive, SCRIPT, GIVEN)


def alike(seen, expected):
    """Equal, but for the last digits of a float."""
    if isinstance(expected, list):
        return len(seen) == len(expected) and all(map(alike, seen, expected))
    if isinstance(seen, str):
        return re.sub(r"0\.00999999\d+", "0.01", seen) == expected  # narrow, but printed in full
    return seen == (pytest.approx(expected, rel=1e-5) if type(expected) is float else expected)


def test_the_reference_runs_what_it_should(reference):
    by_name = dict(zip(PROGRAMS, reference[0]))
    assert [name for name, (_, error, _) in by_name.items() if error] == ["a class's own cap"]
    for mistake in MISTAKES:
        (error, state), _, frames = by_name[mistake]
        assert re.match("(Value|Type|Index)Error: ", error), mistake
        assert (state, frames) == ([[[9, 99, 199]] * 3, 1, 1, None, 100], ["6309c7" * 3]), mistake
    assert by_name["a subclass's private names"][0] == [True, True]
    assert by_name["a subclass's own white and dither"][0] == [[[255, 255, 255], True, True]]
    assert by_name["it ends dark"][2][-1] == "00" * 12
    assert ws28xx_hal.__version__ in by_name["the drop-in"][0][0]


def test_programs_see_the_same_values_and_errors(results, reference):
    differing = {
        name: (got[:2], expected[:2])
        for name, got, expected in zip(PROGRAMS, results[0], reference[0])
        if not alike(got[:2], expected[:2])
    }
    assert len(results[0]) == len(PROGRAMS)
    assert not differing, "\n".join(map(str, differing.items()))


def test_programs_send_the_same_frames(results, reference):
    for name, (*_, frames), (*_, expected) in zip(PROGRAMS, results[0], reference[0]):
        assert len(frames) == len(expected), name
        for frame, other in zip(frames, expected):
            assert oracle.distance(bytes.fromhex(frame), bytes.fromhex(other)) <= 1, name


def test_no_frame_is_over_its_budget_and_the_last_is_dark(results):
    assert len(results[1]) == len(CASES)
    for case, (frame, power, last) in zip(CASES, results[1]):
        cost = oracle.price(bytes.fromhex(frame), case[3])
        assert cost <= case[1].get("max_milliamps", cost) + 1e-9, case
        assert power[1] == pytest.approx(cost, rel=1e-5), case
        assert last == "0" * len(frame), case
    assert sum(power[3] for _, power, _ in results[1]) > len(CASES) / 3


def test_frames_are_within_one_code(results, reference):
    for case, (frame, *_), (expected, *_) in zip(CASES, results[1], reference[1]):
        assert oracle.distance(bytes.fromhex(frame), bytes.fromhex(expected)) <= 1, case
