"""Measures the wall time and the peak memory of whole processes."""

import os
import signal
import subprocess
import tempfile
import threading
import time
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple


class Job(NamedTuple):
    command: list
    environment: tuple = ()
    """Pairs of a name and a value to add."""
    piped: Path | None = None
    """A file that `cat` feeds to standard input."""
    stdout: Path | None = None
    statuses: tuple = (0,)


class Run(NamedTuple):
    seconds: float | None = None
    mib: float | None = None
    """The peak resident memory of the largest process in the job, mapped pages included."""
    failure: str | None = None
    """Why there are no figures."""
    cpu_seconds: float | None = None
    """Of the job and the children that it waited for."""


def measure(job, timeout):
    with ExitStack() as stack:
        errors = stack.enter_context(tempfile.TemporaryFile())
        output = stack.enter_context(open(job.stdout or os.devnull, "wb"))
        source = subprocess.DEVNULL
        if job.piped:
            source = stack.enter_context(subprocess.Popen(["cat", job.piped], stdout=subprocess.PIPE)).stdout
        environment = os.environ | dict(job.environment)
        start = time.perf_counter()
        process = subprocess.Popen(
            job.command, stdin=source, stdout=output, stderr=errors, env=environment, start_new_session=True
        )
        usage = _wait(process, timeout)
        seconds = time.perf_counter() - start
        if seconds >= timeout:
            return Run(failure=f"not done in {timeout:g} s")
        if process.returncode not in job.statuses:
            errors.seek(0)
            last_words = errors.read().decode(errors="replace").strip().rpartition("\n")[2]
            return Run(failure=f"exit status {process.returncode} {last_words}".strip())
    mib = usage.ru_maxrss / (2**20 if os.uname().sysname == "Darwin" else 2**10)
    return Run(seconds, mib, cpu_seconds=usage.ru_utime + usage.ru_stime)


def _wait(process, timeout):
    """The process's use of resources. A time-out or Ctrl-C ends it and its children."""
    timer = threading.Timer(timeout, os.killpg, (process.pid, signal.SIGKILL))
    timer.start()
    try:
        _, status, usage = os.wait4(process.pid, 0)
    except KeyboardInterrupt:
        os.killpg(process.pid, signal.SIGKILL)
        raise
    finally:
        timer.cancel()
    process.returncode = os.waitstatus_to_exitcode(status)
    return usage


def side_by_side(jobs, repeats, timeout):
    """For each named job, the least time and the most memory. The jobs take turns, so noise hits all."""
    best = {}
    for _ in range(repeats):
        for name, job in jobs.items():
            if name in best and best[name].failure:
                continue
            run = measure(job, timeout)
            if name in best and not run.failure:
                cpu_seconds = min(run.cpu_seconds, best[name].cpu_seconds)
                run = Run(
                    min(run.seconds, best[name].seconds), max(run.mib, best[name].mib), None, cpu_seconds
                )
            best[name] = run
    return best
