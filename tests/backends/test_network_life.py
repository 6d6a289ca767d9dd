"""Network outputs between shows and side by side: repeats, faults, names, forks and exit."""

import contextlib
import errno
import gc
import itertools
import os
import random
import socket
import threading
import time

import oracle
import pytest
from controllers import SHAPES, Network, show, soon, threads_of_ours
from fakes import python
from interrupts import interrupted
from wires import Wire, listening

from ws28xx_hal import Strip, Supply
from ws28xx_hal._cpython import names, sender
from ws28xx_hal.backends.background import BackgroundBackend
from ws28xx_hal.backends.ddp import DDPBackend
from ws28xx_hal.backends.sacn import SACNBackend
from ws28xx_hal.layout import Chain

each_protocol = pytest.mark.parametrize("protocol", SHAPES)
posix = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
TICK = 0.01  # stands for the time between repeats, and between look-ups
NO_SUCH_NAME = socket.gaierror(socket.EAI_NONAME, "Name or service not known")
NO_NAME_SERVER = socket.gaierror(socket.EAI_AGAIN, "Temporary failure in name resolution")


@pytest.fixture
def network(monkeypatch):
    monkeypatch.setattr(sender, "_open", set())  # other tests' strips would count as company
    made, before = Network(), set(threads_of_ours())
    yield made
    made.before_send = lambda address, packet: None
    for strip in made.strips:
        strip.backend.deinit()
    assert all(each.closed for each in made.sockets)
    assert soon(lambda: set(threads_of_ours()) <= before)


@pytest.fixture
def quick(monkeypatch):
    monkeypatch.setattr(sender, "REPEAT_SECONDS", TICK)
    monkeypatch.setattr(names, "MISSING_SECONDS", TICK)
    monkeypatch.setattr(names, "KNOWN_SECONDS", TICK)


def fail(error, where=lambda address, packet: True):
    def before_send(address, packet):
        if where(address, packet):
            raise error

    return before_send


def runs(values):
    return [value for value, _ in itertools.groupby(values)]


def universe(packet):
    return int.from_bytes(packet[113:115], "big")


@contextlib.contextmanager
def held_after_the_first_burst(network, host):
    """The rest of each frame to that host stays in its socket until the block ends."""
    go = threading.Event()
    network.before_send = lambda to, packet: to == host and universe(packet) > 8 and go.wait(10)
    try:
        yield
    finally:
        go.set()


# A still picture


def test_with_no_options_all_three_protocols_repeat_twice_a_second():
    assert sender.REPEAT_SECONDS < 0.5
    with contextlib.ExitStack() as stack:
        listeners = {}
        for scheme, header in {"ddp": 10, "sacn": 126, "artnet": 18}.items():
            listeners[header] = listener = stack.enter_context(listening())
            show(
                stack.enter_context(Strip(f"{scheme}:127.0.0.1:{listener.getsockname()[1]}", 2)), 7
            )
        for header, listener in listeners.items():
            packets = [listener.recv(2000) for _ in range(3)]
            assert [packet[header:] for packet in packets] == [bytes([7] * 6)] * 3
            assert len(set(packets)) == 3  # a receiver drops a sequence number that it has seen


@each_protocol
def test_a_repeat_is_the_last_frame_priced_and_none_follows_the_dark_one(network, quick, protocol):
    strip = network.add("a", 10, protocol, packets_per_second=10_000)
    time.sleep(3 * TICK)
    assert network.sent == []
    for cap in (20_000, 10_000):
        strip.max_milliamps = cap * len(strip) / 1700
        show(strip, 255)
        strip.fill((1, 1, 1))  # never shown
        count = len(network.sent)
        assert soon(lambda count=count: len(network.sent) >= count + 20)
    strip.deinit()
    count = len(network.sent)
    time.sleep(3 * TICK)
    assert (runs(network.codes("a")), len(network.sent)) == ([45, 20, 0], count)


