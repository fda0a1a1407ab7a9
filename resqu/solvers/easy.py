"""A brief attempt in this very process. For most small formulas it ends before a portfolio has started."""

from resqu import tuning
from resqu.formula.formula import Formula, matrix_bytes
from resqu.hints.tactics import in_turn
from resqu.sat.solver import OutOfTime, briefly
from resqu.solvers.circuit.abstraction import strategy_for
from resqu.strategy.strategy import Strategy
from resqu.validation.circuit import by_search
from resqu.validation.fitting import fitted
from resqu.validation.report import Refuted
from resqu.validation.verdict import Claim


def solve(formula: Formula) -> Strategy | None:
    """A strategy with its verdict, or None if the formula is not easy."""
    if matrix_bytes(formula) + 4 * len(formula.prefix.variables) > tuning.EASY_FORMULA:
        return None
    try:
        with briefly(tuning.EASY_SECONDS):
            found = strategy_for(formula)
            claim = Claim(formula, fitted(found.certificate, formula))
            verdict = by_search(claim, tactic=in_turn(found.lemmas))
    except (OutOfTime, Refuted):  # the portfolio reports a solver that loses
        return None
    return Strategy(
        certificate=claim.certificate,
        formula=formula,
        lemmas=found.lemmas,
        verdict=verdict,
        solver="abstraction",
    )
