"""Any solver, on the simplified formula."""

from collections.abc import Callable

from resqu.formula.formula import Formula
from resqu.simplification.simplify import simplify
from resqu.simplification.techniques import KEEPING_GATES, TECHNIQUES
from resqu.strategy.strategy import Strategy
from resqu.system.ledger import during


def solve(formula: Formula, solve_small: Callable[[Formula], Strategy], gentle: bool) -> Strategy:
    with during("simplifying"):
        simplification = simplify(formula, KEEPING_GATES if gentle else TECHNIQUES)
    small = solve_small(simplification.formula).circuit if simplification.truth is None else None
    with during("lifting"):
        return Strategy.of(simplification.lift(small), formula)
