"""Background writes: order, failures, interruption, forks and exit."""

import gc
import io
import itertools
import os
import random
import threading
import time

import oracle
import pytest
from fakes import BLACK, REPO, WHITE, Bus, python
from interrupts import interrupted
from PIL import Image
from wires import Pool, Wire

from ws28xx_hal import Strip, Supply, chips
from ws28xx_hal.backends._base import Backend
from ws28xx_hal.backends.background import BackgroundBackend
from ws28xx_hal.backends.ddp import DDPBackend
from ws28xx_hal.backends.terminal import TerminalBackend
from ws28xx_hal.layout import Chain, Matrix

A, B, C, DARK = b"aaa", b"bbb", b"ccc", bytes(3)
posix = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork and signals")


def couriers_threads():
    return {each for each in threading.enumerate() if each.name.endswith("courier")}


def all_end_but(threads):
    """Whether every other thread ends, once its last frame has left and its owner is collected."""
    for _ in range(300):
        if couriers_threads() <= threads:
            return True
        gc.collect()
        time.sleep(0.01)
    return False


@pytest.fixture(autouse=True)
def no_thread_is_left():
    before = couriers_threads()
    yield
    assert all_end_but(before)


def opened(wire):
    backend = BackgroundBackend(wire)
    backend.open(chips.get("WS2812B"), 3)
    return backend


def test_write_returns_while_a_copy_leaves_and_the_next_waits_for_it():
    wire, gate = Wire(), threading.Semaphore(0)
    wire.block = lambda: gate.acquire(timeout=5)
    backend, frame = opened(wire), bytearray(A)
    backend.write(frame)
    frame[:] = B
    second = threading.Thread(target=backend.write, args=(frame,))
    second.start()
    second.join(0.05)
    assert second.is_alive() and wire.frames == []
    gate.release()
    second.join()
    assert wire.frames == [A]
    gate.release()
    backend.wait()
    assert wire.frames == [A, B]


def test_outputs_are_written_side_by_side():
    wires, together = [Wire() for _ in range(4)], threading.Barrier(4, timeout=5)
    supply = Supply(5, milliamps=1000)
    for wire in wires:
        wire.block = together.wait
    strips = [Strip(BackgroundBackend(wire), 1, supply=supply) for wire in wires]
    chain = Chain(*strips)
    chain.fill(WHITE)
    chain.show()
    for strip in strips:
        strip.backend.wait()
    assert [wire.frames for wire in wires] == [[b"\xff" * 3]] * 4


def test_a_failure_is_raised_once_and_costs_no_later_frame():
    wire = Wire(0.002)
    wire.bad = [A, B]
    backend = opened(wire)
    backend.write(A)
    with pytest.raises(OSError, match=A.hex()):
        backend.write(B)
    with pytest.raises(OSError, match=B.hex()):
        backend.write(C)
    backend.wait()
    assert wire.frames == [C]
    backend.write(A)
    with pytest.raises(OSError, match=A.hex()):
        backend.wait()
    backend.write(B)
    with pytest.raises(OSError, match=B.hex()):
        backend.deinit()
    assert not wire.is_open
    backend.deinit()
    backend.wait()
    with pytest.raises(ValueError, match="not open"):
        backend.write(C)


def test_a_strip_is_blanked_after_a_failure_that_it_has_not_seen():
    wire = Wire(0.002)
    wire.bad = [A]
    strip = Strip(BackgroundBackend(wire), 1)
    strip.load(A)
    strip.show()
    with pytest.raises(OSError, match=A.hex()):
        strip.deinit()
    assert wire.frames[-1] == DARK and not wire.is_open


def test_the_outputs_own_wait_comes_after_its_write():
    wire = Wire(0.01)
    wire.wait = lambda: wire.frames.append("latched")
    backend = opened(wire)
    backend.write(A)
    backend.write(B)
    backend.wait()
    assert wire.frames[:4] == [A, "latched", B, "latched"]


