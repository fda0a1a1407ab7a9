"""Takes long decision lists apart from their heads, so that the SAT solver never holds them.

A circuit from a proof has the proof's reduced clauses or cubes as its conditions, in the order of their
derivation. The solver holds the loss, with a free variable for each list's function. Once the conditions
before one are refuted, it would set the variables whose lists it heads. That refutes it in a few steps.
"""

import heapq
from collections import Counter
from collections.abc import Generator, Sequence
from itertools import chain, pairwise

from resqu import tuning
from resqu._core._native import Aig, graft_lists
from resqu.bdd.certificate import as_circuit
from resqu.circuit.circuit import packed_gates
from resqu.hints.tactics import one_by_one
from resqu.literals import FALSE, input_literals, is_negated, negated, positive, signed_like
from resqu.system.progress import progress
from resqu.validation.claims import Obligation
from resqu.validation.proposals import AssumeLoss, Bind, MiterView, Refute, Steps, Tactic, UndecidedError


class DecisionList:
    """As in `_core/hints/decision_lists.hpp`. The conditions before `head` are refuted."""

    def __init__(self, variable: int, conditions: bytes, rests: bytes) -> None:
        self.variable = variable
        self.conditions, self.rests = memoryview(conditions).cast("I"), memoryview(rests).cast("I")
        self.head = 0

    @property
    def move(self) -> int:
        """What holds if the condition at the head does."""
        return negated(self.variable, not is_negated(self.rests[self.head]))

    @property
    def function(self) -> int:
        """What is left of that of its variable, taken without a sign."""
        return signed_like(self.rests[self.head], self.variable)


def by_lists(obligation: Obligation) -> Tactic:
    """Raises `UndecidedError`, now or later, unless the functions are lists of refutable conditions."""
    circuit, inputs = as_circuit(obligation.certificate), input_literals(obligation.formula.prefix.variables)
    if not inputs.keys() >= circuit.roots.keys():
        raise UndecidedError
    # The literals of this graph are those that the miter will have.
    aig = Aig(len(inputs) + (len(obligation.formula.prefix.existentials) if obligation.premise else 0))
    read, own = (
        [inputs.get(variable, FALSE) for variable in ports] for ports in (circuit.inputs, circuit.outputs)
    )
    _, found = graft_lists(aig, packed_gates(circuit), read, list(circuit.roots.values()), own)
    lists = [DecisionList(*each) for each in found]
    if all(len(each.conditions) < tuning.LIST_LENGTH for each in lists):
        raise UndecidedError

    def steps(miter: MiterView) -> Steps:
        yield AssumeLoss()
        yield from Heads(lists).steps()
        yield from one_by_one(miter.disjuncts)

    cut = {positive(each.variable) for each in lists}
    return Tactic(steps, cut_points={variable for variable in circuit.outputs if inputs[variable] in cut})


class Heads:
    """A condition is ready when it heads all lists that have it. Among those, the gates' order decides."""

    def __init__(self, lists: Sequence[DecisionList]) -> None:
        self._lists = lists
        self._lists_with = Counter(condition for each in lists for condition in set(each.conditions))
        rise = sum((a < b) - (a > b) for each in lists for a, b in pairwise(each.conditions[:100]))
        self._direction = 1 if rise > 0 else -1
        self._refuted: set[int] = set()
        self._waiting: dict[int, list[DecisionList]] = {}
        self._ready: list[int] = []

    def steps(self) -> Generator[Refute | Bind, bool, None]:
        """Ends with every list bound. Raises `UndecidedError` unless most conditions were refuted."""
        yield from self._advance(self._lists)
        is_moving = True
        while is_moving:
            while self._ready:
                yield from self._try(abs(heapq.heappop(self._ready)))
            is_moving = False
            for condition in sorted(self._waiting, key=self._direction.__mul__):
                if is_moving := (yield from self._try(condition)):
                    break
        if 2 * len(self._refuted) < len(self._lists_with):
            raise UndecidedError
        for each in chain.from_iterable(self._waiting.values()):
            yield Bind(positive(each.variable))

    def _try(self, condition: int) -> Generator[Refute | Bind, bool, bool]:
        progress("refuting conditions", len(self._refuted), len(self._lists_with))
        cut_points = [positive(each.variable) for each in self._waiting.get(condition, ())]
        if not cut_points or not (yield Refute(condition, tuning.LIST_CONFLICTS, cut_points)):
            return False
        self._refuted.add(condition)
        yield from self._advance(self._waiting.pop(condition))
        return True

    def _advance(self, lists: Sequence[DecisionList]) -> Generator[Bind, bool, None]:
        for each in lists:
            while each.head < len(each.conditions) and each.conditions[each.head] in self._refuted:
                each.head += 1
            if each.head == len(each.conditions):
                yield Bind(positive(each.variable))
                continue
            condition = each.conditions[each.head]
            (waiting := self._waiting.setdefault(condition, [])).append(each)
            if len(waiting) == self._lists_with[condition]:
                heapq.heappush(self._ready, self._direction * condition)
