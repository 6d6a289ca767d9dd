"""What an install does to a drive, and to the user's files on it."""

import errno
import itertools
import os
import shutil
import subprocess
import types
from pathlib import Path

import pytest
from fakes import program, write_tree

from ws28xx_hal._cli.main import main
from ws28xx_hal._install import copy
from ws28xx_hal._install.changes import footprint
from ws28xx_hal._install.copy import install

HOME = "lib/ws28xx_hal"
RECORD = HOME + "/install.rec"
THEIRS = {
    "code.py": b"print(1)",
    "lib/other.py": b"",
    HOME + "/notes.txt": b"mine",
    HOME + "/backends/mine.py": b"mine",
    HOME + "/backends/theirs.mpy": b"C\x06backends/theirs.py",
    HOME + "/_units.py": b"edited since 0.1.0 wrote it",
    HOME + ".old/chips.py": b"edited",
    HOME + ".new/backends/mine.py": b"",
    HOME + ".tmp/notes.part": b"mine",
}
# As 0.1.0 wrote it under Python 3.11; 3.9 put brackets round the loop's pair.
REPEATS = b"""\
class _Slices:
 def __getitem__(self, index):
  return index
ALL = _Slices()[:]
def overlap(buffer, span):
 view = memoryview(buffer)
 return (view[:len(view) - span], view[span:])
class Repeater:
 def __init__(self, view, span):
  self._copies = []
  while span < len(view):
   target = view[span:2 * span]
   self._copies.append((target, view[:len(target)]))
   span *= 2
 def run(self):
  for target, source in self._copies:
   target[ALL] = source
"""
EMPTY_MPY = b"C\x06\x00\x1f\x02\x00(backends/__init__.py\x00\x0f(\x00\x02\x01Qc"
RELEASED = {
    "source": {"_repeats.py": REPEATS, "backends/__init__.py": b""},
    "source by 3.9": {
        "_repeats.py": REPEATS.replace(b"for target, source", b"for (target, source)")
    },
    "compiled": {"backends/__init__.mpy": EMPTY_MPY},
}


def contents(root):
    files = (path for path in root.rglob("*") if path.is_file())
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in files}


def fake_files(compiler=None, minimal=False):
    """A library whose minimal install is a little over 20 kB."""
    names = ["__init__", "_strip", "backends/neopixel_write", "_input/units"]
    names += [] if minimal else ["layout", "backends/spi", "_views/view"]
    suffix = ".mpy" if compiler else ".py"
    return {name + suffix: f"{compiler} {name}".encode().ljust(4700) for name in names}


def expected(compiler=None, minimal=False):
    return {f"{HOME}/{name}": data for name, data in fake_files(compiler, minimal).items()}


def modules(drive):
    files = contents(drive)
    assert files.pop(RECORD).startswith(b"ws28xx record 1\n")
    return files


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    monkeypatch.setattr(copy, "board_files", fake_files)
    monkeypatch.setattr(os, "fsync", lambda descriptor: None)


@pytest.fixture
def drive(tmp_path):
    write_tree(tmp_path, THEIRS)
    return tmp_path


@pytest.fixture
def limit(monkeypatch):
    """Makes a folder a drive of 512-byte blocks, which refuses to be overfilled."""

    def apply(drive, total, claims=0):
        def usage(path):
            used = sum(
                -(-each.stat().st_size // 512) if each.is_file() else 1 for each in drive.rglob("*")
            )
            return types.SimpleNamespace(total=total, free=total - 512 * used + claims)

        def fsync(descriptor):
            if usage(drive).free < claims:
                raise OSError(errno.ENOSPC, "No space left on device")

        monkeypatch.setattr(shutil, "disk_usage", usage)
        monkeypatch.setattr(
            os, "statvfs", lambda _: types.SimpleNamespace(f_frsize=512), raising=False
        )
        monkeypatch.setattr(os, "fsync", fsync)

    return apply


KINDS = list(itertools.product([None, "mpy-cross"], [False, True]))


@pytest.mark.parametrize(("first", "second"), [*itertools.product(KINDS, KINDS)])
def test_switching_leaves_nothing_stale_and_keeps_the_users_files(drive, first, second):
    install(drive, *first)
    install(drive, *second)
    assert modules(drive) == {**THEIRS, **expected(*second)}
    assert (drive / HOME / "_views").exists() != second[1]


def test_installing_again_writes_nothing(drive, monkeypatch):
    install(drive)
    monkeypatch.delattr(os, "replace")
    assert install(drive)[0].startswith("Installed 7 files")


@pytest.mark.parametrize("kind", RELEASED)
def test_upgrading_the_release_that_kept_no_record(drive, kind):
    write_tree(drive / HOME, RELEASED[kind])
    install(drive, "mpy-cross")
    assert modules(drive) == {**THEIRS, **expected("mpy-cross")}


@pytest.mark.parametrize("kind", RELEASED)
@pytest.mark.parametrize("folder", [".old", ".new"])
def test_a_copy_of_that_release_is_kept_and_named(tmp_path, kind, folder):
    write_tree(tmp_path / (HOME + folder), RELEASED[kind])
    said = "".join(install(tmp_path))
    assert contents(tmp_path / (HOME + folder)) == RELEASED[kind]
    assert "ws28xx_hal" + folder in said


@pytest.mark.parametrize("compiler", [None, "mpy-cross"])
@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("chips.mpy", b"C\x06\x00\x1f\x02\x00\x10chips.py\x00 with a chip of my own"),
        ("layout.mpy", b"C\x06\x00\x1f\x02\x00\x12layout.py\x00 with a layout of my own"),
        ("_repeats.py", REPEATS.replace(b"   span *= 2", b"  span *= 2")),
        ("_repeats.py", REPEATS.replace(b"len(view) - span", b"(len(view) - span)")),
    ],
)
def test_what_only_looks_like_that_release_is_kept_and_named(tmp_path, compiler, name, data):
    write_tree(tmp_path / HOME, {name: data, ".DS_Store": b"?"})
    said = "".join(install(tmp_path, compiler))
    now = contents(tmp_path / HOME)
    assert data in (now.get(name), now.get(name + ".bak"))
    assert name in said and ".DS_Store" not in said


