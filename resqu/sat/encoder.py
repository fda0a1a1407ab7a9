"""Tseitin's clauses of a single gate. An AIG reaches a solver through `CircuitSat`."""

from collections.abc import Sequence


def and_clauses(gate: int, operands: Sequence[int]) -> list[list[int]]:
    """Clauses that make `gate` the conjunction of `operands`."""
    return [*([-gate, operand] for operand in operands), [gate, *(-operand for operand in operands)]]
