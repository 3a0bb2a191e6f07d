"""Bytes from the disk, decompressed within a limit."""

import bz2
import gzip
import lzma
import os
import re
import zlib
from pathlib import Path
from typing import Any

from bicomplex.errors import FileError, FormatError, LimitError, MissingFileError

MAX_BYTES = 2**30
"""The most that a file may hold once it is decompressed."""

COMPRESSED = (".gz", ".bz2", ".xz")
_CODECS = {"gzip": (rb"\x1f\x8b", gzip), "bz2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2), "xz": (rb"\xfd7zXZ\x00", lzma)}
_SAFE_SIZE, _SAFE_RATIO = 2**24, 2_000  # past both, a few bytes would ask for gigabytes of rows


def read_bytes(path: Path) -> bytes:
    """Return what a file holds, decompressed if it is gzip, bz2 or xz."""
    try:
        with path.open("rb") as file:
            size, start = os.fstat(file.fileno()).st_size, file.peek(10)
            for name, (magic, _) in _CODECS.items():
                if re.match(magic, start):
                    return _decompressed(path, file, size, name)
            return _limited(path, file, size, MAX_BYTES)
    except FileNotFoundError:
        raise MissingFileError(f"{path}: there is no such file. Check the path.") from None
    except OSError as error:
        raise FileError(f"{path}: cannot read this ({error.strerror}). Give the path of a file.") from None


def check_expansion(path: Path, packed: int, unpacked: int) -> None:
    """Refuse an archive that says it holds too much."""
    if unpacked > _most_bytes(packed):
        raise _too_large(path, _most_bytes(packed))


def _decompressed(path: Path, file: Any, size: int, name: str) -> bytes:
    announced = 0
    if name == "gzip" and size >= 4:  # it ends with the size that it expands to, so most oversized files show at once
        file.seek(-4, os.SEEK_END)
        announced = min(int.from_bytes(file.read(4), "little"), 1_032 * size)  # no ratio is higher
        file.seek(0)
    try:
        with _CODECS[name][1].open(file) as unpacked:
            return _limited(path, unpacked, announced, _most_bytes(size))
    except (OSError, zlib.error, lzma.LZMAError, EOFError) as error:
        raise FormatError(f"{path}: this {name} file is damaged ({error}). Fetch or compress it again.") from None


def _most_bytes(packed: int) -> int:
    """A pipe has the size 0."""
    return min(MAX_BYTES, max(_SAFE_SIZE, _SAFE_RATIO * packed)) if packed else MAX_BYTES


def _limited(path: Path, file: Any, size: int, most: int) -> bytes:
    chunks: list[bytes] = []
    read = 0
    while max(size, read) <= most:
        if not (chunk := file.read(max(size + 1 - read, 2**20))):
            return b"".join(chunks)
        chunks.append(chunk)
        read += len(chunk)
    raise _too_large(path, most)


def _too_large(path: Path, most: int) -> LimitError:
    if most < MAX_BYTES:
        return LimitError(f"{path}: this expands over {_SAFE_RATIO:,} times. If that is meant, unpack it first.")
    return LimitError(f"{path}: this holds more than the limit of {MAX_BYTES:,} bytes. Split it, or pass arrays.")
