"""Runs several pieces of work as processes, in turns on fewer cores, until one succeeds."""

import os
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Generic, TypeVar

from resqu import tuning
from resqu.system import ledger
from resqu.system.errors import LimitError, ResquError, Withdrawal
from resqu.system.limits import exceeds, explained, pickled, present_limits, spare_limits, unpickled
from resqu.system.machine import JOBS_VARIABLE, proportional_bytes, usable_memory
from resqu.system.progress import announce, listen, progress
from resqu.system.signals import suspending, uninterrupted
from resqu.system.worker import POLL_SECONDS, Worker, wait

T = TypeVar("T")

NEARLY_DONE = "validating"
"""The activity of a member that has its answer, which then gets more of the turns."""


class Member(Generic[T]):
    def __init__(
        self,
        name: str,
        work: Callable[[], T],
        share: float = 1.0,
        used: float = 0.0,
        *,
        later_share: float | None = None,
        may_withdraw: bool = False,
        patience: float = 0.0,
    ) -> None:
        self.name, self.work = name, work
        self.share = share
        """Of the turns, against those of the others."""
        self.later_share = share if later_share is None else later_share
        """Once it has had its first seconds. Some methods mostly succeed at once or not at all."""
        self.seconds = 0.0
        self.used = used
        """Seconds so far, divided by the share. The more it starts with, the later it joins."""
        self.may_withdraw = may_withdraw
        """Whether it has nothing to offer for some problems. Such a member is the first to make room."""
        self.patience = patience
        """The seconds of turns that it is granted even if another has won, unless that result is small."""
        self.worker: Worker | None = None

    @property
    def is_nearly_done(self) -> bool:
        return self.worker is not None and NEARLY_DONE in self.worker.activities

    def is_awaited(self, size: int) -> bool:
        """While the best result so far has this size."""
        worth = min(max(size / tuning.WORTH_WAITING, tuning.LEAST_PATIENCE), 1) if size else 0
        return self.seconds < self.patience * worth * (2 if self.is_nearly_done else 1)

    def charge(self, seconds: float) -> None:
        self.seconds += seconds
        if self.is_nearly_done:
            self.used += seconds / max(self.share, self.later_share) / tuning.VALIDATING_FACTOR
        else:
            self.used += seconds / (self.share if self.seconds < tuning.FIRST_SECONDS else self.later_share)


def race(
    members: Sequence[Member[T]],
    jobs: int,
    stage: str,
    size: Callable[[T], int] = lambda _: 0,
    enough: int = 0,
) -> tuple[str, T]:
    """The name and the result of the first to succeed. One that fails is dropped with a note.

    A later result wins if it has a smaller `size`. Members go on for that as long as their patience lasts,
    and all get a little longer if the size is more than `enough`.
    """
    field, start = _Field(members), time.monotonic()
    try:
        with suspending(field.suspend):
            winner = None
            while not winner:
                with ledger.during(f"{stage} with {(listing := field.listing())}"):
                    while not winner and listing == field.listing():
                        winner = field.take_turn(jobs)
                        progress(f"{stage}, in seconds", int(time.monotonic() - start))
            now, spare = time.monotonic(), spare_limits().seconds
            second_chance = now + min(2 * (now - start), tuning.SECOND_CHANCE, spare / 4)
            with suppress(ResquError):  # all the others have failed
                while time.monotonic() < now + spare / 2:
                    if (best := size(winner[1])) <= enough or time.monotonic() > second_chance:
                        field.keep_awaited(best)
                    if not field.is_open:
                        break
                    rival = field.take_turn(jobs)
                    if rival and size(rival[1]) < best:
                        winner = rival
            return winner
    finally:
        with uninterrupted():
            for worker in field.workers():
                worker.close()


class _Field(Generic[T]):
    def __init__(self, members: Sequence[Member[T]]) -> None:
        self._members = list(members)
        self._last_fault: ResquError | None = None
        self._set_aside: list[Member[T]] = []  # for lack of memory; each gets another try, alone
        self._memory = tuning.USABLE_MEMORY * min(present_limits().memory, usable_memory())

    @property
    def is_open(self) -> bool:
        return bool(self._members)

    def keep_awaited(self, size: int) -> None:
        self._set_aside.clear()
        for member in [member for member in self._members if not member.is_awaited(size)]:
            self._drop(member, Withdrawal())

    def listing(self) -> str:
        *others, last = dict.fromkeys(member.name for member in self._members)
        return f"{', '.join(others)} and {last}" if others else last

    def suspend(self, paused: bool) -> None:
        for worker in self.workers():
            worker.suspend(paused)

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
        while now < start + tuning.TURN_SECONDS and all(member in self._members for member in running):
            wait(self.workers(), POLL_SECONDS)
            if winner := self._collect():
                return winner
            self._keep_within_memory()
            now = time.monotonic()
        for member in running:
            member.charge(now - start)
        return None

    def _collect(self) -> tuple[str, T] | None:
        for member in list(self._members):
            if member.worker and member.worker.is_done:
                member.worker.close()
                try:
                    result = unpickled(member.worker.answer())
                except Exception as error:
                    self._drop(member, explained(error))
                else:
                    self._members.remove(member)
                    return member.name, result
        return None

    def _keep_within_memory(self) -> None:
        workers = {member: member.worker for member in self._members if member.worker}
        processes = [os.getpid(), *(process for worker in workers.values() for process in worker.processes)]
        has_rivals = len(self._members) + len(self._set_aside) > 1
        if not (workers and has_rivals and exceeds(processes, self._memory)):
            return
        sizes = {member: sum(map(proportional_bytes, worker.processes)) for member, worker in workers.items()}
        largest = max(sizes, key=lambda m: (m.may_withdraw or 2 * sizes[m] > self._memory, sizes[m]))
        if not largest.may_withdraw and all(m.may_withdraw for m in self._members if m is not largest):
            largest = max(self._members, key=lambda member: (member is not largest, sizes.get(member, 0)))
        if len(self._members) > 1:
            self._set_aside.append(Member(largest.name, largest.work, may_withdraw=largest.may_withdraw))
        self._drop(largest, LimitError("it outgrew its share of the memory", "memory"))

    def _drop(self, member: Member[T], error: ResquError) -> None:
        if member.worker:
            member.worker.close()
        self._members.remove(member)
        self._last_fault = self._last_fault if isinstance(error, Withdrawal) else error
        if not self._members and self._set_aside:
            self._set_aside.sort(key=lambda other: other.may_withdraw)
            self._members.append(self._set_aside.pop(0))
        if not self._members:
            raise self._last_fault or error
        if not isinstance(error, Withdrawal):
            announce(f"{member.name} is dropped: {error}")


def _quietly(work: Callable[[], object]) -> bytes:
    listen(lambda *_: None)
    ledger.indifferent.update(ledger.supervisors[:-1])
    os.environ[JOBS_VARIABLE] = "1"  # a member has one core
    return pickled(work)
