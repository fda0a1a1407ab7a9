"""Runs DepQBF with the options that give a sound proof in its version."""

from functools import partial

from resqu.formula.formula import Formula
from resqu.solvers.options import SolverOptions
from resqu.solvers.outside import FORMULA_FILE, SolverRun, traced_strategy
from resqu.strategy.strategy import Strategy
from resqu.system.errors import ToolError
from resqu.system.tools import find_tool, help_of

_SOUND = ("--dep-man=simple", "--traditional-qcdcl", "--no-qbce-dynamic")
# Without those of these that it has, version 6 only warns and writes a broken trace. It refuses the others.
_SOUND_IF_KNOWN = (
    "--no-dynamic-bloqqer",
    "--no-dynamic-nenofex",
    "--no-trivial-falsity",
    "--no-trivial-truth",
)


def solve(formula: Formula, options: SolverOptions) -> Strategy:
    trace = partial(
        trace_with_depqbf,
        formula,
        name=options.program,
        long_distance=options.long_distance,
        in_ascii=options.kept_proof is not None,
    )
    return traced_strategy("depqbf", formula, trace, options)


def depqbf_command(*, name: str = "depqbf", long_distance: bool = True) -> list[str]:
    """The program with its options, all but ``--trace`` and the formula."""
    program = find_tool(name)
    if program is None:
        raise ToolError(
            "depqbf is not on PATH. Install it (on Debian: apt install depqbf), or give a --proof."
        )
    said = help_of(program)
    newer = (option for option in _SOUND_IF_KNOWN if option in said)
    return [program, *_SOUND, *newer, *(["--long-dist-res"] if long_distance else [])]


def trace_with_depqbf(
    formula: Formula,
    directory: str,
    *,
    name: str = "depqbf",
    long_distance: bool = True,
    in_ascii: bool = False,
) -> str:
    """Solves the formula in a scratch `directory`, and returns the path of its trace there.

    A binary trace is a third of the size, but one that the user keeps should be readable.
    """
    command = depqbf_command(name=name, long_distance=long_distance)
    run = SolverRun("DepQBF", formula, directory)
    tracing = "--trace=qrp" if in_ascii or run.renumbered else "--trace=bqrp"
    with open(run.trace, "wb") as trace:
        answer = run.solve([*command, tracing, FORMULA_FILE], trace)
    if not run.ending().endswith(b"r SAT" if answer else b"r UNSAT"):
        raise run.unfinished()
    return run.restored_trace(first_literal=1)
