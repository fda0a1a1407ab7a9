"""Runs the solvers that suit a claim side by side. The first validated strategy wins, or a smaller one."""

import resource
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from functools import partial

from resqu import tuning
from resqu.bdd.certificate import as_circuit
from resqu.circuit.circuit import Circuit
from resqu.formula.formula import size_of
from resqu.hints.routes import validated
from resqu.optimization.quick import made_shallow, shrink_quickly
from resqu.solvers import lineup
from resqu.solvers.alone import attempted
from resqu.solvers.options import SolverOptions
from resqu.solvers.table import ROW_NAMED, Solver
from resqu.strategy.strategy import Strategy
from resqu.system.errors import InternalError
from resqu.system.ledger import during
from resqu.system.race import NEARLY_DONE, Member, race
from resqu.validation.claims import Claim, Wins, WinsWherePossible
from resqu.validation.conversion import carry_over
from resqu.validation.fitting import fitted
from resqu.validation.report import Refuted


def solve(claim: Claim, options: SolverOptions) -> Strategy:
    def size(strategy: Strategy) -> int:
        circuit = as_circuit(strategy.certificate)
        return circuit.gates + (tuning.GATES_PER_LEVEL * circuit.depth if options.shallow else 0)

    enough = max(tuning.SMALL_RESULT, tuning.RESULT_PER_CLAUSE * size_of(claim.formula))
    name, strategy = race(list(members_for(claim, options)), options.cores, "solving", size, enough)
    return strategy._replace(solver=name)


def members_for(claim: Claim, options: SolverOptions) -> Iterator[Member[Strategy]]:
    formula = claim.formula
    seats: Sequence[lineup.Seat]
    if is_synthesis := isinstance(claim, WinsWherePossible):
        seats = lineup.FOR_SYNTHESIS_FROM_GATES if formula.has_gates else lineup.FOR_SYNTHESIS_FROM_CLAUSES
    else:
        seats = lineup.FOR_GATES if formula.has_gates else lineup.FOR_CLAUSES
    for seat in seats:
        solver = ROW_NAMED[seat.solver]
        if seat.suits(formula) and solver.is_installed and (options.simplify or not seat.simplified):
            own_options = options._replace(simplify=seat.simplified, keep_gates=False)
            yield Member(
                f"{solver.name} after simplification" if seat.simplified else solver.name,
                partial(_solved, solver, claim, own_options),
                seat.share,
                seat.start,
                later_share=seat.later_share,
                may_withdraw=seat.may_withdraw or (is_synthesis and not solver.where_possible),
                patience=seat.patience,
            )


def _solved(solver: Solver, claim: Claim, options: SolverOptions) -> Strategy:
    _limit_the_trace()
    strategy = attempted(solver, claim, options)
    strategy = handed_in(claim if solver.where_possible else Wins(claim.formula), strategy)
    if isinstance(claim, Wins) or as_circuit(strategy.certificate).gates > tuning.COMPARED_GATES:
        return strategy
    # Circuits are compared as they will be written, and some methods leave more to shrinking than others.
    assert strategy.verdict is not None
    with during(NEARLY_DONE):
        verdict = shrink_quickly(strategy.verdict, None) if options.shrink else strategy.verdict
        verdict = made_shallow(verdict) if options.shallow else verdict
    return Strategy(verdict.certificate, verdict=verdict)


def _limit_the_trace() -> None:
    """So that one member cannot fill the disk."""
    soft, hard = resource.getrlimit(resource.RLIMIT_FSIZE)
    room = int(tuning.TRACE_DISK_SHARE * shutil.disk_usage(tempfile.gettempdir()).free)
    if soft == resource.RLIM_INFINITY or room < soft:
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, hard))


def handed_in(claim: Claim, strategy: Strategy) -> Strategy:
    """A member's result: a circuit with its verdict, and nothing that cannot leave the member's process."""
    with during(NEARLY_DONE):
        try:
            verdict = validated(claim, strategy)
        except Refuted as refuted:
            raise InternalError(f"its strategy loses: {refuted.report.reason}") from None
        if not isinstance(verdict.certificate, Circuit):
            verdict = carry_over(verdict, fitted(verdict.certificate.to_circuit(), verdict.formula))
    return Strategy(verdict.certificate, lemmas=strategy.lemmas, verdict=verdict)
