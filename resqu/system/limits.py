"""Time and memory limits: the work runs in a child process that is killed when it crosses one."""

import math
import os
import time
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from resqu import tuning
from resqu.system.deferred import pickle
from resqu.system.errors import LimitError
from resqu.system.worker import Worker, resident_bytes, uninterrupted, wait

T = TypeVar("T")

POLL_SECONDS = 0.01
_LONGEST_WAIT = 3600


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
    room = None if math.isinf(memory) else int(tuning.USABLE_MEMORY * memory) - resident_bytes(os.getpid())
    return Spare(tuning.SPARE_SHARE * (deadline - time.monotonic()), room)


def run_limited(work: Callable[[], T], *, timeout: float | None = None, memory: int | None = None) -> T:
    """Calls `work` in a child process, and returns its result or raises its exception.

    `timeout` is in seconds of wall time and `memory` in resident bytes, outside tools included. Past
    either, the child is killed, its temporary files are removed and `LimitError` is raised. The
    result travels by pickle.
    """
    result: T = unpickled(supervise(lambda: pickled(work), timeout, memory))
    return result


def pickled(work: Callable[[], object]) -> bytes:
    """The result or the exception of `work`, for `unpickled`."""
    try:
        return pickle.dumps((True, work()))
    except MemoryError:
        return pickle.dumps((False, LimitError("out of memory", "memory")))
    except Exception as error:
        return pickle.dumps((False, error))


def unpickled(answer: bytes) -> Any:
    succeeded, value = pickle.loads(answer)
    if not succeeded:
        raise value
    return value


def supervise(work: Callable[[], bytes], timeout: float | None, memory: int | None) -> bytes:
    """`run_limited` for work that answers in bytes and raises nothing."""
    limits = Limits(
        math.inf if timeout is None else time.monotonic() + timeout, math.inf if memory is None else memory
    )

    def limited() -> bytes:
        _enclosing.append(Limits(*map(min, limits, present_limits())))
        return work()

    worker = None
    try:
        with uninterrupted():
            worker = Worker(limited)
        while not worker.is_done:
            if (left := limits.deadline - time.monotonic()) <= 0:
                raise LimitError(
                    f"the time limit of {timeout:g} s was reached{worker.when}{worker.remedy}", "time"
                )
            if memory is not None and worker.resident_bytes() > memory:
                raise LimitError(
                    f"the memory limit of {memory / 2**20:g} MiB was reached{worker.when}", "memory"
                )
            wait([worker], min(left, _LONGEST_WAIT) if memory is None else POLL_SECONDS)
    finally:
        if worker:
            worker.close()
    return worker.answer()
