"""Moves that are functions: each input has a default, but where the goal forces the other value."""

from collections.abc import Sequence
from itertools import cycle

from resqu import tuning
from resqu._core._native import Aig, Forcing, rewrite
from resqu.literals import FALSE, TRUE, image_of, negated
from resqu.solvers.circuit.arena import Arena
from resqu.solvers.circuit.cases import Move


def forced_move(forcing: Forcing, order: Sequence[int], defaults: Move) -> Move:
    """A function reads those before it in `order`, and takes the later ones optimistically."""
    forcing.open(order)
    move = {}
    for variable in order:
        is_true = defaults[variable] == TRUE
        move[variable] = negated(forcing.condition(negated(variable, is_true)), is_true)
        forcing.set(variable, move[variable])
    return move


def settle_if_forced(arena: Arena) -> None:
    """Takes the innermost block out if one forced move always reaches its goal.

    In arithmetic each bit follows from those before it, and rewriting shows that far sooner than SAT search.
    """
    if len(arena.blocks) < 2:
        return
    player, inputs = arena.blocks[-1]
    goal = arena.goal(player)
    forcing = Forcing(arena.aig, goal)
    for order in (inputs, inputs[::-1]):
        move = forced_move(forcing, order, dict.fromkeys(inputs, FALSE))
        gates, [reached] = arena.aig.cones([arena.under(goal, move)])
        if len(gates) // 8 > tuning.FORCED_GATES:
            return
        images = memoryview(rewrite(Aig(arena.aig.inputs), gates, [reached], False, False)).cast("I")
        if image_of(images, reached) == TRUE:
            arena.settle(player, move, TRUE)
            return


class Generaliser:
    """Turns constants that reach the innermost block's goal in one play into functions that do in many.

    In that play nothing forces an input away from its constant, so the functions win there too. No one
    order suits every goal: a comparison wants the high bits first, and a sum the low ones.

    Turning a move into functions is expensive. So unless `always` is set, it does that less often as the
    search goes on.
    """

    def __init__(self, arena: Arena, *, always: bool) -> None:
        player, self._inputs = arena.blocks[-1]
        self._forcing, self._always = Forcing(arena.aig, arena.goal(player)), always
        self._due = 1 + len(self._inputs) * arena.size(arena.matrix) // tuning.ROUND_WORK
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
