"""Random QCIR files, and their truth by the definition of each gate."""

from itertools import count

import resqu
from resqu.system.input import Input


def formula_of(text):
    return resqu.read_formula(Input("f", text.encode() if isinstance(text, str) else text))


def random_qcir(rng, *, nested=False, variables=5, size=9):
    """The text and its truth. `nested` adds quantifier gates, which are shared and bind names anew."""
    names = [f"x{i}" for i in range(variables)]
    prefix = [
        (rng.choice(("exists", "forall")), name) for name in names[: rng.randint(1, 3) if nested else None]
    ]
    gates, unbound, numbers = {}, {name: {name} for name in names}, count()

    def add(kind, operands, bound=()):
        gates[name := f"g{next(numbers)}"] = kind, operands, bound
        unbound[name] = set().union(*(unbound[x.lstrip("-")] for x in operands)) - set(bound)
        return name

    def literal():
        return rng.choice(("", "-")) + rng.choice([*names, *list(gates)[-3:] * 2])

    def value(word, play):
        if word[0] == "-":
            return not value(word[1:], play)
        if word not in gates:
            return play[word]
        kind, operands, bound = gates[word]
        if bound:
            return truth([(kind, name) for name in bound], operands[0], play)
        read = [value(operand, play) for operand in operands]
        if kind == "ite":
            return read[1] if read[0] else read[2]
        return {"and": all(read), "or": any(read), "xor": sum(read) == 1}[kind]

    def truth(blocks, word, play):
        if not blocks:
            return value(word, play)
        (kind, name), *rest = blocks
        return (any if kind == "exists" else all)(truth(rest, word, play | {name: x}) for x in (False, True))

    for _ in range(size):
        kind = rng.choice(("and", "or", "xor", "ite", *("exists", "forall") * nested))
        if kind in ("exists", "forall"):
            top = add(kind, [literal()], [rng.choice(names)])
        else:
            top = add(
                kind,
                [
                    literal()
                    for _ in range({"xor": 2, "ite": 3}.get(kind, rng.choice((0, *(1, 2, 2, 3, 3) * 4))))
                ],
            )
    for name in sorted(unbound[top] - {name for _, name in prefix}):
        top = add(rng.choice(("exists", "forall")), [rng.choice(("", "-")) + top], [name])
    prefix += [
        ("exists", x)
        for x in names
        if x not in {v for _, v in prefix} | {v for g in gates.values() for v in g[2]}
    ]
    output = rng.choice(("", "-")) + top
    lines = [
        f"{name} = {kind}({''.join(f'{x}; ' for x in bound)}{', '.join(operands)})"
        for name, (kind, operands, bound) in gates.items()
    ]
    rng.shuffle(lines)
    text = "\n".join(
        ["#QCIR-G14", *(f"{kind}({name})" for kind, name in prefix), f"output({output})", *lines, ""]
    )
    return text, truth(prefix, output, {})
