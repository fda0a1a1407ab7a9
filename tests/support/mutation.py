"""Seeded damage to a trace: to its meaning, or to its bytes."""

from dataclasses import replace

from resqu.formula.prefix import Prefix


def mutate(trace, rng):
    """A readable trace that differs from `trace` in one respect. It may still be a proof."""
    damage = rng.choice([_one_step] * 6 + [_every_step] * 3 + [_prefix, _answer])
    return damage(trace, rng)


def mutate_bytes(data, rng):
    start = rng.randrange(len(data))
    elsewhere = rng.randrange(len(data))
    new = rng.choice(
        [b"", b"0", b"-", b" ", b"\n", b"\0", b"9" * 20, rng.randbytes(1), data[elsewhere : elsewhere + 9]]
    )
    return data[:start] + new + data[start + rng.choice((0, 1, 1, 2, 12)) :]


def _one_step(trace, rng):
    step, literals, antecedents = victim = rng.choice(trace.used_steps())
    literals, antecedents = list(literals), list(antecedents)
    earlier = [other for other, _, _ in trace.steps if other < step]
    kind = rng.choice(["flip", "drop", "add", "cite", "forget"])
    if kind == "flip" and literals:
        literals[rng.randrange(len(literals))] *= -1
    elif kind == "drop" and literals:
        literals.remove(rng.choice(literals))
    elif kind == "cite" and antecedents:
        antecedents[rng.randrange(len(antecedents))] = rng.choice(earlier)
    elif kind == "forget" and antecedents:
        antecedents = rng.sample(antecedents, rng.randrange(len(antecedents)))
    else:
        literals.append(rng.choice(trace.prefix.variables) * rng.choice((1, -1)))
    changed = (step, tuple(literals), tuple(antecedents))
    return replace(trace, steps=[changed if other is victim else other for other in trace.steps])


def _every_step(trace, rng):
    """Drops or flips a variable from some step on, so that later steps do not give the damage away."""
    start, literals, _ = rng.choice(trace.used_steps())
    variable = abs(rng.choice(literals or trace.prefix.variables))
    factor = rng.choice((0, 0, -1))
    steps = []
    for step, literals, antecedents in trace.steps:
        if step >= start:
            literals = tuple(filter(None, (x * factor if abs(x) == variable else x for x in literals)))
        steps.append((step, literals, antecedents))
    return replace(trace, steps=steps)


def _prefix(trace, rng):
    """Moves a variable, perhaps to the other player."""
    quantified = [(quantifier, [v]) for quantifier, block in trace.prefix.blocks for v in block]
    quantifier, moved = quantified.pop(rng.randrange(len(quantified)))
    quantified.insert(rng.randint(0, len(quantified)), (rng.choice((quantifier, "e", "a")), moved))
    return replace(trace, prefix=Prefix(quantified))


def _answer(trace, _rng):
    return replace(trace, answer=not trace.answer)
