"""Runs Qute. Its defaults give a long-distance proof that follows the prefix."""

from functools import partial

from resqu.formula.formula import Formula
from resqu.solvers.outside import FORMULA_FILE, TRACE_FILE, SolverRun, traced_strategy
from resqu.solvers.table import SolverOptions
from resqu.strategy.strategy import Strategy
from resqu.system.errors import ToolError
from resqu.system.tools import find_tool


def solve(formula: Formula, options: SolverOptions) -> Strategy:
    return traced_strategy("qute", formula, partial(trace_with_qute, formula), options.extraction)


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
