"""Decides a formula by quantifier elimination on BDDs, and logs the winner's moves."""

from resqu.bases.elimination import elimination_of
from resqu.bases.orders import elimination_order, level_order
from resqu.formula.formula import Formula
from resqu.solvers.symbolic.log import Log, Recorder
from resqu.system.work import Work


def by_elimination(formula: Formula) -> Work[Log]:
    """An existential avoids a value that falsifies its bucket; a universal seeks one that falsifies."""
    levels = yield from level_order(formula)
    elimination = yield from elimination_of(formula, levels, (yield from elimination_order(formula, levels)))
    answer = yield from elimination.run()
    if answer:
        choices = [(v, ~negative, ~positive) for v, (positive, negative) in elimination.guards.items()]
    else:
        choices = [(v, ~positive, ~negative) for v, positive, negative in elimination.refutation()]
    yield 8 * len(choices) + 4 * elimination.manager.size(where for _, *both in choices for where in both)
    recorder = Recorder(elimination.manager)
    for choice in choices:
        recorder.choose(*choice)
    return recorder.finish(formula, answer)
