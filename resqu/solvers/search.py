"""The search of Stéphan and Da Mota's paper, as a solver."""

from resqu.bases.search import solve_search
from resqu.formula.formula import Formula
from resqu.solvers.options import SolverOptions
from resqu.strategy.strategy import Strategy


def solve(formula: Formula, _options: SolverOptions) -> Strategy:
    return Strategy(solve_search(formula))
