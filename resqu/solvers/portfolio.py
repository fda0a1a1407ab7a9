"""Runs the engines that suit a formula side by side. The first validated strategy wins."""

import resource
from collections.abc import Iterator
from functools import partial

from resqu.circuit.circuit import Circuit
from resqu.formula.formula import Formula
from resqu.solvers.table import SOLVERS, Solver, SolverOptions
from resqu.strategy.lemmas import Lemmas
from resqu.strategy.strategy import Strategy
from resqu.strategy.verdict import Validation
from resqu.system.deferred import shutil, tempfile
from resqu.system.errors import InputError, InternalError
from resqu.system.ledger import during
from resqu.system.race import NEARLY_DONE, Member, race, usable_cores
from resqu.validation.validate import validate_circuit

_DISK_SHARE = 0.4  # of what is free, for each of two traces
_HEAD_START = 0.4  # seconds for DepQBF on clauses, so that what `certify` does at once is quick here too

Entry = tuple[Circuit, Lemmas, Validation]


def solve(formula: Formula, options: SolverOptions) -> Strategy:
    return strategy_of(list(members_for(formula, options)), formula, options)


def strategy_of(members: list[Member[Entry]], formula: Formula, options: SolverOptions) -> Strategy:
    if options.jobs is not None and options.jobs < 1:
        raise InputError(f"the number of jobs is at least 1, not {options.jobs}")
    with during("the portfolio was solving"):
        name, (circuit, lemmas, verdict) = race(members, options.jobs or usable_cores(), "solving")
    strategy = Strategy.of(circuit, formula)
    strategy.solver, strategy.lemmas, strategy.validation = name, lemmas, verdict
    return strategy


def members_for(formula: Formula, options: SolverOptions) -> Iterator[Member[Entry]]:
    """The shares follow how often each engine is the only one to finish, in the benchmark of reach."""
    clausal = not formula.has_gates
    simplifying = clausal and options.simplification != "none"
    one_alternation = len(formula.prefix.blocks) <= 2
    traced_share = 1 if one_alternation or not clausal else 4
    lineup = [
        ("abstraction", False, 4 if clausal else 20, 0.0),
        ("cofactors", False, 3 * one_alternation, 0.0),
        ("abstraction", True, 3 * simplifying, 0.0),
        ("depqbf", False, traced_share, -_HEAD_START * clausal / traced_share),
        ("depqbf", True, 1 * simplifying, 0.1),
        ("symbolic", False, 1, 0.2),
    ]
    for name, simplify, share, delay in lineup:
        if share and SOLVERS[name].is_installed:
            work = partial(
                _validated,
                SOLVERS[name],
                formula,
                options._replace(simplification="full" if simplify else "none"),
            )
            yield Member(name + " after simplification" * simplify, work, share, delay)


def _validated(solver: Solver, formula: Formula, options: SolverOptions) -> Entry:
    soft, hard = resource.getrlimit(resource.RLIMIT_FSIZE)
    room = int(_DISK_SHARE * shutil.disk_usage(tempfile.gettempdir()).free)
    resource.setrlimit(
        resource.RLIMIT_FSIZE, (room if soft == resource.RLIM_INFINITY else min(soft, room), hard)
    )
    strategy = solver.solve(formula, options)
    with during(NEARLY_DONE):
        verdict = validate_circuit(formula, strategy.circuit, strategy.proof, lemmas=strategy.lemmas)
    if not verdict:
        raise InternalError(f"its strategy loses: {verdict.reason}")
    return strategy.circuit, strategy.lemmas, verdict
