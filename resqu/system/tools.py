"""Outside programs and their scratch space. Neither outlives the work that asked for it."""

from __future__ import annotations

import os
import resource
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from typing import BinaryIO

from resqu._core._native import die_with_parent
from resqu.system import ledger, worker
from resqu.system.errors import LimitError, ToolError, printable
from resqu.system.signals import suspending, uninterrupted
from resqu.system.threads import spawning

_SECONDS_FOR_HELP = 30


def find_tool(*names: str) -> str | None:
    """The absolute path of the first of `names` on PATH."""
    return next((os.path.abspath(path) for name in names if (path := shutil.which(name))), None)


def help_of(program: str) -> str:
    """What a program answers to ``--help``. It tells the options more reliably than a version does."""
    result = run_tool([program, "--help"], timeout=_SECONDS_FOR_HELP)
    return (result.stdout + result.stderr).decode(errors="replace")


@contextmanager
def scratch_directory() -> Iterator[str]:
    """A private directory. Give tools fixed names inside it, never a name from the user."""
    path = os.path.join(tempfile.gettempdir(), f"resqu-{os.urandom(8).hex()}")
    with ledger.Entry(ledger.PATH, path):
        try:
            os.mkdir(path, 0o700)
            yield path
        finally:
            ledger.remove(path)


def _prepare_child(memory: int | None) -> None:
    die_with_parent()
    soft, hard = resource.getrlimit(resource.RLIMIT_AS)
    if memory and (soft == resource.RLIM_INFINITY or memory < soft):
        with suppress(ValueError):  # macOS has no such limit
            resource.setrlimit(resource.RLIMIT_AS, (memory, hard))
    signal.pthread_sigmask(signal.SIG_SETMASK, ())


def run_tool(
    command: Sequence[str],
    *,
    directory: str | None = None,
    stdout: BinaryIO | None = None,
    timeout: float | None = None,
    memory: int | None = None,
    meanwhile: Callable[[], None] | None = None,
) -> subprocess.CompletedProcess[bytes]:
    """Runs a program without a shell, capturing what is not sent to `stdout`.

    `meanwhile` is called a few times a second. Past `timeout` the program is killed and `LimitError`
    raised, as it is if a limit of the system ends it. Any other exit status is the caller's to judge.
    The program can allocate no more than `memory` bytes.
    """
    name = printable(os.path.basename(command[0]))
    deadline = None if timeout is None else time.monotonic() + timeout
    seconds_before = _seconds_of_children()

    def suspend(paused: bool) -> None:
        ledger.send(process.pid, signal.SIGSTOP if paused else signal.SIGCONT)

    with ExitStack() as stack:
        try:
            with uninterrupted(signal.SIGTSTP), spawning:
                process = subprocess.Popen(
                    command,
                    cwd=directory,
                    stdin=subprocess.DEVNULL,
                    stdout=stdout or subprocess.PIPE,
                    stderr=subprocess.PIPE,
                    process_group=0,
                    preexec_fn=lambda: _prepare_child(memory),
                )
                for context in (ledger.Entry(ledger.PROCESS, str(process.pid)), process, suspending(suspend)):
                    stack.enter_context(context)
                stack.callback(_end, process)
        except OSError as error:
            raise ToolError(f"cannot start {name}: {error.strerror}") from None
        while deadline is None or time.monotonic() < deadline:
            try:
                output, errors = process.communicate(timeout=0.1)
            except subprocess.TimeoutExpired:
                if meanwhile:
                    meanwhile()
                continue
            if limit := worker.limit_that_ended(
                name, process.returncode, _seconds_of_children() - seconds_before
            ):
                raise limit
            return subprocess.CompletedProcess(command, process.returncode, output or b"", errors)
        raise LimitError(f"{name} did not finish in {timeout:g} s", "time")


def _end(process: subprocess.Popen[bytes]) -> None:
    if process.returncode is None:
        ledger.send(process.pid, signal.SIGKILL)


def _seconds_of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system
