"""The interface of the ``rpi_ws281x`` package, on a Strip. Not for boards.

Its modules have the names of that package's: ``rpi_ws281x`` holds the classes, and
``_rpi_ws281x``, which programs also know as ``ws``, the C driver's calls and constants.
"""

from . import _rpi_ws281x as ws
from . import rpi_ws281x
from ._rpi_ws281x import *  # noqa: F403
from .rpi_ws281x import RGBW, Adafruit_NeoPixel, Color, PixelStrip

#: The release of rpi_ws281x whose interface this is.
__version__ = "5.0.0"

__all__ = ["RGBW", "Adafruit_NeoPixel", "Color", "PixelStrip", "rpi_ws281x", "ws"]
__all__ += vars(ws)["__all__"]

# Programs may also reach the classes through ``ws``.
vars(ws).update(RGBW=RGBW, Adafruit_NeoPixel=Adafruit_NeoPixel, Color=Color, PixelStrip=PixelStrip)
