"""Decides which instances are still due, runs them here or on a cluster, and saves each row."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from itertools import islice

from resqu.batch.cluster import run_on_cluster
from resqu.batch.instance import TICK_SECONDS, Instance, Rows, failure, measured
from resqu.batch.report import Report
from resqu.batch.row import BatchRow
from resqu.system.errors import ResquError
from resqu.system.limits import pickled, unpickled
from resqu.system.machine import usable_cores
from resqu.system.progress import announce, progress
from resqu.system.signals import suspending, uninterrupted
from resqu.system.worker import Worker, wait


def run_instances(
    instances: Sequence[Instance],
    report: str,
    *,
    retry: bool,
    jobs: int | None,
    scheduler: str | None,
    on_row: Callable[[BatchRow], None] | None,
) -> list[BatchRow]:
    """The rows in the order of the instances. One that follows a failure in its experiment gets none."""
    with Report(report) as saved:
        due = _resume(saved, instances, retry)
        resumed = [saved.rows[each.file] for each in instances if each.file in saved.rows]
        failures = [row for row in resumed if row.status != "valid"]
        done = len(resumed)

        def waiting() -> Iterator[Instance]:
            nonlocal done
            for instance in sorted(due, key=lambda each: each.point.n if each.point else 0):
                if _follows_a_failure(instance, failures):
                    done += 1
                else:
                    yield instance

        if due:
            if scheduler is None:
                rows = _run_locally(waiting(), min(jobs or 1, len(due)))
            else:
                rows = run_on_cluster(waiting(), min(jobs or len(due), len(due)), scheduler)
            with closing(rows):
                for row in rows:
                    if row is not None:
                        saved.add(row)
                        done += 1
                        if row.status != "valid":
                            failures.append(row)
                        if on_row:
                            on_row(row)
                    progress("certifying", done, len(instances))
        results = [saved.rows.pop(each.file) for each in instances if each.file in saved.rows]
        saved.rewrite([*results, *saved.rows.values()])
    return results


def _follows_a_failure(instance: Instance, failures: Sequence[BatchRow]) -> bool:
    if (point := instance.point) is None:
        return False
    on_its_curve = [row for row in failures if (row.family, row.system) == (point.family, point.system)]
    return any(row.n is not None and row.n < point.n for row in on_its_curve)


def _run_locally(waiting: Iterator[Instance], jobs: int) -> Rows:
    running: dict[Worker, Instance] = {}
    cores = max(usable_cores() // jobs, 1)

    def suspend(paused: bool) -> None:
        for worker in running:
            worker.suspend(paused)

    with suspending(suspend):
        try:
            while True:
                for instance in islice(waiting, jobs - len(running)):
                    with uninterrupted():
                        running[Worker(partial(pickled, partial(measured, instance, cores)))] = instance
                if not running:
                    return
                wait(running, TICK_SECONDS)
                for worker in [worker for worker in running if worker.is_done]:
                    worker.close()
                    yield _row_of(worker, running.pop(worker))
                yield None
        finally:
            with uninterrupted():
                for worker in running:
                    worker.close()


def _row_of(worker: Worker, instance: Instance) -> BatchRow:
    try:
        row: BatchRow = unpickled(worker.answer())
    except ResquError as error:
        return instance.row(failure(error))
    return row


def _resume(report: Report, instances: Sequence[Instance], retry: bool) -> list[Instance]:
    """The instances that are still due. Their old rows leave the report."""
    due, stale = [], 0
    for instance in instances:
        row = report.rows.get(instance.file)
        if row is not None and _is_stale(row, instance):
            stale += 1
        elif row is not None and (row.status == "valid" or not retry):
            continue
        due.append(instance)
    if len(due) < len(instances):
        announce(f"the report has {len(instances) - len(due)} of the {len(instances)} rows already")
    if stale:
        announce(f"redoing {stale} of the report's rows, whose files or options have changed")
    redone = {instance.file for instance in due}
    report.rewrite([row for row in report.rows.values() if row.file not in redone])
    return due


def _is_stale(row: BatchRow, instance: Instance) -> bool:
    is_lost_game = row.answer is False and row.clauses is None  # it has no controller to write
    lacks_output = (
        row.status == "valid" and not is_lost_game and not all(map(os.path.exists, instance.outputs))
    )
    return lacks_output or row.fingerprint != instance.fingerprint
