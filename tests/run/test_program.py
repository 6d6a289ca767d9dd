"""A launched program sees, and ends, as it would under ``python``."""

import signal
import sys
import zipfile

import pytest
from launching import closing_figures

from ws28xx_hal._cli.main import main

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")

WHITE = "import board, neopixel\npixels = neopixel.NeoPixel(board.D18, 10)\npixels.fill(0xFFFFFF)\n"
INSPECTOR = """
import atexit, os, pickle, signal, sys

class Own:
    size: int

print(sys.argv, os.path.realpath(sys.path[0]), sys.path[1:], __name__, __package__, input())
print(os.path.realpath(__file__), __spec__ and __spec__.name, sorted(globals()))
print(Own.__annotations__)
print([signal.getsignal(n) for n in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)])
print(sorted(os.environ))
atexit.register(lambda: print(type(pickle.loads(pickle.dumps(Own()))) is Own))
"""


@pytest.mark.parametrize("program", ["sub/app.py", "-m sub.app", "-msub", "sub", "app.zip"])
def test_it_sees_what_python_would_show_it(launch, monkeypatch, program):
    monkeypatch.delenv("BLINKA_SKIP_DEPENDENCY_CHECK")
    launch.write(INSPECTOR, "sub/app.py")
    launch.write(INSPECTOR, "sub/__main__.py")
    with zipfile.ZipFile(launch.folder / "app.zip", "w") as archive:
        archive.writestr("__main__.py", INSPECTOR)
    words = [*program.split(), "--output", "-m", "--", "--help", "--ver", "a b", "--ch=1", ""]
    plain = launch.python(*words, stdin="typed\n")
    launched = launch.command("--output=mock", "--max-milli", "1A", *words, stdin="typed\n")
    assert (launched.returncode, launched.stdout) == (0, plain.stdout)
    assert "typed" in plain.stdout and launched.stderr == "ws28xx run: no frame was shown\n"


@pytest.mark.parametrize(
    "source",
    [
        "raise SystemExit(7)",
        "raise SystemExit('why')",
        "def f():\n    raise ValueError('mine') from OSError()\nf()",
        "raise BrokenPipeError",
        "def broken(:",
        "import signal\ntry: signal.raise_signal(2)\nfinally: print('tidied')",
        "import sys\nsys.excepthook = lambda *e: print(e[1], e[2].tb_lineno)\n1 / 0",
    ],
)
def test_it_ends_as_under_python(launch, source):
    launch.write(source)
    plain, launched = launch.python("app.py"), launch.command("--output", "mock", "app.py")
    assert (launched.returncode, launched.stdout) == (plain.returncode, plain.stdout)
    assert launched.stderr == plain.stderr + "ws28xx run: no frame was shown\n"


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_signal_still_saves_the_gif_and_reports(launch, name):
    source = f"import signal\ntry: signal.raise_signal(signal.{name})\nfinally: open('x', 'w')"
    run = launch(WHITE + source, "--output gif:a.gif", status=-signal.Signals[name])
    assert closing_figures(run) == (610, 610)
    assert (launch.folder / "a.gif").read_bytes().startswith(b"GIF89a")
    assert (launch.folder / "x").exists() == (name == "SIGINT")


def test_under_nohup_it_outlives_a_hangup(launch):
    before = signal.signal(signal.SIGHUP, signal.SIG_IGN)
    try:
        run = launch(WHITE + "import signal\nsignal.raise_signal(signal.SIGHUP)", "--output mock")
    finally:
        signal.signal(signal.SIGHUP, before)
    assert (run.returncode, closing_figures(run)) == (0, (610, 610))


