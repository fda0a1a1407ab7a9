"""Circuits to and from py-aiger."""

import aiger
import pytest
from support.netlists import AWKWARD, raw_circuit, truth_table

from resqu.circuit.circuit import Circuit
from resqu.system.errors import InputError


@pytest.mark.parametrize("circuit", AWKWARD.values(), ids=AWKWARD)
def test_there_and_back(circuit):
    aig = circuit.to_aiger()
    again = Circuit.from_aiger(aig)
    assert (again.skolem, again.partial) == (circuit.skolem, circuit.partial)
    for play, answer in truth_table(circuit):
        assert aig({str(v): value for v, value in play.items()})[0] == {str(v): answer[v] for v in answer}
        assert again.evaluate(play) == answer


def test_depth_is_no_obstacle():
    gates = [(2 * i + 5, 2) for i in range(50_000)]
    assert Circuit.from_aiger(raw_circuit([1, 2], gates, {3: 100_004}).to_aiger()).depth == 50_000


def test_an_expression_with_a_player():
    circuit = Circuit.from_aiger((aiger.atom("10") ^ aiger.atom("2")).with_output("3"), skolem=False)
    assert (circuit.inputs, circuit.skolem) == ((2, 10), False)
    assert [answer[3] for _, answer in truth_table(circuit)] == [False, True, True, False]


def test_the_result_output_names_the_player():
    circuit = Circuit.from_aiger(aiger.source({"1": False, "result": True}))
    assert (circuit.outputs, circuit.skolem) == ((1,), True)


@pytest.mark.parametrize(
    ("aig", "message"),
    [
        (aiger.identity(["1"]), "same variable"),
        (aiger.delay(["1"], [False], outputs=["2"]), "latches"),
        ("aag 0 0 0 0 0\n", "expected a circuit of py-aiger"),
    ],
    ids=["twice", "latch", "text"],
)
def test_refusals(aig, message):
    with pytest.raises(InputError, match=message):
        Circuit.from_aiger(aig)
