"""Runs the solvers that suit a formula side by side. The first validated strategy wins."""

import resource
from collections.abc import Iterator
from functools import partial

from resqu import tuning
from resqu.bdd.certificate import as_circuit
from resqu.circuit.circuit import Circuit
from resqu.formula.formula import Formula, size_of
from resqu.hints.routes import validated
from resqu.solvers.options import SolverOptions
from resqu.solvers.table import SECOND_ABSTRACTION, SOLVERS, VARIED_ABSTRACTION, Solver
from resqu.strategy.strategy import Strategy
from resqu.system.deferred import shutil, tempfile
from resqu.system.errors import InternalError
from resqu.system.ledger import during
from resqu.system.race import NEARLY_DONE, Member, race
from resqu.system.record import replaced
from resqu.validation.conversion import carry_over
from resqu.validation.fitting import fitted
from resqu.validation.report import Refuted


def solve(formula: Formula, options: SolverOptions) -> Strategy:
    members = list(members_for(formula, options))
    members += [variant(formula, options, seed) for seed in range(options.cores - len(members))]
    return strategy_of(members, formula, options)


def strategy_of(members: list[Member[Strategy]], formula: Formula, options: SolverOptions) -> Strategy:
    enough = max(tuning.SMALL_RESULT, tuning.RESULT_PER_CLAUSE * size_of(formula))

    def excess(strategy: Strategy) -> int:
        return max(as_circuit(strategy.certificate).gates - enough, 0)

    name, strategy = race(members, options.cores, "solving", excess)
    return replaced(strategy, formula=formula, solver=name)


def members_for(formula: Formula, options: SolverOptions) -> Iterator[Member[Strategy]]:
    """The shares follow how often each solver is the only one to finish, in the benchmark of reach."""
    clausal = not formula.has_gates
    one_alternation = len(formula.prefix.blocks) <= 2
    traced_share = 1 if one_alternation or not clausal else 4
    lineup = [  # the solver, whether it simplifies, its first and later shares, and its delay
        (SOLVERS["abstraction"], False, 4 if clausal else 20, 8 if clausal else 20, 0.0),
        (SOLVERS["cofactors"], False, 3 if one_alternation else 0, 1, 0.0),
        (SOLVERS["abstraction"], True, 3 if options.simplify else 0, 1, 0.0),
        (
            SOLVERS["depqbf"],
            False,
            traced_share,
            traced_share / 3,
            -tuning.DEPQBF_HEAD_START / traced_share if clausal else 0.0,
        ),
        (SOLVERS["depqbf"], True, 1 if options.simplify and clausal else 0, 0.3, 0.1),
        (SECOND_ABSTRACTION, False, 4 if clausal else 15, 12 if clausal else 15, 0.08 if clausal else 0.02),
        (SOLVERS["symbolic"], False, 1, 0.3, 0.2),
    ]
    for solver, simplify, share, later_share, delay in lineup:
        if share and solver.is_installed:
            work = partial(_solved, solver, formula, options._replace(simplify=simplify, keep_gates=False))
            name = f"{solver.name} after simplification" if simplify else solver.name
            yield Member(name, work, share, delay, later_share=later_share)


def variant(formula: Formula, options: SolverOptions, seed: int) -> Member[Strategy]:
    simplify = options.simplify and not formula.has_gates and seed % 3 == 2
    options = options._replace(simplify=simplify, keep_gates=False, seed=seed)
    work = partial(_solved, VARIED_ABSTRACTION, formula, options)
    return Member(VARIED_ABSTRACTION.name, work, is_spare=True)


def _solved(solver: Solver, formula: Formula, options: SolverOptions) -> Strategy:
    soft, hard = resource.getrlimit(resource.RLIMIT_FSIZE)
    room = int(tuning.TRACE_DISK_SHARE * shutil.disk_usage(tempfile.gettempdir()).free)
    resource.setrlimit(
        resource.RLIMIT_FSIZE, (room if soft == resource.RLIM_INFINITY else min(soft, room), hard)
    )
    return handed_in(solver.solve(formula, options))


def handed_in(strategy: Strategy, *, where_possible: bool = False) -> Strategy:
    """A member's result: a circuit with its verdict, and nothing that cannot leave the member's process."""
    with during(NEARLY_DONE):
        try:
            verdict = validated(strategy, where_possible=where_possible)
        except Refuted as refuted:
            raise InternalError(f"its strategy loses: {refuted.report.reason}") from None
        if not isinstance(verdict.certificate, Circuit):
            verdict = carry_over(verdict, fitted(verdict.certificate.to_circuit(), verdict.formula))
    return Strategy(certificate=verdict.certificate, lemmas=strategy.lemmas, verdict=verdict)
