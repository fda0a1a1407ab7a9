"""The outcome of one instance."""

from __future__ import annotations

from dataclasses import dataclass

STATUSES = ("valid", "invalid", "timeout", "memory", "error")


@dataclass(frozen=True, kw_only=True)
class BatchRow:
    """A row of a batch's report. A figure is None if the instance stopped before it was known."""

    file: str
    """The formula's path from the batch's directory."""
    status: str
    """``"valid"``, ``"invalid"``, ``"timeout"``, ``"memory"`` or ``"error"``."""
    answer: bool | None = None
    variables: int | None = None
    clauses: int | None = None
    source: str = ""
    """The name of the trace, or else the solver that ran."""
    traced_steps: int | None = None
    steps: int | None = None
    """Those of the traced steps that the proof uses."""
    merges: int | None = None
    gates: int | None = None
    depth: int | None = None
    """Of the circuit."""
    read_seconds: float | None = None
    solve_seconds: float | None = None
    extract_seconds: float | None = None
    optimize_seconds: float | None = None
    validate_seconds: float | None = None
    write_seconds: float | None = None
    total_seconds: float | None = None
    cpu_seconds: float | None = None
    peak_memory_mib: float | None = None
    """The resident memory of the instance's largest process, which may be the solver."""
    message: str = ""
    """The error, or the notes and warnings of a valid instance."""
    fingerprint: str = ""
    """Changes with the inputs and the options, so that a stale row is not resumed."""
    family: str = ""
    n: int | None = None
    system: str = ""
    solver_version: str = ""
    """Only an experiment fills in this and the three before it."""
    resolutions: int | None = None
    reductions: int | None = None
    width: int | None = None
    proof_depth: int | None = None
