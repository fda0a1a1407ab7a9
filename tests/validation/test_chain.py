"""A link is followed only if it leads to a circuit that computes the same."""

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
from resqu.sat.circuit import CircuitSat
from resqu.system.errors import InternalError
from resqu.validation.agreement import as_it_is
from resqu.validation.chain import follow
from resqu.validation.circuit import by_search
from resqu.validation.claims import Obligation
from resqu.validation.proposals import Link
from resqu.validation.report import Refuted


def end_of(start, link):
    aig, inputs = Aig(len(start.inputs)), list(range(2, 2 * len(start.inputs) + 2, 2))
    images = array("I", link.images)
    roots = aig.graft(link.gates, inputs, [images[root >> 1] ^ (root & 1) for root in start.roots.values()])
    return with_functions(start, *aig.cones(roots))


def holds(start, link):
    try:
        assert follow(as_it_is(start), link).certificate == end_of(start, link)
    except InternalError:
        return False
    return True


@pytest.mark.slow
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
        cuts = link.cuts if seed % 3 else array("I", rng.choices(range(2 * nodes + 4), k=160)).tobytes()
        link = Link(link.gates, images.tobytes(), cuts)
        end = end_of(start, link)
        seen[holds(start, link), game(end) == game(start)] += 1
    assert not seen[True, False]
    assert min(seen[True, True], seen[False, False]) > 100


AND = raw_circuit([1, 2], [(4, 2)], {3: 6})


def test_an_undecided_call_is_no_proof(monkeypatch):
    link = Link(array("I", [4, 3]).tobytes(), array("I", [0, 2, 4, 6]).tobytes())
    monkeypatch.setattr(CircuitSat, "can_differ", lambda *_: None)
    assert not holds(AND, link)


@pytest.mark.parametrize("images", [[0, 2, 4], [0, 4, 2, 6], [1, 2, 4, 6], [0, 2, 4, 8]])
def test_a_link_that_does_not_fit_is_refused(images):
    link = Link(array("I", [4, 2]).tobytes(), array("I", images).tobytes())
    with pytest.raises(ValueError, match="does not fit"):
        holds(AND, link)


def test_an_equivalent_circuit_may_not_read_a_later_variable():
    formula = resqu.Formula([("a", [1]), ("e", [3]), ("a", [2])], [[1, -3], [-1, 3]])
    start = raw_circuit([1, 2], [(2, 2)], {3: 6})
    link = Link(array("I", [4, 3, 7, 2]).tobytes(), array("I", [0, 2, 4, 8]).tobytes())
    assert holds(start, link)
    with pytest.raises(Refuted, match="quantified after"):
        follow(by_search(Obligation(formula, start)), link)
