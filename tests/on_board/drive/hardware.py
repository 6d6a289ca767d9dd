"""Stand-ins for a board's hardware modules, which record what reaches them."""

import sys

log = []


class Namespace:
    def __init__(self, **names):
        for name, value in names.items():
            setattr(self, name, value)


def provide(name, **names):
    sys.modules[name] = Namespace(**names)


def fails(call, *arguments, **options):
    try:
        call(*arguments, **options)
    except Exception as error:
        return type(error).__name__ + ": " + str(error)
    return None


class Pin:
    def __init__(self, name):
        self.name, self.claimed = name, False


class DigitalInOut:
    def __init__(self, pin):
        if not hasattr(pin, "claimed"):
            raise TypeError("pin must be of type Pin")
        if pin.claimed:
            raise ValueError(pin.name + " in use")
        self.pin, pin.claimed = pin, True

    def switch_to_output(self, value=False):
        log.append([self.pin.name, value])

    def deinit(self):
        self.pin.claimed = False
        log.append([self.pin.name, "free"])


class SPI:
    def __init__(self, clock=None, mosi=None, source=62500000):
        self.source, self.locked = source, False

    def try_lock(self):
        was, self.locked = self.locked, True
        return not was

    def unlock(self):
        self.locked = False

    def configure(self, *, baudrate, polarity, phase, bits):
        self.divider = -(-self.source // baudrate)
        self.frequency = self.source // self.divider

    def write(self, buffer):
        assert self.locked
        log.append([bytes(buffer).hex(), self.source, self.divider])

    def deinit(self):
        log.append("bus closed")


class StateMachine:
    """Reads each buffer only when its transfer ends, as DMA may."""

    def __init__(self, program, frequency, **options):
        self.buffer, self.polls = None, None
        log.append([list(program), list(options["init"]), frequency])

    @property
    def writing(self):
        assert self.polls is not None, "true for ever before the first write"
        self.polls -= 1
        if self.polls < 0 and self.buffer:
            log.append(bytes(self.buffer).hex())
            self.buffer = None
        return self.polls >= 0

    def background_write(self, once):
        assert self.buffer is None
        self.buffer, self.polls = once, 3

    def deinit(self):
        log.append("machine closed")


def bit_transpose(source, target, width):
    stride = len(source) // width
    for at in range(len(target)):
        bits = [source[s * stride + at // 8] >> (7 - at % 8) & 1 for s in range(width)]
        target[at] = sum(bit << s for s, bit in enumerate(bits))


class Bitmap(bytearray):
    def fill(self, value):
        self[:] = bytes([value]) * len(self)


def bitmapfilter(weights=(38, 75, 15)):
    """Provides ``false_color``, with these shares of red, green and blue in a pixel's luma."""

    def false_color(bitmap, palette):
        log.append("false_color")
        for at in range(0, len(bitmap), 2):
            pixel = bitmap[at] << 8 | bitmap[at + 1]
            r, g, b = pixel >> 11, pixel >> 5 & 63, pixel & 31
            channels = (r << 3 | r >> 2, g << 2 | g >> 4, b << 3 | b >> 2)
            color = palette[sum(c * weight for c, weight in zip(channels, weights)) >> 7]
            pixel = color >> 19 << 11 | (color >> 10 & 63) << 5 | color >> 3 & 31
            bitmap[at], bitmap[at + 1] = pixel >> 8, pixel & 255

    provide("bitmapfilter", false_color=false_color)
    provide(
        "displayio",
        Bitmap=lambda width, height, values: Bitmap(2 * width * height),
        Palette=lambda count: [0] * count,
    )


def circuitpython(*pins):
    provide("board", **{name: Pin(name) for name in pins + ("GP2", "GP3")})
    provide("digitalio", DigitalInOut=DigitalInOut)
    provide("busio", SPI=SPI)
    provide("neopixel_write", neopixel_write=lambda io, b: log.append([id(b), bytes(b).hex()]))
    provide("microcontroller", cpu=Namespace(frequency=125000000), delay_us=log.append)
