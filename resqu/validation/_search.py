"""Decides a miter by SAT search."""

from __future__ import annotations

from resqu._progress import progress
from resqu.system._ledger import during
from resqu.validation._miter import Miter

SAT_SOLVERS = {"minisat": "minisat22", "glucose": "glucose4", "cadical": "cadical195"}
"""PySAT's name for each."""
_CLAUSES_AT_ONCE = 1 << 16


def beating_play(miter: Miter, sat: str) -> dict[int, bool] | None:
    """The values of all the formula's variables in a play that the circuit loses, if there is one."""
    from pysat.solvers import Solver

    cnf = miter.cnf
    with during(f"{sat} was searching the miter"), Solver(name=SAT_SOLVERS[sat]) as solver:
        for start in range(0, len(cnf), _CLAUSES_AT_ONCE):
            solver.append_formula(cnf.clauses(start, start + _CLAUSES_AT_ONCE))
            progress("loading the miter", start, len(cnf))
        if miter.skolem:
            # One clause at a time is much easier than their disjunction, and what is learnt carries over.
            for index in range(len(miter.formula.clauses)):
                progress("searching the miter", index, len(miter.formula.clauses))
                if solver.solve(assumptions=[cnf.selector(index)]):
                    break
                solver.add_clause([-cnf.selector(index)])
            else:
                return None
        elif not solver.solve():
            return None
        true = {literal for literal in solver.get_model() if literal > 0}
    literals = {variable: cnf.literal_of(variable) for variable in miter.formula.prefix.variables}
    return {variable: (abs(literal) in true) == (literal > 0) for variable, literal in literals.items()}
