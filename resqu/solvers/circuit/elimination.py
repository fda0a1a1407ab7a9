"""Takes the innermost block out of a game.

An existential block that holds the state of a system is eliminated by the functions that its goal forces,
and a small universal block that picks a part of the system by expansion. What is left is a circuit whose
gates are the state, and the abstraction solver's reasons can then speak of that in place of single moves.
"""

from bisect import bisect_left
from itertools import product

from resqu._core._native import Forcing
from resqu.circuit.circuit import FALSE, TRUE
from resqu.sat.circuit import CircuitSat
from resqu.solvers.circuit.cases import Case, Move, functions_of
from resqu.solvers.circuit.forcing import forced_move
from resqu.solvers.circuit.game import Game

_MOST_EXPANDED = 8  # variables
_MOST_EXPANDED_GATES = 150_000
_MOST_FORCING_WORK = 20_000_000  # variables times gates


_SMALL = 3_000  # gates; a matrix that expansion has made larger is left to the search
_GROWTH = 4
_CONFLICTS = 20_000


def eliminate_inner_blocks(game: Game) -> None:
    """For as long as that is cheap. One expansion may make the matrix much larger, and later ones may not."""
    limit = _MOST_EXPANDED_GATES
    game.play_pure_literals()
    while len(game.blocks) > 1 and (limit or game.size(game.matrix) <= _SMALL):
        if not _force(game):
            if not _expand(game, limit):
                return
            limit = 0
        game.play_pure_literals()


def _force(game: Game) -> bool:
    """Succeeds if one forced move reaches the goal wherever any move does."""
    player, inputs = game.blocks[-1]
    goal = game.goal(player)
    size = game.size(goal)
    if size * len(inputs) > _MOST_FORCING_WORK:
        return False
    forcing = Forcing(game.aig, goal)
    reached = game.under(goal, move := forced_move(forcing, inputs, dict.fromkeys(inputs, FALSE)))
    solver = CircuitSat(game.aig)
    solver.require_any([goal])
    if game.size(reached) > _GROWTH * size or solver.solve([reached ^ 1], conflicts=_CONFLICTS) is not False:
        return False
    if len(game.blocks) > 3:
        reached = game.under(goal, move := _earliest_move(game, forcing))
        if solver.solve([reached ^ 1], conflicts=_CONFLICTS) is not False:
            return False
    game.settle(player, move, reached)
    return True


def _earliest_move(game: Game, forcing: Forcing) -> Move:
    """The forced move, with each function reading the block before and as few of the others as will do.

    A state is forced by the steps that lead to it, and also by later ones that presume it. Leaving those
    out makes no difference where the goal can be reached, and lets outer blocks see the state.
    """
    player, inputs = game.blocks[-1]
    outer = [x for block in game.blocks[:-2] for x in block.inputs]
    solver, move = CircuitSat(game.aig), Move()
    solver.require_any([game.goal(player)])

    def condition(variable: int, known: int) -> int:
        forcing.open(outer[known:])
        forced = forcing.condition(variable)
        for x in outer[known:]:
            forcing.set(x, x)
        return forced

    def earliest(variable: int) -> int:
        whole = condition(variable, len(outer))

        def suffices(known: int) -> bool:
            return solver.solve([whole, condition(variable, known) ^ 1], conflicts=_CONFLICTS) is False

        return condition(variable, bisect_left(range(len(outer)), True, key=suffices))

    forcing.open(inputs)
    for variable in inputs:
        move[variable] = earliest(variable)
        forcing.set(variable, move[variable])
        solver.require_any([game.aig.parity(variable, move[variable]) ^ 1])
    return move


def _expand(game: Game, limit: int) -> bool:
    """Succeeds if all the cofactors together have at most `limit` gates, or hardly more than the goal."""
    player, inputs = game.blocks[-1]
    goal = game.goal(player)
    if len(inputs) > _MOST_EXPANDED:
        return False
    last = game.aig.gates + max(limit, game.size(goal) * 5 // 4 + 20)
    cases = []
    for values in product((FALSE, TRUE), repeat=len(inputs)):
        move = dict(zip(inputs, values, strict=True))
        cases.append(Case(game.under(goal, move), move))
        if game.aig.gates > last:
            return False
    game.settle(
        player, functions_of(game.aig, [[case] for case in cases]), game.aig.any([c for c, _ in cases])
    )
    return True
