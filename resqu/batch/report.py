"""The report's file: each row is saved as it finishes, so that a run that was killed can resume."""

from __future__ import annotations

import fcntl
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from resqu.batch.cells import HEADER, line_of, rows_of
from resqu.batch.row import BatchRow
from resqu.system.errors import InputError, printable
from resqu.system.input import open_input
from resqu.system.output import Outputs, descriptor_of, is_stream, write_error


class Report:
    """One row for each file. Within the `with` block, no other run can open the same report.

    A stream has no earlier rows, and gets the new ones in the order in which they finish.
    """

    def __init__(self, path: str) -> None:
        self.rows: dict[str, BatchRow] = {}
        self._path = path
        self._is_stream = is_stream(path)

    def __enter__(self) -> Report:
        with self._writing():
            flags = os.O_WRONLY | os.O_APPEND | os.O_CREAT
            given = descriptor_of(self._path)
            self._descriptor = os.dup(given) if given is not None else os.open(self._path, flags, 0o666)
        try:
            if self._is_stream:
                self._append(HEADER)
            else:
                self._lock(self._descriptor)
                self._load()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        os.close(self._descriptor)

    def add(self, row: BatchRow) -> None:
        self._append(line_of(row))
        self.rows[row.file] = row

    def rewrite(self, rows: Iterable[BatchRow]) -> None:
        """Replaces all rows, at one stroke."""
        self.rows = {row.file: row for row in rows}
        if self._is_stream:
            return
        with Outputs() as outputs:
            file = outputs.open(self._path)
            file.write(HEADER + b"".join(map(line_of, self.rows.values())))
            file.flush()
            os.fsync(file)
            self._lock(file.fileno())  # before it has the report's name
            replacement = os.dup(file.fileno())
        os.close(self._descriptor)
        self._descriptor = replacement

    def _load(self) -> None:
        status = os.fstat(self._descriptor)
        if not os.path.samestat(status, os.stat(self._path)):
            raise self._in_use()
        if status.st_size:
            self.rows = {row.file: row for row in rows_of(open_input(self._path))}

    def _append(self, data: bytes) -> None:
        with self._writing():
            while data:
                data = data[os.write(self._descriptor, data) :]
            if not self._is_stream:
                os.fsync(self._descriptor)

    def _lock(self, descriptor: int) -> None:
        with suppress(OSError):  # some cluster file systems have no locks
            try:
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise self._in_use() from None

    def _in_use(self) -> InputError:
        return InputError(f"{printable(self._path)}: another run is writing this report")

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:
            raise
        except OSError as error:
            raise write_error(self._path, error) from None
