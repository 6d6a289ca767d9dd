"""An SPI write returns only once its frame has latched, and a dropped backend holds nothing."""

import gc
import os
import struct
import types

import oracle
import pytest
from fakes import PI_CLOCKS, Bus
from test_spidev import kernel  # noqa: F401

from ws28xx_hal import Strip, chips
from ws28xx_hal.backends.spi import SPIBackend
from ws28xx_hal.backends.spidev import SpidevBackend

RESET = 300e-6


class Clock:
    def __init__(self):
        self.now = 0.0

    def perf_counter(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds


@pytest.fixture
def clock(monkeypatch):
    made = Clock()
    monkeypatch.setattr("ws28xx_hal._linux.transfer.time", made)
    monkeypatch.setattr("ws28xx_hal._cpython.ftdi.time", made)
    return made


def low_at_the_end(transfer, rate):
    return (len(transfer) - len(transfer.rstrip(b"\0"))) * 8 / rate


def blinka_bus(handle=0):
    """A bus with what Blinka keeps under one on Linux."""
    bus = Bus(PI_CLOCKS[0])
    device = type("PureIO", (), {"chunk_size": 4096, "handle": handle})()
    bus._spi = types.SimpleNamespace(_spi=device)
    bus.deinit = lambda: None
    return bus


@pytest.mark.parametrize("pixels", [1, 321, 322, 331])
@pytest.mark.parametrize("route", ["spidev", "Blinka"])
def test_on_linux_with_or_without_room_for_the_last_reset(kernel, clock, route, pixels):  # noqa: F811
    bus = blinka_bus()
    backend = SpidevBackend(kernel.node) if route == "spidev" else SPIBackend(bus)
    strip = Strip(backend, pixels)
    assert not hasattr(backend, "wait")
    for action in (strip.show, strip.deinit):
        clock.now = 0
        action()
        transfer, rate = (kernel.transfers + bus.writes)[-1]
        assert RESET <= low_at_the_end(transfer, rate) + clock.now < 1.2 * RESET
        assert low_at_the_end(transfer[::-1], rate) >= RESET, "frames could run together"


def test_on_a_bus_that_ends_with_its_last_bit_the_reset_is_in_the_transfer(clock):
    bus = Bus()
    strip = Strip(bus, 331)
    strip.show()
    assert low_at_the_end(*bus.writes[0]) >= RESET
    assert clock.now == 0 and not hasattr(strip.backend, "wait")


def bridge(monkeypatch, clock, version):
    """Blinka's and pyftdi's own SPI, over a USB endpoint whose buffer drains at the SPI clock."""
    real = pytest.importorskip("pyftdi.ftdi").Ftdi
    from adafruit_blinka.microcontroller.ftdi_mpsse.mpsse import spi

    class Bridge(real):
        is_connected, device_version, port_width, has_wide_port = False, version, 16, True
        frequency_max, rate, empty_at = 30e6, 100e3, 0.0

        def open_mpsse_from_url(self, url, **options):
            self.is_connected = True
            self._writebuffer_chunksize, _ = self.fifo_sizes
            self.taken = b""
            return 6e6

        def enable_adaptive_clock(self, enable):
            pass

        def purge_buffers(self):
            self.taken = b""

        def set_frequency(self, frequency):
            self.rate = 30e6 / round(30e6 / frequency)

        def _write(self, data):
            self.taken += data
            self.empty_at = max(self.empty_at, clock.now) + len(data) * 8 / self.rate
            clock.now = max(clock.now, self.empty_at - self.fifo_sizes[0] * 8 / self.rate)
            return len(data)

    monkeypatch.setattr("pyftdi.spi.Ftdi", Bridge)
    monkeypatch.setattr(spi.Pin, "mpsse_gpio", None)
    bus = Bus()
    driver = bus._spi = spi.SPI()
    bus.configure, bus.write = driver.init, driver.write
    return bus, driver._spi.ftdi


def last_transfer(usb):
    """The bytes of the one "write bytes" command that the bridge has taken."""
    at = 0
    while usb.taken[at] == usb.SET_BITS_LOW:
        at += 3
    command, last = struct.unpack_from("<BH", usb.taken, at)
    assert command == usb.WRITE_BYTES_NVE_MSB
    transfer, usb.taken = usb.taken[at + 3 : at + 4 + last], b""
    return transfer


FT232H, FT2232H = 0x0900, 0x0700
COMMANDS = 100e-6  # the stand-in counts pyftdi's commands around a transfer as bytes on the wire


@pytest.mark.parametrize("pixels", [1, 100, 400])
@pytest.mark.parametrize("version", [FT232H, FT2232H])
def test_an_ftdi_bridge_has_emptied_its_buffer(monkeypatch, clock, version, pixels):
    bus, usb = bridge(monkeypatch, clock, version)
    strip = Strip(bus, pixels)
    strip.fill(0x010101)
    for action, code in ((strip.show, b"\1"), (strip.deinit, b"\0")):
        usb.empty_at = clock.now
        action()
        transfer = last_transfer(usb)
        assert oracle.read_spi(transfer, round(usb.rate), "WS2812B") == code * 3 * pixels
        assert low_at_the_end(transfer, usb.rate) >= RESET
        assert abs(clock.now - usb.empty_at) < COMMANDS


def test_an_ftdi_frame_behind_one_whose_wait_was_interrupted(monkeypatch, clock):
    def ctrl_c(seconds):
        del clock.sleep
        raise KeyboardInterrupt

    bus, usb = bridge(monkeypatch, clock, FT2232H)
    backend = SPIBackend(bus)
    backend.open(chips.WS2812B, 300)
    clock.sleep = ctrl_c
    with pytest.raises(KeyboardInterrupt):
        backend.write(bytes(300))
    backend.write(bytes(300))
    assert abs(clock.now - usb.empty_at) < 2 * COMMANDS


@pytest.mark.filterwarnings("error")  # a claim that was left behind would warn
def test_a_dropped_strip_closes_the_bus_that_it_opened_but_not_the_users(kernel, module):  # noqa: F811
    handles = []

    def open_bus():
        handles.append(os.open(kernel.node, os.O_RDWR))
        return blinka_bus(handles[-1])

    module("board", SPI=open_bus)
    for _ in range(3):
        Strip("spi", 1).show()
        gc.collect()
        with pytest.raises(OSError):
            os.fstat(handles[-1])
    mine = open_bus()
    Strip(mine, 1).show()
    gc.collect()
    os.close(handles[-1])
