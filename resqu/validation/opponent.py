"""Looks with a SAT solver for a play that beats Herbrand functions.

A Herbrand strategy wins if the matrix is unsatisfiable under it. That does not split by clauses as the
check of Skolem functions does, and the BDD of a whole matrix is out of reach.
"""

from collections.abc import Iterable

from resqu.bdd.forest import FIRST_NODE, ONE, Forest
from resqu.formula.formula import Formula
from resqu.sat.encoder import choice_clauses
from resqu.sat.solver import Sat


class Opponent:
    """The matrix and a forest as clauses. An arc is its own literal; the formula's variables come after."""

    def __init__(self, formula: Formula, forest: Forest) -> None:
        first = FIRST_NODE + len(forest.nodes)
        self._numbers = {variable: n for n, variable in enumerate(formula.prefix.variables, first)}
        self._solver = Sat("cadical", first + len(self._numbers))
        add = self._solver.add
        add([ONE])
        for clause in formula.clauses:
            add([self._numbers[x] if x > 0 else -self._numbers[-x] for x in clause] or [-ONE])
        for node, (variable, then, otherwise) in enumerate(forest.nodes, FIRST_NODE):
            self._solver.add_all(choice_clauses(node, self._numbers[variable], then, otherwise))

    def bind(self, variable: int, true: int, false: int, switch: int = ONE) -> None:
        """Makes `variable` follow two arcs of the forest, as long as `switch` is on."""
        self._solver.add([-switch, -true, self._numbers[variable]])
        self._solver.add([-switch, -false, -self._numbers[variable]])

    def new_switch(self) -> int:
        return self._solver.fresh()

    def winning_play(self) -> dict[int, bool] | None:
        """Values for all variables that satisfy the matrix and the bindings, if there are any."""
        if not self._solver.solve():
            return None
        model = set(self._solver.model())
        return {variable: number in model for variable, number in self._numbers.items()}

    def switches_that_stop_it(self, switches: Iterable[int], conflicts: int) -> set[int] | None:
        """Some of `switches` that leave no winning play; None unless that is shown within `conflicts`."""
        if self._solver.solve(switches, conflicts=conflicts) is False:
            return set(self._solver.core())
        return None
