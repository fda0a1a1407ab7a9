"""Certifies every formula under a directory, and keeps the report."""

import inspect
import os
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from resqu.batch.folders import FORMULA_ENDINGS
from resqu.batch.instance import EVIDENCE_ENDING, LOG_ENDING
from resqu.batch.plan import BatchPlan
from resqu.batch.row import BatchRow
from resqu.batch.schedule import run_instances
from resqu.extraction.strategy import Extraction
from resqu.formats.netlist import items_of
from resqu.formats.table import GAME_LAYOUT, check_layout, extensions
from resqu.pipeline.certify import certify
from resqu.pipeline.write import check_module
from resqu.sat.solver import check_sat
from resqu.solvers.table import check_solver
from resqu.system.errors import InputError, printable
from resqu.system.input import Path
from resqu.system.output import check_outputs, write_error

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
    check_settings(output, jobs)
    _check_nesting(directory, output, endings)
    place = os.fspath if scheduler is None else os.path.abspath
    if controlled is not None:
        controlled = [
            f"@{place(item[1:])}" if item.startswith("@") else item for item in items_of(controlled)
        ]
    plan = BatchPlan(
        directory=place(directory),
        output=place(output),
        endings=endings,
        traces=traces and LOG_ENDING not in endings,
        options=_completed(options, wants_log=LOG_ENDING in endings),
        timeout=timeout,
        memory=memory,
        controlled=controlled,
    )
    if not (instances := list(plan.instances())):
        problem = (
            f"no file under it ends in {' '.join(FORMULA_ENDINGS)}, or is a netlist with a list beside it"
        )
        raise InputError(f"{printable(directory)}: {problem}")
    make_directory(output)
    check_outputs([report], (path for each in instances for path in (each.formula, each.trace)))
    return run_instances(instances, report, retry=retry, jobs=jobs, scheduler=scheduler, on_row=on_row)


def report_path(output: str, report: Path | None) -> str:
    return os.path.join(output, "report.tsv") if report is None else os.fspath(report)


def _endings(formats: str | Iterable[str]) -> list[str]:
    names = [name.lower().removeprefix(".") for name in ([formats] if isinstance(formats, str) else formats)]
    for name in names:
        if name not in BATCH_FORMATS:
            raise InputError(f"a format is one of {', '.join(BATCH_FORMATS)}, not {name!r}")
    return [f".{name}" for name in dict.fromkeys(names)]


def check_settings(output: str, jobs: int | None) -> None:
    if jobs is not None and jobs < 1:
        raise InputError(f"the number of jobs is at least 1, not {jobs}")
    if output in ("", "-") or (os.path.exists(output) and not os.path.isdir(output)):
        raise InputError(f"expected a directory for the certificates, found {output!r}")


def make_directory(path: str) -> None:
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        raise write_error(path, error) from None


def _check_nesting(directory: str, output: str, endings: Sequence[str]) -> None:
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
    if options["layout"] != GAME_LAYOUT:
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
