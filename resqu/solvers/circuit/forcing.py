"""Moves that are functions: each input has a default, but where the goal forces the other value."""

from collections.abc import Sequence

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
