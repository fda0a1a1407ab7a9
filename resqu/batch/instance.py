"""One formula of a batch: certifies it under its limits, and measures that."""

import inspect
import mmap
import os
import pickle
import resource
import sys
import time
import warnings
from collections.abc import Generator, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from typing import Any

from resqu.batch.row import BatchRow
from resqu.formats.games import read_specification
from resqu.formats.netlist import Netlist
from resqu.formats.table import GAME_LAYOUT
from resqu.formula.families import generate
from resqu.formula.formula import Formula
from resqu.formula.game import SafetyGame
from resqu.pipeline.certify import certify
from resqu.pipeline.synthesize import synthesize
from resqu.strategy.strategy import circuit_of
from resqu.system.errors import CertificateError, InputWarning, LimitError, ProofError, ResquError
from resqu.system.ledger import during
from resqu.system.limits import explained, run_limited
from resqu.system.machine import JOBS_VARIABLE
from resqu.system.output import write_file
from resqu.system.progress import listen, taking_notes

LOG_ENDING, EVIDENCE_ENDING, QRP_ENDING, QUTE_ENDING = ".qlog", ".lrat", ".qrp", ".qute"
TICK_SECONDS = 0.5

Cells = dict[str, Any]
Rows = Generator[BatchRow | None, None, None]
"""Rows as they finish, and None at least every `TICK_SECONDS`. Closing it ends the work."""

_LIMIT_STATUSES = {"time": "timeout", "memory": "memory"}
_PROOF_COLUMNS = ("traced_steps", "steps", "resolutions", "reductions", "merges", "width", "proof_depth")
_LONGEST_MESSAGE = 2000
_MAXRSS_PER_MIB = 2**20 if sys.platform == "darwin" else 2**10


@dataclass(frozen=True)
class Point:
    """An instance's place in an experiment, under the names of the report's columns."""

    family: str
    n: int
    system: str
    solver_version: str


@dataclass(frozen=True, kw_only=True)
class Instance:
    file: str
    formula: str
    trace: str | None
    outputs: Sequence[str]
    options: Mapping[str, Any]
    """Arguments of `certify`."""
    timeout: float | None
    memory: int | None
    fingerprint: str
    netlist: Netlist | None = None
    """If the formula is one, and so a specification to synthesise."""
    point: Point | None = None
    """In an experiment, where the instance first generates its formula."""

    def row(self, cells: Cells) -> BatchRow:
        """Times are rounded as in the report, so that a resumed row equals a new one."""
        known: Cells = {"source": os.path.basename(self.trace or "")}
        if self.point:
            known |= asdict(self.point)
        for name, cell in cells.items():
            known[name] = round(cell, 3) if isinstance(cell, float) else cell
        return BatchRow(file=self.file, fingerprint=self.fingerprint, **known)

    def output(self, *endings: str) -> str | None:
        return next((path for path in self.outputs if path.endswith(endings)), None)


def measured(instance: Instance, cores: int) -> BatchRow:
    """Call it in a process of its own, since it measures all children. A portfolio keeps to `cores`."""
    os.environ[JOBS_VARIABLE] = str(cores)
    listen(lambda *_: None)
    limited = partial(run_limited, timeout=instance.timeout, memory=instance.memory)
    start, cpu_start = time.perf_counter(), 0.0
    with mmap.mmap(-1, mmap.PAGESIZE) as sizes:  # shared with the child, so that they outlast a limit
        try:
            if point := instance.point:
                limited(lambda: _generate(point, instance.formula))
                start, cpu_start = time.perf_counter(), _usage_of_children()[0]
            cells = limited(lambda: _attempt(instance, sizes))
        except Exception as error:
            cells = failure(explained(error, instance.file))
        else:  # a solver that was killed is missing from these figures, so a limit leaves them out
            cpu, memory = _usage_of_children()
            cells |= {"cpu_seconds": cpu - cpu_start, "peak_memory_mib": memory}
        if sizes[0]:
            cells |= pickle.load(sizes)
    return instance.row(cells | {"total_seconds": time.perf_counter() - start})


