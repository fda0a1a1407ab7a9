"""Runs instances on a Dask cluster. Only the client writes the report, so each row is saved once.

The scheduler gives a lost worker's tasks to the others.
"""

import importlib
import os
from collections.abc import Iterator
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from resqu.batch.instance import TICK_SECONDS, Instance, Rows, failure, measured
from resqu.batch.row import BatchRow
from resqu.system.errors import InputError, ResquError, ToolError, printable
from resqu.system.limits import run_limited
from resqu.system.progress import announce

_RESUME = "The finished rows are saved; run the command again to resume."


def run_on_cluster(instances: Iterator[Instance], jobs: int, scheduler: str) -> Rows:
    """`scheduler` is an address, or a scheduler's file. `jobs` bounds the instances that are under way."""
    waiting = enumerate(instances)
    running: dict[Any, Instance] = {}
    finished: SimpleQueue[Any] = SimpleQueue()
    with _connect(scheduler) as client:
        if not client.nthreads():
            announce("the scheduler has no workers yet; waiting for one")
        while True:
            for rank, instance in islice(waiting, jobs - len(running)):
                future = client.submit(_run_instance, instance, pure=False, priority=-rank)
                running[future] = instance
                future.add_done_callback(finished.put)
            if not running:
                return
            try:
                future = finished.get(timeout=TICK_SECONDS)
            except Empty:
                yield None
            else:
                yield _row(future, running.pop(future))
            if client.status != "running":
                raise ToolError(f"the connection to the scheduler was lost. {_RESUME}")


def _run_instance(instance: Instance) -> BatchRow:
    """As a task of Dask, whose workers have a thread for each core."""
    try:
        return run_limited(lambda: measured(instance, 1))
    except ResquError as error:
        return instance.row(failure(error))


def _library() -> Any:
    try:
        return importlib.import_module("distributed")
    except ImportError:
        raise ToolError("a scheduler needs Dask: pip install 'dask[distributed]'") from None


def _connect(scheduler: str) -> Any:
    try:
        if os.path.isfile(scheduler):
            return _library().Client(scheduler_file=scheduler, set_as_default=False)
        if ":" not in scheduler:
            raise ValueError("it has no port")
        return _library().Client(scheduler, set_as_default=False)
    except (ValueError, KeyError, TypeError) as error:
        expected = "expected a scheduler's file, or an address such as tcp://HOST:8786"
        raise InputError(f"{printable(scheduler)}: {expected} ({printable(str(error))})") from None
    except (OSError, RuntimeError) as error:
        raise ToolError(
            f"cannot reach the scheduler {printable(scheduler)}: {printable(str(error))}"
        ) from None


def _row(future: Any, instance: Instance) -> BatchRow:
    try:
        row: BatchRow = future.result()
    except _library().KilledWorker:
        return instance.row({"status": "error", "message": "every worker that took this instance was lost"})
    except Exception as error:  # an instance's own failure is a row, so this one is the cluster's
        cause = printable(f"{type(error).__name__}: {error}"[:300])
        raise ToolError(f"the cluster failed on {printable(instance.file)} ({cause}). {_RESUME}") from None
    future.release()
    return row
