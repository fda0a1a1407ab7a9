"""Certifies every formula under a directory, and keeps the report."""

import inspect
import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from functools import partial
from itertools import islice
from typing import Any

from resqu.batch.cluster import run_on_cluster
from resqu.batch.folders import FORMULA_ENDINGS
from resqu.batch.instance import EVIDENCE_ENDING, LOG_ENDING, TICK_SECONDS, Instance, Rows, failure, measured
from resqu.batch.plan import BatchPlan
from resqu.batch.report import Report
from resqu.batch.row import BatchRow
from resqu.extraction.strategy import Extraction
from resqu.formats.netlist import items_of
from resqu.formats.table import check_layout, extensions
from resqu.pipeline.certify import certify
from resqu.pipeline.write import check_module
from resqu.sat.solver import check_sat
from resqu.solvers.table import check_solver
from resqu.system.errors import InputError, ResquError, printable
from resqu.system.input import Path
from resqu.system.limits import pickled, unpickled
from resqu.system.machine import usable_cores
from resqu.system.output import check_outputs, write_error
from resqu.system.progress import announce, progress
from resqu.system.signals import suspending, uninterrupted
from resqu.system.worker import Worker, wait

BATCH_FORMATS = tuple(ending[1:] for ending in (*extensions(), LOG_ENDING))
_SET_FOR_EACH_INSTANCE = ("evidence", "formula", "proof", "outputs", "log", "keep_proof")


def run_batch(
    directory: Path,
    output: Path,
    *,
    report: Path | None = None,
    formats: str | Iterable[str] = "aig",
    traces: bool = True,
    retry: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    timeout: float | None = None,
    memory: int | None = None,
    on_row: Callable[[BatchRow], None] | None = None,
    controlled: str | Iterable[str] | None = None,
    evidence: bool = False,
    **options: Any,
) -> list[BatchRow]:
    """Certifies the formulas under `directory` into `output`, and gives their rows in natural order.

    `report` is ``report.tsv`` in `output` by default. Its rows are not redone, unless they are stale, or
    `retry` is set and they are not valid. `on_row` hears of each new row once it is saved. With `traces`,
    a trace beside a formula takes the solver's place. `jobs` instances run at a time: by default one, or
    as many as the Dask cluster at `scheduler` takes. `timeout` in seconds and `memory` in bytes limit each
    instance. With `evidence`, each certificate gets a ``.lrat`` file beside it.
    `options` are arguments of `certify`.

    A netlist ``X.v``, ``X.aig`` and so on is synthesised. The inputs to synthesise are those listed in
    ``X_varstoelim.txt`` or ``X.outputs.txt``, or else those that are `controlled`.
    """
    directory, output = os.fspath(directory), os.fspath(output)
    report = report_path(output, report)
    endings = _endings(formats) + [EVIDENCE_ENDING] * bool(evidence)
    if jobs is not None and jobs < 1:
        raise InputError(f"the number of jobs is at least 1, not {jobs}")
    _check_output(directory, output, endings)
    place = os.fspath if scheduler is None else os.path.abspath
    plan = BatchPlan(
        directory=place(directory),
        output=place(output),
        endings=endings,
        traces=traces and LOG_ENDING not in endings,
        options=_completed(options, wants_log=LOG_ENDING in endings),
        timeout=timeout,
        memory=memory,
        controlled=None
        if controlled is None
        else [f"@{place(item[1:])}" if item.startswith("@") else item for item in items_of(controlled)],
    )
    if not (instances := list(plan.instances())):
        problem = (
            f"no file under it ends in {' '.join(FORMULA_ENDINGS)}, or is a netlist with a list beside it"
        )
        raise InputError(f"{printable(directory)}: {problem}")
    try:
        os.makedirs(output, exist_ok=True)
    except OSError as error:
        raise write_error(output, error) from None
    check_outputs([report], (path for each in instances for path in (each.formula, each.trace)))
    with Report(report) as saved:
        if due := _resume(saved, instances, retry):
            rows = _run_locally(due, jobs or 1) if scheduler is None else run_on_cluster(due, jobs, scheduler)
            done = len(instances) - len(due)
            with closing(rows):
                for row in rows:
                    if row is not None:
                        saved.add(row)
                        done += 1
                        if on_row:
                            on_row(row)
                    progress("certifying", done, len(instances))
        results = [saved.rows.pop(instance.file) for instance in instances]
        saved.rewrite([*results, *saved.rows.values()])
    return results


def report_path(output: str, report: Path | None) -> str:
    return os.path.join(output, "report.tsv") if report is None else os.fspath(report)


def _endings(formats: str | Iterable[str]) -> list[str]:
    names = [name.lower().removeprefix(".") for name in ([formats] if isinstance(formats, str) else formats)]
    for name in names:
        if name not in BATCH_FORMATS:
            raise InputError(f"a format is one of {', '.join(BATCH_FORMATS)}, not {name!r}")
    return [f".{name}" for name in dict.fromkeys(names)]


def _check_output(directory: str, output: str, endings: Sequence[str]) -> None:
    if output in ("", "-") or (os.path.exists(output) and not os.path.isdir(output)):
        raise InputError(f"expected a directory for the certificates, found {output!r}")
    inner, outer = os.path.realpath(directory), os.path.realpath(output)
    if os.path.commonpath([inner, outer]) == outer and set(endings).intersection(FORMULA_ENDINGS):
        problem = "certificates in CNF could replace formulas here; give them a directory of their own"
        raise InputError(f"{printable(output)}: {problem}")


def _completed(options: dict[str, Any], *, wants_log: bool) -> dict[str, Any]:
    """The options with their defaults. A bad one is refused here, before it could fail every instance."""
    parameters = inspect.signature(certify).parameters
    defaults = {name: parameters[name].default for name in parameters if name not in _SET_FOR_EACH_INSTANCE}
    if unknown := options.keys() - defaults.keys():
        raise TypeError(f"run_batch() got an unexpected keyword argument {min(unknown)!r}")
    options = defaults | options
    check_layout(options["layout"])
    Extraction(options["engine"], options["shallow"]).check()
    check_sat(options["sat"])
    check_solver(options["solver"], has_proof=False, wants_log=wants_log)
    check_module(options["module"])
    for name in ("names", "module"):
        if not options[name]:
            del options[name]  # so that the fingerprints in older reports stay right
    if options["variables"] is not None and not isinstance(options["variables"], range | str):
        options["variables"] = tuple(options["variables"])
    return options


def _run_locally(instances: Sequence[Instance], jobs: int) -> Rows:
    waiting = iter(instances)
    running: dict[Worker, Instance] = {}
    cores = max(usable_cores() // jobs, 1)

    def suspend(paused: bool) -> None:
        for worker in running:
            worker.suspend(paused)

    with suspending(suspend):
        try:
            while True:
                for instance in islice(waiting, min(jobs, len(instances)) - len(running)):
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
    lacks_output = row.status == "valid" and not all(map(os.path.exists, instance.outputs))
    return lacks_output or row.fingerprint != instance.fingerprint
