"""Definitions that only SAT search sees."""

from itertools import product
from math import prod

import resqu
from resqu.solvers.circuit.abstraction import Search
from resqu.solvers.circuit.definitions import take_definitions
from resqu.solvers.circuit.game import Game


def test_a_definition_that_no_gate_shows_is_found():
    """Variable 4 is the parity of the universals, but only by way of 5, which has no definition."""
    clauses = [
        [a, 2 * b, 3 * c, 4 * prod((a, b, c)), side]
        for a, b, c in product((1, -1), repeat=3)
        for side in (5, -5)
    ]
    game = Game(resqu.Formula([("a", [1, 2, 3]), ("e", [4, 5])], clauses))
    assert game.inputs[4] in game.blocks[-1].inputs
    take_definitions(game)
    assert game.inputs[4] in game.functions[True] and game.inputs[5] not in game.functions[True]
    assert resqu.validate(game.formula, Search(game).strategy().circuit)
