"""Keeps the best circuit so far. Passes only propose, and validation decides."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from resqu import tuning
from resqu.bdd.certificate import as_circuit
from resqu.circuit.circuit import Circuit
from resqu.formula.formula import Formula
from resqu.hints.routes import searched
from resqu.hints.tactics import in_turn
from resqu.optimization.abc import Abc
from resqu.optimization.effort import Effort
from resqu.optimization.equivalent import Change, swept
from resqu.optimization.goal import Goal, agreeing, where_realizable, winning
from resqu.system.errors import InternalError
from resqu.validation.agreement import as_it_is
from resqu.validation.chain import follow
from resqu.validation.circuit import by_search
from resqu.validation.claims import Obligation
from resqu.validation.proposals import UndecidedError
from resqu.validation.report import Refuted
from resqu.validation.verdict import Verdict


class Task(NamedTuple):
    """A circuit to make smaller, with what may be used and what must be kept."""

    circuit: Circuit
    formula: Formula | None = None
    """With it, the functions may change as long as the strategy wins."""
    verdict: Verdict | None = None
    """On `circuit`, if it has been validated."""
    keep_depth: bool = False


class Best(NamedTuple):
    verdict: Verdict | None = None
    """That a smaller circuit wins, or else that it agrees with the one given."""
    notes: tuple[str, ...] = ()


class Incumbent:
    """Tells `report` of every step forward, since the search may be killed at any time."""

    def __init__(self, task: Task, deadline: float, report: Callable[[Best], None]) -> None:
        self.task, self._deadline, self._report = task, deadline, report
        self._verdict, self._notes = task.verdict or as_it_is(task.circuit), dict[str, None]()
        self._obligation = self._verdict.obligation  # what a proposal must make true
        self._most_depth = task.circuit.depth if task.keep_depth else None
        self.abc = Abc(self.note)
        self.goal = self._first_goal()

    @property
    def best(self) -> Circuit:
        return as_circuit(self._verdict.certificate)

    def seconds(self, share: float) -> float:
        """A share of the time that is left."""
        return share * min(self._deadline - time.monotonic(), 3600)

    def note(self, text: str) -> None:
        self._notes[text] = None
        self._take(self._verdict)

    def offer(self, circuit: Circuit, *, equivalent: bool = False) -> bool:
        """Keeps `circuit` if it is the smallest yet and can be proved. Returns False if it is found wrong.

        `equivalent` says that it should compute the same as the best, which sweeping may be able to prove
        when the miter is too hard.
        """
        if not self._is_better(circuit):
            return True
        if not self.goal.allows(circuit):
            return False
        holds = self._try(circuit, 0.25 if self.goal.is_winning else 0.05)
        if holds is None and (equivalent or not self.goal.is_winning):
            self.extend(swept(self.best, self.goal.prefix, Effort(seconds=self.seconds(0.5)), circuit))
        return holds is not False

    def offer_to_validate(self, circuit: Circuit) -> None:
        """For a circuit whose validation is known to be quick, by its structure."""
        if self._is_better(circuit):
            with suppress(Refuted):
                self._take(searched(self._obligation._replace(certificate=circuit)))

    def extend(self, change: Change) -> bool:
        """Keeps a change of the best circuit, if its link holds."""
        circuit = change.circuit
        if self._is_better(circuit, or_equal=True) and (self.goal.is_winning or self.goal.allows(circuit)):
            with suppress(InternalError, Refuted):
                self._take(follow(self._verdict, change.link))
        return self.best == circuit

    def _is_better(self, circuit: Circuit, *, or_equal: bool = False) -> bool:
        is_smaller = circuit.gates < self.best.gates or (or_equal and circuit.gates == self.best.gates)
        return is_smaller and (self._most_depth is None or circuit.depth <= self._most_depth)

    def _try(self, circuit: Circuit, share: float) -> bool | None:
        """Keeps the circuit if a search within that share of the time validates it."""
        seconds = max(self.seconds(share), 0.01)
        tactic = in_turn(
            conflicts=1 + int(seconds * tuning.CONFLICTS_PER_SECOND), deadline=time.monotonic() + seconds
        )
        if circuit.gates > tuning.LARGE_CIRCUIT:
            return None
        try:
            self._take(by_search(self._obligation._replace(certificate=circuit), tactic=tactic))
        except Refuted:
            return False
        except UndecidedError:
            return None
        return True

    def _take(self, verdict: Verdict) -> None:
        self._verdict = verdict
        self._report(Best(verdict, tuple(self._notes)))

    def _first_goal(self) -> Goal:
        """Winning, unless the circuit is seen not to win. Then there is no freedom to use."""
        circuit, formula, verdict = self.task.circuit, self.task.formula, self.task.verdict
        if formula and verdict and verdict.obligation.premise:
            formula = where_realizable(formula, circuit)
        if formula is None:
            obstacle = "no formula is given"
        elif circuit.partial:
            obstacle = "the circuit holds only some of a strategy's functions"
        elif (goal := winning(circuit, formula)) is None:
            obstacle = "the circuit's ports are not those of one player in this formula"
        elif verdict or self._may_win(goal, Obligation(formula, circuit)):
            return goal
        else:
            obstacle = (
                "the circuit does not win" if goal.allows(circuit) else "the circuit reads later variables"
            )
        self._obligation = self._verdict.obligation
        self.note(f"{obstacle}, so every function is kept as it is and only restructured")
        return agreeing(circuit)

    def _may_win(self, goal: Goal, obligation: Obligation) -> bool:
        """A circuit that reads later variables may win with constants in their place."""
        self._obligation, circuit = obligation, self.task.circuit
        if goal.allows(circuit):
            return circuit.gates > tuning.PRESUMED_TO_WIN or self._try(circuit, 0.01) is not False
        confined = goal.confine(circuit)
        return confined.gates <= circuit.gates and self._try(confined, 0.25) is True
