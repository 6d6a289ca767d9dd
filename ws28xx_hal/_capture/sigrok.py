"""sigrok's session files: a zip of ``version``, ``metadata`` (INI) and raw samples.

Version 1 has the samples in one member, and version 2 in numbered chunks. A sample is
``unitsize`` bytes, low byte first, and the channel ``probeN`` is its bit N - 1.
"""

from __future__ import annotations

import configparser
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from .line import MOST_BYTES, Line, Recorder, check_size
from .rates import NO_RATE, stated_rate

_BLOCK_SAMPLES = 1 << 18
_MOST_DIRECTORY_BYTES = 8_000_000
_MOST_METADATA_BYTES = 100_000
_MOST_UNIT_BYTES = 32
# zipfile unpacks the other methods without a bound, and sigrok writes none of them.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_ENCRYPTED = 1
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OverflowError)


class _BoundedFile(io.FileIO):
    """zipfile reads an archive's directory in one piece, and makes an object of every entry."""

    def read(self, size: int | None = -1) -> bytes:
        if size is not None and size > _MOST_DIRECTORY_BYTES:
            raise ValueError(f"its zip directory is over {_MOST_DIRECTORY_BYTES:,} bytes")
        return super().read(size)


def _checked(member: zipfile.ZipInfo) -> zipfile.ZipInfo:
    if member.compress_type not in _METHODS or member.flag_bits & _ENCRYPTED:
        raise ValueError("it is encrypted, or packed as sigrok does not pack: save it again")
    if member.header_offset < 0:
        raise zipfile.BadZipFile("a member lies before the start of the file")
    return member


def _small_member(archive: zipfile.ZipFile, name: str) -> str:
    if name not in archive.namelist():
        if "meta.json" in archive.namelist():
            raise ValueError("it is a Saleae .sal file: export its raw data as CSV from Logic")
        raise ValueError("it is a zip but no sigrok session: unpack it, or export VCD or CSV")
    with archive.open(_checked(archive.getinfo(name))) as member:
        data = member.read(_MOST_METADATA_BYTES + 1)
    if len(data) > _MOST_METADATA_BYTES:
        raise ValueError(f"it is damaged: its {name} is over {_MOST_METADATA_BYTES:,} bytes")
    return data.decode("utf-8-sig", "replace")


def _device(archive: zipfile.ZipFile) -> configparser.SectionProxy:
    """The metadata of the device that has logic channels."""
    text, version = _small_member(archive, "metadata"), _small_member(archive, "version").strip()
    if version not in ("1", "2"):
        raise ValueError(f"its format is version {version[:10]!r}, not 1 or 2: export it as VCD")
    metadata = configparser.ConfigParser(interpolation=None, strict=False, delimiters=("=",))
    try:
        metadata.read_string(text)
    except configparser.Error:
        raise ValueError("it is damaged: its metadata cannot be read") from None
    for name in metadata.sections():
        if name.startswith("device ") and "capturefile" in metadata[name]:
            return metadata[name]
    raise ValueError("it has no logic channel: capture a digital one")


def _chunks(archive: zipfile.ZipFile, stem: str) -> list[zipfile.ZipInfo]:
    members = {member.filename: member for member in archive.infolist()}
    if stem in members:
        names = [stem]
    else:
        pattern = re.compile(re.escape(stem) + r"-\d+")
        count = sum(1 for name in members if pattern.fullmatch(name))
        names = [f"{stem}-{number}" for number in range(1, max(count, 1) + 1)]
    for name in names:
        if name not in members:
            raise ValueError(f"it is damaged: the samples {name!r} are missing")
    chunks = [_checked(members[name]) for name in names]
    check_size(sum(chunk.file_size for chunk in chunks), MOST_BYTES, "unpacks to")
    return chunks


def _blocks(archive: zipfile.ZipFile, chunks: list[zipfile.ZipInfo], unit: int) -> Iterator[bytes]:
    """Whole samples, in blocks of about one size however small the chunks are."""
    size, pending = _BLOCK_SAMPLES * unit, bytearray()
    for chunk in chunks:
        if chunk.file_size % unit:
            raise ValueError(f"it is damaged: {chunk.filename!r} ends inside a sample")
        with archive.open(chunk) as member:
            while data := member.read(min(size - len(pending), _MOST_DIRECTORY_BYTES)):
                pending += data
                if len(pending) == size:
                    yield bytes(pending)
                    pending.clear()
    if pending:
        yield bytes(pending)


def _read(archive: zipfile.ZipFile, channel: str | None, rate: float | None) -> Line:
    device = _device(archive)
    rate = rate or stated_rate(device.get("samplerate"))
    if not rate:
        raise ValueError(NO_RATE)
    unitsize = device.get("unitsize", "")
    if not re.fullmatch(r"\d\d?", unitsize) or not 1 <= int(unitsize) <= _MOST_UNIT_BYTES:
        raise ValueError(f"it is damaged: its unitsize is {unitsize[:10]!r}")
    unit = int(unitsize)
    probes = {bit: device.get(f"probe{bit + 1}") for bit in range(8 * unit)}
    recorder = Recorder({bit: name for bit, name in probes.items() if name is not None}, channel)
    masks = [0] * unit
    for bit in recorder.channels:
        masks[bit // 8] |= 1 << bit % 8

    done = 0
    for block in _blocks(archive, _chunks(archive, device["capturefile"]), unit):
        samples = np.frombuffer(block, np.uint8).reshape(-1, unit)
        for byte in np.flatnonzero(masks):
            values = samples[:, byte] & masks[byte]
            changes = np.append(0, np.flatnonzero(values[1:] != values[:-1]) + 1)
            for bit in recorder.channels:
                if bit // 8 == byte:
                    recorder.add(bit, changes + done, values[changes] >> bit % 8 & 1)
        done += len(samples)
    return recorder.line(0, done, 1e9 / rate, 0, rate)


def read_session(path: Path, channel: str | None, rate: float | None) -> Line:
    try:
        with _BoundedFile(path) as file, zipfile.ZipFile(file) as archive:
            return _read(archive, channel, rate)
    except _ZIP_FAULTS + (UnicodeDecodeError,) as fault:
        reason = str(fault)[:100] or "it ends too soon"
        raise ValueError(f"it is damaged or cut short ({reason}): save or copy it again") from None
