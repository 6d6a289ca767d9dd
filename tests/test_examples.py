"""Every example runs, and does what it says."""

import io
import runpy

import pytest
from fakes import REPO

from ws28xx_hal.backends.terminal import TerminalBackend

# What each prints last, and the most mA that it may send to any one strip.
EXAMPLES = {
    "simpletest": ("30 of 400 mA", 400),
    "usb_budget": ("Asked for 3660 mA, sent 399 mA", 400),
    "12v_run": ("Ended at 36.0 W", 3000),
    "shared_supply": ("Together they drew 199", 2000),
    "animations": ("36 of 400 mA", 400),
    "matrix_image": ("768 of 4000 mA", 4000),
    "calibrate": ('(11.0, 12.0, 13.0), idle_milliamps=0.50, model="sum")', 660),
    "testing": ("Both tests passed", None),
    "backend": ("done", None),
}


def test_none_is_left_out():
    found = {path.stem for path in (REPO / "examples").glob("*.py")}
    assert found == {"ws28xx_hal_" + name for name in EXAMPLES}


@pytest.mark.parametrize("name", EXAMPLES)
def test_example(name, monkeypatch, capsys):
    ending, most = EXAMPLES[name]
    readings = []
    meter = TerminalBackend.meter

    def watch(backend, power, limit):
        readings.append(power.milliamps)
        meter(backend, power, limit)

    monkeypatch.setattr(TerminalBackend, "meter", watch)
    monkeypatch.setattr("time.sleep", lambda seconds: None)
    monkeypatch.setattr("sys.stdin", io.StringIO("30\n140 mA\n150,0\n160\n380\n"))
    runpy.run_path(str(REPO / f"examples/ws28xx_hal_{name}.py"), run_name="__main__")
    assert ending in capsys.readouterr().out.splitlines()[-1]
    if most:
        assert most / 2 < max(readings) <= most


def test_the_output_comes_from_the_environment(monkeypatch, tmp_path):
    monkeypatch.setenv("WS28XX_OUTPUT", f"gif:{tmp_path}/first.gif")
    monkeypatch.setattr("time.sleep", lambda seconds: None)
    runpy.run_path(str(REPO / "examples/ws28xx_hal_simpletest.py"))
    assert (tmp_path / "first.gif").read_bytes().startswith(b"GIF89a")
