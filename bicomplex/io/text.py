"""The one text layer: gzip, encodings and line ends on the way in, and atomic writes on the way out."""

import codecs
import gzip
import os
import re
import secrets
import shutil
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import IO, TypeAlias

from bicomplex.errors import FileError, FormatError, InputError, InputTypeError, LimitError, MissingFileError

PathLike: TypeAlias = str | os.PathLike[str]

MAX_BYTES = 2**30
"""The most that a file may hold once it is decompressed."""

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WINDOWS_1252 = {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0xA0)}
_CONTROL = bytes(set(range(32)) - set(b"\t\n\r\x0b\x0c\x1a\x1b"))


@dataclass
class Source:
    """A file's text, with plain line ends. `notes` and `paths` gather over all the files of one data set."""

    path: Path
    text: str
    encoding: str | None = None
    notes: list[str] = field(default_factory=list)
    paths: list[Path] = field(default_factory=list)

    def lines(self, start: int = 1) -> Iterator[tuple[int, str]]:
        """Yield each line from number `start` on, lazily, with its number."""
        for number, line in enumerate(re.finditer(r"[^\n]*\n|[^\n]+", self.text), 1):
            if number >= start:
                yield number, line[0].rstrip("\n")

    def line_at(self, offset: int) -> int:
        """Return the number of the line that holds a character."""
        return self.text.count("\n", 0, offset) + 1

    def error(self, line: int | None, message: str) -> FormatError:
        """Return an error that names this file and a line."""
        return FormatError(f"{self.path}{f', line {line}' if line else ''}: {message}")

    def note(self, message: str) -> None:
        """Remember something that the user should know of how the file was read."""
        self.notes.append(f"{self.path.name}: {message}")

    def companion(self, path: Path) -> "Source":
        """Read another file of the same data set, whose notes join this one's."""
        self.paths.append(path)
        other = read_source(path, self.encoding)
        self.notes += other.notes
        return replace(other, notes=self.notes, paths=self.paths)

    def beside(self, name: str) -> Path | None:
        """Return the file of that name in the same folder, compressed or not."""
        return next((p for p in (self.path.parent / name, self.path.parent / f"{name}.gz") if os.path.isfile(p)), None)

    @property
    def name(self) -> str:
        """The file's name without any .gz."""
        return self.path.name.removesuffix(".gz")


def read_source(path: PathLike, encoding: str | None = None) -> Source:
    """Read a text file however it was saved."""
    source = Source(_as_path(path), "", encoding, paths=[_as_path(path)])
    text = _decoded(source, _contents(source)).lstrip("\ufeff").rstrip("\x1a")
    source.text = text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
    if (at := source.text.find("\0")) >= 0:
        raise source.error(source.line_at(at), "this is not a text file, as it holds a NUL byte. Save it as CSV.")
    if not source.text.isascii():
        source.text = source.text.replace("\n\ufeff", "\n")  # the marks of files that were joined
    return source


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Write a file whole or not at all: text as UTF-8, and compressed if the name ends in .gz."""
    given = _as_path(path)
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    data = gzip.compress(data, mtime=0) if given.suffix == ".gz" else data
    try:
        if given.exists() and not given.is_file():  # a pipe or a device cannot be replaced
            given.write_bytes(data)
            return
        target = given.resolve()
        draft = target.with_name(f".{secrets.token_hex(8)}.tmp")
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise FileError(f"{given}: cannot write this file ({error.strerror}). Check the folder.") from None


def _as_path(path: PathLike) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputTypeError(f"Expected the path of a file, not {path!r}.")
    return Path(path)


def _contents(source: Source) -> bytes:
    try:
        with source.path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            if file.peek(2)[:2] != b"\x1f\x8b":
                return _limited(source, file, size)
            if size >= 4:  # gzip ends with the size that it expands to, so most oversized files show at once
                file.seek(-4, os.SEEK_END)
                size = min(int.from_bytes(file.read(4), "little"), 1_032 * size)  # no ratio is higher
                file.seek(0)
            with gzip.open(file) as unpacked:
                return _limited(source, unpacked, size)
    except FileNotFoundError:
        raise MissingFileError(f"{source.path}: there is no such file. Check the path.") from None
    except (gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise source.error(None, f"this gzip file is damaged ({error}). Fetch or compress it again.") from None
    except OSError as error:
        raise FileError(f"{source.path}: cannot read this ({error.strerror}). Give the path of a file.") from None


def _limited(source: Source, file: IO[bytes] | gzip.GzipFile, size: int) -> bytes:
    chunks: list[bytes] = []
    read = 0
    while max(size, read) <= MAX_BYTES:
        if not (chunk := file.read(max(size + 1 - read, 2**20))):
            return b"".join(chunks)
        chunks.append(chunk)
        read += len(chunk)
    raise LimitError(f"{source.path}: this holds more than the limit of {MAX_BYTES:,} bytes. Split it, or pass arrays.")


def _decoded(source: Source, data: bytes) -> str:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise source.error(None, "this is a spreadsheet or a zip archive. Save the sheet as CSV, or unzip it.")
    head = data[:4096]
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    unmarked = [name for half, name in enumerate(("utf-16-be", "utf-16-le")) if 4 * head[half::2].count(0) > len(head)]
    encoding = marked or source.encoding or (unmarked[0] if len(unmarked) == 1 else None)
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"Unknown encoding {encoding!r}. Use a name such as 'utf-8' or 'cp1250'.") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if encoding or len(head.translate(None, _CONTROL)) < len(head):
            raise source.error(line, f"this is not {encoding or 'plain'} text. Save it again as UTF-8.") from None
    if _mostly_utf8(data):
        raise source.error(line, "this line is not UTF-8, but others are. Mend it, or give the encoding.")
    source.note("not UTF-8, so read as Windows-1252. If labels look wrong, give the encoding.")
    return data.decode("latin-1").translate(_WINDOWS_1252)


def _mostly_utf8(data: bytes) -> bool:
    """Tell a file of two encodings, where one label could turn into two, from chance in Windows-1252."""
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    return 4 * (len(text) - len(text.encode("ascii", "ignore")) - broken) >= broken
