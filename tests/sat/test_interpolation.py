"""Interpolants lie between A and the negation of B."""

import random
from itertools import combinations

import pytest

from resqu._core import _native
from resqu.sat.circuit import CircuitSat
from resqu.sat.interpolation import interpolate


def has_model(clauses, aig, shared, literal):
    """Whether `clauses` can hold with the AIG's `literal`."""
    gates = CircuitSat(aig)
    sat = gates.sat
    numbers = dict(zip(shared, gates.encode(list(shared.values())), strict=True))

    def number(x):
        if abs(x) not in numbers:
            numbers[abs(x)] = sat.fresh()
        return numbers[abs(x)] if x > 0 else -numbers[abs(x)]

    sat.add_all([list(map(number, clause)) for clause in clauses])
    return sat.solve(gates.encode([literal]))


def assert_interpolates(a, b, variables):
    """Tells whether A and B contradict each other."""
    aig, shared = _native.Aig(len(variables)), {v: 2 * node for node, v in enumerate(variables, 1)}
    found = interpolate(a, b, shared, aig)
    assert (found is None) == has_model(a + b, aig, shared, 1)
    if found is None:
        return False
    assert not has_model(a, aig, shared, found ^ 1) and not has_model(b, aig, shared, found)
    return True


def pigeons(holes):
    """That each pigeon has a hole, and that no two share one."""
    rows = [range(1 + row * holes, 1 + (row + 1) * holes) for row in range(holes + 1)]
    apart = [[-x, -y] for column in zip(*rows, strict=True) for x, y in combinations(column, 2)]
    return [list(row) for row in rows], apart


def test_random_pairs():
    def clauses(rng, variables):
        widths = rng.choices((1, 2, 3, 4), (1, 5, 60, 10), k=rng.randint(2, 5) * len(variables))
        return [[rng.choice((v, -v)) for v in rng.choices(variables, k=width)] for width in widths]

    refuted = 0
    for rng in map(random.Random, range(400)):
        size = rng.randint(1, 16)
        a, b = clauses(rng, range(1, 2 * size + 1)), clauses(rng, range(size + 1, 3 * size + 1))
        refuted += assert_interpolates(a, b, range(size + 1, 2 * size + 1))
    assert 100 < refuted < 390


@pytest.mark.parametrize(("a", "b"), [([[]], []), ([], [[]]), ([[7]], [[-7]]), ([[7], [-7]], [[7]])])
def test_contradictions_that_need_no_search(a, b):
    assert assert_interpolates(a, b, [7])


def test_a_proof_with_deletions():
    somewhere, apart = pigeons(7)
    assert assert_interpolates(somewhere[:1], somewhere[1:] + apart, range(1, 8))


@pytest.mark.parametrize(
    ("proof", "cause"), [(b"", "without a conflict"), (b"3 0", "does not follow"), (b"9 0", "malformed")]
)
def test_a_wrong_proof_is_refused(proof, cause):
    with pytest.raises(_native.Fault, match=cause):
        _native.interpolate(_native.Aig(0), [[1, 2], [1, -2], [-1, 2], [-1, -2]], [], 3, {}, proof)
