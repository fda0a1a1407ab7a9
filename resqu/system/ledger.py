"""What a worker holds, so that its supervisor can clean up after killing it.

A worker cannot tidy up after SIGKILL, and nothing gentler stops CUDD or CaDiCaL. So it announces each
temporary path and outside process down a pipe, before use. Without a supervisor, the `with` blocks
clean up by themselves and nothing is sent.
"""

import os
import signal

PATH, PROCESS, ACTIVITY, REMEDY, WRITTEN = b"f", b"p", b"a", b"r", b"w"

supervisors: list[int] = []
"""The pipes to all enclosing supervisors."""
indifferent: set[int] = set()
"""Those that are not told of activities, since several workers would talk at once."""


class Entry:
    """Keeps one item in every supervisor's ledger for the length of a `with` block."""

    def __init__(self, kind: bytes, item: str) -> None:
        self._kind, self._record = kind, kind + os.fsencode(item) + b"\0"

    def __enter__(self) -> None:
        self._tell(b"+")

    def __exit__(self, *_: object) -> None:
        self._tell(b"-")

    def _tell(self, change: bytes) -> None:
        for pipe in supervisors:
            if self._kind != ACTIVITY or pipe not in indifferent:
                os.write(pipe, change + self._record)


def during(activity: str) -> Entry:
    """Names the work in a `with` block. A limit that strikes there reports "... while `activity`"."""
    return Entry(ACTIVITY, activity)


def if_out_of_time(remedy: str) -> Entry:
    """A sentence for the message of a time limit that strikes in a `with` block."""
    return Entry(REMEDY, remedy)


def note_written() -> None:
    """The result is going out, so a time limit leaves the work a moment to end."""
    Entry(WRITTEN, "").__enter__()


class Ledger:
    """The supervisor's side."""

    def __init__(self) -> None:
        self._records: list[bytes] = []
        self._unfinished = b""

    def feed(self, data: bytes) -> None:
        *records, self._unfinished = (self._unfinished + data).split(b"\0")
        for record in records:
            if record[:1] == b"+":
                self._records.append(record[1:])
            elif record[1:] in self._records:
                self._records.remove(record[1:])

    def items(self, kind: bytes) -> list[str]:
        return [os.fsdecode(record[1:]) for record in self._records if record[:1] == kind]

    def clean_up(self) -> None:
        for process in self.items(PROCESS):
            send(int(process), signal.SIGKILL)
        for path in self.items(PATH):
            remove(path)
        for record in self._records:  # the enclosing supervisors were told of them too
            Entry(record[:1], os.fsdecode(record[1:])).__exit__()


def send(process: int, number: int) -> None:
    """Signals a process of ours, with its group if it leads one."""
    for deliver in (os.killpg, os.kill):
        try:
            deliver(process, number)
        except OSError:
            continue


def remove(path: str) -> None:
    """Deletes a temporary file or directory, if it is there."""
    if os.path.isdir(path):
        import shutil

        shutil.rmtree(path, ignore_errors=True)
    elif os.path.lexists(path):
        os.unlink(path)
