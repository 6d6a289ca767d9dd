"""Every example runs, and does what it says."""

import io
import runpy
import shutil
import signal
import socket
import subprocess
import sys

import pytest
from fakes import REPO, program

from ws28xx_hal.backends.terminal import TerminalBackend

# What each prints last, and the most mA that it may send to any one strip.
EXAMPLES = {
    "asyncio": ("The LEDs are dark again", 500),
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
    assert found == {"ws28xx_hal_" + name for name in [*EXAMPLES, "service", "small_board"]}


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


@pytest.mark.parametrize(
    ("answers", "complaints", "currents"),
    [
        ("0.03 A|0,14a|0.15 amps|160mA|0.38 A", 0, "11.0, 12.0, 13.0"),
        (
            "0.03|30 A|0 mA|30|0.14|0.14 mA|30|1 40|lots||140|150|160|40|3800|380",
            11,
            "11.0, 12.0, 13.0",
        ),
        ("30|130|130|130|360", 0, "11.0, 11.0, 11.0"),  # white is dearer than its parts
    ],
)
def test_calibration_reads_units_and_asks_again(monkeypatch, capsys, answers, complaints, currents):
    monkeypatch.setenv("WS28XX_OUTPUT", "mock")
    monkeypatch.setattr("sys.stdin", io.StringIO(answers.replace("|", "\n")))
    runpy.run_path(str(REPO / "examples/ws28xx_hal_calibrate.py"))
    *talk, last = capsys.readouterr().out.splitlines()
    assert sum("meter read," not in line for line in talk) == complaints
    assert last.endswith(f'({currents}), idle_milliamps=0.50, model="sum")')


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")
@pytest.mark.parametrize("names", ["SIGTERM", "SIGHUP", "SIGTERM SIGHUP"])
def test_the_service_ends_dark(monkeypatch, names):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as leds:
        leds.bind(("127.0.0.1", 0))
        leds.settimeout(30)
        monkeypatch.setenv("WS28XX_OUTPUT", f"ddp:127.0.0.1:{leds.getsockname()[1]}")
        command = [sys.executable, REPO / "examples/ws28xx_hal_service.py"]
        with subprocess.Popen(command) as service:
            try:
                assert any(leds.recv(2000)[10:])
                for name in names.split():
                    service.send_signal(getattr(signal, name))
                assert service.wait(30) == 0
            finally:
                service.kill()
        leds.setblocking(False)
        with pytest.raises(BlockingIOError):
            while True:
                last = leds.recv(2000)
        assert last[10:] == bytes(180)


@pytest.mark.skipif(not program("systemd-analyze"), reason="needs systemd")
def test_systemd_accepts_the_unit(tmp_path):
    unit = (REPO / "examples/leds.service").read_text()
    assert "/opt/leds/ws28xx_hal_service.py" in unit
    path = tmp_path / "leds.service"
    path.write_text(unit.replace("/opt/leds/venv/bin/python", shutil.which("true")))
    run = subprocess.run(["systemd-analyze", "verify", path], capture_output=True, text=True)
    assert run.returncode == 0 and "leds.service" not in run.stderr  # a misspelt key only warns
