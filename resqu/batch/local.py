"""Runs instances side by side on this machine."""

import selectors
from collections.abc import Generator, Sequence
from itertools import islice

from resqu.batch.instance import Instance, Run
from resqu.batch.row import BatchRow
from resqu.system.errors import LimitError
from resqu.system.machine import usable_cores
from resqu.system.signals import suspending

TICK_SECONDS = 0.5
Rows = Generator[BatchRow | None, None, None]
"""Rows as they finish, and None now and then in between. Closing it ends the work."""


def run_locally(instances: Sequence[Instance], jobs: int) -> Rows:
    waiting = iter(instances)

    def suspend(paused: bool) -> None:
        for key in running.get_map().values():
            key.data.suspend(paused)

    with selectors.DefaultSelector() as running, suspending(suspend):
        try:
            while True:
                for instance in islice(waiting, min(jobs, len(instances)) - len(running.get_map())):
                    run = _started(instance, max(usable_cores() // jobs, 1))
                    running.register(run, selectors.EVENT_READ, run)
                if not running.get_map():
                    return
                for key, _ in running.select(TICK_SECONDS):
                    if not key.data.read():
                        running.unregister(key.data)
                        yield key.data.close()
                yield None
        finally:
            for key in running.get_map().values():
                key.data.close()


def _started(instance: Instance, cores: int) -> Run:
    try:
        return Run(instance, cores)
    except OSError as error:
        raise LimitError(f"cannot start another instance: {error.strerror}; try fewer --jobs") from None
