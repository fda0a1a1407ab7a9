"""The core's and-inverter graph, against truth tables."""

import random
import struct

import pytest

from resqu._core._native import Aig

TRUE = 0xFFFF
INPUTS = [0xAAAA, 0xCCCC, 0xF0F0, 0xFF00]


def table(aig, literal):
    tables = {0: 0, **{2 * index + 2: column for index, column in enumerate(INPUTS)}}

    def read(edge):
        return tables[edge & ~1] ^ TRUE * (edge & 1)

    for gate in aig.cone([literal]):
        left, right = aig.operands(gate)
        tables[gate] = read(left) & read(right)
    return read(literal)


@pytest.mark.parametrize("seed", range(5))
def test_operations_compute_their_functions(seed):
    rng, aig = random.Random(seed), Aig(len(INPUTS))
    for _ in range(60):
        a, b, c = (rng.randrange(2 * (1 + aig.inputs + aig.gates)) for _ in range(3))
        x, y, z = (table(aig, literal) for literal in (a, b, c))
        assert table(aig, aig.conjoin(a, b)) == x & y
        assert table(aig, aig.disjoin(a, b)) == x | y
        assert table(aig, aig.parity(a, b)) == x ^ y
        assert table(aig, aig.choose(a, b, c)) == x & y | ~x & z
        assert table(aig, aig.all([a, b, c])) == x & y & z
        assert table(aig, aig.any([a, b, c])) == x | y | z


def test_chains_run_from_left_to_right():
    aig = Aig(3)
    assert (aig.all([]), aig.any([])) == (1, 0)
    assert aig.all([2, 4, 6]) == aig.conjoin(aig.conjoin(2, 4), 6)
    assert aig.any([2, 4, 6]) == aig.disjoin(aig.disjoin(2, 4), 6)


def test_a_cone_holds_each_gate_that_is_read_once():
    aig = Aig(3)
    shared, unread = aig.conjoin(2, 4), aig.conjoin(2, 6)
    left, right = aig.conjoin(shared, 6), aig.conjoin(shared, 7)
    assert aig.cone([right ^ 1, left, 2, 1, left]) == [shared, left, right]
    assert aig.operands(unread ^ 1) == (6, 2)
    assert (aig.inputs, aig.gates) == (3, 4)
    assert aig.gate_bytes() == struct.pack("8I", 4, 2, 6, 2, shared, 6, shared, 7)


@pytest.mark.parametrize("literal", [0, 1, 2, 5])
def test_only_a_gate_has_operands(literal):
    with pytest.raises(ValueError, match="no gate"):
        Aig(2).operands(literal)


@pytest.mark.parametrize(
    ("method", "arguments"),
    [("operands", [6]), ("parity", [2, 6]), ("disjoin", [6, 2]), ("all", [[2, 6]]), ("cone", [[7]])],
)
def test_a_literal_outside_the_graph_is_refused(method, arguments):
    with pytest.raises(ValueError, match="outside"):
        getattr(Aig(2), method)(*arguments)