@each_protocol
def test_keep_alive_off_repeats_nothing_and_needs_no_thread(network, quick, protocol):
    before = set(threads_of_ours())
    show(network.add("127.0.0.1", 1, protocol, keep_alive=False), 7)
    time.sleep(5 * TICK)
    assert len(network.sent) == 1 and set(threads_of_ours()) <= before
    with pytest.raises(TypeError, match="keep_alive must be True or False"):
        protocol("a", keep_alive="no")


def test_a_wrapped_output_repeats_too(network, quick):
    with Strip(BackgroundBackend(DDPBackend("a", pool=network)), 1) as strip:
        show(strip, 7)
        assert soon(lambda: network.codes("a")[:3] == [7] * 3)


@pytest.mark.parametrize("shown", [False, True])
def test_a_dropped_strip_finishes_its_frame_and_lets_go(network, quick, shown):
    network.add("company")
    strip = Strip(SACNBackend("a", pool=network), 170 * 20)
    if shown:
        show(strip, 7)
    del strip
    gc.collect()
    assert soon(lambda: network.sockets[-1].closed)
    count = len(network.sent)
    time.sleep(3 * TICK)
    assert len(network.sent) == count
    assert [universe(each.packet) for each in network.sent[:20]] == list(range(1, 21)) * shown


def test_a_finaliser_can_still_blank_a_strip_that_is_collected_with_it(network):
    class Owner:
        def __del__(self):
            self.strip.deinit()

    owner = Owner()
    owner.strip, owner.circle = Strip(DDPBackend("a", pool=network), 1), owner
    show(owner.strip, 7)
    del owner
    gc.collect()
    assert runs(network.codes("a")) == [7, 0]


# Two strips on one controller


@pytest.mark.parametrize("new", [{}, {"universe": 2}, {"host": "alias"}])
def test_a_replaced_strip_stops_repeating(network, quick, new):
    network.names["alias"] = "a"
    show(network.add("a", 20), 1)
    show(network.add(**{"host": "a", **new}), 2)
    assert soon(lambda: network.codes("a").count(2) > 5)
    assert runs(network.codes("a")) == [1, 2] and network.codes("a").count(1) >= 20


def test_strips_on_other_universes_both_repeat(network, quick):
    show(network.add("a", 2), 1)
    show(network.add("a", 2, universe=3), 2)
    assert soon(lambda: len(runs(network.codes("a"))) > 6)


@pytest.mark.parametrize(("closed", "codes"), [(0, [1, 2, 0, 2]), (1, [1, 2, 0])])
def test_closing_the_old_strip_spares_the_new_ones_picture_but_not_the_reverse(
    network, quick, closed, codes
):
    for code in (1, 2):
        show(network.add("a", 1, DDPBackend), code)
    backend = network.strips[closed].backend
    backend.write(bytes(3 * 480))
    backend.deinit()
    time.sleep(5 * TICK)
    assert soon(lambda: runs(network.codes("a")) == codes)


def test_of_two_strips_that_take_turns_the_last_one_shown_repeats(network, quick):
    first, second = network.add("a"), network.add("a")
    for code, strip in enumerate((first, second, first), 1):
        show(strip, code)
        assert soon(lambda code=code: network.codes("a").count(code) > 3)
    assert runs(network.codes("a")) == [1, 2, 3]


# Side by side


def test_controllers_are_paced_side_by_side_and_wait_is_for_the_last_packet(network):
    hosts = [f"c{number}" for number in range(10)]
    strips = [network.add(host, 30, keep_alive=False) for host in hosts]
    together = threading.Barrier(10, timeout=10)
    network.before_send = lambda to, packet: universe(packet) == 9 and together.wait()
    show(Chain(*strips), 7)
    for host, strip in zip(hosts, strips):
        strip.backend.wait()
        sent = network.to(host)
        assert [universe(each.packet) for each in sent] == list(range(1, 31))
        for at, earliest in {8: 0.004, 16: 0.008, 24: 0.011}.items():
            assert sent[at].seconds - sent[7].seconds > 0.99 * earliest
            assert sent[at].seconds - sent[at - 1].seconds > 0.0014