def test_a_folder_of_ours_gives_way_to_a_module_of_its_name(tmp_path, monkeypatch):
    monkeypatch.setattr(copy, "board_files", lambda *_: {"layout/deep/grid.py": b"ours"})
    install(tmp_path)
    monkeypatch.setattr(copy, "board_files", fake_files)
    install(tmp_path)
    assert modules(tmp_path) == expected() and not (tmp_path / HOME / "layout").exists()


@pytest.mark.parametrize("code", [errno.EROFS, errno.EACCES])
@pytest.mark.parametrize("installed", [False, True])
@pytest.mark.parametrize("told_in_advance", [False, True])
@pytest.mark.parametrize("total", [48 * 1024, 10**6])
def test_a_read_only_drive(drive, limit, monkeypatch, code, installed, told_in_advance, total):
    def refuse(*arguments, **options):
        raise OSError(code, os.strerror(code))

    limit(drive, total)
    if installed:
        install(drive, minimal=True)
    before = contents(drive)
    monkeypatch.setattr(os, "access", lambda *_: not told_in_advance)
    for name in ("mkdir", "unlink", "rmdir"):
        monkeypatch.setattr(Path, name, refuse)
    with pytest.raises(OSError, match=r"read-only\), so nothing was changed"):
        install(drive, "mpy-cross", True)
    assert contents(drive) == before


def test_the_first_record_format_is_still_read(tmp_path):
    record = b"ws28xx record 1\nb34f19e7\n"
    write_tree(tmp_path / HOME, {"_faults.py": b"pass\n", "install.rec": record})
    install(tmp_path)
    assert modules(tmp_path) == expected()


def test_a_backup_of_an_install_is_the_users(tmp_path):
    install(tmp_path)
    shutil.copytree(tmp_path / HOME, tmp_path / (HOME + ".old"))
    shutil.copy(tmp_path / HOME / "layout.py", tmp_path / HOME / "my_layout.py")
    before = contents(tmp_path)
    install(tmp_path, minimal=True)
    assert {Path(name).name for name in before.keys() - contents(tmp_path).keys()} == {
        "layout.py",
        "spi.py",
        "view.py",
    }
    assert contents(tmp_path / (HOME + ".old")).keys() == {*fake_files(), "install.rec"}


@pytest.mark.parametrize("compiler", [None, "mpy-cross"])
def test_an_edited_module_is_kept_where_it_hides_nothing(drive, compiler):
    install(drive)
    write_tree(drive / HOME, {"layout.py": b"edited", "layout.py.bak": b"earlier"})
    assert "kept as layout.py.bak1" in "".join(install(drive, compiler))
    kept = {HOME + "/layout.py.bak": b"earlier", HOME + "/layout.py.bak1": b"edited"}
    assert modules(drive) == {**THEIRS, **kept, **expected(compiler)}


@pytest.mark.parametrize(
    ("damage", "trusted"),
    [
        (lambda data: b"\xef\xbb\xbf" + data.replace(b"\n", b"\r\n"), True),
        (lambda data: data + b"\xff\0 ../../code.py\nbackends/mine.py", True),
        (lambda data: data.replace(b"record 1", b"record 12"), False),
        (lambda data: b"\xff" * 512, False),
        (lambda data: b"", False),
    ],
)
def test_a_damaged_record_loses_nothing(drive, damage, trusted):
    install(drive)
    (drive / RECORD).write_bytes(damage((drive / RECORD).read_bytes()))
    install(drive, minimal=True)
    assert modules(drive) == {**THEIRS, **expected(minimal=trusted)}


