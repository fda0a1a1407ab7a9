"""A child process that answers in bytes, and leaves nothing behind however it ends."""

import os
import resource
import select
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

from resqu._core._native import die_with_parent
from resqu.system.deferred import subprocess
from resqu.system.errors import InternalError, LimitError, ResquError
from resqu.system.ledger import ACTIVITY, PROCESS, REMEDY, Entry, Ledger, send, supervisors

STOPPERS = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}
_SIZE_BYTES = 8


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Holds Ctrl-C and its like back until the block ends."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, STOPPERS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


class Worker:
    """Start it `uninterrupted`, within a `try` that ends in `close`. Then `wait` until it `is_done`."""

    def __init__(self, work: Callable[[], bytes]) -> None:
        sys.stdout.flush()
        sys.stderr.flush()
        ends: list[int] = []
        parent = os.getpid()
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
            _work_as_child(work, parent, answer, notice)
        self.pipes = [self._answers, self._notices]
        """Those that are still open at the other end."""
        self._ledger, self._answer = Ledger(), bytearray()
        self._ending: tuple[int | None, float] | None = None  # status and CPU seconds
        self._entry = Entry(PROCESS, str(self.process))
        self._entry.__enter__()

    @property
    def is_done(self) -> bool:
        return self._answers not in self.pipes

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

    def resident_bytes(self) -> int:
        return sum(map(resident_bytes, self._processes()))

    def pause(self, paused: bool) -> None:
        for process in self._processes():
            send(process, signal.SIGSTOP if paused else signal.SIGCONT)

    def read(self, pipe: int) -> None:
        if not (data := os.read(pipe, 1 << 16)):
            self.pipes.remove(pipe)
        elif pipe == self._answers:
            self._answer += data
        else:
            self._ledger.feed(data)

    def close(self) -> None:
        """Ends the process and what it started, and removes its files."""
        with uninterrupted():
            if self._ending is not None:
                return
            if not self.is_done:
                send(self.process, signal.SIGKILL)
            self._ending = (None, 0.0)  # where SIGCHLD is ignored, the system keeps neither
            with suppress(ChildProcessError):
                _, status, usage = os.wait4(self.process, 0)
                self._ending = (os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime)
            while self._notices in self.pipes and _readable([self._notices], 0):
                self.read(self._notices)
            self._ledger.clean_up()
            self._entry.__exit__()
            os.close(self._answers)
            os.close(self._notices)

    def answer(self) -> bytes:
        """Once it is closed. Raises the cause if the work did not get as far as its answer."""
        size, data = self._answer[:_SIZE_BYTES], self._answer[_SIZE_BYTES:]
        if len(size) < _SIZE_BYTES or int.from_bytes(size) != len(data):
            raise self._death()
        return bytes(data)

    def _processes(self) -> list[int]:
        return [self.process, *map(int, self._ledger.items(PROCESS))]

    def _death(self) -> ResquError:
        assert self._ending is not None
        status, seconds = self._ending
        if status == -signal.SIGBUS:
            return LimitError(f"an input file shrank while it was being read{self.when}", "disk")
        if status == -signal.SIGXCPU or (status == -signal.SIGKILL and used_up_cpu_time(seconds)):
            return LimitError(f"the system's limit on CPU time was reached{self.when}", "time")
        if status == -signal.SIGKILL:
            return LimitError(
                f"the system killed the work, most likely for lack of memory{self.when}", "memory"
            )
        how = "" if status is None else f" (signal {-status})" if status < 0 else f" (status {status})"
        return InternalError(f"the work ended abruptly{how}{self.when}")


def wait(workers: Iterable[Worker], seconds: float | None) -> None:
    """Takes in what the workers have sent, as soon as one has, or returns after `seconds`."""
    owners = {pipe: worker for worker in workers for pipe in worker.pipes}
    for pipe in _readable(owners, seconds):
        owners[pipe].read(pipe)


def used_up_cpu_time(seconds: float) -> bool:
    """Whether a process that took `seconds` has met the hard limit, at which the system sends SIGKILL."""
    limit = resource.getrlimit(resource.RLIMIT_CPU)[1]
    return limit != resource.RLIM_INFINITY and seconds > 0.9 * limit - 0.5  # the two clocks differ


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


def _readable(pipes: Iterable[int], seconds: float | None) -> list[int]:
    poll = select.poll()  # `select` takes no descriptor above 1,023
    for pipe in pipes:
        poll.register(pipe, select.POLLIN)
    return [pipe for pipe, _ in poll.poll(None if seconds is None else 1000 * max(seconds, 0))]


def _work_as_child(work: Callable[[], bytes], parent: int, answer: int, notices: int) -> NoReturn:
    status = 1
    try:
        die_with_parent()
        if os.getppid() == parent:
            # The stoppers stay blocked: the supervisor answers them, wherever the work is.
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)
            supervisors.append(notices)
            data = work()
            with open(answer, "wb") as pipe:  # closing it stops the clock, before a slow exit
                pipe.write(len(data).to_bytes(_SIZE_BYTES))
                pipe.write(data)
            status = 0
    except BaseException as error:
        sys.excepthook(type(error), error, error.__traceback__)
    finally:
        os._exit(status)
