"""Any solver, on the simplified formula."""

from collections.abc import Callable

from resqu.circuit.recovery import recover_gates
from resqu.formula.formula import Formula
from resqu.simplification.simplify import simplify
from resqu.simplification.techniques import KEEPING_GATES, TECHNIQUES
from resqu.strategy.strategy import Strategy, circuit_of
from resqu.system.ledger import during


def solve(formula: Formula, solve_small: Callable[[Formula], Strategy], *, keep_gates: bool) -> Strategy:
    with during("simplifying"):
        simplification = simplify(formula, KEEPING_GATES if keep_gates else TECHNIQUES)
    if keep_gates and _undefined(simplification.formula) > _undefined(formula):
        return solve_small(formula)
    small = (
        circuit_of(solve_small(simplification.formula).certificate) if simplification.truth is None else None
    )
    with during("lifting"):
        return Strategy(simplification.lift(small))


def _undefined(formula: Formula) -> int:
    """The variables that a solver on circuits must search. Even gentle simplification can break gates up."""
    return len(formula.prefix.variables) - len(recover_gates(formula).definitions)
