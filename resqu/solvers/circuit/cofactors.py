"""Skolem functions from cofactors in negation normal form, refined by counterexamples.

This is the abstraction solver with functions for every innermost move, where that has constants for most.
"""

from resqu.formula.formula import Formula
from resqu.solvers.circuit.abstraction import Abstraction, Style
from resqu.solvers.circuit.arena import Arena
from resqu.solvers.circuit.forcing import settle_if_forced
from resqu.solvers.options import SolverOptions
from resqu.strategy.strategy import Strategy
from resqu.system.ledger import during


def solve(formula: Formula, _options: SolverOptions) -> Strategy:
    with during("solving by cofactors"):
        arena = Arena(formula)
        arena.play_pure_literals()
        settle_if_forced(arena)
        return Abstraction(arena, Style(functions="always")).strategy()
