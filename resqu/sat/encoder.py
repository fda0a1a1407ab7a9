"""Tseitin's clauses of a single gate. An AIG reaches a solver through `CircuitSat`."""

from collections.abc import Sequence


def and_clauses(gate: int, operands: Sequence[int]) -> list[list[int]]:
    """Clauses that make `gate` the conjunction of `operands`."""
    return [*([-gate, operand] for operand in operands), [gate, *(-operand for operand in operands)]]


def choice_clauses(gate: int, test: int, then: int, otherwise: int) -> list[list[int]]:
    """Clauses that make `gate` a multiplexer. Two of them are implied, but propagate earlier."""
    clauses: list[list[int]] = []
    for own, high, low in ((gate, -then, -otherwise), (-gate, then, otherwise)):
        clauses += ([own, -test, high], [own, test, low], [own, high, low])
    return clauses
