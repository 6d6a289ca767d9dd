"""The web output's addresses and guards, and what its server sends."""

import http.client
import socket
import tracemalloc
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest
from fakes import RED, REPO, WHITE
from watcher import Watcher, eventually, free_port, on_web, request

from ws28xx_hal import Strip, Supply
from ws28xx_hal._power.reading import Power
from ws28xx_hal._web import address, feed, scene, server
from ws28xx_hal.backends.web import WebBackend
from ws28xx_hal.layout import Matrix


@pytest.mark.parametrize(
    ("text", "ip", "port"),
    [
        ("", "127.0.0.1", 8028),
        (" 8080 ", "127.0.0.1", 8080),
        (":8080", "127.0.0.1", 8080),
        ("LocalHost : 81", "127.0.0.1", 81),
        ("http://localhost:8080/", "127.0.0.1", 8080),
        ("0.0.0.0", "0.0.0.0", 8028),
        ("0.0.0.0:9000", "0.0.0.0", 9000),
        ("[::]:9000", "::", 9000),
        ("::1", "::1", 8028),
    ],
)
def test_an_address_as_people_type_it(text, ip, port):
    read = address.parse(text)
    assert (str(read.ip), read.port) == (ip, port)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("web:70000", "port must be from 0 to 65535"),
        ("web:-1", "port must be from 0 to 65535"),
        ("web:0.0.0.0:http", "port must be from 0 to 65535"),
        ("web:80a", "as in 'web:8080'"),
        ("web:raspberrypi.local", "'web:0.0.0.0:8080'"),
    ],
)
def test_a_wrong_address_names_the_fix(text, expected):
    with pytest.raises(ValueError, match=expected):
        Strip(text, 1)


@pytest.mark.parametrize("options", [{"name": 3}, {"host": None}, {"port": 80.5}])
def test_arguments_of_the_wrong_type_are_named(options):
    with pytest.raises(TypeError, match=next(iter(options))):
        WebBackend(**options)


def test_it_listens_on_loopback_and_says_so_once(capsys):
    port = free_port()
    with Strip(f"Web: {port}", 1) as strip, Strip(f"web:localhost:{port}", 1):
        url = f"http://127.0.0.1:{port}/"
        assert strip.backend.url == url
        assert capsys.readouterr() == ("", f"ws28xx: the LEDs are at {url}\n")
        assert len(Watcher(url).strips) == 2
    assert strip.backend.url is None


def test_a_busy_port_is_named_with_the_fix():
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        backend = WebBackend(port)
        with pytest.raises(OSError, match=f"port {port} is in use.*'web:{port + 1}'"):
            Strip(backend, 1)
    with Strip(backend, 1):
        assert request(backend.url)[0] == 200


def test_a_foreign_host_is_refused():
    with on_web(1) as strip:
        url = strip.backend.url
        for path in "/", "/update":
            for host in "localhost:9999", "LOCALHOST", "127.0.0.1", "[::1]:80":
                assert request(url, path, Host=host)[0] == 200
            for host in "example.com", "localhost.example.com", "192.0.2.7", "localhost:1@a", "":
                status, _, body = request(url, path, Host=host)
                assert (status, body[:18]) == (403, b"This page does not")


def test_open_to_the_network_it_answers_to_numbers_and_its_own_name(monkeypatch):
    monkeypatch.setattr(socket, "gethostname", lambda: "Porch")
    everywhere, here = address.parse("0.0.0.0"), address.parse("")
    for host in "192.0.2.7:8028", "[2001:db8::7]:8028", "porch", "Porch.local.:8028":
        assert everywhere.answers_to(host) and not here.answers_to(host)
    for host in "example.com", "porch.example.com", "192.0.2.7.example.com":
        assert not everywhere.answers_to(host)
    assert "http://127.0.0.1:8028/" in everywhere.invitation
    assert "http://porch.local:8028/" in everywhere.invitation


def test_it_serves_the_pages_files_and_nothing_else():
    files = [path for path in (REPO / "ws28xx_hal/_web").glob("*.*") if path.suffix != ".py"]
    with on_web(1) as strip:
        url = strip.backend.url
        for path in files:
            status, headers, body = request(url, "/" + path.name.removesuffix("index.html"))
            assert (status, body) == (200, path.read_bytes())
            assert headers["Content-Security-Policy"].startswith("default-src 'self'")
        for path in "/server.py", "/../__init__.py", "/page.js/":
            assert request(url, path)[0] == 404
        for method in "POST", "PUT", "DELETE":
            assert request(url, "/update", method)[0] == 501
        assert request(url, "/update?slot=soon&layout=%ff&&")[0] == 200
    assert len(files) == len(server._FILES)


