"""The page's server from a program's start to its end."""

import gc
import itertools
import os
import signal
import socket
import threading
import weakref

import pytest
from fakes import BLUE
from interrupts import interrupted
from watcher import Watcher, eventually, free_port, on_web, request, running

from ws28xx_hal import Strip, chips
from ws28xx_hal.backends.web import WebBackend
from ws28xx_hal.layout import Matrix

START = """
import atexit, os, signal, sys
from ws28xx_hal import Strip
def last():
    for color in 0x010101, 0x0000FF:
        strip.fill(color); strip.show()
{before}
strip = Strip("web:{port}", 1)
strip.fill(0xFF0000); strip.show()
input()
"""


def program(ending="", before="", port=0):
    return running("-c", START.format(before=before, port=port) + ending)


def go_on(process):
    print(file=process.stdin, flush=True)


def is_free(port):
    try:
        socket.create_server(("127.0.0.1", port)).close()
    except OSError:
        return False
    return True


def test_deinit_frees_the_port_at_once_and_its_threads_end():
    port, before = free_port(), set(threading.enumerate())
    for _ in range(3):
        with Strip(f"web:{port}", 1) as strip:
            watcher = Watcher(strip.backend.url)
            watcher.connection.close()
        assert is_free(port)
    eventually(lambda: set(threading.enumerate()) <= before)


def test_a_dropped_strip_is_freed_and_frees_the_port():
    port = free_port()
    matrix = Matrix(strip := Strip(f"web:{port}", 4), 2, 2)
    matrix.show()
    backend, watcher = weakref.ref(strip.backend), Watcher(strip.backend.url)
    del matrix, strip
    gc.collect()
    assert backend() is None
    watcher.to_the_end()
    assert watcher.strips[0]["closed"]
    eventually(lambda: is_free(port))


def test_ctrl_c_at_any_line_of_a_show_or_a_close_leaves_the_port_free_after_deinit():
    port = free_port()
    backend = WebBackend(port)
    for line in itertools.count():
        backend.open(chips.get("WS2812B"), 3)
        cut = interrupted(
            lambda: (backend.write(b"abc"), backend.deinit()), line, KeyboardInterrupt
        )
        backend.deinit()
        assert is_free(port), line
        if not cut:
            assert line > 30
            break


def test_the_page_lasts_until_its_last_strip_closes():
    first, second = on_web(1), on_web(1)
    url = first.backend.url
    first.deinit()
    assert request(url)[0] == 200
    second.deinit()
    with pytest.raises(ConnectionRefusedError):
        request(url)


@pytest.mark.parametrize(
    ("before", "ending", "expected"),
    [
        ("", "last()", BLUE),
        ("", "last(); strip.deinit()", (0, 0, 0)),
        ("", "last(); del strip", BLUE),
        ("atexit.register(last)", "", BLUE),
    ],
)
def test_the_last_frame_reaches_a_watcher_and_the_program_ends(before, ending, expected):
    with program(ending, before) as (process, url):
        watcher = Watcher(url)
        go_on(process)
        assert watcher.to_the_end() == bytes(expected)
        assert (process.wait(20), process.stderr.read()) == (0, "")


def test_a_watcher_that_stalls_holds_up_neither_the_exit_nor_a_restart():
    port = free_port()
    with program("last()", port=port) as (process, url):
        stalled = Watcher(url)
        go_on(process)
        assert process.wait(20) == 0
    with Strip(f"web:{port}", 1):
        assert Watcher(url).seen["layout"] != stalled.seen["layout"]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_child_neither_stops_the_page_nor_holds_its_port():
    ending = """
if not os.fork():
    last(); strip.deinit(); sys.exit()
os.wait()
print("one child has ended", flush=True)
input()
if not os.fork():
    print("another lives on", flush=True)
    sys.stdin.read()
"""
    port = free_port()
    with program(ending, port=port) as (process, url):
        watcher = Watcher(url)
        go_on(process)
        assert process.stdout.readline() == "one child has ended\n"
        watcher.update()
        assert watcher.strips[0]["codes"] == Watcher(url).strips[0]["codes"] == b"\xff\0\0"
        go_on(process)
        assert process.stdout.readline() == "another lives on\n"
        assert process.wait(20) == 0
        assert is_free(port)
        process.stdin.close()
        assert process.stderr.read().count("RuntimeWarning: the web page shows only its own") == 1


@pytest.mark.skipif(not hasattr(signal, "SIGPIPE"), reason="needs SIGPIPE")
def test_a_browser_that_leaves_is_no_concern_of_the_programs():
    port = free_port()
    with program(before="signal.signal(signal.SIGPIPE, signal.SIG_DFL)", port=port) as (process, _):
        for _ in range(5):
            with socket.create_connection(("127.0.0.1", port)) as gone:
                gone.sendall(b"GET /update HTTP/1.1\r\nHost: localhost\r\n\r\n" * 3)
        Watcher(f"http://127.0.0.1:{port}/").update()
        go_on(process)
        assert (process.wait(20), process.stderr.read()) == (0, "")


def test_the_demo_plays_until_ctrl_c_and_ends_dark():
    with running("-m", "ws28xx_hal", "demo", "--output", "web:0") as (process, url):
        assert "Ctrl-C" in process.stderr.readline()
        watcher = Watcher(url)
        eventually(lambda: watcher.update() and any(watcher.strips[0]["codes"]))
        process.send_signal(signal.SIGINT)
        assert watcher.to_the_end() == bytes(90)
        assert watcher.layout["program"] == "ws28xx_hal"
        assert "frames on 30 x WS2812B, with a budget of 930 mA" in process.stdout.read()
