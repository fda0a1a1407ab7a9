"""The abstraction solver in another style, which the portfolio runs beside the first."""

from resqu import tuning
from resqu.formula.formula import Formula
from resqu.solvers.circuit.abstraction import Abstraction, Style
from resqu.solvers.circuit.arena import Arena
from resqu.solvers.circuit.elimination import eliminate_inner_blocks
from resqu.solvers.options import SolverOptions
from resqu.strategy.strategy import Strategy
from resqu.system.record import replaced


def solve(formula: Formula, _options: SolverOptions) -> Strategy:
    arena = Arena(formula)
    eliminate_inner_blocks(arena)
    if len(arena.blocks) >= tuning.GAME_BLOCKS:
        return Abstraction(arena, Style(by_states=True)).strategy()
    return replaced(Abstraction(arena, Style("cadical")).strategy(), sat="cadical")
