"""``ws28xx decode`` on 36 million samples, beside sigrok-cli's own decoder if that is installed.

    python benchmarks/decode.py [CAPTURE CHANNEL]

With no file it makes one: 1.5 s of a ring of 24 pixels, sampled at 24 MHz. Linux only.
sigrok-cli's part takes over a minute.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import numpy as np

FRAMES, BITS, FRAME_SAMPLES = 858, 24 * 24, 42_000
BIT_SAMPLES, ZERO_SAMPLES, ONE_SAMPLES = 30, 8, 19
METADATA = (
    "[device 1]\ncapturefile=logic-1\ntotal probes=8\nsamplerate=24 MHz\nprobe1=D0\nunitsize=1\n"
)


def make_capture(path: Path) -> None:
    random = np.random.default_rng(0)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", METADATA)
        for number in range(1, FRAMES + 1):
            highs = random.choice([ZERO_SAMPLES, ONE_SAMPLES], (BITS, 1))
            bits = (np.arange(BIT_SAMPLES) < highs).tobytes()
            archive.writestr(f"logic-1-{number}", bits.rjust(FRAME_SAMPLES, b"\0"))


def measure(name: str, command: list[str]) -> float:
    """Print what a command takes from its start to its end, and return its CPU time."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    wall, cpu = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
    process.returncode = os.waitstatus_to_exitcode(status)
    figures = f"{wall:.2f} s, {cpu:.2f} s of CPU, {usage.ru_maxrss / 1000:.0f} MB"
    print(f"{name:<14}{figures}, exit status {process.returncode}")
    return cpu


def compare(path: str, channel: str) -> None:
    decode = [sys.executable, "-m", "ws28xx_hal", "decode", path, "--channel", channel, "--json"]
    ours = measure("ws28xx decode", decode)
    if shutil.which("sigrok-cli"):
        decoder = ["-P", f"rgb_led_ws281x:din={channel}", "-A", "rgb_led_ws281x=rgb"]
        theirs = measure("sigrok-cli", ["sigrok-cli", "-i", path] + decoder)
        print(f"sigrok-cli takes {theirs / ours:.1f} times the CPU")


if __name__ == "__main__":
    if len(sys.argv) == 3:
        compare(*sys.argv[1:])
    else:
        with tempfile.TemporaryDirectory() as folder:
            make_capture(Path(folder, "ring.sr"))
            compare(os.path.join(folder, "ring.sr"), "D0")