def test_frames_in_a_row_all_arrive_and_keep_the_pace(network):
    chain = Chain(*[network.add(host, 20, keep_alive=False) for host in "ab"])
    for code in range(1, 11):
        show(chain, code)
    network.strips[0].backend.wait()
    sent = network.to("a")
    assert network.codes("a") == [code for code in range(1, 11) for _ in range(20)]
    assert sent[180].seconds - sent[0].seconds > 0.95 * 180 / 2000


def test_a_slow_controller_skips_frames_and_holds_up_no_other(network):
    slow = network.add("slow", 9, DDPBackend, packets_per_second=10, keep_alive=False)
    chain = Chain(slow, network.add("quick", keep_alive=False))
    for code in range(1, 6):
        show(chain, code)
    assert network.codes("quick") == [1, 2, 3, 4, 5] and 2 not in network.codes("slow")
    slow.backend.wait()
    assert network.codes("slow") == [1] * 9 + [5] * 9


def test_a_slow_controller_by_itself_gets_every_frame(network):
    network.add("idle")
    slow = network.add("slow", 9, packets_per_second=400, keep_alive=False)
    for code in (1, 2, 3):
        show(slow, code)
    slow.backend.wait()
    assert network.codes("slow") == [1] * 9 + [2] * 9 + [3] * 9


