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
    if formula.has_gates or len(arena.blocks) < tuning.GAME_BLOCKS:
        eliminate_inner_blocks(arena)
    else:  # gate recovery has found the state already, and the first solver tries elimination
        arena.play_pure_literals()
    if len(arena.blocks) >= tuning.GAME_BLOCKS:
        return Abstraction(arena, Style(by_states=True)).strategy()
    return replaced(Abstraction(arena, Style("cadical", functions="never")).strategy(), sat="cadical")