@pytest.mark.parametrize("odd", ["layout/mine.py", "layout.py/mine.py", "_input"])
def test_a_folder_or_file_in_the_way_is_refused(drive, odd):
    write_tree(drive / HOME, {odd: b"mine"})
    before = contents(drive)
    with pytest.raises(ValueError, match="move it away"):
        install(drive)
    assert contents(drive) == before


@pytest.mark.parametrize("link", [HOME, HOME + "/backends", HOME + "/layout.py"])
def test_a_link_is_not_followed(tmp_path, link):
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / link).parent.mkdir(parents=True)
    (tmp_path / link).symlink_to(tmp_path / "elsewhere")
    with pytest.raises(ValueError, match="move it away"):
        install(tmp_path)
    assert contents(tmp_path) == {}


def failing_from(patch, nth, error, for_good):
    """Makes the ``nth`` change to the drive fail, and perhaps all that follow."""
    calls = itertools.count()

    def wrap(real):
        def call(*arguments, **options):
            number = next(calls)
            if number == nth or (for_good and number > nth):
                raise error
            return real(*arguments, **options)

        return call

    for owner, name in ((os, "fsync"), (os, "replace"), (Path, "unlink")):
        patch.setattr(owner, name, wrap(getattr(owner, name)))


@pytest.mark.parametrize("total", [48 * 1024, 10**6])
@pytest.mark.parametrize("fault", ["error", "Ctrl-C", "pulled cable"])
def test_a_failure_at_every_step(drive, limit, total, fault):
    limit(drive, total)
    install(drive, minimal=True)
    write_tree(drive / HOME, {"_strip.py": b"edited", "filler": bytes(12_000)})
    before = contents(drive)
    error = KeyboardInterrupt() if fault == "Ctrl-C" else OSError(errno.EIO, "Input/output error")
    theirs = {**THEIRS, HOME + "/filler": bytes(12_000)}
    for nth in range(18):  # fewer than the writes, renames and removals
        with pytest.MonkeyPatch.context() as patch, pytest.raises(type(error)) as raised:
            failing_from(patch, nth, error, fault == "pulled cable")
            install(drive, "mpy-cross", True)
        if fault != "pulled cable":
            assert contents(drive) == before
            assert fault == "Ctrl-C" or "nothing was changed" in str(raised.value)
            continue
        now = {name: data for name, data in contents(drive).items() if ".tmp/" not in name}
        assert now.items() <= before.items() or "incomplete" in str(raised.value)
        install(drive, "mpy-cross", True)
        after = modules(drive)
        assert {after.pop(name) for name in [*after] if ".bak" in name} == {b"edited"}
        assert after == {**theirs, **expected("mpy-cross", True)}
        shutil.rmtree(drive / "lib")
        write_tree(drive, before)


def test_a_64_kb_drive_with_no_room_for_two_copies(drive, limit, capsys):
    limit(drive, 64 * 1024)
    write_tree(drive, {"sound.wav": bytes(24 * 1024)})
    assert main(["install", str(drive)]) == 0
    assert "The drive is small" in capsys.readouterr().out
    assert shutil.disk_usage(drive).free < 15 * 1024
    for compiler in ("one", "another"):
        install(drive, compiler)
        assert modules(drive) == {
            **THEIRS,
            "sound.wav": bytes(24 * 1024),
            **expected(compiler, True),
        }


@pytest.mark.parametrize(("claims", "words"), [(0, "too full"), (10**6, "it is full")])
def test_a_full_drive_is_called_full(drive, limit, capsys, claims, words):
    install(drive, minimal=True)
    before = contents(drive)
    limit(drive, 36 * 1024, claims)
    assert main(["install", "--full", str(drive)]) == 1
    said = capsys.readouterr().err
    assert words in said and "cable" not in said
    assert contents(drive) == before


@pytest.mark.skipif(not program("mformat"), reason="needs mtools")
def test_the_footprint_covers_what_a_fat_drive_uses(tmp_path):
    files = {f"ws28xx_hal/_in/a_long_module_name_{n}.mpy": bytes(300 * n) for n in range(12)}
    write_tree(tmp_path, files)

    def free(*command):
        subprocess.run([command[0], "-i", "fat.img", *command[1:], "::"], cwd=tmp_path, check=True)
        listing = subprocess.check_output(["mdir", "-i", "fat.img"], cwd=tmp_path, text=True)
        return int(listing.split("bytes free")[0].splitlines()[-1].replace(" ", ""))

    empty = free("mformat", "-C", "-T", "128", "-h", "1", "-s", "16", "-c", "1", "-r", "8")
    assert empty - free("mcopy", "-s", "ws28xx_hal") == footprint(files)
