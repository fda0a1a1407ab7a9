"""The table of solvers. A row names a function, which is loaded on first use:

    solve(formula: Formula, options: SolverOptions) -> Strategy

Nothing that it returns is believed: the pipeline validates it.
"""

import os
from functools import partial
from typing import BinaryIO, Literal, NamedTuple

from resqu.extraction.strategy import Extraction
from resqu.formula.formula import Formula
from resqu.strategy.encoded import decoded
from resqu.strategy.strategy import Strategy
from resqu.system.deferred import load
from resqu.system.errors import InputError, ToolError, printable
from resqu.system.progress import announce
from resqu.system.tools import find_tool, help_of


class SolverOptions(NamedTuple):
    """Each solver reads those that concern it."""

    extraction: Extraction = Extraction()
    long_distance: bool = True
    log: BinaryIO | None = None
    simplification: Literal["none", "gentle", "full"] = "none"
    """What is done to clauses first. The gentle techniques keep gates whole."""
    jobs: int | None = None
    """The cores that the portfolio may use; by default all."""
    program: str = ""
    """The name or path of the outside program. The row fills it in."""


class Solver(NamedTuple):
    name: str
    summary: str
    code: str
    program: str = ""
    """The outside program that it runs."""
    telltale: str = ""
    """An option that only this program's help lists, by which a binary is recognised."""
    writes_log: bool = False
    takes: Literal["clauses", "any"] = "clauses"
    """One that takes clauses gets a formula's encoding, and its strategy loses the helper variables."""
    simplifies: bool = False
    """Whether it sees to `SolverOptions.simplification` by itself."""

    @property
    def is_installed(self) -> bool:
        return not self.program or find_tool(self.program) is not None

    def solve(self, formula: Formula, options: SolverOptions) -> Strategy:
        if options.simplification != "none" and not self.simplifies and not formula.has_gates:
            inner = partial(self.solve, options=options._replace(simplification="none"))
            strategy: Strategy = load("resqu.solvers.simplified:solve")(
                formula, inner, options.simplification == "gentle"
            )
        else:
            given = formula.encoding if self.takes == "clauses" else formula
            strategy = load(self.code)(given, options._replace(program=self.program))
            strategy = strategy if given is formula else decoded(strategy, formula)
        strategy.solver = strategy.solver or self.name
        return strategy


_ROWS = (
    Solver(
        "portfolio", "the others side by side", "resqu.solvers.portfolio:solve", takes="any", simplifies=True
    ),
    Solver("abstraction", "built in, on the circuit", "resqu.solvers.circuit.abstraction:solve", takes="any"),
    Solver("cofactors", "built in, for specifications", "resqu.solvers.circuit.cofactors:solve", takes="any"),
    Solver(
        "definitions", "built in, with interpolants", "resqu.solvers.circuit.definitions:solve", takes="any"
    ),
    Solver(
        "depqbf", "DepQBF, with a trace", "resqu.solvers.depqbf:solve", program="depqbf", telltale="--dep-man"
    ),
    Solver(
        "qute",
        "Qute, with a trace",
        "resqu.solvers.qute:solve",
        program="qute",
        telltale="--model-generation",
    ),
    Solver("symbolic", "built in, on BDDs", "resqu.solvers.symbolic.solve:solve", writes_log=True),
    Solver("search", "built in, over literal bases", "resqu.solvers.search:solve"),
)
SOLVERS = {row.name: row for row in _ROWS}
CHOICES = ("auto", *SOLVERS)


def check_solver(name: str, *, has_proof: bool, wants_log: bool) -> None:
    if name not in CHOICES and os.sep not in name:
        raise InputError(f"the solver is one of {', '.join(CHOICES)}, or a path with a '/', not {name!r}")
    if has_proof and name != "auto":
        raise InputError("give a proof or a solver, not both")
    if wants_log and (has_proof or (name != "auto" and not (name in SOLVERS and SOLVERS[name].writes_log))):
        raise InputError("only the symbolic solver writes an inference log")


def choose_solver(name: str, formula: Formula, *, wants_log: bool) -> Solver:
    if name != "auto":
        return SOLVERS.get(name) or solver_at(name)
    if wants_log:
        return SOLVERS["symbolic"]
    if formula.has_gates:
        return SOLVERS["portfolio"]
    if SOLVERS["depqbf"].is_installed:
        return SOLVERS["depqbf"]
    announce("depqbf is not on PATH, so the built-in symbolic solver runs")
    return SOLVERS["symbolic"]


def solver_at(path: str) -> Solver:
    """The row of the binary at `path`, whatever its name."""
    if (program := find_tool(path)) is None:
        raise ToolError(f"{printable(path)}: there is no program at this path")
    said, rows = help_of(program), [row for row in _ROWS if row.telltale]
    for row in rows:
        if row.telltale in said:
            return row._replace(program=program)
    known = " nor ".join(row.name for row in rows)
    raise ToolError(f"{printable(path)}: by its --help, this program is neither {known}")
