"""The options that several commands take."""

from __future__ import annotations

import argparse
import os
from collections.abc import Callable

from .._input.checks import whole
from ..backends._named import FORMS

_MOST_PIXELS = 1_000_000


def count(most: int) -> Callable[[str], int]:
    """A reader of whole numbers, which may have marks between their thousands."""

    def read(text: str) -> int:
        groups = text.replace(",", " ").replace("_", " ").split()
        thousands = all(len(group) == 3 for group in groups[1:])
        try:
            return whole("it", "".join(groups) if thousands else text, 1, most)
        except (TypeError, ValueError):
            message = f"must be a whole number from 1 to {most:,}, not {text!r}"
            raise argparse.ArgumentTypeError(message) from None

    return read


def add_chip(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--chip", default="WS2812B", help="see 'ws28xx chips' (default: WS2812B)")


def add_pixels(
    parser: argparse.ArgumentParser, help: str, default: int | None = None, required: bool = False
) -> None:
    parser.add_argument(
        "--pixels",
        type=count(_MOST_PIXELS),
        metavar="N",
        help=help,
        default=default,
        required=required,
    )


def add_output(
    parser: argparse.ArgumentParser, otherwise: str = "", default: str | None = None
) -> None:
    """``otherwise`` says what happens with no output named; without it, one must be."""
    default = os.environ.get("WS28XX_OUTPUT") or default
    fallback = f"$WS28XX_OUTPUT, or {otherwise}" if otherwise else "$WS28XX_OUTPUT"
    parser.add_argument(
        "--output",
        default=default,
        required=not (default or otherwise),
        help=f"one of {FORMS} (default: {fallback})",
    )
