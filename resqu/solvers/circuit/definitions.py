"""Definitions that no gate shows, after Slivovsky, "Interpolation-Based Semantic Gate Extraction" (CAV 2020).

By Padoa's test, a variable is defined by those before it if no two ways to the goal agree on those and differ
in it. An interpolant of the two ways is then its function. The abstraction solver has the game that is left.
"""

from resqu._core._native import Encoder
from resqu.circuit.circuit import FALSE, TRUE
from resqu.formula.formula import Formula
from resqu.sat.interpolation import interpolate
from resqu.solvers.circuit.abstraction import Search
from resqu.solvers.circuit.elimination import eliminate_inner_blocks
from resqu.solvers.circuit.game import Game
from resqu.solvers.table import SolverOptions
from resqu.strategy.strategy import Strategy
from resqu.system.ledger import during

_MOST_WORK = 400_000  # gates, in all tests together
_CONFLICTS = 1000  # for one test


def solve(formula: Formula, _options: SolverOptions) -> Strategy:
    with during("solving by definitions"):
        game = Game(formula)
        game.play_pure_literals()
        take_definitions(game)
        eliminate_inner_blocks(game)
        return Search(game).strategy()


def take_definitions(game: Game) -> None:
    """Of the innermost block, in its order."""
    if len(game.blocks) < 2:
        return
    player, inputs = game.blocks[-1]
    before, work = [x for block in game.blocks[:-1] for x in block.inputs], 0
    for variable in inputs:
        goal = game.goal(player)
        if (work := work + game.size(goal)) > _MOST_WORK:
            return
        if (function := _definition(game, goal, variable, before)) is None:
            before.append(variable)
        else:
            game.settle(player, {variable: function}, game.under(goal, {variable: function}))


def _definition(game: Game, goal: int, variable: int, before: list[int]) -> int | None:
    sides, used = [], 0
    for value in (TRUE, FALSE):
        encoder = Encoder(game.aig, True)
        shared = dict(zip(encoder.implying(before), before, strict=True))  # the same numbers on both sides
        encoder.variables = max(encoder.variables, used)
        reached = encoder.implying([game.under(goal, {variable: value})])
        sides.append([reached, *encoder.take_clauses()])
        used = encoder.variables
    found = interpolate(sides[0], sides[1], shared, game.aig, conflicts=_CONFLICTS)
    return found and found.literal
