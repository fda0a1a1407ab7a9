"""A chain holds only if its end computes what its start does."""

import random
from array import array
from collections import Counter

import pytest
from support.netlists import random_circuit, raw_circuit
from support.strategies import game

import resqu
from resqu._core._native import Aig
from resqu.circuit.circuit import with_functions
from resqu.formula.prefix import Prefix
from resqu.optimization.effort import Effort
from resqu.optimization.equivalent import rewritten, swept
from resqu.strategy.chain import Chain, Link
from resqu.strategy.verdict import Validation
from resqu.validation.chain import holds, validate_chain


def end_of(start, link):
    aig, inputs = Aig(len(start.inputs)), list(range(2, 2 * len(start.inputs) + 2, 2))
    images = array("I", link.images)
    roots = aig.graft(link.gates, inputs, [images[root >> 1] ^ (root & 1) for root in start.roots.values()])
    return with_functions(start, *aig.cones(roots))


def test_thousands_of_damaged_links_hold_only_if_the_functions_stay():
    seen = Counter()
    for seed in range(3000):
        rng = random.Random(seed)
        start = random_circuit(rng, inputs=rng.randint(3, 11), gates=40)
        _, link = (
            swept(start, Prefix(), Effort())
            if seed % 2
            else rewritten(start, sideways=True, keep_depth=False)
        )
        images = array("I", link.images)
        nodes = len(start.inputs) + 1 + len(link.gates) // 8
        images[rng.randrange(len(start.inputs) + 1, len(images))] = rng.randrange(2 * nodes)
        link = Link(link.gates, images.tobytes())
        end = end_of(start, link)
        seen[holds(Chain(start, end, (link,))), game(end) == game(start)] += 1
    assert not seen[True, False]
    assert min(seen[True, True], seen[False, False]) > 100


AND = raw_circuit([1, 2], [(4, 2)], {3: 6})


def test_the_end_must_be_the_one_that_the_links_give():
    end, link = rewritten(AND, sideways=False, keep_depth=False)
    assert holds(Chain(AND, end, (link,)))
    assert not holds(Chain(AND, raw_circuit([1, 2], [(4, 3)], {3: 6}), (link,)))


@pytest.mark.parametrize("images", [[0, 2, 4], [0, 4, 2, 6], [1, 2, 4, 6], [0, 2, 4, 8]])
def test_a_link_that_does_not_fit_is_refused(images):
    link = Link(array("I", [4, 2]).tobytes(), array("I", images).tobytes())
    with pytest.raises(ValueError, match="does not fit"):
        holds(Chain(AND, AND, (link,)))


def test_an_equivalent_circuit_may_not_read_a_later_variable():
    formula = resqu.Formula([("a", [1]), ("e", [3]), ("a", [2])], [[1, -3], [-1, 3]])
    start = raw_circuit([1, 2], [(2, 2)], {3: 6})
    link = Link(array("I", [4, 3, 7, 2]).tobytes(), array("I", [0, 2, 4, 8]).tobytes())
    chain = Chain(start, end_of(start, link), (link,))
    assert holds(chain)
    assert (
        "quantified after"
        in validate_chain(formula, chain, Validation(valid=True, answer=True, method="sat")).reason
    )
