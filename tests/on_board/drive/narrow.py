"""A small board's numbers: floats of 22 bits, and no integer beyond 2**30."""

import struct


def narrow(value):
    if type(value) is float:
        (bits,) = struct.unpack("I", struct.pack("f", value))
        return struct.unpack("f", struct.pack("I", bits & ~3))[0]
    if type(value) is int and not -(1 << 30) <= value < 1 << 30:
        raise OverflowError("small int overflow")
    return value
