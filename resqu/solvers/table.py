"""The table of solvers. Nothing that one of them returns is believed: the pipeline validates it."""

import os
from functools import partial
from typing import TYPE_CHECKING, Literal, NamedTuple, Protocol

from resqu.formula.formula import Formula
from resqu.solvers.options import SolverOptions
from resqu.strategy.strategy import Strategy
from resqu.system.deferred import deferred
from resqu.system.errors import InputError, ToolError, printable
from resqu.system.progress import announce
from resqu.system.record import replaced
from resqu.validation.fitting import fitted

if TYPE_CHECKING:
    from resqu.solvers import depqbf, qute, search, simplified
    from resqu.solvers.circuit import abstraction, cofactors, second, variants
    from resqu.solvers.symbolic import solve as symbolic
    from resqu.strategy import encoded
    from resqu.system import tools
else:
    depqbf, qute, search, simplified = deferred("resqu.solvers", "depqbf", "qute", "search", "simplified")
    abstraction, cofactors, second, variants = deferred(
        "resqu.solvers.circuit", "abstraction", "cofactors", "second", "variants"
    )
    (symbolic,) = deferred("resqu.solvers.symbolic", "solve")
    (tools,) = deferred("resqu.system", "tools")
    (encoded,) = deferred("resqu.strategy", "encoded")


class SolverModule(Protocol):
    def solve(self, formula: Formula, options: SolverOptions, /) -> Strategy: ...


class Solver(NamedTuple):
    name: str
    summary: str
    module: SolverModule
    program: str = ""
    """The outside program that it runs."""
    own_option: str = ""
    """An option that only this program's help lists, by which a binary is recognised."""
    writes_log: bool = False
    takes: Literal["clauses", "any"] = "clauses"
    """One that takes clauses gets a formula's encoding, and its strategy loses the helper variables."""

    @property
    def is_installed(self) -> bool:
        return not self.program or tools.find_tool(self.program) is not None

    def solve(self, formula: Formula, options: SolverOptions) -> Strategy:
        if options.simplify and not (formula.has_gates and options.keep_gates):
            inner = partial(self.solve, options=options._replace(simplify=False))
            keep_gates = options.keep_gates and self.takes == "any"
            strategy = encoded.decoded(
                simplified.solve(formula.encoding, inner, keep_gates=keep_gates), formula
            )
        elif self.takes == "clauses":
            strategy = encoded.decoded(
                self.module.solve(formula.encoding, options._replace(program=self.program)), formula
            )
        else:
            strategy = self.module.solve(formula, options)
        return replaced(
            strategy, certificate=fitted(strategy.certificate, formula), formula=formula, solver=self.name
        )


_ROWS = (
    Solver("abstraction", "built in, on the circuit", abstraction, takes="any"),
    Solver("cofactors", "built in, for specifications", cofactors, takes="any"),
    Solver("depqbf", "DepQBF, with a trace", depqbf, program="depqbf", own_option="--dep-man"),
    Solver("qute", "Qute, with a trace", qute, program="qute", own_option="--model-generation"),
    Solver("symbolic", "built in, on BDDs", symbolic, writes_log=True),
    Solver("search", "built in, over literal bases", search),
)
SOLVERS = {row.name: row for row in _ROWS}
SECOND_ABSTRACTION = Solver("second abstraction", "for the portfolio", second, takes="any")
VARIED_ABSTRACTION = Solver("varied abstraction", "for cores to spare", variants, takes="any")
ALIASES = {"definitions": "abstraction"}
CHOICES = ("auto", "portfolio", *SOLVERS)


def check_solver(name: str, *, has_proof: bool, wants_log: bool) -> None:
    if name not in (*CHOICES, *ALIASES) and os.sep not in name:
        raise InputError(f"the solver is one of {', '.join(CHOICES)}, or a path with a '/', not {name!r}")
    if has_proof and name != "auto":
        raise InputError("give a proof or a solver, not both")
    if wants_log and (has_proof or (name != "auto" and not (name in SOLVERS and SOLVERS[name].writes_log))):
        raise InputError("only the symbolic solver writes an inference log")


def choose_solver(name: str, formula: Formula, *, wants_log: bool) -> Solver | None:
    """None stands for the portfolio."""
    if name == "portfolio":
        return None
    if name in ALIASES:
        return SOLVERS[ALIASES[name]]._replace(name=name)
    if name != "auto":
        return SOLVERS.get(name) or solver_at(name)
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
    if (program := tools.find_tool(path)) is None:
        raise ToolError(f"{printable(path)}: there is no program at this path")
    said, rows = tools.help_of(program), [row for row in _ROWS if row.own_option]
    for row in rows:
        if row.own_option in said:
            return row._replace(program=program)
    known = " nor ".join(row.name for row in rows)
    raise ToolError(f"{printable(path)}: by its --help, this program is neither {known}")
