"""A child process that answers in bytes, and leaves nothing behind however it ends."""

import os
import resource
import select
import signal
import sys
import time
from collections.abc import Callable, Collection, Iterable
from typing import NoReturn

from resqu._core._native import die_with_parent
from resqu.system.errors import InternalError, LimitError, ResquError
from resqu.system.ledger import (
    ACTIVITY,
    PROCESS,
    REMEDY,
    WRITTEN,
    Entry,
    Ledger,
    send,
    supervisors,
)
from resqu.system.machine import is_address_space_limited
from resqu.system.signals import uninterrupted
from resqu.system.threads import forget_other_threads, has_other_threads, prepare_fork, spawning

POLL_SECONDS = 0.01

_SIZE_BYTES = 8
_LOADER_FAILED = 127
_LIFE_SIGN_SECONDS = 0.2


class Worker:
    """Start it `uninterrupted`, within a `try` that ends in `close`. Then `wait` until it `is_done`."""

    def __init__(self, work: Callable[[], bytes]) -> None:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
        if is_threaded := has_other_threads():
            prepare_fork()
        ends: list[int] = []
        parent = os.getpid()
        with spawning:
            try:
                ends += os.pipe()
                ends += os.pipe()
                self.process = os.fork()
            except OSError as error:
                for end in ends:
                    os.close(end)
                raise LimitError(f"cannot start a process for the work: {error.strerror}") from None
            self._answers, answer, self._notices, notice = ends
            for end in (answer, notice) if self.process else (self._answers, self._notices):
                os.close(end)
        if not self.process:
            _work_as_child(work, parent, answer, notice, is_threaded=is_threaded)
        self.pipes = [self._answers, self._notices]
        """Those that are still open at the other end."""
        self._ledger, self._answer = Ledger(), bytearray()
        self._ending: tuple[int | None, float] | None = None  # status and CPU seconds
        self._is_closed = False
        self._entry = Entry(PROCESS, str(self.process))
        self._entry.__enter__()

    @property
    def is_done(self) -> bool:
        """The end of its pipe is not enough to go by: a process that the caller forks may hold that too."""
        return self._has_answered or self._answers not in self.pipes or self._ending is not None

    @property
    def has_written(self) -> bool:
        """Whether it has replaced an output."""
        return bool(self._ledger.items(WRITTEN))

    @property
    def activities(self) -> list[str]:
        return self._ledger.items(ACTIVITY)

    @property
    def when(self) -> str:
        """The end of a message that says what it was doing."""
        return "".join(f" while {activity}" for activity in self.activities[-1:])

    @property
    def remedy(self) -> str:
        return "".join(f". {sentence}" for sentence in self._ledger.items(REMEDY)[-1:] if sentence)

    @property
    def processes(self) -> list[int]:
        return [self.process, *map(int, self._ledger.items(PROCESS))]

    def pause(self, paused: bool) -> None:
        for process in self.processes:
            send(process, signal.SIGSTOP if paused else signal.SIGCONT)

    def suspend(self, paused: bool) -> None:
        """`pause`, also for a tool that is just starting."""
        for _ in range(2 if paused else 1):
            time.sleep(POLL_SECONDS)
            self._drain()
            self.pause(paused)

    def notice_end(self, options: int = os.WNOHANG) -> None:
        try:
            process, status, usage = os.wait4(self.process, options)
        except ChildProcessError:  # where SIGCHLD is ignored, the system keeps nothing
            self._ending = self._ending or (None, 0.0)
        else:
            if process:
                self._ending = (os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime)

    def read(self, pipe: int) -> None:
        if pipe not in self.pipes or not _readable([pipe], 0):  # Ctrl-Z may have come in between
            return
        if not (data := os.read(pipe, 1 << 16)):
            self.pipes.remove(pipe)
        elif pipe == self._answers:
            self._answer += data
        else:
            self._ledger.feed(data)

    def close(self) -> None:
        """Ends the process and what it started, and removes its files."""
        with uninterrupted():
            if self._is_closed:
                return
            self._is_closed = True
            if self._ending is None:
                # One that has answered may have been paused on its way out.
                send(self.process, signal.SIGCONT if self.is_done else signal.SIGKILL)
                self.notice_end(0)
            self._drain()
            self._ledger.clean_up()
            self._entry.__exit__()
            os.close(self._answers)
            os.close(self._notices)

    def answer(self) -> bytes:
        """Once it is closed. Raises the cause if the work did not get as far as its answer."""
        if not self._has_answered:
            raise self._death()
        return bytes(self._answer[_SIZE_BYTES:])

    @property
    def _has_answered(self) -> bool:
        return len(self._answer) == _SIZE_BYTES + int.from_bytes(self._answer[:_SIZE_BYTES])

    def _drain(self) -> None:
        while ready := _readable(self.pipes, 0):
            self.read(ready[0])

    def _death(self) -> ResquError:
        assert self._ending is not None
        status, seconds = self._ending
        if status == -signal.SIGBUS:
            return LimitError(f"an input file shrank while it was being read{self.when}", "disk")
        if limit := limit_that_ended("the work", status, seconds):
            return LimitError(f"{limit}{self.when}", limit.resource)
        how = ""
        if status is not None:
            how = f" (signal {-status})" if status < 0 else f" (status {status})"
        return InternalError(f"the work ended abruptly{how}{self.when}")


