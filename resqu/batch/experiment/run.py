"""Plans an experiment's instances, runs them as a batch, and writes what they show."""

import os
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import astuple, dataclass
from importlib.util import find_spec
from itertools import product

from resqu.batch.experiment.growth import Growth, curves_of, growths_of
from resqu.batch.experiment.latex import latex_tables
from resqu.batch.experiment.plot import PLOT_FORMATS, plotted
from resqu.batch.experiment.sizes import sizes_of
from resqu.batch.experiment.systems import SYSTEMS, version_of
from resqu.batch.instance import Instance, Point
from resqu.batch.plan import fingerprint_of
from resqu.batch.row import BatchRow
from resqu.batch.run import check_settings, make_directory, report_path
from resqu.batch.schedule import run_instances
from resqu.formula.families import check_member
from resqu.system.errors import InputError, InputWarning
from resqu.system.input import Path
from resqu.system.output import Outputs, check_outputs

DEFAULT_SYSTEMS, DEFAULT_TIMEOUT = "q,lq", 60.0


@dataclass(frozen=True, kw_only=True)
class Experiment:
    """What a scaling experiment has found."""

    rows: Sequence[BatchRow]
    """By family, system and size. A size that was skipped has none."""
    skipped: int
    growths: Sequence[Growth]
    files: Sequence[str]
    """The report, the table and the plots."""


def run_experiment(
    families: str | Iterable[str],
    output: Path,
    *,
    sizes: str | Iterable[int],
    systems: str | Iterable[str] = DEFAULT_SYSTEMS,
    keep_proofs: bool = False,
    retry: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    timeout: float | None = DEFAULT_TIMEOUT,
    memory: int | None = None,
    on_row: Callable[[BatchRow], None] | None = None,
) -> Experiment:
    """Certifies each family at each size with each system, and writes a report, a plot and a LaTeX table.

    `sizes` are numbers, or text such as ``"4..20"`` or ``"4..64x2"``. A system is ``"q"`` or ``"lq"`` for
    DepQBF's calculi, ``"qute"``, or a built-in solver. Once a size fails, the larger ones of its family and
    system are skipped. `keep_proofs` stores each trace beside its formula. The other arguments are those of
    `run_batch`, but on a cluster `jobs` is by default the number of families times that of the systems.
    """
    families, systems, sizes = _names(families, "family"), _names(systems, "system"), sizes_of(sizes)
    for family, size in product(families, sizes):
        check_member(family, size)
    output = os.fspath(output)
    check_settings(output, jobs)
    versions = {system: version_of(system) for system in systems}
    folder = output if scheduler is None else os.path.abspath(output)
    instances = [
        _instance(Point(family, n, system, versions[system]), folder, keep_proofs, timeout, memory)
        for family, system, n in product(families, systems, sizes)
    ]
    if scheduler is not None and jobs is None:
        jobs = len(families) * len(systems)  # with all under way at once, none could be skipped
    report, table = report_path(output, None), os.path.join(output, "table.tex")
    plots = {form: os.path.join(output, f"plot.{form}") for form in _plot_formats()}
    make_directory(output)
    check_outputs(files := [report, table, *plots.values()], [])
    rows = run_instances(instances, report, retry=retry, jobs=jobs, scheduler=scheduler, on_row=on_row)
    curves = curves_of(rows)
    with Outputs() as outputs:
        outputs.open(table).write(latex_tables(curves).encode())
        for form, path in plots.items():
            outputs.open(path).write(plotted(curves, form))
    return Experiment(rows=rows, skipped=len(instances) - len(rows), growths=growths_of(curves), files=files)


def _names(names: str | Iterable[str], kind: str) -> list[str]:
    """In lower case, each once. Commas separate them too."""
    listing = names if isinstance(names, str) else ",".join(names)
    if not (found := listing.lower().replace(",", " ").split()):
        raise InputError(f"name at least one {kind}")
    return list(dict.fromkeys(found))


def _plot_formats() -> Sequence[str]:
    if find_spec("matplotlib"):
        return PLOT_FORMATS
    remedy = "After 'pip install matplotlib', the same command draws it from the report."
    warnings.warn(f"there will be no plot. {remedy}", InputWarning, stacklevel=3)
    return ()


def _instance(
    point: Point, folder: str, keep_proofs: bool, timeout: float | None, memory: int | None
) -> Instance:
    system = SYSTEMS[point.system]
    stem = os.path.join(point.system, f"{point.family}-{point.n}")
    endings = [".aig", system.proof_ending] if keep_proofs and system.proof_ending else [".aig"]
    return Instance(
        file=f"{stem}.qdimacs",
        formula=os.path.join(folder, f"{stem}.qdimacs"),
        trace=None,
        outputs=[os.path.join(folder, stem + ending) for ending in endings],
        options={"solver": system.solver, "long_distance": system.long_distance},
        timeout=timeout,
        memory=memory,
        fingerprint=fingerprint_of(astuple(point)),
        point=point,
    )
