"""The abstraction solver with its choices drawn at random, for cores that the portfolio has to spare.

The portfolio's fixed choices are the best on average, but another draw may suit the formula at hand.
"""

from random import Random

from resqu import tuning
from resqu.formula.formula import Formula
from resqu.solvers.circuit.abstraction import Abstraction, Style
from resqu.solvers.circuit.arena import Arena
from resqu.solvers.circuit.elimination import eliminate_inner_blocks
from resqu.solvers.options import SolverOptions
from resqu.strategy.strategy import Strategy


def solve(formula: Formula, options: SolverOptions) -> Strategy:
    rng, arena = Random(options.seed), Arena(formula)
    if rng.choice((False, True)):
        eliminate_inner_blocks(arena)
    else:
        arena.play_pure_literals()
    if rng.choice((False, True)):  # the file's order is often a good one
        arena.shuffle(rng)
    style = Style(
        sat=rng.choice(("glucose", "glucose", "cadical")),
        by_states=len(arena.blocks) >= tuning.GAME_BLOCKS and rng.choice((False, True, True)),
        functions=rng.choice(("never", "sometimes", "sometimes", "always")),
    )
    return Abstraction(arena, style).strategy()
