"""Small games for the built-in solvers and literal bases, and their plays."""

import random
from itertools import product

from support.brute import random_formula

from resqu.formula.formula import Formula

EDGE_CASES = {
    "nothing": Formula([], []),
    "no clauses": Formula([("a", [1]), ("e", [2])], []),
    "only the empty clause": Formula([], [[]]),
    "an empty clause": Formula([("a", [1]), ("e", [2])], [[1, 2], []]),
    "only universals": Formula([("a", [1, 2])], [[1, -2]]),
    "tautologies": Formula([("a", [1]), ("e", [2])], [[1, -1], [2, -2, 1]]),
    "repeated literals": Formula([("a", [1]), ("e", [2])], [[1, 1, 2, 2], [-1, -2, -2]]),
    "innermost universals": Formula([("e", [1]), ("a", [2])], [[1, 2], [1, -2]]),
    "a late universal wins": Formula([("e", [1]), ("a", [2])], [[1, 2], [-1, -2]]),
    "free variables": Formula([("a", [5])], [[7, 5], [-7, 3], [3, -5]]),
    "unused variables": Formula([("e", [4]), ("a", [1, 9]), ("e", [2, 8])], [[1, 2], [-1, -2]]),
    "huge numbers": Formula([("a", [2**30]), ("e", [2**29])], [[2**30, 2**29], [-(2**30), -(2**29)]]),
}


def games(count, most_variables=8):
    """The edge cases, then seeded random formulas, about half of them true."""
    yield from EDGE_CASES.values()
    for rng in map(random.Random, range(count)):
        variables = rng.randint(2, most_variables)
        yield random_formula(rng, variables, rng.randint(1, 3 * variables), rng.randint(3, 6))


def plays(variables):
    """Every assignment to `variables`, as a mapping."""
    for values in product((False, True), repeat=len(variables)):
        yield dict(zip(variables, values, strict=True))


def literals(play):
    return [variable if value else -variable for variable, value in play.items()]


def echo(rounds, *, lost=False):
    """The existential player repeats each universal move; if `lost`, the last move is also forbidden."""
    prefix = [(quantifier, [2 * i + k]) for i in range(rounds) for k, quantifier in ((1, "a"), (2, "e"))]
    clauses = [[s * (2 * i + 1), -s * (2 * i + 2)] for i in range(rounds) for s in (1, -1)]
    last = 2 * rounds
    ending = [[-last, s * (last + 1), t * (last + 2)] for s in (1, -1) for t in (1, -1)]
    return Formula([*prefix, ("e", [last + 1, last + 2])], clauses + ending * lost)
