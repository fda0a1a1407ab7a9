"""The table of solvers. Nothing that one of them returns is believed: the pipeline validates it."""

import importlib
import os
from collections.abc import Callable
from functools import partial
from typing import Literal, NamedTuple

from resqu.formula.formula import Formula
from resqu.solvers.options import SolverOptions
from resqu.strategy.strategy import Strategy, decoded
from resqu.system.errors import InputError, ToolError, printable
from resqu.system.progress import announce
from resqu.validation.fitting import fitted

Engine = Callable[[Formula, SolverOptions], Strategy]


class Solver(NamedTuple):
    name: str
    summary: str
    """For the help. A solver without one runs only in the portfolio."""
    function: str
    """Its `Engine`, by module and name within this package. It is loaded when it is first needed."""
    takes: Literal["clauses", "any"] = "any"
    """One that takes clauses gets a formula's encoding, and its strategy loses the helper variables."""
    where_possible: bool = False
    """Whether it takes only specifications, and meets them on every input for which any outputs do."""
    program: str = ""
    """The outside program that it runs."""
    own_option: str = ""
    """An option that only this program's help lists, by which a binary is recognised."""
    writes_log: bool = False

    @property
    def engine(self) -> Engine:
        module, _, name = self.function.rpartition(".")
        engine: Engine = getattr(importlib.import_module(f"resqu.solvers.{module}"), name)
        return engine

    @property
    def is_installed(self) -> bool:
        from resqu.system.tools import find_tool

        return not self.program or find_tool(self.program) is not None

    def solve(self, formula: Formula, options: SolverOptions) -> Strategy:
        if options.simplify and not (formula.has_gates and options.keep_gates):
            from resqu.solvers import simplified

            inner = partial(self.solve, options=options._replace(simplify=False))
            keep_gates = options.keep_gates and self.takes == "any"
            strategy = decoded(simplified.solve(formula.encoding, inner, keep_gates=keep_gates), formula)
        elif self.takes == "clauses":
            strategy = decoded(self.engine(formula.encoding, options._replace(program=self.program)), formula)
        else:
            strategy = self.engine(formula, options)
        return strategy._replace(certificate=fitted(strategy.certificate, formula), solver=self.name)


ROWS = (
    Solver("abstraction", "built in, on the circuit", "circuit.abstraction.solve"),
    Solver("second abstraction", "", "circuit.abstraction.solve_otherwise"),
    Solver("cofactors", "built in, for specifications", "circuit.cofactors.solve"),
    Solver("eager cofactors", "", "circuit.cofactors.synthesize", where_possible=True),
    Solver("sparing cofactors", "", "circuit.cofactors.synthesize_sparingly", where_possible=True),
    Solver("branches", "for specifications by cases", "blocks.branches.synthesize", where_possible=True),
    Solver("digits", "for quotients and roots", "blocks.digits.synthesize", where_possible=True),
    Solver("learning", "for specifications, from samples", "blocks.learning.synthesize", where_possible=True),
    Solver("table", "for specifications with few inputs", "blocks.table.synthesize", where_possible=True),
    Solver(
        "depqbf", "DepQBF, with a trace", "depqbf.solve", "clauses", program="depqbf", own_option="--dep-man"
    ),
    Solver(
        "qute", "Qute, with a trace", "qute.solve", "clauses", program="qute", own_option="--model-generation"
    ),
    Solver("symbolic", "built in, on BDDs", "symbolic.solve.solve", "clauses", writes_log=True),
    Solver("search", "built in, over literal bases", "search.solve", "clauses"),
)
ROW_NAMED = {row.name: row for row in ROWS}
NAMED = {row.name: row for row in ROWS if row.summary}
"""Those that a user can choose."""
SOLVERS = {name: row for name, row in NAMED.items() if not row.where_possible}
"""Those of them that take any formula."""
ALIASES = {"definitions": "abstraction"}
CHOICES = ("auto", "portfolio", *NAMED)


def check_solver(name: str, *, has_proof: bool, wants_log: bool) -> None:
    if name not in (*CHOICES, *ALIASES) and os.sep not in name:
        raise InputError(f"the solver is one of {', '.join(CHOICES)}, or a path with a '/', not {name!r}")
    if has_proof and name != "auto":
        raise InputError("give a proof or a solver, not both")
    writes_log = name == "auto" or (name in SOLVERS and SOLVERS[name].writes_log)
    if wants_log and (has_proof or not writes_log):
        raise InputError("only the symbolic solver writes an inference log")


def choose_solver(
    name: str, formula: Formula, *, wants_log: bool, wants_trace: bool = False
) -> Solver | None:
    """None stands for the portfolio."""
    if wants_trace:
        solver = choose_solver("depqbf" if name == "auto" else name, formula, wants_log=wants_log)
        if solver is None or not solver.program or wants_log:
            raise InputError("only DepQBF and Qute write a trace that can be kept; symbolic has --log")
        return solver
    if name == "portfolio":
        return None
    if name in ALIASES:
        return SOLVERS[ALIASES[name]]._replace(name=name)
    if name != "auto":
        return NAMED.get(name) or solver_at(name)
    if wants_log:
        return SOLVERS["symbolic"]
    if formula.has_gates:
        return None
    if SOLVERS["depqbf"].is_installed:
        return SOLVERS["depqbf"]
    announce("depqbf is not on PATH, so the built-in symbolic solver runs")
    return SOLVERS["symbolic"]


def solver_at(path: str) -> Solver:
    """The row of the binary at `path`, whatever its name."""
    from resqu.system import tools

    if (program := tools.find_tool(path)) is None:
        raise ToolError(f"{printable(path)}: there is no program at this path")
    said, rows = tools.help_of(program), [row for row in ROWS if row.own_option]
    for row in rows:
        if row.own_option in said:
            return row._replace(program=program)
    known = " nor ".join(row.name for row in rows)
    raise ToolError(f"{printable(path)}: by its --help, this program is neither {known}")
