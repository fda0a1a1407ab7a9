"""The literals that `CircuitSat` gives, against truth tables."""

import random

import pytest

from resqu._core._native import Aig
from resqu.sat.circuit import CircuitSat


@pytest.mark.parametrize("wide", [False, True])
def test_an_equivalent_literal_has_its_edge_s_value_and_no_other(wide):
    rng, aig = random.Random(1), Aig(3)
    tables = {0: 0, 2: 0b10101010, 4: 0b11001100, 6: 0b11110000}
    tables |= {edge ^ 1: table ^ 255 for edge, table in tables.items()}
    solver = CircuitSat(aig, wide=wide)
    for _ in range(40):
        for _ in range(3):
            left, right = rng.sample(list(tables), 2)
            edge = aig.conjoin(left, right)
            tables[edge] = tables[left] & tables[right]
            tables[edge ^ 1] = tables[edge] ^ 255
        [literal] = solver.equivalents([edge])
        for play in range(8):
            moves = solver.encode([x ^ 1 ^ (tables[x] >> play & 1) for x in (2, 4, 6)])
            right_value = literal if tables[edge] >> play & 1 else -literal
            assert solver.sat.solve([*moves, right_value])
            assert not solver.sat.solve([*moves, -right_value])
