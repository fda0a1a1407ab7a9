"""For few inputs: one SAT call for each value of them, and multiplexers for the table of answers."""

from functools import cache

from resqu import tuning
from resqu.formula.formula import Formula
from resqu.literals import FALSE, TRUE, negated
from resqu.solvers.blocks.problem import Problem
from resqu.solvers.options import SolverOptions
from resqu.strategy.strategy import Strategy
from resqu.system.errors import InternalError, Withdrawal
from resqu.system.progress import progress


def synthesize(specification: Formula, _options: SolverOptions) -> Strategy:
    problem = Problem(specification)
    inputs = problem.inputs
    if len(inputs) > tuning.TABLE_INPUTS:
        raise Withdrawal(f"a table is for at most {tuning.TABLE_INPUTS} inputs")
    rows = dict.fromkeys([*problem.outputs, *map(negated, problem.outputs)], 0)  # in which each is true
    for row in range(1 << len(inputs)):
        progress("filling the table", row, 1 << len(inputs))
        play = problem.play_with([negated(x, not row >> position & 1) for position, x in enumerate(inputs)])
        for literal in (play or ())[len(inputs) :]:
            rows[literal] |= 1 << row

    @cache
    def function(on: int, off: int, count: int) -> int:
        """Of the first `count` inputs. Rows that are neither on nor off cannot be met."""
        if not on or not off:
            return TRUE if on else FALSE
        if on < off:
            return negated(function(off, on, count))
        half = 1 << (count - 1)
        (high_on, low_on), (high_off, low_off) = divmod(on, 1 << half), divmod(off, 1 << half)
        if not (high_on | low_on) & (high_off | low_off):
            return function(high_on | low_on, high_off | low_off, count - 1)
        high, low = function(high_on, high_off, count - 1), function(low_on, low_off, count - 1)
        return problem.aig.choose(inputs[count - 1], high, low)

    judgement = problem.judged({y: function(rows[y], rows[negated(y)], len(inputs)) for y in problem.outputs})
    if not isinstance(judgement, Strategy):
        raise InternalError("the table has a wrong row")
    return judgement
