"""LEDs in an asyncio program on CPython: one task draws and shows, and the others steer it."""

import asyncio
import itertools
import math
import os

from ws28xx_hal import Strip

FRAME_SECONDS = 1 / 30
COLORS = ((255, 160, 60), (60, 160, 255), (255, 255, 255))


async def glow(strip: Strip, scene: dict) -> None:
    """The only task that touches the strip, so no frame is shown half drawn."""
    for frame in itertools.count():
        strip.fill(scene["color"])
        strip.brightness = 0.6 + 0.3 * math.sin(frame / 5)
        # show blocks while the frame leaves, so it runs on a thread, beside the frame's delay.
        await asyncio.gather(asyncio.to_thread(strip.show), asyncio.sleep(FRAME_SECONDS))


async def steer(scene: dict) -> None:
    """Stands for the rest of the program: a web server, MQTT or buttons."""
    for color in COLORS:
        scene["color"] = color
        await asyncio.sleep(0.3)


async def main() -> None:
    output = os.getenv("WS28XX_OUTPUT") or "terminal"
    scene = {"color": COLORS[0]}
    # Leaving the block waits for a show that is under way and blanks the strip, on Ctrl-C too.
    with Strip(output, 60, gamma=2.2, max_milliamps=500) as strip:
        tasks = [asyncio.create_task(glow(strip, scene)), asyncio.create_task(steer(scene))]
        try:
            done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        finally:
            for task in tasks:
                task.cancel()
        for task in done:
            task.result()  # raises what the task met, such as an output's error
    print("The LEDs are dark again")


asyncio.run(main())