@pytest.mark.parametrize(
    ("ending", "status", "dark"),
    [
        ("", 0, False),
        ("1 / 0", 1, False),
        ("del pixels", 0, False),
        ("pixels.deinit()", 0, True),
        ("import atexit; atexit.register(pixels.fill, 0)", 0, True),
        ("import threading; threading.Timer(0.05, pixels.fill, [0]).start()", 0, True),
        (
            "import signal, sys\n"
            "signal.signal(15, lambda *_: (pixels.fill(0), sys.exit(3)))\n"
            "signal.raise_signal(15)",
            3,
            True,
        ),
    ],
)
def test_the_leds_end_as_the_program_leaves_them(launch, ending, status, dark):
    run = launch(WHITE + ending, "--output mock --max-milliamps 300", status)
    assert [any(frame) for frame in run.frames[0]] == [True] + [False] * dark
    asked, sent = closing_figures(run)
    assert asked == 610 and 295 < sent <= 300


CHILD = """
import multiprocessing, sys
import board, neopixel

def work():
    pixels = neopixel.NeoPixel(board.D18, 10)
    pixels.fill(0xFFFFFF)
    print(getattr(pixels.backend, "frames", [[0]])[-1][0])

if __name__ == "__main__":
    child = multiprocessing.get_context("{method}").Process(target=work)
    child.start()
    child.join()
    sys.exit(child.exitcode)
"""


@pytest.mark.parametrize("method", ["fork", "spawn", "forkserver"])
def test_multiprocessings_children_get_the_stand_ins_and_a_budget(launch, method):
    launch.write(CHILD.format(method=method))
    run = launch.command("--output", "mock", "--max-milliamps", "130", "app.py")
    assert run.returncode == 0 and int(run.stdout) in (50, 51), run.stderr  # 120 of 600 mA
    assert "a budget of its own" in run.stderr and run.stderr.count("ws28xx run: ") == 1


def test_a_child_saves_a_gif_of_its_own(launch):
    launch(CHILD.format(method="fork"), "--output gif:a.gif")
    assert len(list(launch.folder.glob("a-process*.gif"))) == 1


def test_a_strip_handed_to_a_forked_child_keeps_its_budget_and_is_counted(launch):
    source = """
        import board, multiprocessing, neopixel
        pixels = neopixel.NeoPixel(board.D18, 10)
        child = multiprocessing.get_context("fork").Process(target=pixels.fill, args=[0xFFFFFF])
        child.start()
        child.join()
    """
    run = launch(source, "--output mock --supply 200mA")
    asked, sent = closing_figures(run)
    assert asked == 610 and 195 < sent <= 200 and len(run.stderr.splitlines()) == 1


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("", 2, "name a program"),
        ("-m", 2, "name a program"),
        ("gone.py", 2, "cannot open gone.py"),
        ("python3 app.py", 2, "leave out 'python3'"),
        ("-m gone.away", 2, "no module 'gone.away'"),
        ("--output", 2, "expected one argument"),
        ("--pixels 3 app.py", 2, "--pixels"),
        ("--output usb app.py", 2, "choose one of"),
        ("--output web:99999 app.py", 2, "port"),
        ("--output gif:no/such/a.gif app.py", 1, "does not exist"),
        ("--chip ws9 app.py", 2, "WS2815F"),
        ("--gamma 0 app.py", 2, "--gamma"),
        ("--max-milliamps lots app.py", 2, "500mA"),
        ("--supply 5V app.py", 2, "rating"),
        ("--supply 12V/2A --chip ws2812b app.py", 2, "5 V chip"),
    ],
)
def test_bad_input_is_one_line_before_the_program_starts(
    launch, monkeypatch, capsys, line, status, words
):
    launch.write("print('started')")
    monkeypatch.chdir(launch.folder)
    for name in ("argv", "path"):
        monkeypatch.setattr(sys, name, getattr(sys, name)[:])
    with pytest.raises(SystemExit) as exited:
        sys.exit(main(["run", *line.split()]))
    out, error = capsys.readouterr()
    assert (exited.value.code, out, error.count("\n")) == (status, "", 1)
    assert words in error