def test_clients_are_bounded_and_their_places_come_back():
    def is_served():
        try:
            return request(url)[0] == 200
        except (ConnectionError, http.client.HTTPException):
            return False

    with on_web(1) as strip:
        url = strip.backend.url
        where = "127.0.0.1", urlsplit(url).port
        with ExitStack() as held:
            for _ in range(server.MOST_CLIENTS):
                held.enter_context(socket.create_connection(where))
            with socket.create_connection(where, timeout=20) as one_more:
                assert one_more.recv(200).startswith(b"HTTP/1.1 503")
        eventually(is_served)


def test_a_slow_browser_gets_the_newest_frame_and_nothing_piles_up():
    with on_web(100_000) as strip:
        url = strip.backend.url
        slow = Watcher(url)
        with socket.create_connection(("127.0.0.1", urlsplit(url).port)) as stalled:
            stalled.sendall(b"GET /update HTTP/1.1\r\nHost: localhost\r\n\r\n" * 100)
            tracemalloc.start()
            for code in range(200):
                strip.backend.write(bytes([code]) * 300_000)
            held, _ = tracemalloc.get_traced_memory()
            tracemalloc.stop()
            slow.update()
    assert slow.strips[0]["codes"] == bytes([199]) * 300_000
    assert held < 8 * 300_000


def test_a_still_picture_is_not_sent_again():
    with on_web(1) as strip:
        message = Watcher(strip.backend.url).update()
    assert (message["layout"], message["strips"]) == (None, [])


def test_the_graph_keeps_a_spike_that_no_browser_saw():
    with on_web(10, max_milliamps=300) as strip:
        for color in 0, WHITE, 0:
            strip.fill(color)
            strip.show()
        samples = [feed.Sample(*each) for each in Watcher(strip.backend.url).strips[0]["samples"]]
    assert max(each.peak_asked for each in samples) == pytest.approx(610)
    assert 290 < max(each.peak_sent for each in samples) <= 300
    assert samples[-1][3:] == (10, 10, 300)


def test_the_history_is_bounded_and_a_lowered_cap_is_not_shown_as_broken():
    trace = feed.Trace()
    for slot in range(5000):
        trace.add(slot, Power(900, 800, 4, True), 800)
    trace.add(4999, Power(900, 100, 0.5, True), 100)
    assert len(trace.since(0)) == 301
    assert trace.since(4998) == [(4998, 900, 800, 900, 800, 800), (4999, 900, 100, 900, 100, 100)]


def test_strips_on_one_page_and_one_supply_are_not_taken_for_one_wire():
    supply, output = Supply(5, milliamps=1000), f"web:{free_port()}"
    with Strip(output, 1, supply=supply) as first, Strip(output, 2, supply=supply) as second:
        first.fill(RED)
        second.fill(RED)
        supply.show()
        watcher = Watcher(first.backend.url)
    assert [each["codes"] for each in watcher.strips] == [bytes(RED), bytes(RED) * 2]
    assert [each["name"] for each in watcher.layout["strips"]] == ["Strip 1", "Strip 2"]


def test_a_strip_that_is_made_again_takes_over_its_share_of_a_supply():
    supply = Supply(5, milliamps=1000)
    for _ in range(3):
        with on_web(600, supply=supply):
            assert supply.power.milliamps == 600


def test_a_view_made_for_every_frame_is_one_picture():
    with on_web(6) as strip:
        Matrix(strip, 3, 2)
        watcher = Watcher(strip.backend.url)
        views = [Matrix(strip, 3, 2) for _ in range(50)]
        strip.show()
        assert watcher.update()["layout"] is None
        views.append(Matrix(strip, 2, 3))
        shapes = watcher.update()["layout"]["shapes"]
    assert [(shape["width"], shape["height"]) for shape in shapes] == [(3, 2), (2, 3)]


def test_a_closed_strip_goes_dark_and_then_leaves_the_page(monkeypatch):
    with on_web(1, "stays") as strip:
        with on_web(4, "goes") as other:
            Matrix(other, 2, 2).fill(RED)
            other.show()
        watcher = Watcher(strip.backend.url)
        assert (watcher.strips[1]["closed"], watcher.strips[1]["codes"]) == (True, bytes(12))
        monkeypatch.setattr(scene, "_CLOSED_SECONDS", 0)
        layout = watcher.update()["layout"]
    assert ([each["name"] for each in layout["strips"]], layout["shapes"]) == (["stays"], [])
