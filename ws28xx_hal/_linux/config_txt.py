"""Reading a Raspberry Pi's config.txt."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from . import overlay_table, pi

_MODEL_FILTER = re.compile(r"(pi|cm)\d\w*\+?")
_PARAMETER_KEYS = ("dtparam", "device_tree_param")
_OVERLAY_KEYS = ("dtoverlay", "device_tree_overlay")
_SYNONYMS = {"i2c": "i2c_arm", "i2c1": "i2c_arm", "i2c0": "i2c_vc"}
_WATCHED = re.compile(r"core_freq|gpu_freq|force_turbo|spi|audio")
_LONGEST_LINE = 98  # the firmware drops the rest
_WIDE_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class Entry(NamedTuple):
    """A parameter of the base device tree, or an overlay."""

    name: str
    text: str  #: As written, such as "dtparam=audio=on" or "dtoverlay=pwm".
    place: str  #: "line 3 of /boot/config.txt"
    values: dict[str, str]  #: An overlay's parameters; or the parameter's own name and value.


def _values(item: str) -> dict[str, str]:
    name, _, value = item.partition("=")
    return {name: value or "on"} if name else {}


class Config:
    """The settings in a Pi's config.txt and its includes that apply to it.

    :param sections: The model sections that this Pi reads, such as ``{"pi4", "pi400"}``.
    """

    def __init__(self, root: Path, sections: Collection[str]) -> None:
        self.path = pi.boot_file(root, "config.txt")
        self.settings: dict[str, str] = {}
        self.parameters: dict[str, Entry] = {}
        self.overlays: list[Entry] = []
        #: (what is wrong, fix) for text that we could read but the firmware may not.
        self.doubts: list[tuple[str, str]] = []
        #: (line, filter) for what applies only if a monitor or a GPIO was so at boot.
        self.undecided: list[tuple[str, str]] = []
        self._root = root
        self._sections = sections
        self._generation = 5 if "pi5" in sections else 4 if "pi4" in sections else 3
        self._filters: dict[str, tuple[str, bool | None]] = {}
        self._scope: Entry | None = None
        self.found = bool(sections) and self._read(self.path, ())

    def is_on(self, parameter: str) -> bool:
        entry = self.parameters.get(parameter)
        return bool(entry and overlay_table.switch(entry.values[parameter]) == "on")

    def how_to_set(self, parameter: str, value: str) -> str:
        """The edit that gives a parameter of the base device tree a value."""
        entry = self.parameters.get(parameter)
        if entry:
            wanted = re.sub(
                r"^((?:dtparam=|device_tree_param=)?[^=]*).*", rf"\1={value}", entry.text
            )
            return f"change {entry.text} to {wanted} on {entry.place}"
        return (
            f"add dtparam={parameter}={value} at the top of {self.path}, above any dtoverlay line"
        )

    def how_to_add(self, *lines: str) -> str:
        """The edit that adds settings or overlays. The last setting of a name wins."""
        return f"add {' and '.join(lines)} at the end of {self.path}, under [all]"

    def number(self, key: str) -> int | None:
        value = self.settings.get(key, "")
        if re.fullmatch(r"0x[0-9a-f]+", value):
            return int(value, 16)
        return int(value) if value.isdecimal() else None

    def _text(self, path: Path) -> str:
        data = path.read_bytes()
        encoding = next((name for mark, name in _WIDE_MARKS.items() if data.startswith(mark)), None)
        if encoding is None and b"\0" in data[:2]:
            encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
        if encoding:
            problem = f"{path.name} is saved as {encoding.upper()}, which the firmware cannot read"
            self.doubts.append((problem, "save it as plain text (UTF-8)"))
        return data.decode(encoding or "utf-8", "replace").replace("\ufeff", "")

    def _read(self, name: str, parents: tuple[str, ...]) -> bool:
        path = self._root / name.lstrip("/")
        real = os.path.realpath(path)
        if real in parents or not (path.is_file() and os.access(path, os.R_OK)):
            return False
        for number, raw in enumerate(re.split(r"\r\n?|\n", self._text(path)), 1):
            line = raw[:_LONGEST_LINE].split("#")[0].strip(" \t\u00a0\x1a\0")
            words = line.split(None, 1)
            unknown = [text for text, passes in self._filters.values() if passes is None]
            if line.startswith("["):
                for text in re.findall(r"\[([^][]*)", line):
                    self._filter(text.strip())
            elif any(passes is False for _, passes in self._filters.values()):
                continue
            elif unknown:
                self.undecided.append((line, f"[{unknown[0]}]"))
            elif len(words) == 2 and words[0].lower() == "include":
                included = self.path.replace("config.txt", words[1].lstrip("/"))
                self._read(included, parents + (real,))
            elif "=" in line and not line.startswith(";"):
                place = f"line {number} of {name}"
                tidy = re.sub(r"""[\s"']""", "", line.lower())
                self._set(place, *tidy.split("=", 1))
                if tidy != line and _WATCHED.search(tidy):
                    problem = f"the firmware may ignore {place}, {line!r}"
                    self.doubts.append((problem, f"write it as {tidy}"))
        return True

    def _filter(self, text: str) -> None:
        # A filter replaces the last of its kind. Those of different kinds add up until [all].
        name = text.lower()
        board_type = re.fullmatch(r"board-type=(0x[0-9a-f]+|[1-9][0-9]*|0)", name)
        if name == "all":
            self._filters.clear()
        elif _MODEL_FILTER.fullmatch(name):
            self._filters["model"] = text, name in self._sections
        elif board_type:
            code = pi.revision(self._root) or 0  # only codes with bit 23 set hold a type
            matches = code >> 4 & 0xFF == int(board_type[1], 0) if code >> 23 & 1 else None
            self._filters["model"] = text, matches
        elif re.fullmatch("0x[0-9a-f]+", name):
            serial = pi.serial(self._root)
            self._filters["serial"] = text, serial.endswith(name[2:].zfill(8)) if serial else None
        elif name in ("none", "tryboot"):
            self._filters[name] = text, False
        elif not name.startswith("hdmi"):
            self._filters[name.split("=")[0]] = text, None

    def _set(self, place: str, key: str, value: str) -> None:
        if key in _PARAMETER_KEYS:
            for index, item in enumerate(value.split(",")):
                self._give(item, item if index else f"{key}={item}", place)
        elif key in _OVERLAY_KEYS:
            name, *items = re.split("[,:]", value)
            self._scope = Entry(name, f"{key}={name}", place, {}) if name else None
            if self._scope:
                self.overlays.append(self._scope)
            for item in items:
                if self._scope and not overlay_table.overlay(name, self._generation):
                    self._scope.values.update(_values(item))  # whatever it is called
                else:
                    self._give(item, item, place)
        else:
            self.settings[key] = value

    def _give(self, item: str, text: str, place: str) -> None:
        """Hand a parameter to the overlay above if that has one so named, else to the base tree."""
        name, _, value = item.partition("=")
        is_base = self._has(overlay_table.BASE, name)
        if self._scope and (self._has(self._scope.name, name) or not is_base):
            self._scope.values.update(_values(item))
        elif is_base:
            name = _SYNONYMS.get(name, name)
            self.parameters[name] = Entry(name, text, place, {name: value or "on"})

    def _has(self, overlay: str, parameter: str) -> bool:
        known = overlay_table.overlay(overlay, self._generation)
        return known is not None and parameter in known.parameters
