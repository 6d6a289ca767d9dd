"""The page in a real headless Chromium, judged by its canvases' pixels."""

import importlib.util
import time

import pytest
from fakes import BLUE, GREEN, RED, WHITE, program, require
from watcher import eventually, free_port, on_web, running

from ws28xx_hal.layout import Chain, Map, Matrix, Segment

FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
PHONE = {
    "viewport": {"width": 360, "height": 740},
    "device_scale_factor": 2,
    "is_mobile": True,
    "has_touch": True,
}
MARGIN = 2  # the empty places around each picture
UNLIT = (24, 24, 24)

# The colour at the centre of each place, row by row, or null until the canvas has that shape.
READ_GRID = """([index, columns, rows]) => {
  const canvas = document.querySelectorAll("canvas.leds")[index];
  if (!canvas || canvas.width * rows !== canvas.height * columns) return null;
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const centre = (place) => Math.floor(((place + 0.5) * canvas.width) / columns);
  return Array.from({ length: rows }, (_, y) => Array.from({ length: columns }, (_, x) => {
    const at = 4 * (centre(y) * canvas.width + centre(x));
    return [...data.subarray(at, at + 3)];
  }));
}"""
# The mean height, above a graph's foot, of the pixels of one colour in its newest columns.
READ_HEIGHT = """(canvas, colour) => {
  const { data } = canvas.getContext("2d").getImageData(canvas.width - 12, 0, 10, canvas.height);
  const heights = [];
  for (let at = 0; at < data.length; at += 4) {
    if (data[at + 3] > 120 && colour.every((code, c) => Math.abs(data[at + c] - code) < 50)) {
      heights.push(canvas.height - Math.floor(at / 40));
    }
  }
  return heights.reduce((sum, height) => sum + height, 0) / heights.length;
}"""
ASKED, SENT, CAP = [255, 180, 84], [76, 201, 255], [255, 100, 128]


@pytest.fixture(scope="module")
def browser():
    path = require(program("chromium") or program("chromium-browser"), "chromium")
    require(importlib.util.find_spec("playwright"), "playwright")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)


@pytest.fixture
def visit(browser):
    """Opens a page, and afterwards checks that it threw nothing and asked no other server."""
    pages, faults = [], []

    def visit(url, **device):
        page = browser.new_page(**device)
        pages.append(page)
        page.on("pageerror", faults.append)
        page.on("request", lambda sent: sent.url.startswith(url) or faults.append(sent.url))
        page.goto(url)
        page.wait_for_selector("canvas.leds")
        return page

    yield visit
    for page in pages:
        page.close()
    assert faults == []


def drawn(page, width, height, index=0):
    """Rows of the colours of a picture's LEDs."""
    grid = page.evaluate(READ_GRID, [index, width + 2 * MARGIN, height + 2 * MARGIN]) or []
    return [[tuple(color) for color in row[MARGIN:-MARGIN]] for row in grid[MARGIN:-MARGIN]]


def expect(page, rows, index=0):
    eventually(lambda: drawn(page, len(rows[0]), len(rows), index) == rows)


def centre(page, width, x, y):
    box = page.locator("canvas.leds").first.bounding_box()
    pitch = box["width"] / (width + 2 * MARGIN)
    return box["x"] + (x + MARGIN + 0.5) * pitch, box["y"] + (y + MARGIN + 0.5) * pitch


def tip(page):
    return page.inner_text("#tip").strip().split("\n") if page.is_visible("#tip") else None


