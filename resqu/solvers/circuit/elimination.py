"""Takes the innermost block out of a game.

An existential block that holds the state of a system is eliminated by the functions that its goal forces,
and a small universal block that picks a part of the system by expansion. What is left is a circuit whose
gates are the state, and the abstraction solver's reasons can then speak of that in place of single moves.
"""

from bisect import bisect_left
from itertools import product

from resqu import tuning
from resqu._core._native import Forcing
from resqu.literals import FALSE, TRUE, negated
from resqu.sat.circuit import CircuitSat
from resqu.solvers.circuit.arena import Arena
from resqu.solvers.circuit.cases import Case, Move, functions_of
from resqu.solvers.circuit.forcing import forced_move


def eliminate_inner_blocks(arena: Arena) -> None:
    """For as long as that is cheap. One expansion may make the matrix much larger, and later ones may not."""
    limit = tuning.EXPANDED_GATES
    arena.play_pure_literals()
    while len(arena.blocks) > 1 and (limit or arena.size(arena.matrix) <= tuning.SMALL_MATRIX):
        if not _force(arena):
            if not _expand(arena, limit):
                return
            limit = 0
        arena.play_pure_literals()


def _force(arena: Arena) -> bool:
    """Succeeds if one forced move reaches the goal wherever any move does."""
    player, inputs = arena.blocks[-1]
    goal = arena.goal(player)
    size = arena.size(goal)
    if size * len(inputs) > tuning.FORCING_WORK:
        return False
    forcing = Forcing(arena.aig, goal)
    reached = arena.under(goal, move := forced_move(forcing, inputs, dict.fromkeys(inputs, FALSE)))
    solver = CircuitSat(arena.aig)
    solver.require_any([goal])
    if (
        arena.size(reached) > tuning.FORCING_GROWTH * size
        or solver.solve([negated(reached)], conflicts=tuning.FORCING_CONFLICTS) is not False
    ):
        return False
    if len(arena.blocks) > 3:
        reached = arena.under(goal, move := _earliest_move(arena, forcing))
        if solver.solve([negated(reached)], conflicts=tuning.FORCING_CONFLICTS) is not False:
            return False
    arena.settle(player, move, reached)
    return True


def _earliest_move(arena: Arena, forcing: Forcing) -> Move:
    """The forced move, with each function reading the block before and as few of the others as will do.

    A state is forced by the steps that lead to it, and also by later ones that presume it. Leaving those
    out makes no difference where the goal can be reached, and lets outer blocks see the state.
    """
    player, inputs = arena.blocks[-1]
    outer = [x for block in arena.blocks[:-2] for x in block.inputs]
    solver, move = CircuitSat(arena.aig), Move()
    solver.require_any([arena.goal(player)])

    def condition(variable: int, known: int) -> int:
        forcing.open(outer[known:])
        forced = forcing.condition(variable)
        for x in outer[known:]:
            forcing.set(x, x)
        return forced

    def earliest(variable: int) -> int:
        whole = condition(variable, len(outer))

        def suffices(known: int) -> bool:
            return (
                solver.solve([whole, negated(condition(variable, known))], conflicts=tuning.FORCING_CONFLICTS)
                is False
            )

        return condition(variable, bisect_left(range(len(outer)), True, key=suffices))

    forcing.open(inputs)
    for variable in inputs:
        move[variable] = earliest(variable)
        forcing.set(variable, move[variable])
        solver.require_any([negated(arena.aig.parity(variable, move[variable]))])
    return move


def _expand(arena: Arena, limit: int) -> bool:
    """Succeeds if all the cofactors together have at most `limit` gates, or hardly more than the goal."""
    player, inputs = arena.blocks[-1]
    goal = arena.goal(player)
    if len(inputs) > tuning.EXPANDED_VARIABLES:
        return False
    last = arena.aig.gates + max(limit, arena.size(goal) * 5 // 4 + 20)
    cases = []
    for values in product((FALSE, TRUE), repeat=len(inputs)):
        move = dict(zip(inputs, values, strict=True))
        cases.append(Case(arena.under(goal, move), move))
        if arena.aig.gates > last:
            return False
    arena.settle(
        player, functions_of(arena.aig, [[case] for case in cases]), arena.aig.any([c for c, _ in cases])
    )
    return True
