"""Each pass on its own, without the incumbent that would hide a wrong result."""

import random
from functools import partial

import pytest
from support.brute import wins
from support.games import network_for, tabulate
from support.netlists import random_circuit, raw_circuit
from support.strategies import game

from resqu import tuning
from resqu.formula.families import equality, kbkf, parity
from resqu.formula.formula import Formula
from resqu.optimization.effort import Effort
from resqu.optimization.goal import winning
from resqu.optimization.graph import Graph
from resqu.optimization.learner import Learner
from resqu.optimization.resubstitution import relearn, resubstitute
from resqu.optimization.wires import guess_wires


def games(count):
    """Random formulas, about half of them true, with strategies that have gates."""
    rng = random.Random(7)
    while count:
        order = rng.sample(range(1, 9), 8)
        prefix = [(rng.choice("ea"), [variable]) for variable in order]
        matrix = [[rng.choice((v, -v)) for v in rng.sample(order, 4)] for _ in range(rng.randint(4, 24))]
        formula = Formula(prefix, matrix)
        circuit, rfao = tabulate(formula, rng)
        if circuit.gates:
            count -= 1
            yield formula, circuit, rfao


GAMES = list(games(80))


def after(change, circuit, formula):
    network = network_for(circuit, formula)
    change(network)
    result = network.circuit()
    assert (result.inputs, result.outputs) == (circuit.inputs, circuit.outputs)
    assert network.goal.allows(result)
    assert wins(formula, result)
    return result


def test_the_games_have_both_winners():
    assert 20 < sum(circuit.skolem for _, circuit, _ in GAMES) < 60


@pytest.mark.parametrize("exhaustive", [12, 0], ids=["simulated", "solved"])
@pytest.mark.parametrize("change", [relearn, resubstitute, partial(resubstitute, sideways=True)])
def test_a_pass_keeps_winning_and_shrinks(change, exhaustive, monkeypatch):
    monkeypatch.setattr(tuning, "EXHAUSTIVE_INPUTS", exhaustive)
    monkeypatch.setattr(tuning, "RANDOM_PLAYS", 1)
    before = total = 0
    for formula, circuit, _ in GAMES:
        before += circuit.gates
        total += after(change, circuit, formula).gates
    assert total < before / 2


@pytest.mark.parametrize("inputs", [5, 13], ids=["simulated", "solved"])
@pytest.mark.parametrize("change", [relearn, resubstitute])
def test_without_a_formula_a_pass_keeps_the_functions(change, inputs):
    rng, saved = random.Random(4), 0
    for _ in range(20):
        circuit = random_circuit(rng, inputs)
        network = network_for(circuit)
        before = len(network.gates)
        change(network)
        saved += before - len(network.gates)
        assert game(network.circuit()) == game(circuit)
        assert network.goal.allows(network.circuit())
    assert saved > 20


@pytest.mark.parametrize(("formula", "exist"), [(equality(3), True), (kbkf(2), True), (parity(3), False)])
def test_wires_are_found_where_they_exist(formula, exist):
    circuit, _ = tabulate(formula, random.Random(0))
    wires = guess_wires(circuit, winning(circuit, formula), Effort())
    assert (wires is not None) == exist
    assert wires is None or (wires.gates == 0 and wins(formula, wires))


def test_inputs_that_may_not_be_read_are_cut_off():
    formula = Formula([("a", [1]), ("e", [2]), ("a", [3]), ("e", [4])], [[2, -1], [-2, 1], [4, -3]])
    circuit = raw_circuit([1, 3], [(4, 2), (5, 2), (9, 7)], {2: 11, 4: 4})  # 2 is (1 & 3) | (1 & ~3)
    goal = winning(circuit, formula)
    assert not goal.allows(circuit)
    assert goal.confine(circuit).roots == {2: 2, 4: 4}


def test_what_the_learner_returns_fits_the_plays_and_the_limit():
    rng, found = random.Random(5), 0
    for _ in range(300):
        graph = Graph(range(1, 7))
        values = {0: 0, 1: 2**24 - 1}
        for node in graph.inputs.values():
            values[node] = rng.getrandbits(24)
            values[node + 1] = values[node] ^ values[1]
        care, limit = rng.getrandbits(24), rng.randrange(12)
        on = rng.getrandbits(24) & care
        literal = Learner(graph, list(graph.inputs.values()), limit)(on, care ^ on, values)
        if literal is not None:
            found += 1
            for gate in (cone := graph.cone([literal])):
                values[gate] = values[graph.operands[gate][0]] & values[graph.operands[gate][1]]
                values[gate + 1] = values[gate] ^ values[1]
            assert values[literal] & care == on
            assert len(cone) <= limit
    assert found > 50
