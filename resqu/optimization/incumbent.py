"""Keeps the best circuit so far. Passes only propose; the incumbent proves."""

import time
from collections.abc import Callable
from dataclasses import replace

from resqu.circuit.circuit import Circuit
from resqu.formula.formula import Formula
from resqu.optimization.abc import Abc
from resqu.optimization.goal import Goal, agreeing, winning
from resqu.optimization.prover import Verdict, prove
from resqu.optimization.result import Optimization

MOST_GATES = 300_000
"""The largest circuit that is taken apart in Python, or given to a SAT solver."""

_MOST_CHECKED_GATES = 50_000  # a larger circuit is presumed to win: its miter would take the whole budget
_PROPAGATIONS_PER_SECOND = 3_000_000
_MOST_SECONDS = 3600


class Incumbent:
    """Tells `report` of every step forward, since the search may be killed at any time."""

    def __init__(
        self,
        circuit: Circuit,
        formula: Formula | None,
        deadline: float,
        report: Callable[[Optimization], None],
    ) -> None:
        self._state = Optimization(circuit)
        self._deadline, self._report = deadline, report
        self.abc = Abc(self.note)
        self.goal = self._goal_for(circuit, formula)

    @property
    def best(self) -> Circuit:
        return self._state.circuit

    def seconds(self, share: float) -> float:
        """A share of the time that is left."""
        return share * min(self._deadline - time.monotonic(), _MOST_SECONDS)

    def note(self, text: str) -> None:
        if text not in self._state.notes:
            self._publish(replace(self._state, notes=(*self._state.notes, text)))

    def offer(self, circuit: Circuit, *, equivalent: bool = False) -> bool:
        """Keeps `circuit` if it is the smallest yet and can be proved. False if it is found wrong.

        `equivalent` says that it should compute the same as the best, which ABC may be able to prove
        when the miter is too hard. An easy miter is never given up for that.
        """
        if circuit.gates >= self.best.gates:
            return True
        # ABC is far better than MiniSat at hard equivalences.
        verdict = self._prove(circuit, self.goal, 0.01 if self.abc.path and self.goal.reference else 0.25)
        wins = verdict is Verdict.PROVED and self.goal.is_winning
        if verdict is Verdict.UNKNOWN and (equivalent or not self.goal.is_winning) and not self._state.wins:
            same = self.abc.equivalent(self.best, circuit, self.seconds(0.8))
            verdict = Verdict.PROVED if same else Verdict.UNKNOWN
        if verdict is Verdict.PROVED:
            self._publish(replace(self._state, circuit=circuit, wins=wins))
            if self.goal.reference:
                self.goal = replace(self.goal, reference=circuit)
        return verdict is not Verdict.REFUTED

    def _prove(self, circuit: Circuit, goal: Goal, share: float) -> Verdict:
        if not goal.allows(circuit):
            return Verdict.REFUTED
        if circuit.gates > MOST_GATES:
            return Verdict.UNKNOWN
        return prove(circuit, goal, int(max(self.seconds(share), 0.01) * _PROPAGATIONS_PER_SECOND))

    def _publish(self, state: Optimization) -> None:
        self._state = state
        self._report(state)

    def _goal_for(self, circuit: Circuit, formula: Formula | None) -> Goal:
        """Winning, unless `circuit` is seen not to win. Then there is no freedom to use."""
        if formula is None:
            obstacle = "no formula is given"
        elif circuit.partial:
            obstacle = "the circuit holds only some of a strategy's functions"
        elif (goal := winning(circuit, formula)) is None:
            obstacle = "the circuit's ports are not those of one player in this formula"
        else:
            legal = goal.allows(circuit)
            confined = circuit if legal else goal.confine(circuit)
            if legal and circuit.gates > _MOST_CHECKED_GATES:
                return goal
            verdict = self._prove(confined, goal, 0.01 if legal else 0.25)
            if verdict is Verdict.PROVED and confined.gates <= circuit.gates:
                self._publish(replace(self._state, circuit=confined, wins=True))
                return goal
            if legal and verdict is Verdict.UNKNOWN:
                return goal
            obstacle = "the circuit does not win" if legal else "the circuit reads later variables"
        self.note(f"{obstacle}, so every function is kept as it is and only restructured")
        return agreeing(circuit)
