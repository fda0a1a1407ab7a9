"""Decides a formula by quantifier elimination on BDDs, and logs the winner's moves."""

from resqu.bases.elimination import elimination_of
from resqu.bases.orders import elimination_order
from resqu.formula.formula import Formula
from resqu.solvers.symbolic.log import Log, Recorder
from resqu.system.work import Work


def by_elimination(formula: Formula) -> Work[Log]:
    """An existential avoids a value that falsifies its bucket; a universal seeks one that falsifies."""
    elimination = yield from elimination_of(formula, (yield from elimination_order(formula)))
    answer = yield from elimination.run()
    recorder = Recorder(elimination.manager)
    if answer:
        for variable, (positive, negative) in elimination.guards.items():
            recorder.choose(variable, ~negative, ~positive)
            yield 4 * (len(positive) + len(negative))
    else:
        for variable, positive, negative in elimination.refutation():
            recorder.choose(variable, ~positive, ~negative)
            yield 4 * (len(positive) + len(negative))
    return recorder.finish(formula, answer)
