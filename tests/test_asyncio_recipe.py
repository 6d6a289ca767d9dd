"""The asyncio example keeps its loop free, stays in its budget, and ends dark however it ends."""

import asyncio
import runpy
import threading

import oracle
import pytest
from fakes import REPO
from wires import Wire

import ws28xx_hal


@pytest.fixture
def run(monkeypatch):
    """Runs the example on a wire, whose writes each call ``during(loop, main task)``."""
    strip, run_main = ws28xx_hal.Strip, asyncio.run

    def run(wire, during):
        async def watched(main):
            running = asyncio.get_running_loop(), asyncio.current_task()
            home = threading.current_thread()
            wire.block = lambda: threading.current_thread() is home or during(*running)
            await main

        monkeypatch.setattr(ws28xx_hal, "Strip", lambda _, n, **options: strip(wire, n, **options))
        monkeypatch.setattr(asyncio, "run", lambda main: run_main(watched(main)))
        runpy.run_path(str(REPO / "examples/ws28xx_hal_asyncio.py"))

    return run


def test_the_loop_runs_during_each_write(run):
    wire, answers = Wire(), []

    def during(loop, task):
        answered = threading.Event()
        loop.call_soon_threadsafe(answered.set)
        answers.append(answered.wait(0.5))

    run(wire, during)
    assert len(answers) > 2 and all(answers[:-1])  # the last may meet the closing strip
    assert 400 < max(oracle.price(frame, "WS2812B") for frame in wire.frames) <= 500
    assert not any(wire.frames[-1]) and not wire.is_open


def test_cancelled_in_the_middle_of_a_write_it_ends_dark(run):
    def during(loop, task):
        loop.call_soon_threadsafe(task.cancel)
        threading.Event().wait(0.05)

    with pytest.raises(asyncio.CancelledError):
        run(wire := Wire(), during)
    assert any(wire.frames[0]) and not any(wire.frames[-1]) and not wire.is_open


def test_an_outputs_error_ends_the_program(run):
    def during(loop, task):
        wire.busy = False
        raise OSError("the wire came off")

    with pytest.raises(OSError, match="came off"):
        run(wire := Wire(), during)
    assert not wire.is_open
