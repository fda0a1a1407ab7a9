"""Every winning assignment of the outermost block."""

from collections.abc import Iterator
from itertools import product

from resqu.circuit.circuit import FALSE, TRUE
from resqu.formula.formula import Formula
from resqu.solvers.circuit.abstraction import Search
from resqu.solvers.circuit.cases import Move
from resqu.solvers.circuit.elimination import eliminate_inner_blocks
from resqu.solvers.circuit.game import Game


def first_moves(formula: Formula) -> Iterator[tuple[int, ...]]:
    """As literals in the order of the prefix, each as soon as it is known."""
    quantifier, block = formula.prefix.blocks[0] if formula.prefix.blocks else ("e", ())
    game = Game(formula, keep_first_block=True)
    eliminate_inner_blocks(game)
    seen = set()
    for cube in _winning_cubes(game, quantifier == "e"):
        choices = {None: (-1, 1), FALSE: (-1,), TRUE: (1,)}
        for move in product(*([sign * v for sign in choices[cube.get(game.inputs[v])]] for v in block)):
            if move not in seen:
                seen.add(move)
                yield move


def _winning_cubes(game: Game, player: bool) -> Iterator[Move]:
    """They may overlap. The search keeps what it has learned from one to the next."""
    search = Search(game)
    while search.winner() == player:
        first = search.levels[0] if search.levels else None
        move = first.cases.pop().move if first and first.player == player and first.cases else {}
        yield (cube := {x: value for x, value in move.items() if x in game.kept})
        if not first or not cube:
            return
        first.avoid(game.aig.all([x ^ value ^ 1 for x, value in cube.items()]))