def test_leds_look_as_their_light_does(visit):
    with on_web(7, order="GRBW") as strip:
        colors = [(255, 0, 0, 0), (128, 64, 16, 0), (0, 0, 0, 128), (255, 0, 0, 255), (1, 0, 0, 0)]
        strip[:5] = colors
        strip.show()
        page = visit(strip.backend.url)
        seen = drawn(page, 7, 1)[0]
        # sRGB shows a half, a quarter and a sixteenth of full light as 188, 137 and 71.
        assert seen[:4] == [RED, (188, 137, 71), (188, 188, 188), (255, 188, 188)]
        assert seen[4][0] > seen[4][1] + 4 and seen[5:] == [UNLIT, UNLIT]
        above = page.evaluate(READ_GRID, [0, 7 + 2 * MARGIN, 1 + 2 * MARGIN])[MARGIN - 1]
        glow, no_glow = above[MARGIN], above[MARGIN + 6]
        assert glow[0] > glow[2] + 15 and glow[0] > no_glow[0] + 15

        strip.max_milliamps = 7 + 70  # half of the light
        strip.fill((255, 0, 0, 0))
        strip.show()
        expect(page, [[(187, 0, 0)] * 7])


def test_each_strip_matrix_and_map_has_its_own_shape(visit):
    with on_web(8, "wall") as wall, on_web(2, "left") as left, on_web(2, "right") as right:
        matrix = Matrix(Segment(wall, 2, 8), 3, 2, serpentine=True, flip_y=True)
        matrix[0, 0], matrix[2, 0], matrix[0, 1], wall[1] = RED, GREEN, BLUE, WHITE
        wall.show()
        page = visit(wall.backend.url)
        expect(page, [[RED, UNLIT, GREEN], [BLUE, UNLIT, UNLIT]])
        expect(page, [[UNLIT, WHITE]], 1)
        expect(page, [[UNLIT, UNLIT]], 3)

        arch = Map(Chain(left, right), [[1, None, 2], [0, None, 3]])
        arch[0, 0], arch[0, 1], arch[2, 0], arch[2, 1] = RED, GREEN, BLUE, WHITE
        arch.show()
        eventually(
            lambda: [row[::2] for row in drawn(page, 3, 2, 2)] == [[RED, BLUE], [GREEN, WHITE]]
        )
        assert max(drawn(page, 3, 2, 2)[0][1]) < 64  # a gap has only its neighbours' glow
        names = page.locator("figcaption .name").all_inner_texts()
        assert names == ["wall", "wall", "left + right"]
        assert page.locator(".meter .name").all_inner_texts() == ["wall", "left", "right"]


