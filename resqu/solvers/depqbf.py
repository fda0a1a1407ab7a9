"""Runs DepQBF with the options that give a sound proof in its version."""

import re
from functools import partial

from resqu.formula.formula import Formula
from resqu.solvers.outside import FORMULA_FILE, SolverRun, traced_strategy
from resqu.solvers.table import SolverOptions
from resqu.strategy.strategy import Strategy
from resqu.system.errors import ToolError
from resqu.system.tools import find_tool, run_tool

_SOUND = ("--dep-man=simple", "--traditional-qcdcl", "--no-qbce-dynamic")
# Without these, version 6 only warns and writes a broken trace. Version 5 refuses them.
_SOUND_SINCE_6 = ("--no-dynamic-nenofex", "--no-trivial-falsity", "--no-trivial-truth")


def solve(formula: Formula, options: SolverOptions) -> Strategy:
    trace = partial(trace_with_depqbf, formula, long_distance=options.long_distance)
    return traced_strategy("depqbf", formula, trace, options.extraction)


def depqbf_command(*, long_distance: bool = True) -> list[str]:
    """The program with its options, all but ``--trace`` and the formula."""
    program = find_tool("depqbf")
    if program is None:
        raise ToolError(
            "depqbf is not on PATH. Install it (on Debian: apt install depqbf), or give a --proof."
        )
    banner = run_tool([program, "--version"])
    version = re.search(rb"DepQBF\D*(\d{1,3})\.", banner.stdout + banner.stderr)
    newer = _SOUND_SINCE_6 if version and int(version[1]) >= 6 else ()
    return [program, *_SOUND, *newer, *(["--long-dist-res"] if long_distance else [])]


def trace_with_depqbf(formula: Formula, directory: str, *, long_distance: bool = True) -> str:
    """Solves the formula in a scratch `directory`, and returns the path of its trace there."""
    command = depqbf_command(long_distance=long_distance)
    run = SolverRun("DepQBF", formula, directory)
    with open(run.trace, "wb") as trace:
        answer = run.solve(
            [*command, "--trace=qrp" if run.renumbered else "--trace=bqrp", FORMULA_FILE], trace
        )
    if not run.ending().endswith(b"r SAT" if answer else b"r UNSAT"):
        raise run.unfinished()
    return run.restored_trace(first_literal=1)
