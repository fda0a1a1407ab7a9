"""Finds the best first move by bisection, with a validated strategy at every step."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TypeVar

from resqu.formula.formula import Formula
from resqu.pipeline.run import judged
from resqu.sat.solver import OutOfTime, briefly
from resqu.solvers.circuit.first_moves import best_bits
from resqu.strategy.strategy import Strategy
from resqu.system.errors import LimitError
from resqu.system.limits import run_limited, spare_limits
from resqu.system.progress import announce, progress
from resqu.validation.claims import Wins
from resqu.validation.optimum import Objective, Optimum
from resqu.validation.verdict import Verdict

T = TypeVar("T")
Solve = Callable[[Wins], Strategy]

_PATIENCE = 1.0  # seconds that the guess may always spend on one bit


class Bisection:
    def __init__(self, formula: Formula, bus: str, *, largest: bool) -> None:
        self._formula, self._objective = formula, Objective(formula, bus, largest=largest)
        self._bound = self._objective.extreme
        self._refuted: Verdict | None = None

    def best(self, solve: Solve, *, with_guess: bool) -> tuple[Strategy, Verdict]:
        """The verdict's formula demands the best value that was found, so later stages keep that."""
        objective, start = self._objective, time.monotonic()
        found, verdict = _decided(Wins(self._formula), solve)
        if not verdict.report.answer:
            return found, verdict
        now, spare = time.monotonic(), spare_limits().seconds
        deadline = now + spare  # one for all steps, or together they would leave no time to write
        guesses = []
        if with_guess:
            guess = partial(self._guess, max(_PATIENCE, 2 * (now - start)), now + spare / 3)
            with suppress(LimitError):
                guesses = _in_time(guess, now + spare / 2)
        while gap := abs(self._bound - (value := objective.value_in(verdict))):
            progress("optimising", objective.bus.width - gap.bit_length(), objective.bus.width)
            still_open = (each for each in guesses if 0 < (each - value) * objective.step <= gap)
            wanted = next(still_open, value + objective.step * ((gap + 1) // 2))
            claim = Wins(objective.reaching(wanted))
            try:
                strategy, answer = _in_time(partial(_decided, claim, solve), deadline)
            except LimitError as error:
                announce(f"the {error.resource} limit ended the search for a better {objective.bus.name}")
                break
            if answer.report.answer:
                found, verdict = strategy, answer
            else:
                self._bound, self._refuted = wanted - objective.step, answer
        return found, objective.demanding_its_value(verdict)

    def _guess(self, patience: float, deadline: float) -> list[int]:
        """A value that can be reached, and one beyond the best, from one search that settles bit after bit.

        They are neighbours, unless a bit takes too long. Neither is trusted.
        """
        objective, bus = self._objective, self._objective.bus
        best = bus.bits(objective.extreme)[::-1]
        wishes = [v if bit else -v for v, bit in zip(objective.variables[::-1], best, strict=True)]
        answers, bits = best_bits(self._formula, wishes), list[bool]()
        with suppress(OutOfTime):
            for bit in best:
                with briefly(min(patience, deadline - time.monotonic())):
                    bits.append(bit == next(answers))
        rest = best[len(bits) :]
        worst, bound = (bus.number([*bits, *end][::-1]) for end in ([not bit for bit in rest], rest))
        return [worst, bound + objective.step]

    def optimum(self, verdict: Verdict) -> Optimum | None:
        """Of the strategy as it is written. None if the formula is false."""
        return self._objective.optimum(verdict, self._bound, self._refuted) if verdict.report.answer else None


def _decided(claim: Wins, solve: Solve) -> tuple[Strategy, Verdict]:
    """Of the strategy, only what can leave a process is kept."""
    strategy = solve(claim)
    return Strategy(strategy.certificate, solver=strategy.solver), judged(claim, strategy)


def _in_time(work: Callable[[], T], deadline: float) -> T:
    memory = spare_limits().memory
    if math.isinf(deadline) and memory is None:
        return work()
    timeout = None if math.isinf(deadline) else max(deadline - time.monotonic(), 1e-3)
    return run_limited(work, timeout=timeout, memory=memory)
