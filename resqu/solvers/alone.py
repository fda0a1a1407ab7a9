"""Runs one solver for a claim, whether it is made for formulas or for specifications."""

from resqu.circuit.builder import CircuitBuilder
from resqu.hints.routes import validated
from resqu.literals import FALSE, TRUE
from resqu.solvers.options import SolverOptions
from resqu.solvers.table import ROW_NAMED, Solver
from resqu.strategy.strategy import Strategy
from resqu.system.errors import LimitError, Withdrawal
from resqu.system.progress import announce
from resqu.validation.claims import Claim, Wins, WinsWherePossible, require_specification
from resqu.validation.fitting import fitted
from resqu.validation.report import Refuted


def attempted(solver: Solver, claim: Claim, options: SolverOptions) -> Strategy:
    """Raises `Withdrawal` if the solver has nothing to offer."""
    if not solver.where_possible:
        strategy = solver.solve(claim.formula, options)
        if isinstance(claim, WinsWherePossible) and not strategy.certificate.skolem:
            raise Withdrawal("some input cannot be met, and it gives no functions for the others")
        return strategy
    require_specification(claim.formula)
    strategy = solver.solve(claim.formula, options._replace(simplify=False))
    return strategy if isinstance(claim, WinsWherePossible) else _as_answer(claim, strategy)


def solved_by(solver: Solver, claim: Claim, options: SolverOptions) -> Strategy:
    """For a solver that the user has named."""
    fallback = ROW_NAMED["eager cofactors"]
    try:
        return attempted(solver, claim, options)
    except Withdrawal as reason:
        if solver.where_possible:
            raise LimitError(f"the solver {solver.name} gives up: {reason}; try without --solver") from None
        announce(f"{fallback.name} takes over from {solver.name}: {reason}")
    return attempted(fallback, claim, options)


def _as_answer(claim: Wins, strategy: Strategy) -> Strategy:
    """Functions that win where possible lose only on an input with which the universal player wins."""
    try:
        return strategy._replace(verdict=validated(claim, strategy))
    except Refuted as refuted:
        move = {abs(literal): TRUE if literal > 0 else FALSE for literal in refuted.report.play or ()}
    return Strategy(fitted(CircuitBuilder(()).finish(move, False), claim.formula), solver=strategy.solver)
