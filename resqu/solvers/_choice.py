"""The solvers by name."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, BinaryIO

from resqu._errors import InputError
from resqu.formula._formula import Formula
from resqu.proof._proof import Proof
from resqu.proof._read import read_proof
from resqu.solvers._depqbf import trace_with_depqbf
from resqu.solvers._qute import trace_with_qute
from resqu.system._input import Input, open_input
from resqu.system._tools import find_tool, scratch_directory

if TYPE_CHECKING:
    from resqu.bdd._certificate import BddCertificate

SOLVERS = ("auto", "depqbf", "qute", "symbolic", "search")


def choose_solver(
    solver: str, *, has_proof: bool, wants_log: bool, note: Callable[[str], None]
) -> str | None:
    """The solver to run; None if there is a proof already."""
    if solver not in SOLVERS:
        raise InputError(f"the solver is one of {', '.join(SOLVERS)}, not {solver!r}")
    if has_proof and solver != "auto":
        raise InputError("give a proof or a solver, not both")
    if wants_log and (has_proof or solver not in ("auto", "symbolic")):
        raise InputError("only the symbolic solver writes an inference log")
    if has_proof:
        return None
    if solver != "auto":
        return solver
    if wants_log:
        return "symbolic"
    if find_tool("depqbf"):
        return "depqbf"
    note("depqbf is not on PATH, so the built-in symbolic solver runs")
    return "symbolic"


def solve(
    formula: Formula, solver: str, *, long_distance: bool, log: BinaryIO | None
) -> Proof | BddCertificate:
    """An outside solver's proof, unchecked, or a built-in solver's certificate."""
    if solver == "symbolic":
        from resqu.solvers._symbolic import solve_symbolic

        return solve_symbolic(formula, log)
    if solver == "search":
        from resqu.bases._search import solve_search

        return solve_search(formula)
    with scratch_directory() as directory:
        if solver == "qute":
            path = trace_with_qute(formula, directory)
        else:
            path = trace_with_depqbf(formula, directory, long_distance=long_distance)
        # The mapping outlives the file's name.
        return read_proof(Input(f"<the trace of {solver}>", open_input(path).data), formula)