@pytest.mark.parametrize("failing", ["write", "wait"])
@pytest.mark.parametrize("raised_by", ["show", "the program's wait"])
def test_a_supply_charges_for_a_blank_that_failed(failing, raised_by):
    supply, left, right = Supply(5, milliamps=100), Wire(0.002), Wire()
    left.wait = lambda: None
    first, second = (Strip(BackgroundBackend(each), 1, supply=supply) for each in (left, right))
    first.fill(WHITE)
    first.show()
    first.backend.wait()
    setattr(left, failing, lambda *frame: 1 // 0)
    first.fill(BLACK)
    first.show()
    with pytest.raises(ZeroDivisionError):
        first.show() if raised_by == "show" else first.backend.wait()
    second.fill(WHITE)
    second.show()
    second.backend.wait()
    assert 90 < oracle.price(b"\xff" * 3 + right.frames[-1], "WS2812B") <= 100


def test_each_reading_goes_with_its_frame():
    wire = Wire(0.003)
    wire.meter = lambda power, limit: wire.frames.append((round(power.milliamps), limit))
    with Strip(BackgroundBackend(wire), 1, max_milliamps=99) as strip:
        strip.fill(WHITE)
        strip.show()
    assert wire.frames == [(61, 99), b"\xff" * 3, (1, 99), DARK]
    assert not hasattr(BackgroundBackend(Wire()), "meter")


def test_order_shape_timing_and_line_are_the_outputs():
    def drawn(wrap):
        with Strip(wrap(TerminalBackend(stream := io.StringIO())), 6) as strip:
            Matrix(strip, 2, 3, serpentine=True)[0, 1] = (255, 0, 0)
            strip.show()
        return stream.getvalue()

    assert drawn(BackgroundBackend) == drawn(lambda output: output)
    assert Strip(BackgroundBackend(Bus()), 1).backend.timing == Strip(Bus(), 1).backend.timing
    ddp = DDPBackend("x", pool=Pool())
    strip = Strip(BackgroundBackend(ddp), 1)
    assert (strip.byteorder, strip.backend._line) == ("RGB", ddp._line)
    assert strip.backend._wire == ddp._line
    assert len({Strip(BackgroundBackend("mock"), 1).backend._wire for _ in range(2)}) == 2
    assert Strip(BackgroundBackend(" Mock "), 1).byteorder == "GRB"


class Ours(Backend):
    """One of the library's own kind, which logs what it is asked."""

    def __init__(self):
        self.log = []

    def _open(self, chip, size):
        pass

    def _write(self, frame):
        time.sleep(0.003)
        self.log.append(bytes(frame))


def test_shapes_and_zones_reach_the_output_each_with_its_frame():
    output = Ours()
    output._add_shape = lambda *shape: output.log.append(shape)
    output._meter_zones = output.log.append
    backend, zones = opened(output), []
    backend._add_shape(7, 1, 1, None)
    for frame in (A, B):
        zones[:] = [frame.upper()]
        backend._meter_zones(zones)
        backend.write(frame)
    backend.deinit()
    assert output.log == [(7, 1, 1, None), [b"AAA"], A, [b"BBB"], B]


def test_hooks_are_offered_only_if_one_of_our_own_outputs_has_them():
    theirs = Wire()
    theirs._add_shape = theirs._meter_zones = theirs._arrange = print
    for output, hook in itertools.product((Ours(), theirs), ("_add_shape", "_meter_zones")):
        assert not callable(getattr(BackgroundBackend(output), hook, None))


def test_an_optional_method_counts_only_if_it_can_be_called():
    wire = Wire()
    wire.wait, wire.meter = 0.01, "on"
    with Strip(BackgroundBackend(wire), 1, supply=Supply(5, milliamps=100)) as strip:
        strip.load(A)
        strip.show()
    assert wire.frames == [A, DARK]


def test_an_output_on_a_shared_driver_is_written_at_once():
    output = Ours()
    output._driver = object()
    backend = opened(output)
    backend.write(A)
    assert (output.log, backend._driver) == ([A], output._driver)


def test_the_output_may_close_its_wrapper_from_the_thread():
    """As a finaliser does, if the collector happens to run there."""
    output = Ours()
    backend = opened(output)
    output._write = lambda frame: output.log.append(backend.deinit())
    backend.write(A)
    assert all_end_but(set()) and output.log == [None]


def test_an_output_that_is_bad_or_taken():
    with pytest.raises(ValueError, match="unknown output"):
        BackgroundBackend("moc")
    owner = Strip("mock", 1)
    with pytest.raises(ValueError, match="already drives"):
        Strip(BackgroundBackend(owner.backend), 1)
    owner.show()
    assert owner.backend.frames == [DARK]


def test_with_no_thread_to_be_had_it_writes_at_once(monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    backend = opened(wire := Wire(0.01))
    backend.write(A)
    assert wire.frames == [A]
    wire.bad = [B]
    with pytest.raises(OSError, match=B.hex()):
        backend.write(B)
    backend.deinit()


def test_deinit_ends_the_thread_and_so_does_dropping_the_backend():
    before = couriers_threads()
    backend = opened(Wire())
    backend.write(A)
    (thread,) = couriers_threads() - before
    backend.deinit()
    assert not thread.is_alive()
    opened(wire := Wire(0.01)).write(A)
    assert all_end_but(before) and wire.frames == [A]


@pytest.mark.parametrize("kind", [KeyboardInterrupt, SystemExit])
@pytest.mark.parametrize("before", ["nothing", "a frame", "a failure"])
@pytest.mark.parametrize("call", ["write", "wait", "deinit"])
def test_an_interruption_at_every_line(call, before, kind):
    threads = couriers_threads()
    for line in itertools.count():
        wire, failures = Wire(0.002), []
        wire.bad = [A] if before == "a failure" else []
        backend = opened(wire)

        def attempt(method, *arguments, failures=failures):
            try:
                method(*arguments)
            except OSError as error:
                failures.append(str(error))

        if before != "nothing":
            backend.write(A)
        step = (getattr(backend, call), *[B] * (call == "write"))
        hit = interrupted(lambda step=step: attempt(*step), line, kind)
        if call != "deinit":
            attempt(backend.write, DARK)
            attempt(backend.wait)
            assert wire.frames.pop() == DARK
        backend_failures = len(failures)
        attempt(backend.deinit)
        assert not wire.is_open and couriers_threads() <= threads
        assert wire.frames in ([A] * (before == "a frame") + rest for rest in ([], [B]))
        if call == "deinit":  # whose caller may get the interruption in the failure's place
            assert len(failures) <= len(wire.bad)
        else:
            assert backend_failures == len(failures) == len(wire.bad)
        if not hit:
            break
    assert line > 5


def test_a_supply_holds_at_every_instant():
    """Every pixel may hold its old code or its new one while a frame is on the wire."""
    rng, supply, lock, totals = random.Random(1), Supply(5, milliamps=400), threading.Lock(), []

    class Leds(Wire):
        milliamps = oracle.price(bytes(24), "WS2812B")

        def write(self, frame):
            new = oracle.price(frame, "WS2812B")
            with lock:
                self.milliamps = max(self.milliamps, new)
                totals.append(sum(each.milliamps for each in wires))
            time.sleep(self.seconds)
            self.milliamps = new

    wires = [Leds(seconds) for seconds in (0.0005, 0.001, 0.003)]
    strips = [Strip(BackgroundBackend(wire), 8, supply=supply) for wire in wires]
    for _ in range(150):
        for strip in strips:
            strip.fill(rng.choice((BLACK, BLACK, WHITE, (40, 0, 90))))
        rng.choice((supply, supply, *strips)).show()
    for strip in strips:
        strip.deinit()
    assert 390 < max(totals) <= 400


PROGRAM = """
import atexit, functools, os, signal, sys, threading, time, warnings
from ws28xx_hal import Strip
from ws28xx_hal.backends.background import BackgroundBackend
warnings.simplefilter("ignore", DeprecationWarning)  # of forking beside a thread
warnings.showwarning = functools.partial(print, sep="(")
class Printer:
    def open(self, chip, size): pass
    def write(self, frame, sleep=time.sleep, put=os.write):
        sleep(0.03)
        put(1, frame[:1].hex().encode() + b" ")
    def deinit(self, put=os.write): put(1, b"closed ")
def lit(output=None, code=0x11):
    strip = Strip(BackgroundBackend(output or Printer()), 1)
    show(strip, code)
    return strip
def show(strip, code):
    strip.fill((code,) * 3)
    strip.show()
"""
ENDINGS = {
    "the end": ("lit()", "11"),
    "deinit at exit, registered first": (
        "atexit.register(lambda: strip.deinit()); strip = lit()",
        "11 00 closed",
    ),
    "deinit at exit, registered last": ("atexit.register(lit().deinit)", "11 00 closed"),
    "a show at exit": ("atexit.register(lambda: show(strip, 0x22)); strip = lit()", "11 22"),
    "a first show at exit": ("atexit.register(lit)", "11"),
    "an output that registers its clean-up late, as Blinka's does": (
        "output = Printer(); strip = lit(output); atexit.register(output.deinit)",
        "11 closed",
    ),
    "a thread that outlives the main one": (
        "strip = lit(); threading.Timer(0.1, show, (strip, 0x22)).start()",
        "11 22",
    ),
    "deinit from a destructor": (
        "class Owner:\n def __del__(self): self.strip.deinit()\n"
        "owner = Owner(); owner.strip = lit()",
        "11 00 closed",
    ),
    "a write that never returns": (
        "from ws28xx_hal._cpython import courier; courier.PATIENCE_SECONDS = 0.1\n"
        "output = Printer(); output.write = lambda frame: time.sleep(999); strip = lit(output)",
        "the last frame was not written: TimeoutError",
    ),
    "the same, and deinit at exit": (
        "from ws28xx_hal._cpython import courier; courier.PATIENCE_SECONDS = 0.1\n"
        "output = Printer(); output.write = lambda frame: time.sleep(999); strip = lit(output)\n"
        "atexit.register(strip.deinit)",
        "the last frame was not written: TimeoutError",
    ),
    "a daemon thread that keeps showing": (
        "strip = lit()\ndef forever():\n while True: strip.show()\n"
        "threading.Thread(target=forever, daemon=True).start(); time.sleep(0.05)",
        "11",
    ),
    "a failure that nothing else would report": (
        "output = Printer(); output.write = lambda frame: 1 // 0; strip = lit(output)",
        "the last frame was not written: ZeroDivisionError",
    ),
}
POSIX_ENDINGS = {
    "a handler, inside a show": (
        "strip = lit(); signal.signal(signal.SIGALRM, lambda *_: (strip.deinit(), sys.exit()))\n"
        "signal.setitimer(signal.ITIMER_REAL, 0.005)\n"
        "while True: strip.show()",
        "11 00 closed",
    ),
    "a handler, inside a wait": (
        "strip = lit(); signal.signal(signal.SIGALRM, lambda *_: (strip.deinit(), sys.exit()))\n"
        "signal.setitimer(signal.ITIMER_REAL, 0.005); strip.backend.wait(); time.sleep(9)",
        "11 00 closed",
    ),
    "a fork": (
        "strip = lit()\nif not os.fork(): show(strip, 0x22); sys.exit()\nos.wait(); strip.deinit()",
        "11 22 00 closed",
    ),
    "a fork whose child only closes": (
        "strip = lit()\nif not os.fork(): strip.backend.deinit(); sys.exit()\nos.wait()",
        "11 closed",
    ),
    "a multiprocessing child": (
        "import multiprocessing; multiprocessing.get_context('fork').Process(target=lit).start()",
        "11",
    ),
    "an output that forks": (
        "output = Printer(); output.write = lambda frame: os.fork() or os._exit(0)\n"
        "lit(output).deinit()",
        "closed",
    ),
}


@pytest.mark.parametrize(
    "name", [*ENDINGS, *(pytest.param(name, marks=posix) for name in POSIX_ENDINGS)]
)
def test_the_last_frame_leaves(name):
    script, expected = {**ENDINGS, **POSIX_ENDINGS}[name]
    printed = python("-c", PROGRAM + script).split("(")[0].split()
    assert " ".join(word for word, _ in itertools.groupby(printed)) == expected


def test_a_gif_that_is_saved_at_exit_has_the_last_frame(tmp_path):
    script = """
from ws28xx_hal.backends.gif import GIFBackend
class Slow(GIFBackend):
    def write(self, frame):
        time.sleep(0.05)
        super().write(frame)
show(lit(Slow(sys.argv[1])), 0xFF)
"""
    python("-c", PROGRAM + script, tmp_path / "out.gif")
    with Image.open(tmp_path / "out.gif") as picture:
        assert picture.n_frames == 2


@posix
def test_a_storm_of_real_signals():
    """They also land inside a line, and inside the standard library."""
    script = """
import random
from wires import Wire
from interrupts import interrupted
from ws28xx_hal import chips
armed = False
def interrupt(*_):
    global armed
    if armed:
        armed = False
        raise KeyboardInterrupt
def flood():  # Python 3.13.0 leaves a while loop's jump outside a try in the same function
    while armed:
        backend.write(b"aaa")
signal.signal(signal.SIGALRM, interrupt)
rng, hits = random.Random(1), 0
for _ in range(400):
    backend = BackgroundBackend(wire := Wire())
    backend.open(chips.get("WS2812B"), 3)
    try:
        armed = True
        signal.setitimer(signal.ITIMER_REAL, rng.uniform(1e-6, 1e-3))
        flood()
    except KeyboardInterrupt:
        hits += 1
    backend.write(bytes(3))
    backend.deinit()
    assert wire.frames[-1] == bytes(3) and set(wire.frames[:-1]) <= {b"aaa"}
print(hits)
"""
    script = f"sys.path.append({str(REPO / 'tests')!r})" + script
    assert int(python("-c", PROGRAM + script)) > 300
