"""Writes ws28xx_hal/_linux/overlays.txt from a Raspberry Pi's boot partition.

    python tools/overlay_table.py /boot/firmware "raspberrypi/linux stable_20260609"

Each overlay is applied to each family's base tree by Raspberry Pi OS's own ``dtmerge``, alone and
then with each parameter, and what the enabled devices claim is read from the result. That takes
about ten minutes on a PC. Overlays named after the two arguments are redone, and the rest kept.
"""

from __future__ import annotations

import functools
import re
import shutil
import struct
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

TABLE = Path(__file__).resolve().parent.parent / "ws28xx_hal/_linux/overlays.txt"
BASES = {"3": "bcm2710-rpi-3-b-plus.dtb", "4": "bcm2711-rpi-4-b.dtb", "5": "bcm2712-rpi-5-b.dtb"}
BASE = "-"  # dtmerge's name for no overlay
LAST_GPIO = 27  # on the header
SPI0_MOSI = 10
PROBE = 99  # a pin that no overlay uses
MAY_MOVE_A_CLAIM = re.compile(rb"pin|gpio|interrupt|status|target|compatible|\0[-+=!]\d")
NAMES_A_PIN = re.compile(rb"pins|gpio|interrupt")
HEADER = """\
# What each overlay claims. Written by tools/overlay_table.py from {source}.
#
# NAME FAMILIES: CLAIMS; PARAMETER CHANGES; ...
#   NAME       "-" is the base tree, whose parameters are set by dtparam lines
#   FAMILIES   3 is a Pi 1 to 3 or a Zero. A family with no line does not load the overlay
#   CLAIMS     The header's GPIOs; the blocks PWM, PCM and SPIn; "busn" where it switches SPIn on
#   PARAMETER  p=on, p=off or p=any; p=N, which claims pin N; a bare p changes nothing
"""

Tree = dict[str, dict[str, bytes]]


def read_tree(path: Path) -> Tree:
    """Each node's properties, by its path, from a flattened device tree."""
    data = path.read_bytes()
    at, strings = struct.unpack_from(">II", data, 8)
    begin, end, prop, last = 1, 2, 3, 9
    tree: Tree = {}
    open_nodes: list[str] = []
    while True:
        (token,) = struct.unpack_from(">I", data, at)
        at += 4
        if token == begin:
            name = data[at : data.index(0, at)].decode()
            at += len(name) // 4 * 4 + 4
            open_nodes.append(f"{open_nodes[-1]}/{name}" if open_nodes else "")
            tree[open_nodes[-1]] = {}
        elif token == prop:
            size, offset = struct.unpack_from(">II", data, at)
            name = data[strings + offset : data.index(0, strings + offset)].decode()
            tree[open_nodes[-1]][name] = data[at + 8 : at + 8 + size]
            at += 8 + (size + 3) // 4 * 4
        elif token == end:
            open_nodes.pop()
        elif token == last:
            return tree


def cells(value: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f">{len(value) // 4}I", value)


class Claims:
    """What the enabled nodes of one tree take."""

    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.labels = {name: path[:-1].decode() for name, path in tree["/__symbols__"].items()}
        self.paths = {
            cells(node["phandle"])[0]: at for at, node in tree.items() if "phandle" in node
        }
        self.gpio = self.labels["gpio"]
        self.enabled = {"", self.labels["vec"]}  # composite video, which another overlay enables
        for path, node in tree.items():
            if path.rpartition("/")[0] in self.enabled and node.get("status", b"ok")[:2] == b"ok":
                self.enabled.add(path)

    def _group(self, group: str) -> Iterator[int]:
        if group.startswith(self.gpio + "/"):
            for path, node in self.tree.items():
                if path == group or path.startswith(group + "/"):
                    yield from cells(node.get("brcm,pins", b""))
                    yield from map(int, re.findall(rb"gpio(\d+)", node.get("pins", b"")))

    def _named_gpios(self, values: tuple[int, ...]) -> Iterator[int]:
        while values:
            controller = self.paths.get(values[0], "")
            if controller == self.gpio and len(values) > 1:
                yield values[1]
            width = cells(self.tree[controller].get("#gpio-cells", bytes(4)))[0]
            values = values[1 + width :]

    def pins(self, path: str) -> Iterator[int]:
        node = self.tree[path]
        for name, value in node.items():
            if name == "pinctrl-0":
                for handle in cells(value):
                    yield from self._group(self.paths.get(handle, ""))
            elif name == "gpios" and "gpio-hog" in node:
                yield from cells(value)[::2] if path.startswith(self.gpio) else ()
            elif re.fullmatch(r"(.*[-,_])?gpios?", name):
                yield from self._named_gpios(cells(value))
            elif name == "interrupt-parent" and self.paths.get(cells(value)[0]) == self.gpio:
                yield from cells(node.get("interrupts", b""))[::2]

    def all(self) -> set[tuple[str, str]]:
        """Pairs of a node and one thing that it claims."""
        found = {(path, str(pin)) for path in self.enabled for pin in self.pins(path)}
        blocks = {"pwm": "PWM", "pwm1": "PWM", "i2s": "PCM", "i2s_clk_consumer": "PCM"}
        blocks.update({f"spi{bus}": f"bus{bus}" for bus in range(7)})
        for label, block in blocks.items():
            if self.labels.get(label, "none") in self.enabled:
                found.add((label, block))
        # The firmware's audio plays through PWM, on the pins of this group.
        audio = set(self._group(self.labels.get("audio_pins", "")))
        if audio & {12, 13, 18, 19}:
            found |= {("audio", str(claim)) for claim in [*audio, "PWM"]}
        for bus in range(7):
            controller = self.labels.get(f"spi{bus}", "none")
            for path, node in self.tree.items():
                if path.rpartition("/")[0] == controller and node.get("status", b"ok")[:2] == b"ok":
                    if node.get("compatible", b"spidev") not in (b"spidev", b"spidev\0"):
                        found.add((path, f"SPI{bus}"))
        if SPI0_MOSI not in set(self.pins(self.labels["spi0"])):
            found.add(("moved off the header", "SPI0"))
        return found


