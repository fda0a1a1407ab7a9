"""Time and memory limits: the work runs in a child process that is killed when it crosses one."""

import os
import select
import signal
import sys
import time
from collections.abc import Callable
from typing import NoReturn, TypeVar

from resqu._core._native import die_with_parent
from resqu.system.deferred import pickle, subprocess
from resqu.system.errors import LimitError
from resqu.system.ledger import ACTIVITY, PROCESS, Entry, Ledger, kill, supervisors

T = TypeVar("T")

_POLL_SECONDS = 0.01
STOPPERS = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}


def run_limited(work: Callable[[], T], *, timeout: float | None = None, memory: int | None = None) -> T:
    """Calls `work` in a child process, and returns its result or raises its exception.

    `timeout` is in seconds of wall time and `memory` in resident bytes, outside tools included. Past
    either, the child is killed, its temporary files are removed and `LimitError` is raised. The
    result travels by pickle.
    """

    def pickled() -> bytes:
        try:
            return pickle.dumps((True, work()))
        except MemoryError:
            return pickle.dumps((False, LimitError("out of memory", "memory")))
        except Exception as error:
            return pickle.dumps((False, error))

    succeeded, value = pickle.loads(supervise(pickled, timeout, memory))
    if not succeeded:
        raise value
    result: T = value
    return result


def supervise(work: Callable[[], bytes], timeout: float | None, memory: int | None) -> bytes:
    """`run_limited` for work that answers in bytes and raises nothing."""
    sys.stdout.flush()
    sys.stderr.flush()
    answer_in, answer_out = os.pipe()
    ledger_in, ledger_out = os.pipe()
    ledger = Ledger()
    parent = os.getpid()
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, STOPPERS)
    child = os.fork()
    if child == 0:
        os.close(answer_in)
        os.close(ledger_in)
        _work_as_child(work, parent, answer_out, ledger_out)
    finished = False
    try:
        os.close(answer_out)
        os.close(ledger_out)
        with Entry(PROCESS, str(child)):
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
            answer = _watch(child, answer_in, ledger_in, ledger, timeout, memory)
        finished = True
    finally:
        signal.pthread_sigmask(signal.SIG_BLOCK, STOPPERS)
        if not finished:
            kill(child)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        while select.select([ledger_in], [], [], 0)[0] and (data := os.read(ledger_in, 1 << 16)):
            ledger.feed(data)
        ledger.clean_up()
        os.close(answer_in)
        os.close(ledger_in)
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    if status != 0:
        raise _death(status, ledger)
    return answer


def _work_as_child(work: Callable[[], bytes], parent: int, answer: int, ledger: int) -> NoReturn:
    status = 1
    try:
        die_with_parent()
        if os.getppid() == parent:
            # The signals stay blocked: the supervisor answers them, wherever the work is.
            supervisors.append(ledger)
            data = work()
            with open(answer, "wb") as pipe:  # closing it stops the clock, before a slow exit
                pipe.write(data)
            status = 0
    except BaseException as error:
        sys.excepthook(type(error), error, error.__traceback__)
    finally:
        os._exit(status)


def _watch(
    child: int, answer: int, notices: int, ledger: Ledger, timeout: float | None, memory: int | None
) -> bytes:
    deadline = None if timeout is None else time.monotonic() + timeout
    pipes, pieces = [answer, notices], []
    while answer in pipes:
        wait = None if deadline is None else min(deadline - time.monotonic(), 3600)
        if wait is not None and wait <= 0:
            raise LimitError(f"the time limit of {timeout:g} s was reached{_activity(ledger)}", "time")
        if memory is not None:
            wait = _POLL_SECONDS
            if sum(map(resident_bytes, [child, *map(int, ledger.items(PROCESS))])) > memory:
                limit = f"{memory / 2**20:g} MiB"
                raise LimitError(f"the memory limit of {limit} was reached{_activity(ledger)}", "memory")
        for pipe in select.select(pipes, [], [], wait)[0]:
            data = os.read(pipe, 1 << 16)
            if not data:
                pipes.remove(pipe)
            elif pipe == answer:
                pieces.append(data)
            else:
                ledger.feed(data)
    return b"".join(pieces)


def resident_bytes(process: int) -> int:
    """The memory that a process holds now; 0 if it is gone."""
    if not os.path.exists("/proc/self/statm"):
        listing = subprocess.run(["ps", "-o", "rss=", "-p", str(process)], capture_output=True, check=False)
        return int(listing.stdout.strip() or 0) * 1024
    try:
        with open(f"/proc/{process}/statm", "rb") as file:
            return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except (OSError, IndexError):
        return 0


def _activity(ledger: Ledger) -> str:
    return "".join(f" while {activity}" for activity in ledger.items(ACTIVITY)[-1:])


def _death(status: int, ledger: Ledger) -> LimitError:
    if status == -signal.SIGBUS:
        return LimitError(f"an input file shrank while it was being read{_activity(ledger)}", "disk")
    if status == -signal.SIGXCPU:
        return LimitError(f"the system's limit on CPU time was reached{_activity(ledger)}", "time")
    how = f"signal {-status}" if status < 0 else f"status {status}"
    message = f"the work ended abruptly ({how}), most likely for lack of memory{_activity(ledger)}"
    return LimitError(message, "memory")
