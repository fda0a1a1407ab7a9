"""Gates are found again in their clauses."""

import random

import pytest
from support.circuit_games import GateGame

from resqu._core._native import literals_below
from resqu.circuit.recovery import recover_gates
from resqu.formula.formula import Formula


def left(formula):
    """The variables that the recovered matrix reads."""
    recovered = recover_gates(formula)
    return {formula.prefix.variables[x // 2 - 1] for x in literals_below(recovered.aig, recovered.matrix)}


def test_shuffled_truth_tables_of_gates_over_universals_leave_no_gate():
    for rng in map(random.Random, range(200)):
        game = GateGame(rng, 6, 15, "aaaaaa")
        assert left(game.as_clauses(rng)) <= set(game.variables)


@pytest.mark.parametrize(
    ("clauses", "is_unique"),
    [
        ([[-9, 1], [-9, 2], [-9, 3], [9, -1, -2, -3], [9, 4, 8], [-9, 3, -8]], True),
        ([[-9, 1, 2], [-9, -1, -2], [9, -1, 2], [9, 1, -2], [9, 4, 8], [-9, 3, -8]], True),
        ([[-9, 1], [-9, 2, 3], [9, 4, 8], [9, 3, -8]], False),
    ],
    ids=["and", "xor", "one-sided"],
)
def test_kinds_of_gates(clauses, is_unique):
    formula = Formula([("a", [1, 2, 3, 4]), ("e", [9]), ("a", [8])], clauses)
    [definition] = recover_gates(formula).definitions
    assert (definition.literal >> 1, definition.is_unique) == (5, is_unique)


def test_a_gate_shows_once_units_and_equivalences_are_put_in():
    clauses = [[5], [6, -1], [-6, 1], [-7, 6, -5], [-7, 2], [7, -1, -2], [7, 8, 3], [-7, -8, 3]]
    assert left(Formula([("a", [1, 2]), ("e", [7, 6, 5]), ("a", [3, 8])], clauses)) == {1, 2, 3, 8}


def test_a_gate_of_later_variables_is_no_definition():
    formula = Formula([("e", [3]), ("a", [1, 2])], [[-3, 1], [-3, 2], [3, -1, -2]])
    assert not recover_gates(formula).definitions
