"""The files that a board gets: as source or compiled, of the full edition or the small one."""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from .manifest import full_edition, small_edition
from .shrink import shrink


def board_files(compiler: str | None = None, minimal: bool = False) -> dict[str, bytes]:
    """Each module that a board is to have, by its path inside the package."""
    files = {}
    for name, path in (small_edition() if minimal else full_edition()).items():
        text = shrink(path.read_text(encoding="utf-8"))
        if text or path.name != "__init__.py":  # a board imports a folder without one
            files[name] = text.encode()
    return _compiled(files, compiler) if compiler else files


def _compiled(sources: dict[str, bytes], compiler: str) -> dict[str, bytes]:
    found = shutil.which(os.path.expanduser(compiler)) or shutil.which(os.path.abspath(compiler))
    if found is None:
        raise FileNotFoundError(f"cannot run {compiler}: give the path of an executable mpy-cross")
    files = {}
    with tempfile.TemporaryDirectory() as folder:
        for name, source in sources.items():
            path = Path(folder, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(source)
            result = path.with_suffix(".mpy")
            # -O3 drops the line numbers, which are not the real source's anyway.
            command = [os.path.abspath(found), "-o", str(result), name, "-O3", "-s", path.stem]
            run = subprocess.run(command, cwd=folder, capture_output=True, errors="replace")
            if run.returncode or not result.exists():
                said = " ".join((run.stderr or run.stdout).split()) or "it wrote no file"
                raise RuntimeError(f"{compiler} failed on {name} ({said}): is it mpy-cross?")
            code = result.read_bytes()
            if code.startswith(b"M"):
                raise ValueError(
                    f"{compiler} is MicroPython's mpy-cross, whose files CircuitPython rejects: "
                    "use CircuitPython's own, for your board's version, or leave --mpy-cross out"
                )
            files[name[:-2] + "mpy"] = code
    return files
