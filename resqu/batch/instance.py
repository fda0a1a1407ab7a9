"""One formula of a batch, and the process that certifies it.

That process is a fresh interpreter, since the caller may be large and have threads, as a Dask worker
does. It reads the instance from stdin and writes cells of the row to stdout, as lines of JSON. When its
stdin closes, for whatever reason, it ends its work and cleans up.
"""

import json
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from resqu.batch.row import BatchRow
from resqu.formats.netlist import Netlist
from resqu.system import ledger
from resqu.system.errors import printable
from resqu.system.machine import JOBS_VARIABLE
from resqu.system.threads import spawning

LOG_ENDING, EVIDENCE_ENDING = ".qlog", ".lrat"
_PROGRAM = "import sys; sys.path[:] = sys.argv[1:]; from resqu.batch.worker import serve; serve()"


@dataclass(frozen=True, kw_only=True)
class Instance:
    file: str
    formula: str
    trace: str | None
    outputs: Sequence[str]
    options: Mapping[str, Any]
    """Arguments of `certify`."""
    timeout: float | None
    memory: int | None
    fingerprint: str
    netlist: Netlist | None = None
    """If the formula is one, and so a specification to synthesise."""

    def row(self, **cells: Any) -> BatchRow:
        return BatchRow(file=self.file, fingerprint=self.fingerprint, **cells)


class Run:
    """An instance at work. Read it with `read` until that returns False; `close` ends it early too."""

    def __init__(self, instance: Instance, cores: int) -> None:
        """A portfolio keeps to `cores`."""
        self._instance = instance
        self._output = b""
        with spawning:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _PROGRAM, *sys.path],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                bufsize=0,
                env=os.environ | {JOBS_VARIABLE: str(cores)},
                start_new_session=True,  # so that it can clean up when the caller's whole group is killed
            )
        self._entry = ledger.Entry(ledger.SUPERVISOR, str(self._process.pid))
        self._entry.__enter__()
        assert self._process.stdin and self._process.stdout
        self._requests, self._replies = self._process.stdin, self._process.stdout
        with suppress(BrokenPipeError):  # its output will say why
            pickle.dump(instance, self._requests)

    def fileno(self) -> int:
        return self._replies.fileno()

    def suspend(self, paused: bool) -> None:
        self._process.send_signal(signal.SIGTSTP if paused else signal.SIGCONT)

    def read(self) -> bool:
        data = self._replies.read(1 << 16)
        self._output += data
        return bool(data)

    def close(self) -> BatchRow:
        self._requests.close()
        while self.read():
            pass
        self._replies.close()
        self._entry.__exit__()
        code = self._process.wait()
        cells: dict[str, Any] = {}
        last_words = ""
        for line in filter(None, self._output.decode(errors="replace").splitlines()):
            try:
                cells |= json.loads(line)["cells"]
            except (ValueError, KeyError, TypeError):
                last_words = f": {printable(line[:300])}"
        if "status" not in cells:
            how = f"signal {-code}" if code < 0 else f"status {code}"
            cells |= {"status": "error", "message": f"the instance's process ended with {how}{last_words}"}
        return self._instance.row(**cells)


def run_instance(instance: Instance) -> BatchRow:
    """As a task of Dask, whose workers have a thread for each core."""
    run = Run(instance, 1)
    while run.read():
        pass
    return run.close()
