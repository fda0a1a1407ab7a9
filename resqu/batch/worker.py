"""The inside of an instance's process: certifies one formula under the limits, and measures that."""

import fcntl
import inspect
import json
import os
import pickle
import resource
import select
import signal
import sys
import time
import warnings
from collections.abc import Mapping
from contextlib import suppress

from resqu.batch.instance import EVIDENCE_ENDING, LOG_ENDING, Instance
from resqu.formats.readers import read_formula
from resqu.formula.formula import Formula
from resqu.pipeline.certify import certify
from resqu.pipeline.synthesize import synthesize
from resqu.strategy.strategy import circuit_of
from resqu.system.errors import CertificateError, InternalError, LimitError, ProofError
from resqu.system.ledger import during
from resqu.system.limits import explained, run_limited
from resqu.system.progress import taking_notes
from resqu.system.signals import STOPPERS

_LIMIT_STATUSES = {"time": "timeout", "memory": "memory"}
_LONGEST_MESSAGE = 2000
_MAXRSS_PER_MIB = 2**20 if sys.platform == "darwin" else 2**10


def serve() -> None:
    instance: Instance = pickle.load(sys.stdin.buffer)
    _stop_when_stdin_closes()
    start = time.perf_counter()
    try:
        status, message = run_limited(
            lambda: _attempt(instance), timeout=instance.timeout, memory=instance.memory
        )
    except LimitError as error:
        status, message = _LIMIT_STATUSES.get(error.resource, "error"), str(error)
    except InternalError as error:
        status, message = "error", str(error)
    else:  # a solver that was killed is missing from these figures, so a limit leaves them out
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        _tell(cpu_seconds=usage.ru_utime + usage.ru_stime, peak_memory_mib=usage.ru_maxrss / _MAXRSS_PER_MIB)
    _tell(status=status, message=message[:_LONGEST_MESSAGE], total_seconds=time.perf_counter() - start)


def _stop_when_stdin_closes() -> None:
    """Any stop becomes an exception, on which `run_limited` kills the work and removes its files."""
    for number in STOPPERS:
        signal.signal(number, lambda number, _: sys.exit(128 + number))

    def stop_if_closed(*_: object) -> None:
        if select.select([0], [], [], 0)[0]:
            signal.raise_signal(signal.SIGTERM)

    signal.signal(signal.SIGIO, stop_if_closed)
    signal.pthread_sigmask(signal.SIG_SETMASK, ())
    fcntl.fcntl(0, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(0, fcntl.F_SETFL, fcntl.fcntl(0, fcntl.F_GETFL) | os.O_ASYNC)
    stop_if_closed()


def _tell(**cells: object) -> None:
    """Sends cells at once, so that a limit does not lose them. Times are as exact as the report's."""
    rounded = {name: round(value, 3) if isinstance(value, float) else value for name, value in cells.items()}
    with suppress(BrokenPipeError):
        os.write(1, b"\n%b\n" % json.dumps({"cells": rounded}).encode())


def _attempt(instance: Instance) -> tuple[str, str]:
    """The status and the message."""
    try:
        with warnings.catch_warnings(record=True) as caught:
            notes = _certify(instance)
        return "valid", "; ".join((*notes, *(str(warning.message) for warning in caught)))
    except (ProofError, CertificateError) as error:
        return "invalid", str(error)
    except Exception as error:
        if isinstance(failure := explained(error, instance.file), LimitError):
            raise failure from None
        return "error", str(failure)


def _certify(instance: Instance) -> tuple[str, ...]:
    """Tells the figures, and returns the notes."""
    _tell(source=os.path.basename(instance.trace or ""))
    start = time.perf_counter()
    with during("reading the formula"), taking_notes() as notes:
        formula = read_formula(instance.netlist or instance.formula)
    reading = time.perf_counter() - start
    _tell(
        variables=len(formula.prefix.variables), clauses=len(formula.encoding.clauses), read_seconds=reading
    )
    for path in instance.outputs:
        os.makedirs(os.path.dirname(path), exist_ok=True)
    log, evidence = (
        next((path for path in instance.outputs if path.endswith(ending)), None)
        for ending in (LOG_ENDING, EVIDENCE_ENDING)
    )
    outputs = [path for path in instance.outputs if path not in (log, evidence)]
    if instance.netlist:
        return *notes, *_synthesize(formula, instance, outputs, evidence)
    result = certify(
        formula,
        proof=instance.trace,
        outputs=outputs,
        log=log,
        evidence=evidence,
        **{**instance.options, **({"solver": "auto"} if instance.trace else {})},
    )
    _tell_seconds(result.seconds)
    if result.solver:
        _tell(source=result.solver)
    if proof := result.proof:
        _tell(traced_steps=proof.traced_steps, steps=proof.steps, merges=proof.merges)
    circuit = circuit_of(result.certificate)
    _tell(answer=result.answer, gates=circuit.gates, depth=circuit.depth)
    return result.notes


def _tell_seconds(seconds: Mapping[str, float]) -> None:
    """The report has no column for evidence, which counts as validation."""
    cells = {f"{stage}_seconds": seconds[stage] for stage in seconds.keys() - {"read", "decide", "evidence"}}
    _tell(**cells | {"validate_seconds": seconds["validate"] + seconds.get("evidence", 0.0)})


def _synthesize(
    formula: Formula, instance: Instance, outputs: list[str], evidence: str | None
) -> tuple[str, ...]:
    """The answer is whether the specification can be met on every input."""
    known = inspect.signature(synthesize).parameters
    options = {name: value for name, value in instance.options.items() if name in known}
    result = synthesize(formula, outputs=outputs, evidence=evidence, **options)
    _tell_seconds(result.seconds)
    _tell(source=result.solver, answer=result.always, gates=result.circuit.gates, depth=result.circuit.depth)
    return result.notes
