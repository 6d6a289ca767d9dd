"""A client of the page's server that speaks as the page does, and programs for it to watch."""

import http.client
import json
import socket
import struct
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import urlencode, urlsplit

from ws28xx_hal import Strip
from ws28xx_hal.backends.web import WebBackend


def on_web(n, name=None, **options):
    return Strip(WebBackend(0, name=name), n, **options)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def eventually(condition, seconds=20):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)


def request(url, path="/", method="GET", **headers):
    """The status, the headers and the body."""
    connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=20)
    try:
        connection.request(method, path, headers=headers)
        response = connection.getresponse()
        return response.status, response.headers, response.read()
    finally:
        connection.close()


class Watcher:
    """``layout`` and ``strips`` are the latest that it was sent, with ``codes`` filled in."""

    def __init__(self, url):
        self.connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=20)
        self.seen = {}
        self.update()

    def update(self):
        self.connection.request("GET", "/update?" + urlencode(self.seen))
        body = self.connection.getresponse().read()
        end = 4 + struct.unpack_from("<I", body)[0]
        message = json.loads(body[4:end])
        for strip in message["strips"]:
            offset, length = strip["piece"]
            strip["codes"] = body[end + offset : end + offset + length]
        self.layout = message["layout"] or self.layout
        self.strips = message["strips"] or self.strips
        self.seen = message["seen"]
        return message

    def to_the_end(self, seconds=20):
        """The first strip's last codes before the server went."""
        deadline = time.monotonic() + seconds
        try:
            while True:
                assert time.monotonic() < deadline, "the server never went"
                self.update()
        except (ConnectionError, http.client.HTTPException):
            return self.strips[0]["codes"]

    def __del__(self):
        self.connection.close()


@contextmanager
def running(*arguments):
    """A Python process, and the address that it printed."""
    pipe = subprocess.PIPE
    command = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, text=True) as process:
        try:
            line = process.stderr.readline()
            assert line.startswith("ws28xx: the LEDs are at "), line + process.stderr.read()
            yield process, line.split()[-1]
        finally:
            process.kill()
