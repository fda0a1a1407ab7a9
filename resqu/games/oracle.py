"""A SAT solver that is asked about cubes, and pays for its calls."""

import math
from collections.abc import Sequence

from resqu import tuning
from resqu._core._native import Aig
from resqu.literals import negated
from resqu.optimization.effort import Effort
from resqu.sat.circuit import CircuitSat


class EffortSpent(Exception):
    """The work is given up."""


class Oracle(CircuitSat):
    def __init__(self, aig: Aig, effort: Effort) -> None:
        super().__init__(aig)
        self._effort, self._charged, self.calls = effort, 0, 0
        self._switch = 0  # turns on a clause for one question

    def allows(self, edges: Sequence[int], but_not: Sequence[int] | None = None) -> bool:
        """Whether the edges can all be true, while the cube `but_not` is false."""
        self._edges, self._literals = edges, self.encode(edges)
        assumptions = self._literals
        if self._switch:
            self.sat.add([-self._switch])
        self._switch = 0 if but_not is None else self.sat.fresh()
        if but_not is not None:
            self.sat.add([-self._switch, *self.encode(list(map(negated, but_not)))])
            assumptions = [self._switch, *assumptions]
        self.calls += 1
        possible = None
        while possible is None:
            if self._effort.is_spent:
                raise EffortSpent
            possible = self.sat.solve(assumptions, conflicts=tuning.CONFLICTS_PER_GLANCE * 10)
            work = self.sat.propagations + tuning.ENCODING_WORK * self.sat.variables
            self._effort.propagations -= work - self._charged + tuning.CALL_WORK
            self._charged = work
        return possible

    def blamed(self) -> set[int]:
        """Those edges of the last question that cannot all be true."""
        core = set(self.sat.core())
        return {edge for edge, literal in zip(self._edges, self._literals, strict=True) if literal in core}

    def cube(self, edges: Sequence[int]) -> list[int]:
        """The edges, negated where the last model has them false. One that it lacks stays as it is."""
        model = self.sat.model()
        literals = zip(edges, map(self._encoder.literal, edges), strict=True)
        return [edge ^ (0 < abs(x) <= len(model) and model[abs(x) - 1] != x) for edge, x in literals]

    def least_core(self, given: Sequence[int], cube: Sequence[int], most: float = math.inf) -> list[int]:
        """A part of the cube that still contradicts `given`, as the last question has shown of all of it.

        It tries to do without the last literals first, and gives up once it needs more than `most`.
        """
        needed: list[int] = []
        core = self.blamed()
        rest = [x for x in cube if x in core]
        while rest and len(needed) <= most:
            literal = rest.pop()
            if self.allows([*given, *needed, *rest]):
                needed.append(literal)
            else:
                core = self.blamed()
                rest = [x for x in rest if x in core]
        return needed + rest
