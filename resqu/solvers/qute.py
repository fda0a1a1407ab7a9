"""Runs Qute. Its defaults give a long-distance proof that follows the prefix."""

import re
from functools import partial

from resqu.formula.formula import Formula
from resqu.solvers.options import SolverOptions
from resqu.solvers.outside import FORMULA_FILE, TRACE_FILE, SolverRun, traced_strategy
from resqu.strategy.strategy import Strategy
from resqu.system.errors import ToolError
from resqu.system.tools import find_tool, help_of

_TRACE_TAKES_A_FILE = re.compile(r"--trace[ =]\S")  # since March 2026; before, it went to stdout
_WHOLE_ENDING = re.compile(rb" 0(\s+(UN)?SAT)?$")


def solve(formula: Formula, options: SolverOptions) -> Strategy:
    trace = partial(trace_with_qute, formula, name=options.program)
    return traced_strategy("qute", formula, trace, options)


def qute_command(*, name: str = "qute") -> list[str]:
    """The program with its options, all but ``--trace`` and the formula."""
    program = find_tool(name)
    if program is None:
        raise ToolError("qute is not on PATH. Build it from its source, or choose another --solver.")
    return [program]


def trace_with_qute(formula: Formula, directory: str, *, name: str = "qute") -> str:
    """Solves the formula in a scratch `directory`, and returns the path of its trace there."""
    [program] = qute_command(name=name)
    run = SolverRun("Qute", formula, directory)
    if not formula.prefix.variables:  # Qute crashes on it; the proof is the empty clause or the empty cube
        with open(run.trace, "w") as trace:
            trace.write(f"p qrp 0 {len(formula.clauses)}\n1 0 0\nr {'UNSAT' if formula.clauses else 'SAT'}\n")
        return run.trace
    if _TRACE_TAKES_A_FILE.search(help_of(program)):
        run.solve([program, "--trace", TRACE_FILE, FORMULA_FILE])
    else:
        with open(run.trace, "wb") as stdout:
            run.solve([program, "--trace", FORMULA_FILE], stdout)
    if not _WHOLE_ENDING.search(run.ending()):
        raise run.unfinished()
    return run.restored_trace(first_literal=2)
