"""Balancing keeps every function, and makes long paths logarithmic."""

import random

import pytest
from support.strategies import plays, simulate

from resqu.circuit.builder import CircuitBuilder
from resqu.optimization.balance import balanced
from resqu.optimization.quick import made_shallow
from resqu.validation.agreement import as_it_is


def truth_tables(circuit):
    values = simulate(circuit, plays(circuit.inputs))
    return [values[root] for root in circuit.roots.values()]


def chain(rng, inputs, length, kinds):
    builder = CircuitBuilder(range(1, inputs + 1))
    signals, outputs = list(builder.inputs.values()), {}
    last = signals[0]
    for step in range(length):
        one, other = (rng.choice(signals) ^ rng.getrandbits(1) for _ in range(2))
        kind = rng.choice(kinds)
        if kind == "and":
            last = builder.conjoin(last, one) ^ rng.getrandbits(1)
        else:
            last = builder.choose(last, one, one ^ 1 if kind == "xor" else other)
        outputs[inputs + 1 + step] = last
    return builder.finish(outputs, True)


@pytest.mark.parametrize("kinds", [["and"], ["xor"], ["and", "xor", "mux"]])
def test_the_functions_stay(kinds):
    rng = random.Random(0)
    for _ in range(40):
        circuit = chain(rng, 10, rng.randint(1, 40), kinds)
        assert truth_tables(balanced(circuit).circuit) == truth_tables(circuit)


@pytest.mark.parametrize("kinds", [["and"], ["xor"], ["and", "xor", "mux"]])
def test_a_long_chain_becomes_shallow_with_a_verdict(kinds):
    circuit = chain(random.Random(1), 2000, 256, kinds)
    shallow = made_shallow(as_it_is(circuit)).certificate
    assert circuit.depth >= 250 and shallow.depth < 40 and shallow.gates < 6 * circuit.gates
