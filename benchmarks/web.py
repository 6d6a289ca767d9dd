"""What the web output costs a show, and how fast the page draws, with 64x64 pixels.

A real headless Chromium watches, with no GPU. Every LED changes in every frame. The page's rate
counts the different frames that it put on its canvas. Needs playwright, and chromium on PATH.
"""

from __future__ import annotations

import argparse
import random
import shutil
import statistics
import time

from playwright.sync_api import Page, sync_playwright

from ws28xx_hal import Strip
from ws28xx_hal.backends.web import WebBackend
from ws28xx_hal.layout import Matrix

SIDE = 64
CAP_MILLIAMPS = 20_000  # low enough that the budget dims every frame
PICTURES = [random.Random(seed).randbytes(3 * SIDE * SIDE) for seed in range(7)]
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
# Each new frame ends with the one drawing on the picture's canvas that is not an enlargement.
COUNT_DRAWINGS = """
window.drawings = 0;
const draw = CanvasRenderingContext2D.prototype.drawImage;
CanvasRenderingContext2D.prototype.drawImage = function (image, ...box) {
  window.drawings += box.length === 2 && this.canvas.matches(".leds");
  draw.call(this, image, ...box);
};
"""


def play(matrix: Matrix, seconds: float, fps: int | None) -> list[float]:
    """The milliseconds that each show took. With no ``fps``, the program never sleeps."""
    times: list[float] = []
    start = time.perf_counter()
    while time.perf_counter() < start + seconds:
        matrix.load(PICTURES[len(times) % len(PICTURES)])
        before = time.perf_counter()
        matrix.show()
        times.append(1000 * (time.perf_counter() - before))
        if fps:
            time.sleep(max(0.0, start + len(times) / fps - time.perf_counter()))
    return times


def report(case: str, matrix: Matrix, seconds: float, fps: int | None, page: Page | None) -> None:
    before, start = page.evaluate("drawings") if page else 0, time.perf_counter()
    times = sorted(play(matrix, seconds, fps))
    line = f"{case:<34}{statistics.median(times):9.3f}{times[len(times) * 99 // 100]:9.3f}"
    if page:
        line += f"{(page.evaluate('drawings') - before) / (time.perf_counter() - start):11.1f}"
    print(line, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=5, help="for each case (default: 5)")
    seconds = parser.parse_args().seconds
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        parser.error("chromium is not on PATH")

    backend = WebBackend(0)
    mock, web = (
        Matrix(Strip(output, SIDE * SIDE, gamma=2.2, max_milliamps=CAP_MILLIAMPS), SIDE, SIDE)
        for output in ("mock", backend)
    )
    print(f"{'':<34}{'show, ms':>18}\n{'':<34}{'median':>9}{'99%':>9}{'page fps':>11}")
    report("mock, 60 fps", mock, seconds, 60, None)
    report("web, no browser, 60 fps", web, seconds, 60, None)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=FLAGS)
        page = browser.new_page(viewport={"width": 1280, "height": 800})
        page.add_init_script(COUNT_DRAWINGS)
        page.goto(str(backend.url))
        page.wait_for_selector("canvas.leds")
        play(web, min(seconds, 1), 60)  # until the browser has compiled the drawing
        report("web, watched, 60 fps", web, seconds, 60, page)
        report("web, watched, never sleeping", web, seconds, None, page)


if __name__ == "__main__":
    main()
