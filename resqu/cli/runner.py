"""Runs a command under a supervisor, so that Ctrl-C and the limits work inside any library."""

import os
import signal
import sys
import warnings
from collections.abc import Callable
from contextlib import nullcontext

from resqu.cli.console import Console
from resqu.system.errors import InternalError, LimitError, ProofError, ResquError
from resqu.system.limits import explained, supervise
from resqu.system.output import undone_if_unreported
from resqu.system.progress import listen
from resqu.system.signals import STOPPERS

_CLOSED_PIPE = 128 + signal.SIGPIPE


class _Stopped(BaseException):
    pass


def _stop(number: int, _frame: object) -> None:
    _ignore_stoppers()
    raise _Stopped(number)


def _ignore_stoppers() -> None:
    """Once the outcome is known, a further Ctrl-C must not break into the report."""
    for number in STOPPERS:
        signal.signal(number, lambda *_: None)


def _prepare_streams() -> None:
    for name in ("stdin", "stdout", "stderr"):
        if getattr(sys, name) is None:  # closed: the next file or pipe would take its number
            setattr(sys, name, open(os.devnull, "r" if name == "stdin" else "w"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]


def run_command(
    command: Callable[[], int],
    console: Console,
    timeout: float | None,
    memory: int | None,
    if_easy: Callable[[], int | None] | None = None,
    *,
    resumes: bool = False,
) -> int:
    """The exit status of `command`, which runs in a child process. Its errors are printed.

    Without limits, `if_easy` comes first, in this process. It gives None if the work may take long.
    A command that `resumes` keeps what it has written even if it then fails to print.
    """
    _prepare_streams()
    try:
        try:
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if ignored, it would hide how the work ended
            for number in STOPPERS:
                if number == signal.SIGINT or signal.getsignal(number) != signal.SIG_IGN:
                    signal.signal(number, _stop)
            if (
                if_easy
                and timeout is None
                and memory is None
                and (status := _work(if_easy, console, resumes)) is not None
            ):
                return status
            return int(supervise(lambda: str(_work(command, console, resumes)).encode(), timeout, memory))
        finally:
            _ignore_stoppers()
    except _Stopped as stopped:
        return _finish(console, 128 + stopped.args[0], "interrupted")
    except ResquError as error:
        return _fail(console, error)


def _work(command: Callable[[], int | None], console: Console, resumes: bool) -> int | None:
    warnings.showwarning = lambda message, *_: console.warning(str(message))
    listen(console.progress, console.note, console.detail)
    try:
        with nullcontext() if resumes else undone_if_unreported():
            return None if (status := command()) is None else _finish(console, status)
    except BrokenPipeError:
        return _CLOSED_PIPE
    except Exception as error:
        failure = explained(error)
        if isinstance(failure, InternalError) and os.environ.get("RESQU_TRACEBACK"):
            raise
    return _fail(console, failure)


def _fail(console: Console, failure: ResquError) -> int:
    if isinstance(failure, LimitError):
        console.record(limit=failure.resource)
    if isinstance(failure, ProofError):
        console.record(step=failure.step)
    return _finish(console, failure.exit_status, str(failure))


def _finish(console: Console, status: int, error: str | None = None) -> int:
    try:
        if error is not None:
            console.error(error, status)
        console.finish()
    except OSError:
        if error is None:
            raise
    return status