class Family:
    """One base tree, and what overlays do to it."""

    def __init__(self, boot: Path, base: str, scratch: Path) -> None:
        self.boot, self.base, self.merged = boot, boot / base, scratch / "merged.dtb"
        # A device on SPI1 or SPI2 applies only after the overlay that makes its bus.
        with_buses = scratch / base
        shutil.copy(self.base, with_buses)
        for bus in ("spi1-3cs", "spi2-3cs"):
            if not self._merge(with_buses, bus).returncode:
                shutil.copy(self.merged, with_buses)
        self.stock = {tree: Claims(read_tree(tree)).all() for tree in (self.base, with_buses)}
        self.base_parameters = self.overrides(BASE)
        self.claims = functools.lru_cache(self._claims)

    def _merge(self, base: Path, name: str, *parameters: str) -> subprocess.CompletedProcess[str]:
        overlay = name if name == BASE else self.boot / f"overlays/{name}.dtbo"
        command = ["dtmerge", "-d", base, self.merged, overlay, *parameters]
        return subprocess.run(command, capture_output=True, text=True, errors="replace")

    def _claims(self, name: str, *parameters: str) -> set[str] | None:
        """What an overlay adds to the base tree's claims; None if it does not apply."""
        for base, stock in self.stock.items():
            if not self._merge(base, name, *parameters).returncode:
                added = {claim for _, claim in Claims(read_tree(self.merged)).all() - stock}
                off_header = {c for c in added if c.isdecimal() and LAST_GPIO < int(c) != PROBE}
                return added - off_header
        return None

    def overrides(self, name: str) -> dict[str, bytes]:
        run = self._merge(self.base, name)
        mapped = re.findall(r"mapped overlay '.*' to '(.*)'", run.stdout + run.stderr)
        path = self.base if name == BASE else self.boot / f"overlays/{(mapped or [name])[-1]}.dtbo"
        return read_tree(path).get("/__overrides__", {})

    def effects(self, name: str, key: str, *others: str) -> dict[str, str] | None:
        """The settings of a parameter that change the claims; None if no setting applies."""
        before = self.claims(name, *others) or set()
        probed = self.claims(name, *others, f"{key}={PROBE}")
        if probed and str(PROBE) in probed:
            return {f"{key}=N": changes(before, probed)}
        on, off = (self.claims(name, *others, f"{key}={state}") for state in ("on", "off"))
        if probed is None and on is None and off is None:
            return None
        results = {"any": on} if on == off else {"on": on, "off": off}
        return {
            f"{key}={state}": changes(before, after)
            for state, after in results.items()
            if after is not None and after != before
        }

    def describe(self, name: str) -> str | None:
        """An overlay's line of the table, from the colon on."""
        plain = self.claims(name)
        if plain is None:
            return None
        found = {
            key: self.effects(name, key) if MAY_MOVE_A_CLAIM.search(value) else {}
            for key, value in self.overrides(name).items()
        }
        # Some parameters do nothing until another one has switched their device on.
        switches = [
            each for effects in found.values() for each in effects or () if "=N" not in each
        ]
        for key, value in self.overrides(name).items():
            if found[key] == {} and name != BASE and MAY_MOVE_A_CLAIM.search(value):
                # Only a pin is worth the time that it takes to try them all.
                for switch in switches if NAMES_A_PIN.search(value) else switches[:1]:
                    later = self.effects(name, key, switch.replace("=any", "=on")) or {}
                    for setting, change in later.items():
                        gains = " ".join(word for word in change.split() if word[0] == "+")
                        if gains or setting.endswith("=N"):
                            found[key] = {setting: gains}
                    if found[key]:
                        break
        if not plain and all(effects == {} for effects in found.values()):
            # Its parameters matter only where they hide one of the base tree's.
            return "".join(f"; {key}" for key in found if key in self.base_parameters)
        parts = [" ".join(ordered(plain))]
        for effects in found.values():
            parts += [f"{setting} {change}".strip() for setting, change in (effects or {}).items()]
        return "; ".join(parts + [key for key, effects in found.items() if effects == {}])


def ordered(claims: set[str]) -> list[str]:
    return sorted(claims - {str(PROBE)}, key=lambda claim: claim.zfill(4))


def changes(before: set[str], after: set[str]) -> str:
    signed = ["+" + claim for claim in ordered(after - before)]
    return " ".join(signed + ["-" + claim for claim in ordered(before - after)])


def main(boot: Path, source: str, only: list[str]) -> None:
    names = {path.stem for path in boot.glob("overlays/*.dtbo")}
    names |= {path[1:] for path in read_tree(boot / "overlays/overlay_map.dtb") if path}
    old = TABLE.read_text().splitlines() if only else []
    lines = []
    with tempfile.TemporaryDirectory() as scratch:
        families = {key: Family(boot, base, Path(scratch)) for key, base in BASES.items()}
        for name in [BASE, *sorted(names)]:
            if only and name not in only:
                lines += [line for line in old if line.startswith(name + " ")]
                continue
            alike: dict[str, str] = {}
            for key, family in families.items():
                text = family.describe(name)
                if text is not None:
                    alike[text] = alike.get(text, "") + key
            lines += [f"{name} {keys}: {text}".strip() for text, keys in alike.items()]
    TABLE.write_text(HEADER.format(source=source) + "\n".join(lines) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2], sys.argv[3:])
