"""Tseitin's encoding of gates."""

from collections.abc import Sequence

from resqu._core._native import Aig
from resqu.sat.solver import Sat


def and_clauses(gate: int, operands: Sequence[int]) -> list[list[int]]:
    """Clauses that make `gate` the conjunction of `operands`."""
    return [*([-gate, operand] for operand in operands), [gate, *(-operand for operand in operands)]]


def choice_clauses(gate: int, test: int, then: int, otherwise: int) -> list[list[int]]:
    """Clauses that make `gate` a multiplexer. Two of them are implied, but propagate earlier."""
    clauses: list[list[int]] = []
    for own, high, low in ((gate, -then, -otherwise), (-gate, then, otherwise)):
        clauses += ([own, -test, high], [own, test, low], [own, high, low])
    return clauses


class Encoder:
    """Puts the gates of a growing AIG into an empty solver, each when it is first asked for.

    The constant and the inputs come first: node n of them is variable n + 1.
    """

    def __init__(self, aig: Aig, sat: Sat) -> None:
        self._aig, self._sat = aig, sat
        self._variables = {node: sat.fresh() for node in range(aig.inputs + 1)}
        sat.add([self._known(1)])

    def literal(self, edge: int) -> int:
        """The solver's literal for one of the AIG's."""
        pending = [edge & ~1]
        while pending:
            if self._known(gate := pending.pop()):
                continue
            operands = self._aig.operands(gate)
            if missing := [operand & ~1 for operand in operands if not self._known(operand)]:
                pending += (gate, *missing)
            else:
                variable = self._variables[gate >> 1] = self._sat.fresh()
                self._sat.add_all(and_clauses(variable, list(map(self._known, operands))))
        return self._known(edge)

    def _known(self, edge: int) -> int:
        variable = self._variables.get(edge >> 1, 0)
        return -variable if edge & 1 else variable