def test_with_no_thread_to_be_had_show_sends_the_whole_frame(network, monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    show(Chain(network.add("a", 20), network.add("b", 20)), 7)
    assert len(network.sent) == 40


def test_after_an_interruption_at_any_line_the_next_frame_leaves_whole(network):
    network.add("company")
    backend = network.add("a", 9, packets_per_second=100_000, keep_alive=False).backend
    for line in itertools.count():
        hit = interrupted(lambda: (backend.write(b"\xff" * 9 * 510), backend.wait()), line)
        backend.write(bytes(9 * 510))
        backend.wait()
        last = [(universe(each.packet), each.packet[-1]) for each in network.sent[-9:]]
        assert last == [(number, 0) for number in range(1, 10)]
        if not hit and line > 100:
            break
    with contextlib.suppress(RuntimeError):  # a trace function can strike as a lock is released
        while True:
            backend._UDPBackend__sender._lock.release()


# A Supply


def test_a_supply_holds_at_every_packet_as_the_light_moves(network):
    rng, supply = random.Random(1), Supply(5, milliamps=40_000)
    sizes = {"a": 10, "b": 20, "c": 1}
    strips = [network.add(host, sizes[host], supply=supply) for host in sizes]
    for _ in range(30):
        for strip in strips:
            strip.fill(rng.choice((0, 0, 0xFFFFFF, 0x400090)))
        rng.choice((supply, supply, *strips)).show()
    for strip in strips:
        strip.backend.wait()
    dark = oracle.price(bytes(510), "WS2812B")
    milliamps = {(host, 1 + at): dark for host in sizes for at in range(sizes[host])}
    totals = []
    for address, packet, _ in network.sent[:]:
        milliamps[address, universe(packet)] = 170 * oracle.price(packet[-3:], "WS2812B")
        totals.append(sum(milliamps.values()))
    assert 39_000 < max(totals) <= 40_000


def light_moves(network, to=None):
    """A Supply whose next show takes all its current from the controller "a"."""
    supply = Supply(5, milliamps=20_000)
    dimming = network.add("a", 10, supply=supply, keep_alive=False)
    brightening = Strip(to, 1700, supply=supply) if to else network.add("b", 10, supply=supply)
    dimming.fill(0xFFFFFF)
    supply.show()
    for strip in network.strips:
        strip.backend.wait()
    dimming.fill(0)
    brightening.fill(0xFFFFFF)
    return supply


def test_a_supply_does_not_wait_for_a_controller_to_dim_but_the_next_one_does(network):
    supply = light_moves(network)
    with held_after_the_first_burst(network, "a"):
        supply.show()
        time.sleep(3 * TICK)
        assert network.codes("a").count(0) == 8
        assert sum(code > 0 for code in network.codes("b")) == 8
    assert soon(lambda: sum(code > 0 for code in network.codes("b")) >= 10)


def test_a_wired_strip_brightens_only_once_the_controller_has_its_whole_frame(network):
    network.add("company")
    wire, seen = Wire(), []
    supply = light_moves(network, wire)
    wire.block = lambda: seen.append(network.codes("a").count(0))
    supply.show()
    assert seen == [10] and any(wire.frames[-1])


def test_a_frame_is_held_back_if_the_one_that_frees_its_current_fails(network, quick):
    supply = light_moves(network)
    down = OSError(errno.ENETUNREACH, "Network is unreachable")
    network.before_send = fail(down, lambda to, packet: to == "a" and universe(packet) > 8)
    with pytest.raises(OSError, match="unreachable"):
        supply.show()
        network.strips[0].backend.wait()
    time.sleep(5 * TICK)
    assert not any(each.packet[-1] for each in network.to("b") if universe(each.packet) > 8)


# Faults


@pytest.mark.parametrize("name", ["EAGAIN", "ENOBUFS", "ENOMEM", "EHOSTDOWN", "EPIPE"])
def test_a_full_buffer_is_a_lost_packet(network, name):
    tries = []
    full = OSError(getattr(errno, name), name)
    network.before_send = fail(full, lambda to, packet: to == "off" and not tries.append(to))
    chain = Chain(*[network.add(host, 10, keep_alive=False) for host in ("off", "on")])
    for code in (1, 2):
        show(chain, code)
    for strip in network.strips:
        strip.backend.wait()
    assert (len(tries), network.codes("on")) == (20, [1] * 10 + [2] * 10)
    network.strips[0].deinit()


def test_a_lone_controllers_packets_wait_a_moment_for_room(network):
    tries = itertools.count()
    network.before_send = fail(BlockingIOError(errno.EAGAIN, ""), lambda *_: next(tries) % 3)
    show(network.add("a", 4, keep_alive=False), 7)
    assert network.codes("a") == [7] * 4


def test_a_dark_frame_that_found_no_room_is_sent_again(network):
    network.add("company")
    strip, tries = network.add("a", 1, DDPBackend), itertools.count()
    show(strip, 7)
    network.before_send = fail(BlockingIOError(errno.EAGAIN, ""), lambda *_: next(tries) < 3)
    strip.deinit()
    assert runs(network.codes("a")) == [7, 0]


@pytest.mark.parametrize(("connected", "ap_active"), [(True, False), (False, True), (False, False)])
def test_a_broken_pipe_is_raised_only_if_the_wifi_is_down(network, module, connected, ap_active):
    module("wifi", radio=module("radio", connected=connected, ap_active=ap_active))
    network.before_send = fail(BrokenPipeError(errno.EPIPE, "Broken pipe"))
    with contextlib.nullcontext() if connected or ap_active else pytest.raises(BrokenPipeError):
        show(network.add("a"), 7)
    assert network.sent == []


def test_an_error_is_raised_by_show_and_the_picture_returns_with_the_network(network, quick):
    network.add("company")
    strip = network.add("a", 10)
    network.before_send = fail(OSError(errno.ENETUNREACH, "Network is unreachable"))
    with pytest.raises(OSError, match="unreachable"):
        show(strip, 7)
    time.sleep(3 * TICK)
    network.before_send = lambda to, packet: None
    assert soon(lambda: network.codes("a")[:10] == [7] * 10)
    strip.show()  # the repeats that failed are not held against it


@pytest.mark.parametrize("call", ["show", "wait", "deinit"])
def test_an_error_after_show_has_returned_is_raised_once_by_the_next_call(network, call):
    network.add("company")
    strip = network.add("a", 10, keep_alive=False, packets_per_second=100)
    late = OSError(errno.EPERM, "Operation not permitted")
    network.before_send = fail(late, lambda to, packet: packet[-1] == 7 and universe(packet) > 8)
    show(strip, 7)
    strip.fill(0)
    with pytest.raises(OSError, match="not permitted"):
        getattr(strip.backend if call == "wait" else strip, call)()
    strip.backend.wait()
    assert network.codes("a").count(0) >= (0 if call == "wait" else 10)


# Names


@pytest.mark.parametrize("keep_alive", [True, False])
@pytest.mark.parametrize("new", ["new", "::1"])
def test_a_controller_that_moves_gets_its_picture_at_the_new_address(
    network, quick, new, keep_alive
):
    network.names["wled.local"] = "old"
    show(network.add("wled.local", 10, keep_alive=keep_alive), 7)
    network.names["wled.local"] = new
    assert soon(lambda: network.codes(new)[:10] == [7] * 10)
    time.sleep(3 * TICK)
    assert runs(each.address for each in network.sent) == ["old", new]
    assert soon(lambda: (len(network.to(new)) > 10) == keep_alive)


def test_two_controllers_that_swap_addresses_both_keep_their_pictures(network, quick):
    network.names.update(left="a", right="b")
    show(network.add("left"), 1)
    show(network.add("right"), 2)
    network.names["left"] = "b"
    time.sleep(5 * TICK)
    network.names["right"] = "a"
    assert soon(lambda: (network.codes("a")[-3:], network.codes("b")[-3:]) == ([2] * 3, [1] * 3))


def test_a_look_up_that_hangs_or_fails_costs_no_frame(network, quick):
    asked, go = threading.Event(), threading.Event()
    strip = network.add("wled.local")
    network.names["wled.local"] = lambda: asked.set() or (go.wait(10) and NO_SUCH_NAME)
    show(strip, 1)
    assert asked.wait(10)
    show(strip, 2)
    assert soon(lambda: network.codes("wled.local").count(2) > 2)
    go.set()
    time.sleep(3 * TICK)
    show(strip, 3)
    assert runs(network.codes("wled.local")) == [1, 2, 3]


def test_an_address_is_looked_up_only_once(network, quick):
    show(network.add("127.0.0.1"), 7)
    network.names["127.0.0.1"] = "elsewhere"
    assert soon(lambda: len(network.to("127.0.0.1")) > 5) and not network.to("elsewhere")


@pytest.mark.parametrize(
    ("host", "error"),
    [("wled.local", NO_SUCH_NAME), ("WLED-2.Local.", NO_SUCH_NAME), ("wall", NO_NAME_SERVER)],
)
def test_a_controller_that_is_off_at_the_start_gets_the_latest_frame(network, quick, host, error):
    network.names[host] = error
    with pytest.warns(RuntimeWarning, match=f"cannot find {host}.*until it answers"):
        strip = network.add(host)
    show(strip, 1)
    show(strip, 2)
    network.names[host] = "a"
    assert soon(lambda: network.codes("a")[:2] == [2, 2])


def test_a_name_that_answers_late_does_not_fight_the_strip_that_took_its_place(network, quick):
    network.names["wled.local"] = NO_SUCH_NAME
    with pytest.warns(RuntimeWarning):
        show(network.add("wled.local"), 1)
    show(network.add("a"), 2)
    network.names["wled.local"] = "a"
    assert soon(lambda: len(network.sent) > 10) and runs(network.codes("a")) == [2]


@pytest.mark.parametrize(
    ("host", "error"),
    [
        ("wled.locl", NO_SUCH_NAME),
        ("wled", NO_SUCH_NAME),
        ("192.168.1.300", NO_NAME_SERVER),
        ("192,168,1,3", NO_NAME_SERVER),
        ("wled..local", UnicodeError("label empty or too long")),
        ("wled!.local", NO_SUCH_NAME),
        ("wled.invalid", NO_NAME_SERVER),
    ],
)
def test_a_name_that_is_plainly_wrong_is_refused_at_once(network, host, error):
    network.names[host] = error
    with pytest.raises(OSError, match=r"cannot find .*check the name"):
        network.add(host)


# Forks and exit

PROGRAM = """
import atexit, os, sys, threading, time, warnings
from ws28xx_hal import Strip
from ws28xx_hal._cpython import sender
warnings.simplefilter("ignore", DeprecationWarning)  # of forking beside a thread
sender.REPEAT_SECONDS = 0.02
def made():
    return Strip("artnet:127.0.0.1:" + sys.argv[1], 170 * 10)
def lit(code=1):
    strip = made()
    show(strip, code)
    return strip
def show(strip, code):
    strip.fill((code,) * 3)
    strip.show()
company = Strip("artnet:127.0.0.1:" + sys.argv[2], 1)
"""
FORK = "strip = lit()\nif not os.fork(): %s; time.sleep(0.06); sys.exit()\nos.wait()\n"
ENDINGS = {
    "the end": ("strip = lit()", [1]),
    "a strip that is dropped at once": ("lit()", [1]),
    "a show at exit": ("atexit.register(lambda: show(strip, 2)); strip = lit()", [1, 2]),
    "deinit from a destructor": (
        "class Owner:\n def __del__(self): self.strip.deinit()\n"
        "owner = Owner(); owner.strip = lit()",
        [1, 0],
    ),
    "a thread that outlives the main one": (
        "strip = lit(); threading.Timer(0.05, show, (strip, 2)).start()",
        [1, 2],
    ),
    "a look-up that never returns": (
        "from ws28xx_hal._cpython import names; names.KNOWN_SECONDS = 0\n"
        "names._is_address = lambda host: False; strip = made()\n"
        "import socket; socket.getaddrinfo = lambda *_: time.sleep(999); show(strip, 1)\n"
        "time.sleep(0.05)",
        [1],
    ),
}
POSIX_ENDINGS = {
    "a child that shows silences its parent": (FORK % "show(strip, 2)", [1, 2]),
    "so does one with a strip of its own": (FORK % "del strip; strip = lit(2)", [1, 2]),
    "until the parent shows again": (FORK % "show(strip, 2)" + "show(strip, 3)", [1, 2, 3]),
    "a child does not repeat its parent's frame": (
        "strip = lit()\nif not os.fork(): time.sleep(0.1); sys.exit()\nstrip.deinit(); os.wait()",
        [1, 0],
    ),
    "a multiprocessing child": (
        "import multiprocessing; multiprocessing.get_context('fork').Process(target=lit).start()",
        [1],
    ),
}


@pytest.mark.parametrize(
    "name", [*ENDINGS, *(pytest.param(name, marks=posix) for name in POSIX_ENDINGS)]
)
def test_the_program_ends_and_each_frame_has_left_whole(name):
    script, codes = {**ENDINGS, **POSIX_ENDINGS}[name]
    packets = []
    with listening() as listener, listening() as other:
        port = listener.getsockname()

        def receive():
            packets.extend(iter(lambda: listener.recv(2000), b""))

        listener.settimeout(None)
        (reader := threading.Thread(target=receive)).start()
        try:
            python("-c", PROGRAM + script, port[1], other.getsockname()[1])
        finally:
            other.sendto(b"", port)
            reader.join()
    assert runs(packet[-1] for packet in packets) == codes
    assert {(each[-1], each[14]) for each in packets} == set(itertools.product(codes, range(10)))
