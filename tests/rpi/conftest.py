import gc

import pytest
from fakes import write_tree
from ws281x_model import Clock, Driver

from ws28xx_hal._linux import ws281x_block, ws281x_native
from ws28xx_hal.rpi_ws281x import _structs


@pytest.fixture
def pi(machine):
    """Makes this machine a Pi of that generation."""

    def become(model):
        write_tree(machine, {"proc/device-tree/model": f"Raspberry Pi {model} Model B\0"})

    return become


@pytest.fixture(autouse=True)
def driver(monkeypatch):
    """The model, in place of the C driver, on a clock of its own. Nothing may misuse it."""
    model = Driver(Clock())
    monkeypatch.setattr(ws281x_native, "loaded", model)
    monkeypatch.setattr(ws281x_block, "time", model.clock)
    for block in (ws281x_block.PWM, ws281x_block.PCM, ws281x_block.SPI):
        block._latched_at = block._transfer_ends_at = 0.0
    yield model
    for channel in list(_structs._open):
        channel.close()
    if model.running:
        gc.collect()
    assert (model.faults, model.running) == ([], [])
