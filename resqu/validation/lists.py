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

_CONFLICTS = 2000  # for one condition


class DecisionList:
    """As in `_core/trusted/decision_lists.hpp`. The conditions before `head` are refuted."""

    def __init__(self, variable: int, conditions: bytes, rests: bytes) -> None:
        self.variable = variable
        self.conditions, self.rests = memoryview(conditions).cast("I"), memoryview(rests).cast("I")
        self.head = 0

    @property
    def move(self) -> int:
        """What holds if the condition at the head does."""
        return self.variable ^ 1 ^ self.rests[self.head] & 1

    def bind(self, solver: CircuitSat) -> None:
        solver.require_any([self.variable ^ 1, self.rests[self.head]])
        solver.require_any([self.variable, self.rests[self.head] ^ 1])


def refute_conditions(lists: Sequence[DecisionList], solver: CircuitSat) -> bool:
    """True if that went well. Then `solver` binds each list's variable to what is left of its function."""
    heads = _Heads(lists, solver)
    heads.refute()
    if 2 * len(heads.refuted) < len(heads.lists_with):
        return False
    for waiting in heads.waiting.values():
        for rest in waiting:
            rest.bind(solver)
    return True


class _Heads:
    """A condition is ready when it heads all lists that have it. Among those, the gates' order decides."""

    def __init__(self, lists: Sequence[DecisionList], solver: CircuitSat) -> None:
        self._solver = solver
        self.lists_with: Counter[int] = Counter()
        for each in lists:
            self.lists_with.update(set(each.conditions))
        rise = sum((a < b) - (a > b) for each in lists for a, b in pairwise(each.conditions[:100]))
        self._direction = 1 if rise > 0 else -1
        self.refuted: set[int] = set()
        self.waiting: dict[int, list[DecisionList]] = {}
        self._ready: list[int] = []
        self._advance(lists)

    def refute(self) -> None:
        """Goes on until no head can be refuted."""
        while True:
            while self._ready:
                self._try(abs(heapq.heappop(self._ready)))
            if not any(map(self._try, sorted(self.waiting, key=self._direction.__mul__))):
                return

    def _try(self, condition: int) -> bool:
        if condition not in self.waiting:
            return False
        progress("refuting conditions", len(self.refuted), len(self.lists_with))
        holds, moves = self._solver.conjuncts(condition), [each.move for each in self.waiting[condition]]
        if self._solver.solve(holds + moves, conflicts=_CONFLICTS) is not False:
            return False
        self._solver.require_any([conjunct ^ 1 for conjunct in holds])
        self.refuted.add(condition)
        self._advance(self.waiting.pop(condition))
        return True

    def _advance(self, lists: Sequence[DecisionList]) -> None:
        for each in lists:
            while each.head < len(each.conditions) and each.conditions[each.head] in self.refuted:
                each.head += 1
            if each.head == len(each.conditions):
                each.bind(self._solver)
                continue
            condition = each.conditions[each.head]
            (waiting := self.waiting.setdefault(condition, [])).append(each)
            if len(waiting) == self.lists_with[condition]:
                heapq.heappush(self._ready, self._direction * condition)
