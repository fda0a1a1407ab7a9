"""A SAT solver that is asked about cubes, and pays for its calls."""

from collections.abc import Sequence

from resqu import tuning
from resqu._core._native import Aig
from resqu.literals import negated, positive
from resqu.optimization.effort import Effort
from resqu.sat.circuit import CircuitSat


class EffortSpent(Exception):
    """The work is given up."""


class Oracle(CircuitSat):
    def __init__(self, aig: Aig, effort: Effort) -> None:
        super().__init__(aig)
        self._effort, self._charged, self.calls = effort, 0, 0

    def allows(self, edges: Sequence[int]) -> bool:
        """Whether they can all be true."""
        self._edges, self._literals = edges, self.encode(edges)
        self.calls += 1
        possible = None
        while possible is None:
            if self._effort.is_spent:
                raise EffortSpent
            possible = self.sat.solve(self._literals, conflicts=tuning.CONFLICTS_PER_GLANCE * 10)
            work = self.sat.propagations + tuning.ENCODING_WORK * self.sat.variables
            self._effort.propagations -= work - self._charged + tuning.CALL_WORK
            self._charged = work
        return possible

    def blamed(self) -> set[int]:
        """Those edges of the last question that cannot all be true."""
        core = set(self.sat.core())
        return {edge for edge, literal in zip(self._edges, self._literals, strict=True) if literal in core}

    def cube(self, edges: Sequence[int]) -> list[int]:
        """The edges, with their signs in the last model."""
        nodes = list(map(positive, edges))
        return [negated(node, not value) for node, value in zip(nodes, self.values(nodes), strict=True)]

    def least_core(self, given: Sequence[int], cube: Sequence[int]) -> list[int]:
        """A part of the cube that still contradicts `given`, as the last question has shown of all of it.

        It tries to do without the last literals first.
        """
        needed: list[int] = []
        core = self.blamed()
        rest = [x for x in cube if x in core]
        while rest:
            literal = rest.pop()
            if self.allows([*given, *needed, *rest]):
                needed.append(literal)
            else:
                core = self.blamed()
                rest = [x for x in rest if x in core]
        return needed
