"""A long step gives its literals, however it is spelt."""

import random

import pytest
from support.traces import Trace

from resqu import ProofError, check
from resqu.formula.prefix import Prefix

SPELLINGS = {
    "in order": lambda literals, _: literals,
    "shuffled": lambda literals, rng: rng.sample(literals, len(literals)),
    "turned": lambda literals, rng: literals[(cut := rng.randrange(3)) :] + literals[:cut],
    "with repeats": lambda literals, rng: [x for x in literals for _ in range(1 + (rng.random() < 0.01))],
}
DIALECTS = {
    "ascii": Trace.ascii,
    "binary": Trace.binary,
    "wide": lambda trace: trace.ascii().replace(b"7 ", b"7 \t").replace(b" -3", b" -" + b"0" * 32 + b"3"),
}


def long_proof(rng, spell):
    """Each step swaps one literal of a long clause for up to three, until all are resolved away."""
    variables = [rng.choice([v, 1000 + v, 2**31 - v]) if rng.random() < 0.1 else v for v in range(1, 200)]
    clause = {v * rng.choice((1, -1)) for v in rng.sample(variables, 90)}
    ranks = {sign * v: rank for rank, v in enumerate(variables) for sign in (1, -1)}
    steps = []

    def add(literals, *antecedents):
        steps.append((len(steps) + 1, tuple(spell(sorted(literals, key=ranks.get), rng)), antecedents))
        return len(steps)

    last = add(clause)
    while clause:
        pivot = rng.choice(sorted(clause))
        fresh = [v for v in variables if v not in clause and -v not in clause]
        gained = {v * rng.choice((1, -1)) for v in rng.sample(fresh, rng.choice((0, 0, 0, 1, 3)))}
        kept = {x for x in clause - {pivot} if rng.random() < 0.97} if rng.random() < 0.3 else set()
        clause = clause - {pivot} | gained
        last = add(clause, last, add({-pivot, *gained, *kept}))
    return Trace(Prefix([("e", variables)]), False, steps)


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_proof_is_accepted_and_any_changed_literal_is_found(spelling, dialect, tmp_path):
    rng, path = random.Random(spelling + dialect), tmp_path / "long.qrp"
    for _ in range(8):
        trace = long_proof(rng, SPELLINGS[spelling])
        path.write_bytes(DIALECTS[dialect](trace))
        assert check(path).steps == len(trace.steps)

        step, literals, antecedents = rng.choice([s for s in trace.steps if s[2] and len(s[1]) > 40])
        victim = rng.choice(literals)
        stranger = rng.choice([v for v in trace.prefix.variables if v not in map(abs, literals)])
        for replacement in ([], [-victim], [victim, stranger], [victim, stranger, stranger]):
            changed = [y for x in literals for y in (replacement if x == victim else [x])]
            trace.steps[step - 1] = (step, changed, antecedents)
            path.write_bytes(DIALECTS[dialect](trace))
            with pytest.raises(ProofError) as error:
                check(path)
            assert error.value.step == step
