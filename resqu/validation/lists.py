"""Takes long decision lists apart from their heads, so that the SAT solver never holds them.

A circuit from a proof has the proof's reduced clauses or cubes as its conditions, in the order of their
derivation. The solver holds the loss, with a free variable for each list's function. Once the conditions
before one are refuted, it would set the variables whose lists it heads. That refutes it in a few steps.
"""

import heapq
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from resqu.sat.circuit import CircuitSat
from resqu.system.progress import progress

CONFLICTS = 2000  # for one condition
_SHORTEST_WORTH_IT = 24


class DecisionList:
    """As in `_core/trusted/decision_lists.hpp`. The conditions before `head` are refuted."""

    def __init__(self, variable: int, conditions: bytes, rests: bytes) -> None:
        self.variable = variable
        self.conditions, self.rests = memoryview(conditions).cast("I"), memoryview(rests).cast("I")
        self.head = 0

    @property
    def move(self) -> int:
        """What holds if the condition at the head does."""
        return self.variable ^ 1 ^ (self.rests[self.head] & 1)

    def bind(self, solver: CircuitSat) -> None:
        solver.require_any([self.variable ^ 1, self.rests[self.head]])
        solver.require_any([self.variable, self.rests[self.head] ^ 1])


def has_long(lists: Sequence[DecisionList]) -> bool:
    return any(len(each.conditions) >= _SHORTEST_WORTH_IT for each in lists)


class Heads:
    """A condition is ready when it heads all lists that have it. Among those, the gates' order decides."""

    def __init__(self, lists: Sequence[DecisionList], solver: CircuitSat) -> None:
        self.solver = solver
        self._lists_with: Counter[int] = Counter()
        for each in lists:
            self._lists_with.update(set(each.conditions))
        rise = sum((a < b) - (a > b) for each in lists for a, b in pairwise(each.conditions[:100]))
        self._direction = 1 if rise > 0 else -1
        self._refuted: set[int] = set()
        self._waiting: dict[int, list[DecisionList]] = {}
        self._ready: list[int] = []
        self._advance(lists)

    def refute_all(self) -> bool:
        """True if most were. Then the solver binds each list's variable to what is left of its function."""
        while True:
            while self._ready:
                self._try(abs(heapq.heappop(self._ready)))
            if not any(map(self._try, sorted(self._waiting, key=self._direction.__mul__))):
                break
        if 2 * len(self._refuted) < len(self._lists_with):
            return False
        for lists in self._waiting.values():
            for each in lists:
                each.bind(self.solver)
        return True

    def refute(self, condition: int, moves: list[int]) -> bool:
        holds = self.solver.conjuncts(condition)
        if self.solver.solve(holds + moves, conflicts=CONFLICTS) is not False:
            return False
        self.solver.require_any([conjunct ^ 1 for conjunct in holds])
        return True

    def _try(self, condition: int) -> bool:
        progress("refuting conditions", len(self._refuted), len(self._lists_with))
        lists = self._waiting.get(condition)
        if not lists or not self.refute(condition, [each.move for each in lists]):
            return False
        self._refuted.add(condition)
        self._advance(self._waiting.pop(condition))
        return True

    def _advance(self, lists: Sequence[DecisionList]) -> None:
        for each in lists:
            while each.head < len(each.conditions) and each.conditions[each.head] in self._refuted:
                each.head += 1
            if each.head == len(each.conditions):
                each.bind(self.solver)
                continue
            condition = each.conditions[each.head]
            (waiting := self._waiting.setdefault(condition, [])).append(each)
            if len(waiting) == self._lists_with[condition]:
                heapq.heappush(self._ready, self._direction * condition)
