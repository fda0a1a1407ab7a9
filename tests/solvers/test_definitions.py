"""Definitions that only SAT search sees."""

from support.circuits import formula_of

import resqu
from resqu.solvers.circuit.abstraction import Search
from resqu.solvers.circuit.definitions import take_definitions
from resqu.solvers.circuit.game import Game


def test_a_definition_that_no_gate_shows_is_found():
    """The goal ties y to the parity of the universals, and leaves z a choice."""
    gates = "p = xor(a, b)\nq = xor(y, c)\nd = xor(p, q)\nu = ite(a, z, b)\nv = or(u, -z, c)\ng = and(d, v)\n"
    game = Game(formula_of(f"#QCIR-G14\nforall(a, b, c)\nexists(y, z)\noutput(g)\n{gates}"))
    y, z = game.blocks[-1].inputs
    take_definitions(game)
    assert y in game.functions[True] and z not in game.functions[True]
    assert resqu.validate(game.formula, Search(game).strategy().circuit)
