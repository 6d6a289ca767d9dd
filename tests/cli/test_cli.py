"""The demo, the wiring check, and how the command fails."""

import ast
import re
import signal
import subprocess
import sys
import time

import oracle
import pytest
from fakes import program, python

from ws28xx_hal._cli.main import COMMANDS, main
from ws28xx_hal.backends.mock import MockBackend


@pytest.fixture
def wire(monkeypatch):
    """Every frame that any mock is sent."""
    frames = []
    monkeypatch.setattr(MockBackend, "_write", lambda self, frame: frames.append(bytes(frame)))
    return frames


@pytest.mark.parametrize("chip", ["WS2812B", "WS2815F", "SK6812_RGBW"])
def test_the_demo_reports_what_it_sent(wire, capsys, chip):
    assert main(["demo", "--output", "mock", "--chip", chip, "--frames", "90"]) == 0
    cap, asked, sent, dimmed = map(int, re.findall(r"(\d+) (?:mA|were)", capsys.readouterr().out))
    assert sent == int(max(oracle.price(frame, chip) for frame in wire)) <= cap < asked
    assert 0 < dimmed < 90 and len(wire) == 91


def test_the_installed_command_outside_the_checkout(tmp_path):
    command = [program("ws28xx"), "demo", "--frames", "20", "--max-milliamps", "0,2 a"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "limited from" in run.stdout and "budget of 200 mA" in run.stdout
    assert "\x1b" not in run.stdout


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")
@pytest.mark.parametrize(("stop", "status"), [("interrupt", 130), ("close the pipe", 0)])
def test_the_demo_stops_quietly(stop, status):
    command = [sys.executable, "-m", "ws28xx_hal", "demo", "--frames", "1000000"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as demo:
        demo.stdout.read(2000)
        if stop == "interrupt":
            demo.send_signal(signal.SIGINT)
            assert b"were dimmed" in demo.stdout.read()
        demo.stdout.close()
        assert (demo.stderr.read(), demo.wait(30)) == (b"", status)


# Runs a command, and sends it signals at its first lit frame and again during the blanking.
SIGNALLED = """
import signal, sys
from ws28xx_hal._cli.main import main
from ws28xx_hal.backends.mock import MockBackend

number = getattr(signal, sys.argv[1])
signal.signal(number, getattr(signal, sys.argv[2]))
lit = []

def write(self, frame):
    if lit:
        signal.raise_signal(number)
    lit.append(any(frame))
    print("lit" if lit[-1] else "dark", file=sys.stderr)
    signal.raise_signal(number)

MockBackend._write = write
sys.exit(main(sys.argv[3:] + ["--output", "mock"]))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")
@pytest.mark.parametrize(
    ("line", "status", "frames"),
    [
        ("SIGTERM SIG_DFL demo --max-milliamps 99", 143, "lit dark"),
        ("SIGHUP SIG_DFL demo --max-milliamps 99", 129, "lit dark"),
        ("SIGTERM SIG_DFL check", 143, "lit dark"),
        ("SIGHUP SIG_IGN demo --max-milliamps 99 --frames 2", 0, "lit lit dark"),  # under nohup
    ],
)
def test_signals_leave_the_leds_dark(line, status, frames):
    command = [sys.executable, "-c", SIGNALLED, *line.split()]
    run = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (run.returncode, run.stderr.split()) == (status, frames.split())


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")
def test_sigterm_at_a_question_still_saves_the_gif(tmp_path):
    command = [sys.executable, "-m", "ws28xx_hal", "check", "--output", f"gif:{tmp_path}/a.gif"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as check:
        while check.stdout.read(1) not in (b"?", b""):
            pass
        time.sleep(0.2)  # input() misses a signal that comes between its prompt and its read
        check.terminate()
        check.communicate(timeout=30)
        assert check.returncode == 143
    assert (tmp_path / "a.gif").read_bytes().startswith(b"GIF89a")


def test_the_handlers_are_put_back(capsys):
    before = signal.getsignal(signal.SIGTERM)
    assert main(["chips"]) == 0
    assert signal.getsignal(signal.SIGTERM) == before


@pytest.mark.parametrize(
    ("line", "loaded"), [("--version", []), ("run --help", ["run"]), ("--help", COMMANDS)]
)
def test_only_the_named_command_is_loaded_and_never_numpy(line, loaded):
    source = (
        "import atexit, sys; from ws28xx_hal._cli.main import main;"
        "atexit.register(lambda: print(*sys.modules)); main()"
    )
    modules = python("-c", source, *line.split()).splitlines()[-1].split()
    assert [name for name in COMMANDS if "ws28xx_hal._cli." + name in modules] == list(loaded)
    assert not {"numpy", "PIL", "board", "ws28xx_hal._run"} & set(modules)


def test_chips(capsys):
    assert main(["chips"]) == 0
    text = capsys.readouterr().out
    assert re.findall(r"^\w+", text, re.MULTILINE) == list(oracle.CURRENTS)
    assert text.count("source:") == len(oracle.CURRENTS)
    assert re.search(r"WS2811_400KHZ +5 or 12 V", text) and re.search(r"WS2814 +12 or 24 V", text)


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("demo --pixels 0", 2, "1 to 1,000,000"),
        ("demo --pixels 1,5", 2, "whole number"),
        ("demo --chip ws9", 2, "WS2815F"),
        ("demo --max-milliamps 3", 2, "30 mA when dark"),
        ("demo --output bitbang:2", 1, "spidev"),
        ("doctor --output usb", 2, "choose one of"),
        ("plan", 2, "--pixels"),
        ("plan --pixels 9 --supply 12V/2A", 2, "5 V chip"),
        ("plan --pixels 9 --color puce", 2, "#ff8000"),
        ("plan --pixels 9 --color 1,2,300", 2, "0 to 255"),
        ("plan --pixels 9 --fps 0", 2, "fps must be"),
        ("plan --pixels 9 --fps 5000", 2, "only 3030"),
        ("check", 2, "--output"),
        ("install no/such/folder", 1, "not a folder"),
        ("dance", 2, "demo"),
    ],
)
def test_errors_are_one_line(capsys, line, status, words):
    with pytest.raises(SystemExit) as exited:
        sys.exit(main(line.split()))
    out, error = capsys.readouterr()
    assert (exited.value.code, out, error.count("\n")) == (status, "", 1)
    assert words in error


def observer(wire, order, length):
    """Answers the check's questions by looking at a strip with this order and length."""

    def answer(question):
        lit = [at for at, code in enumerate(wire[-1][: length * len(order)]) if code]
        if "any LED" in question:
            return " YES " if lit else "n"
        if not lit:
            return "none"
        if "colour" in question:
            return {"R": "Red", "G": "g", "B": "blue.", "W": "WHITE"}[order[lit[0]]]
        return "1" if lit[0] < len(order) else "second"

    return answer


@pytest.mark.parametrize(
    ("order", "length"),
    [("GRB", 300), ("RGB", 1), ("BRG", 2), ("GRBW", 144), ("WRGB", 7), ("RGBW", 1)],
)
def test_check_finds_the_order_and_the_length(wire, monkeypatch, capsys, order, length):
    monkeypatch.setattr("builtins.input", observer(wire, order, length))
    assert main(["check", "--output", "mock"]) == 0
    last = capsys.readouterr().out.splitlines()[-1]
    assert last == f'Strip("mock", {length}, chip="WS2812B", order="{order}")'
    assert max(map(sum, wire)) * 21 / 255 < 50
    assert not any(wire[-1])


def test_check_says_when_the_strip_may_be_longer_and_quotes_the_output(wire, monkeypatch, capsys):
    monkeypatch.setattr("builtins.input", observer(wire, "GRB", 500))
    assert main(["check", "--output", "mock\n", "--pixels", "50"]) == 0
    *_, warning, last = capsys.readouterr().out.splitlines()
    assert "higher --pixels" in warning
    assert [ast.literal_eval(each) for each in ast.parse(last).body[0].value.args] == ["mock\n", 50]


@pytest.mark.parametrize(
    ("answers", "words"),
    [(["purple", "", "none"], "DIN"), (["w", "w"], "misread"), (["red"], "ended early")],
)
def test_check_explains_what_it_cannot_work_out(wire, monkeypatch, capsys, answers, words):
    def answer(question):
        if not answers:
            raise EOFError
        return answers.pop(0)

    monkeypatch.setattr("builtins.input", answer)
    assert main(["check", "--output", "mock"]) == 1
    assert words in capsys.readouterr().err
    assert not any(wire[-1])
