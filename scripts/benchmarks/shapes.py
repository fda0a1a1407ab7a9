"""Easy inputs of any size: wide (many outputs), long (many blocks), and with one huge gate or clause.

A shape has a true formula with a winning circuit, and a false one with a proof. All four are linear in n.
"""

from itertools import chain

SHAPES = ("wide", "long", "gate")


def write_shape(folder, shape, n):
    """Writes true.qdimacs, true.aag, false.qdimacs and false.qrp. The circuit has the output n + 1."""
    blocks, clauses, gates, outputs = _conjunction(n) if shape == "gate" else _copies(n, shape == "long")
    _write(folder / "true.qdimacs", _formula("cnf", blocks, clauses), map(_closed, clauses))
    _write(
        folder / "true.aag",
        [
            f"aag {n + len(gates)} {n} 0 {len(outputs)} {len(gates)}",
            *range(2, 2 * n + 1, 2),
            *outputs,
            *gates,
        ],
        (f"i{i} {i + 1}" for i in range(n)),
        (f"o{i} {n + 1 + i}" for i in range(len(outputs))),
    )
    blocks, clauses, derived = _huge_clause(n) if shape == "gate" else _links(n, shape == "long")
    _write(folder / "false.qdimacs", _formula("cnf", blocks, clauses), map(_closed, clauses))
    steps = enumerate([*((clause, ()) for clause in clauses), *derived], 1)
    lines = (f"{step} {_closed(literals)} {_closed(parents)}" for step, (literals, parents) in steps)
    _write(folder / "false.qrp", _formula("qrp", blocks, clauses), lines, ["r UNSAT"])


def _copies(n, alternating):
    """Each of n existentials copies a universal."""
    xs, ys = range(1, n + 1), range(n + 1, 2 * n + 1)
    blocks = [("a", xs), ("e", ys)]
    if alternating:
        blocks = [block for x in xs for block in (("a", [x]), ("e", [n + x]))]
    return blocks, [[sign * x, -sign * (n + x)] for x in xs for sign in (1, -1)], [], [2 * x for x in xs]


def _conjunction(n):
    """One existential is the conjunction of n universals."""
    xs, y = range(1, n + 1), n + 1
    clauses = [*([x, -y] for x in xs), [*(-x for x in xs), y]]
    gates = [f"{2 * (n + x - 1)} {2 * (n + x - 2) if x > 2 else 2} {2 * x}" for x in xs[1:]]
    return [("a", xs), ("e", [y])], clauses, gates, [2 * (2 * n - 1)]


def _links(n, alternating):
    """A chain of n implications from true to false, each of which holds once a universal is false."""
    links, universals, tails = range(1, n + 2), range(n + 2, 2 * n + 2), range(2 * n + 2, 3 * n + 2)
    triples = list(zip(links, universals, tails, strict=False))
    blocks = [("e", links), ("a", universals), ("e", tails)]
    if alternating:
        blocks = [("e", [1])]
        blocks += (block for link, u, tail in triples for block in (("a", [u]), ("e", [tail, link + 1])))
    clauses = [clause for link, u, tail in triples for clause in ([-link, u, tail, link + 1], [-tail])]
    clauses += [[1], [-n - 1]]
    derived = []
    for link, u, tail in reversed(triples):
        unit = len(clauses) + len(derived)  # the step that refutes the next link
        derived += [([-link, u, tail], (2 * link - 1, unit)), ([-link], (unit + 1, 2 * link))]
    return blocks, clauses, [*derived, ([], (len(clauses) + len(derived), 2 * n + 1))]


def _huge_clause(n):
    """One step reduces n universals."""
    universals, tail = range(1, n + 1), n + 1
    return [("a", universals), ("e", [tail])], [[*universals, tail], [-tail]], [([], (1, 2))]


def _formula(kind, blocks, clauses):
    header = f"p {kind} {sum(len(block) for _, block in blocks)} {len(clauses)}"
    return [header, *(f"{quantifier} {_closed(block)}" for quantifier, block in blocks)]


def _closed(numbers):
    return " ".join(map(str, (*numbers, 0)))


def _write(path, *parts):
    path.write_text("".join(f"{line}\n" for line in chain(*parts)))
