"""Moves that are functions: each input has a default, but where the goal forces the other value."""

from collections.abc import Sequence
from itertools import cycle

from resqu._core._native import Aig, Forcing, rewrite
from resqu.circuit.circuit import FALSE, TRUE
from resqu.solvers.circuit.cases import Move
from resqu.solvers.circuit.game import Game

_WORK_OF_A_ROUND = 100_000  # variables times gates that take about as long as a round of the search
_MOST_REWRITTEN_GATES = 100_000


def forced_move(forcing: Forcing, order: Sequence[int], defaults: Move) -> Move:
    """A function reads those before it in `order`, and takes the later ones optimistically."""
    forcing.open(order)
    move = {}
    for variable in order:
        default = defaults[variable]
        move[variable] = forcing.condition(variable ^ default) ^ default
        forcing.set(variable, move[variable])
    return move


def settle_if_forced(game: Game) -> None:
    """Takes the innermost block out if one forced move always reaches its goal.

    In arithmetic each bit follows from those before it, and rewriting shows that far sooner than SAT search.
    """
    if len(game.blocks) < 2:
        return
    player, inputs = game.blocks[-1]
    goal = game.goal(player)
    forcing = Forcing(game.aig, goal)
    for order in (inputs, inputs[::-1]):
        move = forced_move(forcing, order, dict.fromkeys(inputs, FALSE))
        gates, [reached] = game.aig.cones([game.under(goal, move)])
        if len(gates) // 8 > _MOST_REWRITTEN_GATES:
            return
        images = memoryview(rewrite(Aig(game.aig.inputs), gates, [reached], False, False)).cast("I")
        if images[reached >> 1] ^ (reached & 1) == TRUE:
            game.settle(player, move, TRUE)
            return


class Generaliser:
    """Turns constants that reach the innermost block's goal in one play into functions that do in many.

    In that play nothing forces an input away from its constant, so the functions win there too. No one
    order suits every goal: a comparison wants the high bits first, and a sum the low ones.

    Functions cost far more than constants. So unless it is to work `always`, it does so ever more rarely.
    """

    def __init__(self, game: Game, *, always: bool) -> None:
        player, self._inputs = game.blocks[-1]
        self._forcing, self._always = Forcing(game.aig, game.goal(player)), always
        self._due = 1 + len(self._inputs) * game.size(game.matrix) // _WORK_OF_A_ROUND
        self._calls = 0
        self._orders = cycle((self._inputs, self._inputs[::-1]))

    def __call__(self, constants: list[int]) -> list[int]:
        """Both moves are in the order of the block."""
        self._calls += 1
        if not self._always and self._calls <= self._due:
            return constants
        self._due = self._calls + self._calls // 2
        move = forced_move(self._forcing, next(self._orders), dict(zip(self._inputs, constants, strict=True)))
        return [move[variable] for variable in self._inputs]
