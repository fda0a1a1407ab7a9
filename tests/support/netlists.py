"""Circuits that writers get wrong, and their truth tables."""

import random
from array import array
from itertools import product

from resqu.circuit.circuit import Circuit


def raw_circuit(inputs, gates, roots, skolem=True, **options):
    """A circuit of exactly these gates, given as pairs of literals."""
    return Circuit(
        inputs, array("I", [x for gate in gates for x in gate]).tobytes(), roots, skolem, **options
    )


def random_circuit(rng, inputs=5, gates=30, outputs=4):
    """Ports are numbered in no order. Gates may be redundant, but each reads a recent one."""
    ports = rng.sample(range(1, 2 * (inputs + outputs)), inputs + outputs)
    sizes = range(2 * inputs + 2, 2 * (inputs + gates) + 2, 2)
    pairs = [(rng.randrange(max(2, size - 8), size), rng.randrange(2, size)) for size in sizes]
    roots = {
        variable: 2 * (inputs + gates - i) + rng.randrange(2) for i, variable in enumerate(ports[inputs:])
    }
    return raw_circuit(ports[:inputs], pairs, roots, None)


AWKWARD = {
    "constants": raw_circuit([1], [], {2: 0, 3: 1}),
    "no-inputs": raw_circuit([], [], {1: 1, 2: 0}, False),
    "wires": raw_circuit([7, 2], [], {3: 2, 4: 2, 5: 5}, partial=True),
    "shared-gate": raw_circuit([1, 2, 9], [(4, 3)], {3: 8, 4: 9, 5: 8}, top=12),
    "idle-gates": raw_circuit([1], [(2, 2), (3, 2), (2, 1), (2, 0), (1, 1)], {v: 2 * v for v in range(2, 7)}),
    "many-ports": raw_circuit([1, 2], [(4, 2)], {v: v % 8 for v in range(3, 60)}),
    "random": random_circuit(random.Random(1)),
}


def truth_table(circuit):
    """Each play, with the circuit's answer."""
    for values in product((False, True), repeat=len(circuit.inputs)):
        play = dict(zip(circuit.inputs, values, strict=True))
        yield play, circuit.evaluate(play)
