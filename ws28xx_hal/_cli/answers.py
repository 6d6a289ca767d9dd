"""Asking a question in the terminal, and reading the answer as people type it."""

from __future__ import annotations

import re

COLORS = {"red": "R", "green": "G", "blue": "B", "white": "W"}
MIXED, NONE = "mixed", "none"

_SYNONYMS = {"1": "first", "2": "second", "nothing": NONE, "off": NONE}
_MEANS_MIXED = {
    "2", "two", "3", "three", "both", "several", "many", "multiple", "different", "mix", MIXED,
}  # fmt: skip


def _completed(start: str, words: list[str]) -> str | None:
    """The one word that begins so."""
    matches = [word for word in words if start and word.startswith(start)]
    return matches[0] if len(matches) == 1 else None


def _read(answer: str, words: list[str]) -> str | None:
    answer = answer.strip(" \t\r.!").lower()
    if MIXED in words:
        # "red and green", "r/g", "mostly green, some red", "two colours"
        parts = re.findall(r"\w+", answer)
        named = {
            name for name, letter in COLORS.items() if name in parts or letter.lower() in parts
        }
        if len(named) > 1 or (not named and _MEANS_MIXED.intersection(parts)):
            return MIXED
        if len(named) == 1 and set(parts[:-1]) <= {"all", "only", "just", "still"}:
            return _completed(parts[-1], words)
    return _completed(_SYNONYMS.get(answer, answer), words)


def choose(question: str, words: list[str]) -> str:
    """Ask until the answer means one of ``words``, and return that."""
    prompt = f"{question} [{'/'.join(words)}] "
    while True:
        word = _read(input(prompt), words)
        if word:
            return word
        prompt = f"Please answer {', '.join(words[:-1])} or {words[-1]}: "
