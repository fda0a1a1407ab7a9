"""Reads a trace in any dialect, and trims it to its proof."""

from __future__ import annotations

import os

from resqu._core import _native
from resqu._errors import InputError, ProofError
from resqu.formula._formula import Formula
from resqu.formula._qdimacs import read_formula
from resqu.proof._outline import QUTE, Outline
from resqu.proof._proof import Proof, faults_in
from resqu.proof._remedies import NO_EMPTY_STEP
from resqu.system._input import Input, open_input

TYPE_CHECKING = False
if TYPE_CHECKING:
    from resqu.system._input import Path


def read_proof(trace: Path | Input | Proof, formula: Path | Formula | None = None) -> Proof:
    """Reads ASCII or binary QRP, or a trace from Qute. Later checks of the proof use `formula`."""
    formula = None if formula is None else read_formula(formula)
    if isinstance(trace, Proof):
        same = formula is None or formula is trace._formula
        return trace if same else Proof(trace._outline, trace._core, formula)
    outline = Outline(open_input(trace))
    name, data = outline.source.name, outline.source.data
    with faults_in(outline):
        core = _native.Core(
            data, outline.begin, outline.end, outline.dialect, not isinstance(data, bytes), *_tuning()
        )
        if not outline.answer:
            core.require_printed()
    if core.steps:
        return Proof(outline, core, formula)
    if outline.dialect == QUTE:
        raise InputError(f"{name}: the trace ends without an empty step. The solver was stopped midway.")
    raise ProofError(f"{name}: the trace has a result, but no empty step that proves it. {NO_EMPTY_STEP}")


def _tuning() -> tuple[bool, bool, int]:
    """Switches for tests and benchmarks: the portable path, two threads, and the bytes in a chunk."""
    chunk = os.environ.get("RESQU_CHUNK", "")
    return (
        os.environ.get("RESQU_PORTABLE", "") not in ("", "0"),
        os.environ.get("RESQU_THREADS") != "1",
        int(chunk[:10]) if chunk.isascii() and chunk.isdigit() else 0,
    )
