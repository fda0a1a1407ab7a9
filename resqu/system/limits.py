"""Time and memory limits: the work runs in a child process that is killed when it crosses one."""

import math
import os
import time
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

from resqu import tuning
from resqu.system import machine
from resqu.system.errors import InternalError, LimitError, ResquError, printable
from resqu.system.output import write_error
from resqu.system.signals import suspending, uninterrupted

T = TypeVar("T")

_SECONDS_TO_REPORT = 0.5


class Limits(NamedTuple):
    deadline: float = math.inf
    """By `time.monotonic`."""
    memory: float = math.inf


_enclosing = [Limits()]


def present_limits() -> Limits:
    """Those of all the supervisors of this process, so that work can stay within them."""
    return _enclosing[-1]


class Spare(NamedTuple):
    seconds: float
    memory: int | None


def spare_limits() -> Spare:
    """Limits for optional work, which strike well before those of this process do."""
    deadline, memory = present_limits()
    room = None
    if not math.isinf(memory):
        room = int(tuning.USABLE_MEMORY * memory) - machine.proportional_bytes(os.getpid())
    return Spare(tuning.SPARE_SHARE * (deadline - time.monotonic()), room)


def run_limited(work: Callable[[], T], *, timeout: float | None = None, memory: int | None = None) -> T:
    """Calls `work` in a child process, and returns its result or raises its exception.

    `timeout` is in seconds of wall time and `memory` in bytes, outside tools included. Past
    either, the child is killed, its temporary files are removed and `LimitError` is raised. The
    result travels by pickle. It can be called from any thread.
    """
    result: T = unpickled(supervise(lambda: pickled(work), timeout, memory))
    return result


def pickled(work: Callable[[], object]) -> bytes:
    """The result or the exception of `work`, for `unpickled`."""
    import pickle

    try:
        return pickle.dumps((True, work()))
    except Exception as error:
        is_limit = is_lack_of_memory(error)
        return pickle.dumps((False, LimitError("out of memory", "memory") if is_limit else error))


def is_lack_of_memory(error: Exception) -> bool:
    """Under `ulimit -v`, a library may fail to load, or to start a thread."""
    is_suspect = isinstance(error, ImportError | SystemError | RuntimeError)
    return isinstance(error, MemoryError) or (is_suspect and machine.is_address_space_limited())


def exceeds(processes: Sequence[int], memory: float) -> bool:
    """Whether they hold more than `memory` together. A page that several share counts once."""
    if sum(map(machine.resident_bytes, processes)) <= memory:
        return False
    start = time.monotonic()
    if sum(map(machine.proportional_bytes, processes)) > memory:
        return True
    time.sleep(time.monotonic() - start)  # so that measuring does not take a whole core
    return False


def unpickled(answer: bytes) -> Any:
    import pickle

    succeeded, value = pickle.loads(answer)
    if not succeeded:
        raise value
    return value


def supervise(work: Callable[[], bytes], timeout: float | None, memory: int | None) -> bytes:
    """`run_limited` for work that answers in bytes and raises nothing."""
    from resqu.system import worker

    limits = Limits(
        math.inf if timeout is None else time.monotonic() + timeout, math.inf if memory is None else memory
    )

    def limited() -> bytes:
        _enclosing.append(Limits(*map(min, limits, present_limits())))
        return work()

    child = None
    try:
        with uninterrupted():
            child = worker.Worker(limited)
        with suspending(child.suspend):
            while not child.is_done:
                # Work that has replaced its outputs is about to end, and must not be reported as failed.
                left = limits.deadline - time.monotonic() + (_SECONDS_TO_REPORT if child.has_written else 0)
                if left <= 0:
                    limit = f"the time limit of {timeout:g} s"
                    raise LimitError(f"{limit} was reached{child.when}{child.remedy}", "time")
                if memory is not None and exceeds(child.processes, memory):
                    limit = f"the memory limit of {memory / 2**20:g} MiB"
                    raise LimitError(f"{limit} was reached{child.when}", "memory")
                worker.wait([child], left if memory is None else worker.POLL_SECONDS)
    finally:
        if child:
            child.close()
    return child.answer()


def explained(error: Exception, path: str = "-") -> ResquError:
    """Any failure of the work as one of ours. An `OSError` that names no file is put down to `path`."""
    if isinstance(error, ResquError):
        return error
    if is_lack_of_memory(error):
        return LimitError("out of memory", "memory")
    if isinstance(error, OSError):
        return write_error(str(error.filename or path), error)
    return InternalError(f"{printable(repr(error))}. Please report it; RESQU_TRACEBACK=1 shows where.")
