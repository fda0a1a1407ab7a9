"""The reference engine gives the paper's functions."""

from itertools import product

import pytest
from support.tools import CASES, PROOFS

from resqu.extraction.reference.circuit import extract_reference
from resqu.formula.prefix import Prefix
from resqu.pipeline.proofs import read_proof
from resqu.proof.proof import Proof


def test_example_1():
    strategy = extract_reference(read_proof(PROOFS / "example-1.qrp"))
    for a, b in product((False, True), repeat=2):
        assert strategy.evaluate({1: a, 3: b}) == {2: a}


def test_example_2():
    strategy = extract_reference(read_proof(PROOFS / "example-2.qrp"))
    assert (strategy.inputs, strategy.outputs, strategy.skolem) == ((1, 2, 4, 5, 7), (3, 6), False)
    for a, b, c, d, e in product((False, True), repeat=5):
        assert strategy.evaluate({1: a, 2: b, 4: c, 5: d, 7: e}) == {3: a and not b, 6: c and not d}


def test_a_partial_reduction_is_completed():
    strategy = extract_reference(read_proof(CASES / "partial-reduction.qrp"))
    assert [strategy.evaluate([x]) for x in (1, -1)] == [{2: True, 3: True}, {2: False, 3: False}]


@pytest.mark.parametrize("laps", [1, 1500])
def test_phases_nest_deeper_than_python_recurses(laps):
    """The running clause swaps 1 for 2 and back, and merges the universal anew each time."""
    steps = [(1, (-1, 2, 3, 4), ()), (2, (-2, 1, -3, 4), ()), (3, (-1,), ()), (4, (-4,), ())]
    steps.append((5, (1, -3, 4), ()))
    for step in range(6, 6 + 2 * laps):
        steps.append((step, (2 - step % 2, 3, -3, 4), (step - 1, 1 + step % 2)))
    last = steps[-1][0]
    steps += [(last + 1, (3, -3, 4), (last, 3)), (last + 2, (), (last + 1, 4))]
    prefix = Prefix([("e", [1, 2]), ("a", [3]), ("e", [4])])
    strategy = extract_reference(Proof.from_steps(prefix, False, steps))
    answers = [strategy.evaluate(play)[3] for play in ([-1, -2], [-1, 2], [1, -2], [1, 2])]
    assert answers == [True, True, False, True]
