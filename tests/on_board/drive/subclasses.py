"""Subclasses as programs write them. Runs alike on CPython and on a board."""

from ws28xx_hal import Strip, Supply
from ws28xx_hal.layout import Chain, Map, Matrix, Segment
from ws28xx_hal.neopixel import NeoPixel

WHITE = (255, 255, 255)
NAMES = (
    "set load fill store stored pipeline count step wire places at put red green blue white planes "
    "strips source start length reverse width height parts zones locate assign bpp wiring runs "
    "pixels pixel cells plan volts rating reserve ledger read watts"
)


def with_own_names(base):
    """A subclass that has helpers under the names that come to mind."""

    def helper(*arguments):
        raise AssertionError("the library called a subclass's own helper")

    class Own(base):
        pass

    for name in NAMES.split():
        setattr(Own, "_" + name, helper)
    return Own


def private_names():
    """The sum of each strip's last frame, which a 500 mA limit has dimmed."""
    supply = with_own_names(Supply)(5, milliamps=500)
    strips = [
        with_own_names(Strip)("mock", 100, max_milliamps=500),
        with_own_names(NeoPixel)("mock", 100, supply=supply, auto_write=False),
    ]
    chain = with_own_names(Chain)(*strips)
    views = [
        with_own_names(Segment)(chain, 0, 150),
        with_own_names(Matrix)(chain, 20, 10),
        with_own_names(Map)(chain, [[0, 2, None]]),
    ]
    for thing in strips + views + [chain, supply]:
        for name in NAMES.split():
            setattr(thing, "_" + name, None)
    for view in strips + views + [chain]:
        view.fill(WHITE)
        view.load(b"\xff" * 3 * len(view))
        view[0:2] = [view[0], WHITE]
        view.show()
    assert 490 < supply.power.milliamps <= 500
    return [sum(strip.backend.frames[-1]) for strip in strips]


def own_attributes(base, early):
    """What a subclass reads back, and the frames before and after it turns our modes on."""

    class Lamp(base):
        def __init__(self):
            if early:
                self.white, self.dither = WHITE, True
            super().__init__("mock", 1, chip="SK6812_RGBW", auto_write=False)
            if not early:
                self.white, self.dither = WHITE, True

    lamp = Lamp()
    seen = [list(lamp.white), lamp.dither]
    lamp.fill((30, 20, 10))
    lamp.show()
    lamp.white = "Accurate"
    lamp.show()
    try:
        lamp.dither = "spacial"
    except ValueError:
        seen.append(lamp.white)
    return seen + [list(frame) for frame in lamp.backend.frames]


def modes_before_the_constructor():
    class Lamp(Strip):
        def __init__(self):
            self.white, self.dither = WHITE, "spatial"
            super().__init__("mock", 1, order="GRBW", white="accurate")

    lamp = Lamp()
    lamp.fill((30, 20, 10))
    lamp.show()
    return [list(lamp.white), lamp.dither, list(lamp.backend.frames[-1])]


def own_power():
    class Shelf(Segment):
        def __init__(self, strip):
            self.power = True
            super().__init__(strip, 0, 1)

    return Shelf(Strip("mock", 1)).power


def backend_with_other_ideas():
    class Out:
        wait, meter, _line, _failures, _arrange, _driver = 0.01, "kWh", [], [], 3, []

        def open(self, chip, size):
            self.frames = []

        def write(self, frame):
            self.frames.append(sum(frame))

        def deinit(self):
            self.frames.append("released")

    seen = []
    for supply in (None, Supply(5)):
        with Strip(Out(), 1, supply=supply) as strip:
            Matrix(strip, 1, 1).fill(WHITE)
            strip.show()
        seen.append(strip.backend.frames)
    return seen


def cap_on_the_class(base):
    class Capped(base):
        max_milliamps = 500

    try:
        Capped("mock", 100)
    except AttributeError as error:
        return "super().__init__" in str(error)
    return False


def everything():
    return {
        "private names": private_names(),
        "own attributes": [own_attributes(b, e) for b in (Strip, NeoPixel) for e in (False, True)],
        "early modes": modes_before_the_constructor(),
        "own power": own_power(),
        "backend": backend_with_other_ideas(),
        "class cap": [cap_on_the_class(Strip), cap_on_the_class(NeoPixel)],
    }
