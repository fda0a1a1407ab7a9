"""Ctrl-C and Ctrl-Z, for a process that has others working for it."""

import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from resqu.system import ledger
from resqu.system.threads import is_main_thread

STOPPERS = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}


@contextmanager
def uninterrupted(*further: int) -> Iterator[None]:
    """Holds Ctrl-C and its like back until the block ends."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {*STOPPERS, *further})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


@contextmanager
def suspending(pause: Callable[[bool], None]) -> Iterator[None]:
    """Passes Ctrl-Z on to processes that the terminal does not reach: `pause` stops or resumes them.

    Only the outermost supervisor does this, since its ledger lists them all.
    """

    def suspend(*_: object) -> None:
        # Pausing takes a while. A SIGCONT that comes meanwhile must count, since no other will follow.
        with uninterrupted(signal.SIGCONT):
            pause(True)
            if signal.SIGCONT not in signal.sigpending():
                os.kill(os.getpid(), signal.SIGSTOP)
        pause(False)

    if ledger.supervisors or not is_main_thread() or signal.getsignal(signal.SIGTSTP) != signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGTSTP, suspend)
    try:
        yield
    finally:
        signal.signal(signal.SIGTSTP, signal.SIG_DFL)
