"""Output files, written whole or not at all."""

from __future__ import annotations

import errno
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import BinaryIO

from resqu.system import ledger
from resqu.system.errors import InputError, LimitError, ResquError, printable
from resqu.system.input import Path

_MOST_LINKS = 8
_replaced = ContextVar[list[tuple[str, str]] | None]("replaced", default=None)
"""Within `undone_if_unreported`: each target, and where its old file is kept if it had one."""


class Outputs:
    """Files that replace their targets together, when the `with` block ends without an error.

    Each is written beside its target under a temporary name. ``-`` is standard output; that, pipes and
    devices are written directly.
    """

    def __init__(self) -> None:
        self._files: list[tuple[str, BinaryIO]] = []
        self._staged: list[tuple[str, str]] = []
        self._current = ""

    def __enter__(self) -> Outputs:
        return self

    def open(self, path: Path) -> BinaryIO:
        self._current = path = os.fspath(path)
        file: BinaryIO
        if (descriptor := descriptor_of(path)) is not None:
            sys.stdout.flush()
            file = open(descriptor, "wb", closefd=False)  # noqa: SIM115
        elif is_stream(path):
            file = open(path, "ab")  # noqa: SIM115
        else:
            target = _writable_target(path)
            temporary = _name_beside(target)
            self._staged.append((temporary, target))
            file = open(temporary, "xb")  # noqa: SIM115
            if os.path.exists(target):
                os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
        self._files.append((path, file))
        return file

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        failure = error
        try:
            for path, file in self._files:
                try:
                    file.close()
                except OSError as closing:
                    if failure is None:
                        failure, self._current = closing, path
            for temporary, target in self._staged:
                if failure is None:
                    self._current = target
                    ledger.note_written()
                    _keep_old(target)
                    os.replace(temporary, target)
        except OSError as renaming:
            failure = renaming
        finally:
            for temporary, _ in self._staged:
                _remove(temporary)
        if isinstance(failure, OSError) and not isinstance(failure, BrokenPipeError):
            raise write_error(self._current, failure) from None
        if failure is not None and error is None:
            raise failure


@contextmanager
def undone_if_unreported() -> Iterator[None]:
    """Puts the old files back if the block fails to print, as on a full disk or a closed pipe.

    The outputs are in place before the result is printed, since a caller may then open them at once.
    """
    token = _replaced.set(replaced := list[tuple[str, str]]())
    try:
        yield
    except OSError:
        for target, old in reversed(replaced):
            with suppress(OSError):
                if old:
                    os.replace(old, target)
                else:
                    os.unlink(target)
        raise
    finally:
        _replaced.reset(token)
        for _, old in replaced:
            if old:
                _remove(old)


def _keep_old(target: str) -> None:
    if (replaced := _replaced.get()) is None:
        return
    if old := _name_beside(target) if os.path.exists(target) else "":
        try:
            os.link(target, old)
        except OSError:  # some file systems have no links
            import shutil

            shutil.copy2(target, old)
    replaced.append((target, old))


def _name_beside(target: str) -> str:
    """For a temporary file, which a supervisor removes if the work is killed."""
    temporary = os.path.join(os.path.dirname(target), f".resqu-{os.urandom(6).hex()}.tmp")
    ledger.Entry(ledger.PATH, temporary).__enter__()
    return temporary


def _remove(temporary: str) -> None:
    ledger.remove(temporary)
    ledger.Entry(ledger.PATH, temporary).__exit__()


def write_error(path: str, error: OSError) -> ResquError:
    if error.errno == errno.ENOMEM:
        return LimitError("out of memory", "memory")
    message = f"{'<stdout>' if path == '-' else printable(path)}: cannot write it: {error.strerror or error}"
    full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    return LimitError(message, "disk") if full else InputError(message)


def write_file(path: Path, data: bytes) -> None:
    """Replaces one file with `data`."""
    with Outputs() as outputs:
        outputs.open(path).write(data)


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[object]) -> None:
    """Refuses, before any work is done, outputs that cannot be written or would destroy an input.

    An input is a path, an open file, or an object that may have one path or several.
    """
    inputs = [getattr(each, "name", None) if hasattr(each, "read") else each for each in inputs]
    inputs = [path for each in inputs for path in getattr(each, "paths", [getattr(each, "path", each)])]
    sources = [os.fspath(path) for path in inputs if isinstance(path, str | os.PathLike)]
    if sources.count("-") > 1:
        raise InputError("only one input can come from standard input")
    protected = {_identity(0 if path == "-" else path) for path in sources} - {None}
    seen = set()
    for path in (os.fspath(path) for path in outputs if path is not None):
        if _identity(1 if path == "-" else path) in protected:
            raise InputError(f"{printable(path)}: this is an input too; choose another name for the output")
        if path != "-" and is_stream(path):
            continue
        target = path if path == "-" else _writable_target(path)
        if target in seen:
            raise InputError(f"{printable(path)}: two outputs have this name")
        seen.add(target)


def _identity(file: str | int) -> tuple[int, int] | None:
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def descriptor_of(path: str) -> int | None:
    """The open descriptor that `path` names. Opened anew, a file would be written at a second position."""
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(os.path.abspath(path))
        if path == "-" or (folder == "/dev" and name in ("stdout", "stderr")):
            return 2 if name == "stderr" else 1
        if folder in ("/dev/fd", "/proc/self/fd") and name.isascii() and name.isdigit() and len(name) < 10:
            return int(name)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


def is_stream(path: str) -> bool:
    """Whether `path` is a pipe, a device or an open descriptor, which cannot be replaced."""
    if descriptor_of(path) is not None:
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def _writable_target(path: str) -> str:
    """Where the bytes of `path` go, once links are followed."""
    if "\0" in path:
        raise InputError(f"{printable(path)}: cannot write it: a name cannot hold a zero byte")
    target = os.path.realpath(path)
    folder = os.path.dirname(target)
    if os.path.isdir(target) or path.endswith(os.sep):
        problem = "it is a directory"
    elif not os.path.isdir(folder):
        problem = f"the directory {printable(os.path.dirname(path) or folder)} does not exist"
    elif not os.access(folder, os.W_OK) or (os.path.exists(target) and not os.access(target, os.W_OK)):
        problem = "permission denied"
    else:
        return target
    raise InputError(f"{printable(path)}: cannot write it: {problem}")