def test_every_led_of_a_large_matrix_is_in_its_place(visit):
    rows = [
        [(RED, GREEN, BLUE)[(x * x + y * 5 + x // 7) % 3] for x in range(64)] for y in range(64)
    ]
    with on_web(4096) as strip:
        matrix = Matrix(strip, 64, 64, serpentine=True, columns=True)
        matrix.load(bytes(code for row in rows for color in row for code in color))
        matrix.show()
        expect(visit(strip.backend.url), rows)


def test_more_leds_than_the_screen_has_pixels_still_fit(visit):
    with on_web(40_000) as wide, on_web(20_000) as long:
        for view in Matrix(wide, 40_000, 1), long:
            view.fill(GREEN)
            view.show()
        page = visit(wide.backend.url, **PHONE)
        has_green = """(canvas) => canvas.getContext("2d")
          .getImageData(0, 0, canvas.width, canvas.height).data.filter((_, at) => at % 4 == 1)
          .includes(255)"""
        assert [each.evaluate(has_green) for each in page.locator(".leds").all()] == [True, True]
        assert all(each.bounding_box()["width"] <= 360 for each in page.locator(".leds").all())


def test_the_graphs_show_current_asked_and_sent_against_the_cap_and_each_zone(visit):
    with on_web(20, max_milliamps=800) as strip:
        Segment(strip, 10, 20, max_milliamps=210)
        strip.fill(WHITE)
        strip.show()
        page = visit(strip.backend.url)
        whole, zone = page.locator(".graph").all()
        assert whole.locator(".key").all_inner_texts() == [
            "asked 1.22 A",
            "sent 420 mA",
            "cap 800 mA",
        ]
        assert zone.locator(".key").all_inner_texts() == [
            "asked 610 mA",
            "sent 210 mA",
            "cap 210 mA",
        ]
        assert zone.locator("h3").inner_text() == "Fuse zone, pixels 10\N{EN DASH}19"
        assert page.inner_text(".badge") == "limited"

        def height(graph, color):
            return graph.locator("canvas").evaluate(READ_HEIGHT, color)

        eventually(lambda: height(whole, ASKED) > 0 and height(zone, ASKED) > height(zone, CAP))
        asked, sent, cap = (height(whole, color) for color in (ASKED, SENT, CAP))
        assert (cap - sent) / (asked - sent) == pytest.approx((800 - 420) / (1220 - 420), abs=0.03)


def test_the_frame_rate_is_the_programs(visit):
    def timed_show(strip):
        before = time.monotonic()
        strip.show()
        return before, time.monotonic()

    with on_web(1) as strip:
        page = visit(strip.backend.url)
        assert page.inner_text(".rate") == "0 fps"
        first = timed_show(strip)
        page.wait_for_selector("dd.sent:text-is('1 mA')")
        for _ in range(99):
            strip.backend.write(bytes(3))
        strip.fill(RED)
        last = timed_show(strip)
        page.wait_for_selector("dd.sent:text-is('21 mA')")
        rate = float(page.inner_text(".rate").split()[0])
        assert 100 / (last[1] - first[0]) - 0.5 <= rate <= 100 / (last[0] - first[1]) + 0.5


def test_pointing_gives_an_leds_index_and_colour(visit):
    with on_web(6, "sign") as strip:
        matrix = Matrix(strip, 3, 2, serpentine=True)
        matrix[0, 1] = (10, 20, 30)
        matrix.show()
        page = visit(strip.backend.url)
        page.mouse.move(*centre(page, 3, 0, 1))
        assert tip(page) == ["Pixel 5", "sign · [0, 1]", "RGB 10, 20, 30"]
        matrix.fill(RED)
        matrix.show()
        eventually(lambda: tip(page)[2] == "RGB 255, 0, 0")
        page.mouse.move(*centre(page, 3, -1, 1))
        assert tip(page) is None


def test_on_a_phone_it_fits_takes_a_touch_and_keeps_names_as_text(visit):
    name = "<img src=x onerror=alert(1)> & a very long name " * 3
    with on_web(256, name, order="GRBW") as strip:
        matrix = Matrix(strip, 32, 8)
        matrix[31, 2] = (1, 2, 3, 4)
        matrix.show()
        page = visit(strip.backend.url, **PHONE)
        page.touchscreen.tap(*centre(page, 32, 32, 2))  # just beside it
        assert tip(page)[::2] == ["Pixel 95", "RGBW 1, 2, 3, 4"]
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        for selector in "#tip", ".leds", ".meter":
            box = page.locator(selector).bounding_box()
            assert box["x"] >= 0 and box["x"] + box["width"] <= 360
        assert page.locator(".name").all_text_contents() == [name, name]
        assert page.locator("img").count() == 0
        page.touchscreen.tap(180, 20)
        assert tip(page) is None


def test_it_keeps_a_programs_last_frame_and_follows_a_restart(visit):
    script = (
        "import sys; from ws28xx_hal import Strip\n"
        f"strip = Strip('web:{free_port()}', int(sys.argv[1]))\n"
        "strip.fill(0xFF0000); strip.show(); input(); strip.fill(0x0000FF); strip.show()"
    )
    with running("-c", script, 2) as (process, url):
        page = visit(url)
        expect(page, [[RED, RED]])
        assert page.inner_text("#status") == "Live"
        assert process.communicate("\n", timeout=20) == ("", "")
    page.wait_for_selector("#status:text-is('Waiting for the program')")
    expect(page, [[BLUE, BLUE]])
    with running("-c", script, 3):
        expect(page, [[RED, RED, RED]])
        assert page.inner_text("#status") == "Live"