def _usage_of_children() -> tuple[float, float]:
    """CPU seconds, and the MiB of the largest."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / _MAXRSS_PER_MIB


def _generate(point: Point, path: str) -> None:
    with during("generating the formula"):
        os.makedirs(os.path.dirname(path), exist_ok=True)
        write_file(path, generate(point.family, point.n).to_qdimacs().encode())


def failure(error: ResquError) -> Cells:
    status = "invalid" if isinstance(error, ProofError | CertificateError) else "error"
    if isinstance(error, LimitError):
        status = _LIMIT_STATUSES.get(error.resource, status)
    return {"status": status, "message": str(error)[:_LONGEST_MESSAGE]}


def _attempt(instance: Instance, sizes: mmap.mmap) -> Cells:
    try:
        with warnings.catch_warnings(record=True) as caught, taking_notes() as notes:
            warnings.simplefilter("default", InputWarning)
            for path in instance.outputs:
                os.makedirs(os.path.dirname(path), exist_ok=True)
            formula = _read(instance, sizes)
            if instance.netlist or isinstance(formula, SafetyGame):
                cells = _synthesize(formula, instance)
            else:
                cells = _certify(formula, instance)
    except Exception as error:
        if isinstance(cause := explained(error, instance.file), LimitError):
            raise cause from None
        return failure(cause)
    message = "; ".join((*notes, *(str(warning.message) for warning in caught)))
    return cells | {"status": "valid", "message": message[:_LONGEST_MESSAGE]}


def _read(instance: Instance, sizes: mmap.mmap) -> Formula | SafetyGame:
    start = time.perf_counter()
    with during("reading the formula"):
        as_game = instance.options.get("layout") == GAME_LAYOUT
        formula = read_specification(instance.netlist or instance.formula, as_game=as_game)
    seconds = time.perf_counter() - start
    if isinstance(formula, SafetyGame):
        cells = {"variables": len(formula.variables)}
    else:
        cells = {"variables": len(formula.prefix.variables), "clauses": len(formula.encoding.clauses)}
    pickle.dump(cells | {"read_seconds": seconds}, sizes)
    return formula


def _certify(formula: Formula, instance: Instance) -> Cells:
    options = {**instance.options, **_files(instance)}
    if instance.trace:
        options |= {"proof": instance.trace, "solver": "auto"}
    result = certify(formula, **options)
    circuit = circuit_of(result.certificate)
    cells: Cells = {"answer": result.answer, "gates": circuit.gates, "depth": circuit.depth}
    if result.solver:
        cells["source"] = result.solver
    if proof := result.proof:
        cells |= {column: getattr(proof, column) for column in _PROOF_COLUMNS}
    return cells | _times(result.seconds)


def _synthesize(formula: Formula | SafetyGame, instance: Instance) -> Cells:
    """The answer is whether the specification can be met on every input, or the game has a controller."""
    known = inspect.signature(synthesize).parameters
    options = {**instance.options, **_files(instance)}
    result = synthesize(formula, **{name: value for name, value in options.items() if name in known})
    cells = {"answer": result.always, "gates": result.circuit.gates, "depth": result.circuit.depth}
    return cells | {"source": result.solver} | _times(result.seconds)


def _files(instance: Instance) -> dict[str, Any]:
    """The arguments of `certify` that say where to write."""
    others = {"log": instance.output(LOG_ENDING), "evidence": instance.output(EVIDENCE_ENDING)}
    if trace := instance.output(QRP_ENDING, QUTE_ENDING):
        others["keep_proof"] = trace
    return {"outputs": [path for path in instance.outputs if path not in others.values()], **others}


def _times(seconds: Mapping[str, float]) -> Cells:
    """The report has no column for evidence, which counts as validation."""
    cells = {f"{stage}_seconds": seconds[stage] for stage in seconds.keys() - {"read", "decide", "evidence"}}
    return cells | {"validate_seconds": seconds["validate"] + seconds.get("evidence", 0.0)}
