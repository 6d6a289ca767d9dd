"""Programs that run alike on a board and on CPython, so that their results can be compared."""

from ws28xx_hal import Strip, Supply, balance_for_kelvin, chips, neopixel
from ws28xx_hal.layout import Chain, Matrix, Segment


def budget(cases):
    results = []
    for name, changes, options, data in cases:
        fields = {field: changes[field] for field in ("model", "channel_milliamps")}
        chip = chips.get(name).replace(**fields)
        data = bytes.fromhex(data)
        strip = Strip("mock", len(data) // len(chip.order), chip=chip, **options)
        strip.load(bytes(reversed(data)))
        strip.show()
        for start, stop, factor, order in changes.get("segments", ()):
            Segment(strip, start, stop, relative_brightness=factor, order=order)
        strip.load(data)
        strip.show()
        results.append([strip.backend.frames[-1].hex(), list(strip.power)])
    return results


def edits(cases):
    """Each case's frames, as all, one, most and none of its pixels change in turn."""
    results = []
    for n, options in cases:
        strip = Strip("mock", n, max_milliamps=8 * n, **options)
        for turn, count in enumerate((n, 1, n * 3 // 4, 0, 1, n)):
            if count:
                strip.load(bytes((i * 7 + turn * 50) & 255 for i in range(strip.bpp * count)))
            strip.show()
        results.append([frame.hex() for frame in strip.backend.frames])
    return results


def api():
    supply = Supply("5 V", milliamps="0,3 A")
    a = Strip("mock", 12, supply=supply, gamma=2.2, balance=balance_for_kelvin(4000))
    b = neopixel.NeoPixel(" Mock", 4, bpp=4, auto_write=False, supply=supply)
    seen = []

    def look():
        supply.show()
        pixels = [list(pixel) for strip in (a, b) for pixel in strip]
        seen.append([pixels, list(a.backend.frames[-1] + b.backend.frames[-1])])

    a[0], a[-1], a[2:8:3] = 0x102030, (1.5, 2, 3, 4), [(9, 8, 7), 0xFF0000]
    b.fill((200, 200, 200))
    b[1] = (1, 2, 3, 4)
    look()
    a.load(bytes(range(200, 212)), 3)
    a.brightness = 0.6
    look()
    Matrix(a, 4, 3, serpentine=True, rotation=90).load(bytes(range(36, 252, 6)))
    Matrix(b, 2, 2, flip_x=True).load(bytes([5, 5, 5] + list(range(9))))
    look()
    Segment(a, 1, 6, reverse=True).load(bytes(range(100, 112)))
    Segment(a, 8, 10).fill(0x123456)
    Chain(a, b)[10:14] = [0xFFFFFF] * 4
    a[4:6] = a[::-1][:2]
    look()
    c = Strip("mock", 5, max_milliamps=45)
    Chain(a, c, even=True).fill(0xFFC080)
    Segment(b, 1, 3, max_milliamps=10, order="WBGR", relative_brightness=0.5)
    look()
    b.deinit()
    a.fill(0xFFFFFF)
    look()
    return seen
