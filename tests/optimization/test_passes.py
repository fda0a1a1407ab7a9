"""Each pass on its own, without the incumbent that would hide a wrong result."""

import random
from functools import partial

import pytest
from support.brute import random_formula, wins
from support.games import network_for, tabulate
from support.netlists import random_circuit, raw_circuit
from support.strategies import game

from resqu.formula.families import equality, kbkf, parity
from resqu.formula.formula import Formula
from resqu.optimization import plays as _plays
from resqu.optimization.arrays import drop_nodes
from resqu.optimization.definitions import matrix_gates, take_definitions
from resqu.optimization.expansion import choose_together
from resqu.optimization.goal import winning
from resqu.optimization.graph import Graph
from resqu.optimization.learner import Learner
from resqu.optimization.prover import Verdict, prove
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
@pytest.mark.parametrize("change", [relearn, resubstitute, partial(resubstitute, sideways=True), drop_nodes])
def test_a_pass_keeps_winning_and_shrinks(change, exhaustive, monkeypatch):
    monkeypatch.setattr(_plays, "_MOST_EXHAUSTIVE_INPUTS", exhaustive)
    monkeypatch.setattr(_plays, "_RANDOM_PLAYS", 1)
    before = total = 0
    for formula, circuit, rfao in GAMES:
        before += circuit.gates
        total += after(partial(change, rfao=rfao) if change is drop_nodes else change, circuit, formula).gates
    assert total < before / 2


@pytest.mark.parametrize("simplest_first", [False, True])
def test_definitions_keep_a_skolem_strategy_winning(simplest_first):
    for formula, circuit, _ in GAMES:
        if circuit.skolem:
            after(partial(take_definitions, simplest_first=simplest_first), circuit, formula)


@pytest.mark.parametrize(
    ("clauses", "gates"),
    [
        ([[-5, 1], [-5, -2], [5, -1, 2], [4, -5], [4, -3], [-4, 5, 3]], 2),
        ([[-5, 1, 2], [-5, -1, -2], [5, -1, 2], [5, 1, -2], [-4, 5], [-4, 3], [4, -5, -3]], 4),
        ([[-5, -1, 2], [-5, 1, 3], [5, -1, -2], [5, 1, -3], [4, 5], [-4, -5]], 3),
        ([[5, -1, -2], [4, -5, -3], [-4, 1]], 1),
    ],
    ids=["and", "xor-then-and", "multiplexer", "one-sided"],
)
def test_the_matrix_s_gates_are_taken_over(clauses, gates):
    formula = Formula([("a", [1, 2, 3]), ("e", [4, 5])], clauses)
    circuit, _ = tabulate(formula, random.Random(0))
    assert after(take_definitions, circuit, formula).gates == gates < circuit.gates


def test_the_function_that_reads_least_is_kept():
    # Either of 3 and 4 defines the other. They agree wherever the matrix cares, which is where 2 is true.
    formula = Formula([("a", [1, 2]), ("e", [3, 4])], [[-2, 3, -4], [-2, -3, 4], [-2, -1, 3], [-2, 1, -4]])
    for simple, other in ((3, 4), (4, 3)):
        circuit = raw_circuit([1, 2], [(4, 2)], dict(sorted({simple: 2, other: 6}.items())))
        assert after(partial(take_definitions, simplest_first=True), circuit, formula).roots[simple] == 2


def test_functions_chosen_together_win():
    for formula, circuit, _ in GAMES:
        if circuit.skolem:
            assert after(choose_together, circuit, formula).gates <= circuit.gates


def test_a_duty_passes_from_one_output_to_another():
    # Exactly one of 3 and 4 is true, so neither can change alone.
    formula = Formula([("a", [1, 2]), ("e", [3, 4])], [[3, 4], [-3, -4]])
    circuit = raw_circuit([1, 2], [(4, 2)], {3: 6, 4: 7})
    assert after(choose_together, circuit, formula).gates == 0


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


def test_a_definition_by_later_variables_is_not_taken():
    # Variable 2 may be true just where 3 is, but 3 comes later; or just where 5 is, but that has no port.
    for reason in (3, 5):
        formula = Formula([("a", [1, 5]), ("e", [2]), ("a", [3]), ("e", [4])], [[2, -reason], [4, -2]])
        result = after(take_definitions, raw_circuit([1, 3], [], {2: 1, 4: 1}), formula)
        assert result.roots[2] == 1


def test_a_herbrand_function_borrows_the_matrix_s_gates():
    formula = parity(5)
    circuit, _ = tabulate(formula, random.Random(0))
    network = network_for(circuit, formula)
    assert max(len(network.graph.cone([gate])) for gate in matrix_gates(network)) == 12
    assert after(lambda network: relearn(network, matrix_gates(network)), circuit, formula).gates == 12


@pytest.mark.parametrize(("formula", "exist"), [(equality(3), True), (kbkf(2), True), (parity(3), False)])
def test_wires_are_found_where_they_exist(formula, exist):
    circuit, _ = tabulate(formula, random.Random(0))
    found = [wires for wires in guess_wires(circuit, winning(circuit, formula)) if wires]
    assert [(wires.gates, wins(formula, wires)) for wires in found] == [(0, True)] * exist


def test_the_prover_agrees_with_brute_force():
    rng, verdicts = random.Random(3), set()
    for _ in range(150):
        formula = random_formula(rng)
        circuit, _ = tabulate(formula, rng)
        if circuit.outputs:
            circuit.roots[rng.choice(circuit.outputs)] ^= 1
        verdicts.add(verdict := prove(circuit, winning(circuit, formula), 10**6))
        assert (verdict is Verdict.PROVED) == wins(formula, circuit)
    assert verdicts == {Verdict.PROVED, Verdict.REFUTED}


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
