"""Runs several pieces of work as processes, in turns on fewer cores, until one succeeds."""

import os
import time
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from resqu import tuning
from resqu.system.errors import InternalError, LimitError, ResquError, printable
from resqu.system.limits import POLL_SECONDS, pickled, present_limits, unpickled
from resqu.system.progress import announce, listen, progress
from resqu.system.worker import Worker, resident_bytes, uninterrupted, wait

T = TypeVar("T")

JOBS_VARIABLE = "RESQU_JOBS"
NEARLY_DONE = "validating"
"""The activity of a member that has its answer, which then gets more of the turns."""


class Withdrawal(ResquError):
    """Raised by a member that has nothing to offer. It leaves without a note."""


class Member(Generic[T]):
    def __init__(self, name: str, work: Callable[[], T], share: float = 1.0, used: float = 0.0) -> None:
        self.name, self.work = name, work
        self.share = share
        """Of the turns, against those of the others."""
        self.used = used
        """Seconds so far, divided by the share. The more it starts with, the later it joins."""
        self.worker: Worker | None = None


def usable_cores() -> int:
    """All that the process may run on, unless `RESQU_JOBS` says how many."""
    if (
        (said := os.environ.get(JOBS_VARIABLE, "")).isascii()
        and said.isdigit()
        and 0 < len(said.lstrip("0")) < 9
    ):
        return int(said)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def race(members: Sequence[Member[T]], jobs: int, stage: str) -> tuple[str, T]:
    """The name and the result of the first to succeed. One that fails is dropped with a note."""
    field, start = _Field(members), time.monotonic()
    try:
        while True:
            if winner := field.take_turn(jobs):
                return winner
            progress(f"{stage}, in seconds", int(time.monotonic() - start))
    finally:
        with uninterrupted():
            for worker in field.workers():
                worker.close()


class _Field(Generic[T]):
    def __init__(self, members: Sequence[Member[T]]) -> None:
        self._members = list(members)
        self._last_fault: ResquError | None = None
        installed = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
        self._memory = tuning.USABLE_MEMORY * min(present_limits().memory, installed)

    def workers(self) -> list[Worker]:
        return [member.worker for member in self._members if member.worker]

    def take_turn(self, jobs: int) -> tuple[str, T] | None:
        running = sorted(self._members, key=lambda member: member.used)[:jobs]
        for member in self._members:
            if member.worker:
                member.worker.pause(member not in running)
            elif member in running:
                with uninterrupted():
                    member.worker = Worker(lambda: _quietly(member.work))  # noqa: B023  # the fork is at once
        start = now = time.monotonic()
        while now < start + tuning.TURN_SECONDS and len(running) == len(
            [m for m in running if m in self._members]
        ):
            wait(self.workers(), POLL_SECONDS)
            if winner := self._collect():
                return winner
            self._keep_within_memory()
            now = time.monotonic()
        for member in running:
            nearly_done = member.worker and NEARLY_DONE in member.worker.activities
            member.used += (now - start) / member.share / (tuning.VALIDATING_FACTOR if nearly_done else 1)
        return None

    def _collect(self) -> tuple[str, T] | None:
        for member in list(self._members):
            if member.worker and member.worker.is_done:
                member.worker.close()
                try:
                    return member.name, unpickled(member.worker.answer())
                except Exception as error:
                    self._drop(
                        member,
                        error if isinstance(error, ResquError) else InternalError(printable(repr(error))),
                    )
        return None

    def _keep_within_memory(self) -> None:
        sizes = {member: member.worker.resident_bytes() for member in self._members if member.worker}
        if (
            len(self._members) > 1
            and resident_bytes(os.getpid()) + sum(sizes.values()) > self._memory
            and sizes
        ):
            largest = max(sizes, key=sizes.__getitem__)
            self._drop(largest, LimitError("it outgrew its share of the memory", "memory"))

    def _drop(self, member: Member[T], error: ResquError) -> None:
        if member.worker:
            member.worker.close()
        self._members.remove(member)
        self._last_fault = self._last_fault if isinstance(error, Withdrawal) else error
        if not self._members:
            raise self._last_fault or error
        if not isinstance(error, Withdrawal):
            announce(f"{member.name} is dropped: {error}")


def _quietly(work: Callable[[], object]) -> bytes:
    listen(lambda *_: None)
    os.environ[JOBS_VARIABLE] = "1"  # a member has one core
    return pickled(work)
