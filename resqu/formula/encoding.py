"""Clauses for a matrix of gates. Stored traces refer to them, so their variables and clauses never change."""

from collections.abc import Sequence

from resqu.formula.gates import Gates, WideGate, wide_gates


def encode_gates(gates: Gates, variables: Sequence[int], top: int) -> tuple[range, list[tuple[int, ...]]]:
    """Helper variables above `top`, and clauses that they can satisfy exactly where the matrix holds.

    The conjuncts of the root are clauses of their own. Any other wide gate has a helper variable.
    """
    if gates.root <= 1:
        return range(0), [] if gates.root else [()]
    wide = wide_gates(gates)
    asserted = {gates.root}
    named: set[int] = set()  # the literals that a clause holds
    demands: list[Sequence[int]] = []
    for gate, definition in wide.items():
        for literal in (gate, gate ^ 1):
            if literal in asserted and literal == gate and definition.kind == "and":
                asserted.update(definition.operands)
            elif literal in asserted:
                demands += (clauses := _clauses(definition, literal == gate))
                named.update(*clauses)
            if literal in named:
                named.update(*(clauses := _clauses(definition, literal == gate)))
                demands += [(*clause, literal ^ 1) for clause in clauses]
    demands += ([literal] for literal in sorted(asserted, reverse=True) if literal & ~1 not in wide)
    helped = [gate for gate in reversed(wide) if gate in named or gate ^ 1 in named]
    helpers = range(top + 1, top + 1 + len(helped))
    numbers = dict(zip([*range(2, 2 * gates.inputs + 2, 2), *helped], [*variables, *helpers], strict=True))
    numbers |= {literal ^ 1: -number for literal, number in numbers.items()}
    return helpers, [tuple(map(numbers.__getitem__, clause)) for clause in reversed(demands)]


def _clauses(gate: WideGate, value: bool) -> list[list[int]]:
    """The clauses over its operands that say that the gate has this value."""
    if gate.kind == "and":
        return [[x] for x in gate.operands] if value else [[x ^ 1 for x in gate.operands]]
    if gate.kind == "xor":
        test, otherwise = gate.operands
        then = otherwise ^ 1
    else:
        test, then, otherwise = gate.operands
    return [[test ^ 1, then ^ (not value)], [test, otherwise ^ (not value)]]
