"""Finding the board."""

import sys
import types
from pathlib import Path

import pytest
from fakes import write_tree

from ws28xx_hal._cli.main import main
from ws28xx_hal._install import drives

BOOT_OUT = "Adafruit CircuitPython 9.2.9 on 2025-09-07; {}\r\nBoard ID:a_board\r\n"


@pytest.fixture
def mounts(tmp_path, monkeypatch):
    path = tmp_path / "mounts"
    path.write_text("/dev/sda1 / ext4 rw 0 0\n")
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setattr(drives, "_MOUNTS", path)
    monkeypatch.setattr(drives, "_PARENTS", (str(tmp_path / "media"),))
    return path


def test_finding_the_drive(mounts, tmp_path):
    with pytest.raises(FileNotFoundError, match="data cable"):
        drives.find_drive()
    mounts.write_text("/dev/sdb1 /media/a\\040b/CIRCUITPY1 vfat rw 0 0\n")
    assert drives.find_drive() == Path("/media/a b/CIRCUITPY1")
    write_tree(tmp_path, {"media/CIRCUITPY/boot_out.txt": BOOT_OUT})
    with pytest.raises(ValueError, match="several boards"):
        drives.find_drive()
    mounts.unlink()  # as on macOS
    assert drives.find_drive() == tmp_path / "media/CIRCUITPY"


def test_a_leftover_folder_is_no_board(mounts, tmp_path, capsys):
    write_tree(tmp_path, {"media/me/CIRCUITPY/lib/other.py": ""})
    leftover = tmp_path / "media/me/CIRCUITPY"
    assert main(["install"]) == 1
    assert "no CIRCUITPY drive" in capsys.readouterr().err
    write_tree(tmp_path, {"media/me/CIRCUITPY1/boot_out.txt": BOOT_OUT})
    assert main(["install", "--minimal"]) == 0
    assert "no board" not in capsys.readouterr().out
    assert not (leftover / "lib/ws28xx_hal").exists()
    assert main(["install", "--minimal", str(leftover)]) == 0
    assert "no board behind it" in capsys.readouterr().out


def test_finding_the_drive_on_windows(monkeypatch):
    def volume(root, label, *rest):
        label.value = {"C:\\": "System", "E:\\": "CIRCUITPY"}.get(root, "")
        return bool(label.value)

    kernel32 = types.SimpleNamespace(SetErrorMode=lambda mode: 0, GetVolumeInformationW=volume)
    monkeypatch.setattr("ctypes.windll", types.SimpleNamespace(kernel32=kernel32), raising=False)
    monkeypatch.setattr(sys, "platform", "win32")
    assert drives.find_drive() == Path("E:\\")


@pytest.mark.parametrize(
    ("inside", "named"), [(".", "lib"), (".", "lib/ws28xx_hal/"), ("lib", "."), ("lib", "..")]
)
def test_the_drive_is_found_from_its_lib(tmp_path, monkeypatch, inside, named):
    (tmp_path / "lib/ws28xx_hal").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / inside)
    assert main(["install", "--minimal", named]) == 0
    assert [*tmp_path.rglob("chips.py")] == [tmp_path / "lib/ws28xx_hal/chips.py"]


@pytest.mark.parametrize(
    ("board", "told"),
    [("Adafruit Trinket M0 with samd21e18", True), ("Adafruit Metro M4 with samd51j19", False)],
)
def test_a_samd21_is_told_its_compiler(tmp_path, capsys, board, told):
    write_tree(tmp_path, {"boot_out.txt": BOOT_OUT.format(board).encode() + b"\xff"})
    assert main(["install", "--minimal", str(tmp_path)]) == 0
    assert ("mpy-cross of CircuitPython 9.2.9" in capsys.readouterr().out) == told


@pytest.mark.parametrize(
    ("board", "small"),
    [
        ("Adafruit CircuitPlayground Express with samd21g18", True),
        ("senseBox MCU with senseBox", True),
        ("senseBox MCU-S2 ESP32S2 with ESP32S2", False),
        ("Adafruit Metro M4 with samd51j19", False),
    ],
)
def test_a_samd21_gets_the_small_edition_on_a_large_drive(tmp_path, capsys, board, small):
    write_tree(tmp_path, {"boot_out.txt": BOOT_OUT.format(board) + "boot.py: I came with samd21"})
    assert main(["install", str(tmp_path)]) == 0
    assert ("is a SAMD21, so this is the small edition" in capsys.readouterr().out) == small
    assert (tmp_path / "lib/ws28xx_hal/_twins.py").exists() != small


def test_a_samd21_is_warned_of_the_full_edition(tmp_path, capsys):
    write_tree(tmp_path, {"boot_out.txt": BOOT_OUT.format("Adafruit Trinket M0 with samd21e18")})
    assert main(["install", "--full", str(tmp_path)]) == 0
    assert "too little memory to run the full edition" in capsys.readouterr().out
