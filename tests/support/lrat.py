"""A strict LRAT checker that shares nothing with the core."""


def read_cnf(text):
    lines = [line.split() for line in text.splitlines() if not line.startswith("c")]
    clauses = [[int(word) for word in words[:-1]] for words in lines[1:]]
    assert lines[0][:2] == ["p", "cnf"] and int(lines[0][3]) == len(clauses)
    assert all(abs(literal) <= int(lines[0][2]) for clause in clauses for literal in clause)
    return clauses


def read_lemmas(text):
    """Triples of an id, the literals and the hints. A deletion has None for its literals."""
    for words in map(str.split, text.splitlines()):
        if words[1] == "d":
            yield int(words[0]), None, [int(word) for word in words[2:-1]]
        else:
            number, *rest = map(int, words)
            yield number, rest[: rest.index(0)], rest[rest.index(0) + 1 : -1]


def assert_refutes(cnf_text, lrat_text):
    """Every hint but the last is a unit, the last is a conflict, and the last lemma is empty."""
    clauses = dict(enumerate(read_cnf(cnf_text), 1))
    last = len(clauses)
    for number, literals, hints in read_lemmas(lrat_text):
        if literals is None:
            for deleted in hints:
                del clauses[deleted]
            continue
        assert number > last
        false = set(literals)
        for hint in hints[:-1]:
            (unit,) = set(clauses[hint]) - false
            false.add(-unit)
        assert set(clauses[hints[-1]]) <= false
        clauses[last := number] = literals
    assert clauses[last] == []
