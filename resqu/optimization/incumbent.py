"""Keeps the best circuit so far. Passes only propose; the incumbent proves."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from resqu.circuit.circuit import Circuit
from resqu.formula.formula import Formula
from resqu.optimization.abc import Abc
from resqu.optimization.effort import Effort
from resqu.optimization.equivalent import Change, swept
from resqu.optimization.goal import Goal, agreeing, winning
from resqu.optimization.prover import Verdict, prove
from resqu.strategy.chain import Chain
from resqu.strategy.lemmas import Lemmas
from resqu.strategy.rfao import Rfao
from resqu.validation.chain import holds
from resqu.validation.validate import validate_circuit

MOST_GATES = 300_000
"""The largest circuit that is taken apart in Python, or given to a SAT solver."""

_MOST_CHECKED_GATES = 50_000  # a larger circuit is presumed to win: its miter would take the whole budget
_PROPAGATIONS_PER_SECOND = 3_000_000
_MOST_SECONDS = 3600


class Terms(NamedTuple):
    """What optimisation may use, and what it must keep."""

    formula: Formula | None = None
    """With it, the functions may change as long as the strategy wins."""
    arrays: Callable[[], Rfao | None] = lambda: None
    """Gives those that the circuit was extracted from."""
    keep_depth: bool = False
    rival: Callable[[float], Chain | None] | None = None
    """Looks for another validated strategy, for so many seconds."""


class Outcome(NamedTuple):
    chain: Chain
    notes: tuple[str, ...] = ()
    wins: bool = False
    """Whether SAT search has refuted the miter of the chain's start."""


class Incumbent:
    """Tells `report` of every step forward, since the search may be killed at any time."""

    def __init__(
        self, circuit: Circuit, terms: Terms, deadline: float, report: Callable[[Outcome], None]
    ) -> None:
        self._state = Outcome(Chain(circuit, circuit))
        self.terms, self._deadline, self._report = terms, deadline, report
        self._most_depth = circuit.depth if terms.keep_depth else None
        self.abc = Abc(self.note)
        self.goal = self._goal_for(circuit, terms.formula)

    @property
    def best(self) -> Circuit:
        return self._state.chain.end

    def seconds(self, share: float) -> float:
        """A share of the time that is left."""
        return share * min(self._deadline - time.monotonic(), _MOST_SECONDS)

    def note(self, text: str) -> None:
        if text not in self._state.notes:
            self._publish(self._state._replace(notes=(*self._state.notes, text)))

    def offer(self, circuit: Circuit, *, equivalent: bool = False) -> bool:
        """Keeps `circuit` if it is the smallest yet and can be proved. False if it is found wrong.

        `equivalent` says that it should compute the same as the best, which may be provable when the miter
        is too hard.
        """
        if not self._is_better(circuit):
            return True
        # ABC is far better than MiniSat at hard equivalences.
        verdict = self._prove(circuit, self.goal, 0.01 if self.abc.path and self.goal.reference else 0.25)
        if verdict is Verdict.UNKNOWN and self.goal.reference:
            same = self.abc.equivalent(self.best, circuit, self.seconds(0.8))
            verdict = Verdict.PROVED if same else Verdict.UNKNOWN
        elif verdict is Verdict.UNKNOWN and equivalent:
            self.extend(swept(self.best, self.goal.prefix, Effort(seconds=self.seconds(0.5)), circuit))
        if verdict is Verdict.PROVED:
            self._take(Chain(circuit, circuit), wins=self.goal.is_winning)
        return verdict is not Verdict.REFUTED

    def offer_to_validate(self, circuit: Circuit, lemmas: Lemmas = Lemmas()) -> None:
        """For a circuit whose validation is known to be quick, by its structure or its `lemmas`."""
        assert self.terms.formula is not None
        if self._is_better(circuit) and validate_circuit(self.terms.formula, circuit, lemmas=lemmas):
            self._take(Chain(circuit, circuit, lemmas=lemmas), wins=True)

    def extend(self, change: Change) -> bool:
        """Keeps a change of the best circuit, if its link holds."""
        circuit = change.circuit
        if fine := self._is_better(circuit, or_equal=True) and holds(
            Chain(self.best, circuit, (change.link,))
        ):
            self._take(self._state.chain.then(*change), wins=self._state.wins)
        return fine

    def _is_better(self, circuit: Circuit, *, or_equal: bool = False) -> bool:
        smaller = circuit.gates < self.best.gates + or_equal
        return smaller and (self._most_depth is None or circuit.depth <= self._most_depth)

    def _take(self, chain: Chain, *, wins: bool) -> None:
        self._publish(self._state._replace(chain=chain, wins=wins))
        if self.goal.reference:
            self.goal = replace(self.goal, reference=chain.end)

    def _prove(self, circuit: Circuit, goal: Goal, share: float) -> Verdict:
        if not goal.allows(circuit):
            return Verdict.REFUTED
        if circuit.gates > MOST_GATES:
            return Verdict.UNKNOWN
        return prove(circuit, goal, int(max(self.seconds(share), 0.01) * _PROPAGATIONS_PER_SECOND))

    def _publish(self, state: Outcome) -> None:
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
                self._publish(self._state._replace(chain=Chain(confined, confined), wins=True))
                return goal
            if legal and verdict is Verdict.UNKNOWN:
                return goal
            obstacle = "the circuit does not win" if legal else "the circuit reads later variables"
        self.note(f"{obstacle}, so every function is kept as it is and only restructured")
        return agreeing(circuit)
