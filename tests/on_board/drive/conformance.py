"""Programs that both editions must run alike, on a pin whose frames are recorded."""

import sys
from array import array

import hardware

frames = []


class Recorder:
    """Stands in for the pin under the full edition on CPython, whose writer is Blinka's."""

    def open(self, chip, size):
        pass

    def write(self, frame):
        frames.append(bytes(frame))

    def deinit(self):
        pass


def on_a_board():
    """Sets the firmware's modules up, and returns what makes a free pin."""
    hardware.circuitpython()
    hardware.provide("neopixel_write", neopixel_write=lambda pin, data: frames.append(bytes(data)))
    sys.modules["microcontroller"].Pin = hardware.Pin
    if sys.implementation.name == "cpython":
        hardware.provide("micropython", const=int)
    return lambda: hardware.Pin("D1")


def budget(output, cases):
    """Each case's frame and its reading."""
    from ws28xx_hal import Strip, chips

    results = []
    for chip, options, data in cases:
        if isinstance(chip, dict):
            chip = chips.Chip(**dict(chip, channel_milliamps=tuple(chip["channel_milliamps"])))
        data = bytes.fromhex(data)
        n = len(data) // len(options.get("order") or chips.get(chip).order)
        with Strip(output(), n, chip=chip, **options) as strip:
            strip.load(bytes(reversed(data)))
            strip.show()
            strip.load(data)
            strip.show()
            power = list(strip.power)
            results.append([frames[-1].hex(), power])
        results[-1].append(frames[-1].hex())
    return results


def programs(output, sources):
    """For each source, what it passed to ``see`` or raised, and the frames that it sent."""
    from ws28xx_hal import Strip, chips, neopixel

    results = []
    for source in sources:
        seen = []
        del frames[:]
        names = {"Strip": Strip, "chips": chips, "neopixel": neopixel, "array": array}
        names.update({"out": output, "see": seen.append, "fails": hardware.fails})
        error = hardware.fails(exec, source, names)
        results.append([seen, error, [frame.hex() for frame in frames]])
    return results
