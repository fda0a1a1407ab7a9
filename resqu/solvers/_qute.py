"""Runs Qute. Its defaults give a long-distance proof that follows the prefix."""

from __future__ import annotations

from resqu._errors import ToolError
from resqu.formula._formula import Formula
from resqu.solvers._outside import FORMULA_FILE, TRACE_FILE, SolverRun
from resqu.system._tools import find_tool


def trace_with_qute(formula: Formula, directory: str) -> str:
    """Solves the formula in a scratch `directory`, and returns the path of its trace there."""
    program = find_tool("qute")
    if program is None:
        raise ToolError("qute is not on PATH. Build it from its source, or choose another --solver.")
    run = SolverRun("Qute", formula, directory)
    if not formula.prefix.variables:  # Qute crashes on it; the proof is the empty clause or the empty cube
        with open(run.trace, "w") as trace:
            trace.write(f"p qrp 0 {len(formula.clauses)}\n1 0 0\nr {'UNSAT' if formula.clauses else 'SAT'}\n")
        return run.trace
    run.solve([program, "--trace", TRACE_FILE, FORMULA_FILE])
    if not run.ending().endswith(b" 0"):
        raise run.unfinished()
    return run.restored_trace(first_literal=2)
