"""The one place where input files are opened, unpacked and decoded.

Every reader gets plain bytes with ASCII digits, whatever the file's compression or encoding. A plain
file is mapped. Anything else is spooled to an unnamed temporary file first, so that a pipe needs no
more memory than a file.
"""

from __future__ import annotations

import errno
import io
import mmap
import os
import stat
from collections.abc import Iterator
from typing import IO, Any, BinaryIO, TypeAlias

from resqu.system.compression import library_of
from resqu.system.errors import InputError, LimitError, printable
from resqu.system.progress import progress

Path: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = Path | IO[Any]
"""A path, or a file object of text or of bytes."""

_CHUNK = 1 << 16
_BOM = b"\xef\xbb\xbf"
_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\0": "xz", b"BZh": "bzip2", b"\x28\xb5\x2f\xfd": "zstd"}
_COMPRESSIONS[b"\x50\x2a\x4d\x18"] = "zstd"  # pzstd starts with a skippable frame
_MOST_LAYERS = 4
_UNREAD_CONTAINERS = (  # the offset, the magic, and what it means
    (0, (b"PK\3\4", b"PK\5\6"), "a zip archive"),
    (257, (b"ustar\0", b"ustar  \0"), "a tar archive"),
    (0, (b"7z\xbc\xaf\x27\x1c",), "a 7z archive"),
    (0, (b"Rar!\x1a\7",), "a RAR archive"),
    (0, (b"\x5d\0\0",), "compressed as .lzma"),
    (0, (b"LZIP\1",), "compressed with lzip"),
    (0, (b"\4\x22\x4d\x18",), "compressed with lz4"),
    (0, (b"\x1f\x9d",), "compressed as .Z"),
)


class Input:
    """A file's content. `name` is fit for messages; `path` is None unless it is a regular file."""

    __slots__ = ("data", "name", "path")

    def __init__(self, name: str, data: bytes | mmap.mmap, path: str | None = None) -> None:
        self.name = name
        self.data = data
        self.path = path

    def error(self, line: int, message: str) -> InputError:
        return InputError(f"{self.name}:{line}: {message}")

    def place(self, offset: int | None, *, binary: bool = False) -> str:
        """The name with the line, or the byte, of `offset`, as messages start."""
        if offset is None:
            return self.name
        if binary:
            return f"{self.name}: byte {offset}"
        pieces = (self.data[start : min(start + _CHUNK, offset)] for start in range(0, offset, _CHUNK))
        line = 1 + sum(piece.count(b"\n") for piece in pieces)
        return f"{self.name}:{line}"

    def lines(self) -> Iterator[tuple[int, bytes]]:
        """The lines, numbered from 1, each with its line ending."""
        if isinstance(self.data, bytes):
            return enumerate(io.BytesIO(self.data), 1)
        self.data.seek(0)
        return enumerate(iter(self.data.readline, b""), 1)


def open_input(source: Source | Input) -> Input:
    """Opens a path, or standard input for ``-``, or reads the rest of a file object."""
    if isinstance(source, Input):
        return source
    if hasattr(source, "read"):
        return _from_object(source)
    if isinstance(source, str) and "\n" in source and not os.path.exists(source):
        problem = "cannot read it: No such file. If it is a formula, resqu.parse_formula reads text"
        raise InputError(f"{printable(source[:80])}: {problem}")
    path = os.fspath(source)
    name = "<stdin>" if path == "-" else printable(path)
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            status = os.fstat(file.fileno())
            regular = stat.S_ISREG(status.st_mode) and file.tell() == 0
            if stat.S_ISCHR(status.st_mode) and not file.isatty() and file.read(1):
                raise InputError(f"{name}: this is a device, expected a file or a pipe")
            data = _content(name, file, status.st_size if regular else 0)
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            message = f"{name}: no room to spool it ({error.strerror}); point TMPDIR at a larger disk"
            raise LimitError(message, "disk") from None
        if error.errno == errno.ENOMEM:
            raise LimitError(f"{name}: not enough address space to map it", "memory") from None
        raise InputError(f"{name}: cannot read it: {error.strerror or error}") from None
    except ValueError as error:
        raise InputError(f"{name}: cannot read it: {error}") from None
    if not data:
        raise InputError(f"{name}: the file is empty")
    return Input(name, data, path if regular and path != "-" else None)


def _from_object(file: Any) -> Input:
    name = printable(str(getattr(file, "name", "<text>")))
    try:
        content = file.read()
        data = content.encode(errors="surrogateescape") if isinstance(content, str) else content
    except (OSError, ValueError, EOFError) as error:
        raise InputError(f"{name}: cannot read it: {error}") from None
    if not data:
        raise InputError(f"{name}: the file is empty, or has been read to its end")
    return Input(name, _content(name, io.BytesIO(data), 0))


