"""Finds the best first move by bisection, with a validated strategy at every step."""

import math
from collections.abc import Callable

from resqu.formula.formula import Formula
from resqu.pipeline.run import judged
from resqu.strategy.strategy import Strategy
from resqu.system.errors import LimitError
from resqu.system.limits import run_limited, spare_limits
from resqu.system.progress import announce, progress
from resqu.validation.claims import Wins
from resqu.validation.optimum import Objective, Optimum
from resqu.validation.verdict import Verdict

Solve = Callable[[Wins], Strategy]


class Bisection:
    def __init__(self, formula: Formula, bus: str, *, largest: bool) -> None:
        self._formula, self._objective = formula, Objective(formula, bus, largest=largest)
        self._bound = self._objective.extreme
        self._refuted: Verdict | None = None

    def best(self, solve: Solve) -> tuple[Strategy, Verdict]:
        """The verdict's formula demands the best value that was found, so later stages keep that."""
        objective = self._objective
        found, verdict = _decided(Wins(self._formula), solve)
        if not verdict.report.answer:
            return found, verdict
        while gap := abs(self._bound - (value := objective.value_in(verdict))):
            progress("optimising", objective.bus.width - gap.bit_length(), objective.bus.width)
            wanted = value + objective.step * ((gap + 1) // 2)
            try:
                strategy, answer = _decided_in_time(Wins(objective.reaching(wanted)), solve)
            except LimitError as error:
                announce(f"the {error.resource} limit ended the search for a better {objective.bus.name}")
                break
            if answer.report.answer:
                found, verdict = strategy, answer
            else:
                self._bound, self._refuted = wanted - objective.step, answer
        return found, objective.demanding_its_value(verdict)

    def optimum(self, verdict: Verdict) -> Optimum | None:
        """Of the strategy as it is written. None if the formula is false."""
        return self._objective.optimum(verdict, self._bound, self._refuted) if verdict.report.answer else None


def _decided(claim: Wins, solve: Solve) -> tuple[Strategy, Verdict]:
    """Of the strategy, only what can leave a process is kept."""
    strategy = solve(claim)
    return Strategy(strategy.certificate, solver=strategy.solver), judged(claim, strategy)


def _decided_in_time(claim: Wins, solve: Solve) -> tuple[Strategy, Verdict]:
    seconds, memory = spare_limits()
    if math.isinf(seconds) and memory is None:
        return _decided(claim, solve)
    timeout = None if math.isinf(seconds) else seconds
    return run_limited(lambda: _decided(claim, solve), timeout=timeout, memory=memory)