def wait(workers: Collection[Worker], seconds: float) -> None:
    """Takes in what the workers have sent, as soon as one has, or returns within `seconds`."""
    owners = {pipe: worker for worker in workers for pipe in worker.pipes}
    for pipe in (ready := _readable(owners, min(seconds, _LIFE_SIGN_SECONDS))):
        owners[pipe].read(pipe)
    if not ready:
        for worker in workers:
            worker.notice_end()


def limit_that_ended(what: str, status: int | None, seconds: float) -> LimitError | None:
    """The system's limit, if any, that explains the exit status of a process that took `seconds` of CPU."""
    hard = resource.getrlimit(resource.RLIMIT_CPU)[1]
    is_used_up = hard != resource.RLIM_INFINITY and seconds > 0.9 * hard - 0.5  # the two clocks differ
    if status == -signal.SIGXCPU or (status == -signal.SIGKILL and is_used_up):
        return LimitError(f"{what} reached the system's limit on CPU time", "time")
    if status == -signal.SIGKILL:
        return LimitError(f"the system killed {what}, most likely for lack of memory", "memory")
    if status in (-signal.SIGABRT, -signal.SIGSEGV, _LOADER_FAILED) and is_address_space_limited():
        return LimitError(f"{what} crashed, most likely at the system's limit on memory", "memory")
    return None


def _readable(pipes: Iterable[int], seconds: float) -> list[int]:
    poll = select.poll()  # `select` takes no descriptor above 1,023
    for pipe in pipes:
        poll.register(pipe, select.POLLIN)
    return [pipe for pipe, _ in poll.poll(1000 * max(seconds, 0))]


def _work_as_child(
    work: Callable[[], bytes], parent: int, answer: int, notices: int, *, is_threaded: bool
) -> NoReturn:
    status = 1
    try:
        die_with_parent()
        if os.getppid() == parent:
            # The stoppers stay blocked: the supervisor answers them, wherever the work is.
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)
            if callable(signal.getsignal(signal.SIGTSTP)):
                signal.signal(signal.SIGTSTP, signal.SIG_DFL)
            if is_threaded:
                forget_other_threads()
            supervisors.append(notices)
            data = work()
            with open(answer, "wb") as pipe:
                pipe.write(len(data).to_bytes(_SIZE_BYTES))
                pipe.write(data)
            status = 0
    except BaseException as error:
        sys.excepthook(type(error), error, error.__traceback__)
    finally:
        os._exit(status)