def _content(name: str, file: BinaryIO, size: int) -> bytes | mmap.mmap:
    head = file.read(_CHUNK)
    _refuse_container(name, head)
    if size and not _compression(head) and not _needs_decoding(head):
        return head if size <= len(head) else mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    stream = _Rejoined(head, file)
    for _ in range(_MOST_LAYERS):
        if not (compression := _compression(head)):
            break
        unpacked = _Unpacked(name, compression, stream)
        head = unpacked.read(_CHUNK)
        _refuse_container(name, head)
        stream = _Rejoined(head, unpacked)
    if _compression(head):
        raise InputError(f"{name}: it has more than {_MOST_LAYERS} layers of compression; unpack it first")
    if head and not head.strip(b"\0"):
        raise InputError(f"{name}: byte 0: the file starts with nothing but zero bytes")
    return _spool(_decoded(stream, head))


def _refuse_container(name: str, head: bytes) -> None:
    for offset, magic, what in _UNREAD_CONTAINERS:
        if head.startswith(magic, offset):
            taken = "resqu reads single files, plain or compressed with gzip, xz, bzip2 or zstd"
            raise InputError(f"{name}: this is {what}; unpack it first. {taken}.")


def _compression(head: bytes) -> str | None:
    return next((kind for magic, kind in _COMPRESSIONS.items() if head.startswith(magic)), None)


def _wide_encoding(head: bytes) -> str | None:
    if head.startswith((b"\xff\xfe\0\0", b"\0\0\xfe\xff")):
        return "utf-32"
    if head.startswith((b"\xff\xfe", b"\xfe\xff")):
        return "utf-16"
    zeros = [byte == 0 for byte in head[:4]]
    if zeros == [False, True, False, True]:
        return "utf-16-le"
    return "utf-16-be" if zeros == [True, False, True, False] else None


def _ends_lines_with_cr(head: bytes) -> bool:
    return b"\r" in head[:-1] and b"\n" not in head and b"\0" not in head


def _needs_decoding(head: bytes) -> bool:
    return head.startswith(_BOM) or _ends_lines_with_cr(head) or _wide_encoding(head) is not None


def _decoded(stream: _Rejoined, head: bytes) -> Iterator[bytes]:
    if encoding := _wide_encoding(head):
        text = io.TextIOWrapper(io.BufferedReader(stream), encoding, errors="replace")
        while piece := text.read(_CHUNK):
            yield piece.encode()
        return
    if head.startswith(_BOM):
        stream.read(len(_BOM))
    translate = _ends_lines_with_cr(head)
    while chunk := stream.read(_CHUNK):
        yield chunk.replace(b"\r", b"\n") if translate else chunk


def _spool(chunks: Iterator[bytes]) -> bytes | mmap.mmap:
    first, second = next(chunks, b""), next(chunks, b"")
    if not second:
        return first
    with unnamed_file() as file:
        file.write(first + second)
        for chunk in chunks:
            file.write(chunk)
            progress("reading", file.tell())
        file.flush()
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


def unnamed_file() -> BinaryIO:
    try:  # the import of tempfile alone would make a pipe cost 2 MB more than a file
        return open(os.open(os.environ.get("TMPDIR") or "/tmp", os.O_TMPFILE | os.O_RDWR, 0o600), "w+b")
    except (AttributeError, OSError):
        import tempfile

        return tempfile.TemporaryFile()


class _Rejoined(io.RawIOBase):
    """A stream with the bytes put back that were read to recognise it."""

    def __init__(self, head: bytes, rest: BinaryIO | _Unpacked) -> None:
        self._head = io.BytesIO(head)
        self._rest = rest

    def readable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        return self._head.read(size) or self._rest.read(size)

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        data = self.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


class _Unpacked:
    """A compressed stream, whose library's errors become ours."""

    def __init__(self, name: str, compression: str, stream: _Rejoined) -> None:
        self._file: BinaryIO = library_of(compression).open(io.BufferedReader(stream), "rb")
        self._what = f"{name}: the {compression} data"

    def read(self, size: int) -> bytes:
        try:
            return self._file.read(size)
        except (MemoryError, InputError):
            raise
        except EOFError:
            raise InputError(f"{self._what} ends early; the file was cut short") from None
        except Exception as error:  # the four libraries share no base class
            raise InputError(f"{self._what} is damaged ({error})") from None
