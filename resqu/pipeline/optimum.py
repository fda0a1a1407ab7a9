"""Finds the best first move by bisection, with a validated strategy at every step."""

import math
from functools import partial

from resqu.formula.formula import Formula
from resqu.hints.routes import validated
from resqu.pipeline.plan import Source
from resqu.strategy.strategy import Strategy
from resqu.system.errors import LimitError
from resqu.system.limits import run_limited, spare_limits
from resqu.system.output import Outputs
from resqu.system.progress import announce, progress
from resqu.validation.optimum import Objective, Optimum
from resqu.validation.verdict import Verdict


class Bisection:
    """The formula of the strategy from `source` demands the best value, so later stages keep that."""

    def __init__(self, solver: Source, bus: str, *, largest: bool) -> None:
        self._solver, self._bus, self._largest = solver, bus, largest
        self._refuted: Verdict | None = None
        self.source = solver._replace(obtain=self._obtain)

    def optimum(self, verdict: Verdict) -> Optimum | None:
        """Of the strategy as it was written. None if the formula is false."""
        return self._objective.optimum(verdict, self._bound, self._refuted) if verdict.report.answer else None

    def _obtain(self, formula: Formula | None, files: Outputs) -> Strategy:
        assert formula is not None
        self._objective = objective = Objective(formula, self._bus, largest=self._largest)
        self._bound = objective.extreme
        verdict, solver = self._decided(formula, files)
        if not verdict.report.answer:
            return Strategy(certificate=verdict.certificate, formula=formula, verdict=verdict, solver=solver)
        while gap := abs(self._bound - (value := objective.value_in(verdict))):
            progress("optimising", objective.bus.width - gap.bit_length(), objective.bus.width)
            wanted = value + objective.step * ((gap + 1) // 2)
            decide, (seconds, memory) = (
                partial(self._decided, objective.reaching(wanted), files),
                spare_limits(),
            )
            try:
                timeout = None if math.isinf(seconds) else seconds
                found = (
                    decide()
                    if timeout is None and memory is None
                    else run_limited(decide, timeout=timeout, memory=memory)
                )
            except LimitError as error:
                announce(f"the {error.resource} limit ended the search for a better {self._bus}")
                break
            if found[0].report.answer:
                verdict, solver = found
            else:
                self._bound, self._refuted = wanted - objective.step, found[0]
        verdict = objective.demanding_its_value(verdict)
        return Strategy(
            certificate=verdict.certificate, formula=verdict.formula, verdict=verdict, solver=solver
        )

    def _decided(self, formula: Formula, files: Outputs) -> tuple[Verdict, str]:
        strategy = self._solver.obtain(formula, files)
        return validated(strategy), strategy.solver
