"""A strategy while it is lifted."""

from __future__ import annotations

from resqu._core._native import Aig
from resqu.circuit.circuit import Circuit
from resqu.formula.prefix import Prefix
from resqu.literals import FALSE, input_literals, negated


class Functions:
    """Maps the formula's literals to those of `aig`. The winner's variables start as false."""

    def __init__(self, prefix: Prefix, skolem: bool) -> None:
        self.skolem = skolem
        self._prefix = prefix
        self.outputs, self.inputs = prefix.sides(skolem)
        self.aig = Aig(len(self.inputs))
        self._literals = input_literals(self.inputs)

    def is_own(self, variable: int) -> bool:
        """A variable outside the prefix is a copy, and so existential."""
        return (variable not in self._prefix or self._prefix.is_existential(variable)) == self.skolem

    def __getitem__(self, literal: int) -> int:
        return negated(self._literals.get(abs(literal), FALSE), literal < 0)

    def __setitem__(self, literal: int, function: int) -> None:
        self._literals[abs(literal)] = negated(function, literal < 0)

    def to_circuit(self) -> Circuit:
        gates, roots = self.aig.cones([self[variable] for variable in self.outputs])
        return Circuit(self.inputs, gates, dict(zip(self.outputs, roots, strict=True)), self.skolem)
