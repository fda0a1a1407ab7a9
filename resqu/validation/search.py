"""Decides a miter by SAT search."""

from resqu.sat.solver import Sat
from resqu.system.ledger import during
from resqu.system.progress import progress
from resqu.validation.miter import Miter

_CLAUSES_AT_ONCE = 1 << 16


def beating_play(miter: Miter, sat: str) -> dict[int, bool] | None:
    """The values of all the formula's variables in a play that the circuit loses, if there is one."""
    cnf, solver = miter.cnf, Sat(sat)
    with during(f"{sat} was searching the miter"):
        for start in range(0, len(cnf), _CLAUSES_AT_ONCE):
            solver.add_all(cnf.clauses(start, start + _CLAUSES_AT_ONCE))
            progress("loading the miter", start, len(cnf))
        if miter.skolem:
            # One clause at a time is much easier than their disjunction, and what is learnt carries over.
            for index in range(len(miter.formula.clauses)):
                progress("searching the miter", index, len(miter.formula.clauses))
                if solver.solve([cnf.selector(index)]):
                    break
                solver.add([-cnf.selector(index)])
            else:
                return None
        elif not solver.solve():
            return None
        true = {literal for literal in solver.model() if literal > 0}
    literals = {variable: cnf.literal_of(variable) for variable in miter.formula.prefix.variables}
    return {variable: (abs(literal) in true) == (literal > 0) for variable, literal in literals.items()}
