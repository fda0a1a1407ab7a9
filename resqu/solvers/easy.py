"""A brief attempt in this very process. For most small formulas it ends before a portfolio has started."""

from resqu import tuning
from resqu.formula.formula import Formula, matrix_bytes
from resqu.hints.routes import search
from resqu.hints.tactics import in_turn
from resqu.sat.solver import OutOfTime, briefly
from resqu.solvers.circuit.abstraction import strategy_for
from resqu.strategy.strategy import Strategy
from resqu.validation.claims import Obligation
from resqu.validation.fitting import fitted
from resqu.validation.report import Refuted


def solve(formula: Formula) -> Strategy | None:
    """A strategy with its verdict, or None if the formula is not easy."""
    if matrix_bytes(formula) + 4 * len(formula.prefix.variables) > tuning.EASY_FORMULA:
        return None
    try:
        with briefly(tuning.EASY_SECONDS):
            found = strategy_for(formula)
            circuit = fitted(found.certificate, formula)
            verdict = search(Obligation(formula, circuit), "minisat", in_turn(found.lemmas))
    except (OutOfTime, Refuted):  # the portfolio reports a solver that loses
        return None
    return Strategy(circuit, lemmas=found.lemmas, verdict=verdict, solver="abstraction")
