"""Seeded random LQ-resolution proofs, with all that the rules allow and solvers rarely do.

A proof is grown from the empty clause upwards, like a decision tree over the existentials. Each leaf holds
most of its path, so few leaves are in play at a time and a wrong function soon loses.
"""

from support.traces import Trace

from resqu.formula.formula import Formula
from resqu.formula.prefix import MAX_VARIABLE, Prefix


def random_proof(rng, *, variables=9, leaves=24, cubes=False, eager=False, sparse=False):
    """A `Trace`. `eager` reduces fully in every step; `sparse` spreads ids and variables far apart."""
    names = rng.sample(range(1, MAX_VARIABLE if sparse else variables + 1), variables)
    if sparse:
        names[rng.randrange(variables)] = MAX_VARIABLE
    blocks, quantifier = [], rng.choice("eea")
    while names:
        size = rng.randint(1, max(2, variables // 5))
        blocks.append((quantifier, names[:size]))
        names, quantifier = names[size:], _other(quantifier)
    grower = _Grower(rng, Prefix(blocks), eager, 2**31 if sparse else 2)
    last = grower.derive(frozenset(), frozenset(), leaves)
    if last is not grower.steps[-1]:
        grower.add((), last)
    if not cubes:
        return Trace(Prefix(blocks), False, grower.steps)
    negated = [(step, tuple(-x for x in literals), parents) for step, literals, parents in grower.steps]
    return Trace(Prefix((_other(quantifier), block) for quantifier, block in blocks), True, negated)


def formula_of(trace, rng):
    """A formula that `trace` proves: its input clauses, or clauses that all its initial cubes satisfy."""
    leaves = trace.leaves()
    if not trace.answer:
        return Formula(trace.prefix, leaves)
    clauses = []
    for _ in range(20 if all(leaves) else 0):
        clause = set()
        for cube in rng.sample(leaves, len(leaves)):
            if clause.isdisjoint(cube):
                clause.add(rng.choice([x for x in cube if -x not in clause] or cube))
        clauses.append(sorted(clause))
    return Formula(trace.prefix, clauses)


def _other(quantifier):
    return "a" if quantifier == "e" else "e"


class _Grower:
    def __init__(self, rng, prefix, eager, widest_gap):
        self.rng, self.eager, self.widest_gap = rng, eager, widest_gap
        self.level = {sign * v: prefix.level(v) for v in prefix.variables for sign in (1, -1)}
        self.existentials, self.universals = prefix.existentials, prefix.universals
        self.universal_literals = frozenset(sign * v for v in self.universals for sign in (1, -1))
        self.zeal = rng.choice((0, 0.1, 0.7))  # the less is reduced early, the more is merged
        self.steps = []

    def derive(self, path, allowed, leaves):
        """A step with no existential literal outside `path`, and no universal one outside `allowed`."""
        rng = self.rng
        if path and leaves <= 2 and rng.random() < 0.5:
            fitting = [step for step in self.steps if (path | allowed).issuperset(step[1])]
            if fitting:
                return rng.choice(fitting[-3:])
        wider = allowed
        if not path or self.eager or rng.random() < self.zeal:
            wider = allowed | self.trailing(path | self.universal_literals)
        unused = [v for v in self.existentials if v not in path and -v not in path]
        if leaves <= 1 or not unused:
            step = self.leaf(path, wider)
            return self.reduce(set(step[1]), allowed, step)

        pivot = rng.choice((1, -1)) * min(rng.choices(unused, k=rng.choice((1, 4))), key=self.level.get)
        share = rng.choice((1, leaves - 1, leaves // 2, leaves // 2))
        for_first, for_second = self.split(wider, pivot)
        first = self.derive(path | {pivot}, for_first, share)
        second = self.derive(path | {-pivot}, for_second, leaves - share)
        for parent, literal in ((first, pivot), (second, -pivot)):
            if literal not in parent[1]:  # the other parent stays behind as an unused step
                return self.reduce(set(parent[1]), allowed, parent)
        resolvent = {*first[1], *second[1]} - {pivot, -pivot}
        if self.eager or rng.random() < 0.5:
            return self.reduce(resolvent, allowed, *rng.sample((first, second), 2))
        return self.reduce(resolvent, allowed, self.add(resolvent, first, second))

    def split(self, allowed, pivot):
        """What each parent may hold, so that nothing clashes left of the pivot."""
        shares = [set(allowed), set(allowed)]
        for v in self.universals:
            if self.level[v] < self.level[pivot] and {v, -v} <= allowed:
                if self.rng.random() < 0.5:
                    self.rng.choice(shares).difference_update((v, -v))
                else:
                    banned = self.rng.choice((v, -v))
                    shares = [share - {banned} for share in shares]
        return map(frozenset, shares)

    def leaf(self, path, allowed):
        signed = (self.rng.choice((v, -v)) for v in self.universals)
        universals = [x if x in allowed else -x for x in signed if self.rng.random() < 0.85]
        existentials = [x for x in sorted(path) if self.rng.random() < 0.92]
        return self.add([*existentials, *allowed.intersection(universals)])

    def reduce(self, literals, allowed, *parents):
        """Drops what is not allowed and, at random, more: even one sign of a merged literal."""
        keep = 0 if self.eager else self.rng.choice((1 - self.zeal, 1))
        dropped = {
            x for x in sorted(self.trailing(literals)) if x not in allowed or self.rng.random() >= keep
        }
        if len(parents) == 1 and not dropped and (self.eager or self.rng.random() < 0.9):
            return parents[0]
        return self.add(literals - dropped, *parents)

    def trailing(self, literals):
        innermost = max((self.level[x] for x in literals - self.universal_literals), default=0)
        return {x for x in literals if self.level[x] > innermost}

    def add(self, literals, *parents):
        step = (self.steps[-1][0] if self.steps else 0) + self.rng.randint(1, self.widest_gap)
        shuffled = self.rng.sample(sorted(literals), len(literals))
        self.steps.append((step, tuple(shuffled), tuple(parent[0] for parent in parents)))
        return self.steps[-1]
