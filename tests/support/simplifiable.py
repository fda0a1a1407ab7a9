"""Small random formulas on which every technique of simplification finds work."""

import random
from itertools import product

from resqu import Formula


def simplifiable(seed):
    """Random clauses among gates, equivalences and near copies, under a few alternations."""
    rng = random.Random(seed)
    count = rng.randint(3, 9)
    order = rng.sample(range(1, count + 3), count)
    quantifiers = [rng.choice("eea") for _ in order[2:]] + [rng.choice("eeea"), "e"]
    clauses = []
    for _ in range(rng.randint(2, count + 2)):
        variables = rng.sample(order, min(count, rng.choice((2, 3, 3, 3, 4))))
        literals = [rng.choice((v, -v)) for v in sorted(variables, key=order.index, reverse=True)]
        if rng.random() < 0.2:
            rng.shuffle(literals)
        clauses += rng.choices(_SHAPES, _WEIGHTS)[0](rng, *literals)
    rng.shuffle(clauses)
    return Formula([(quantifier, [v]) for quantifier, v in zip(quantifiers, order, strict=True)], clauses)


def _plain(_rng, *literals):
    return [literals]


def _irregular(rng, first, *rest):
    return [rng.choice([(first,), (first,), (first, *rest, first), (first, *rest, -first)])]


def _conjunction(_rng, gate, *operands):
    return [(gate, *(-x for x in operands)), *((-gate, x) for x in operands)]


def _multiplexer(rng, gate, test, then=None, otherwise=None):
    if then is None:
        return _conjunction(rng, gate, test)
    branches = ((test, then), (-test, otherwise or -then))
    return [(sign * gate, -case, -sign * value) for sign, (case, value) in product((1, -1), branches)]


def _near_copies(rng, *literals):
    flipped = rng.sample(literals, rng.randint(1, 2))
    return [literals, [-x if x in flipped else x for x in literals]]


_SHAPES = (_plain, _irregular, _conjunction, _multiplexer, _near_copies)
_WEIGHTS = (12, 1, 2, 2, 3)
