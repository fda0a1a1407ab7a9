"""Chooses Skolem functions together, where the plays are few enough to expand the matrix over them all.

The other passes change one function while the rest stand still, and so cannot pass a duty from one output
to another. Here a SAT solver holds a value for each output in each play. The outputs are fixed one by
one, simplest function first, and each choice need only leave some winning values for those still open.
"""

from __future__ import annotations

from pysat.solvers import Minisat22

from resqu.circuit._circuit import TRUE
from resqu.optimization._learner import Learner
from resqu.optimization._workbench import Workbench

_MOST_LITERALS = 1_000_000
_EFFORT = 1_000_000  # propagations
_LIMITS = (-1, 0, 1, 3, 10, 150)  # new gates for a function; below 0, it is a constant
_MOST_DIVISORS = 300


def choose_together(bench: Workbench) -> None:
    """Leaves the strategy as it is if the expansion is too large, or time runs out."""
    goal = bench.goal
    literals = len(bench.roots) + sum(map(len, goal.clauses))
    if not bench.exhaustive or literals << len(goal.inputs) > _MOST_LITERALS:
        return
    expansion = _Expansion(bench)
    order = list(bench.roots)
    bench.rng.shuffle(order)
    # An output that reads nothing costs nothing, so it stays open for the sake of the others.
    order = [variable for variable in order if goal.readable[variable]]
    order.sort(key=lambda v: bench.graph.support(bench.roots[v]).bit_count())
    for limit in _LIMITS:
        order = [variable for variable in order if bench.late or not expansion.fix(variable, limit)]
    if not order and all(expansion.fix(v, -1) for v in bench.roots if not goal.readable[v]):
        bench.adopt({variable: expansion.functions[variable] for variable in bench.roots})


class _Expansion:
    def __init__(self, bench: Workbench) -> None:
        self._bench = bench
        self._solver = Minisat22()
        self.functions: dict[int, int] = {}
        self._parts = dict.fromkeys(bench.graph.inputs.values())
        values = bench.values(bench.roots.values())
        plays = range(values[TRUE].bit_length())
        # Plays that agree on what an output may read share its solver variable. Bit i of a play's
        # number is the negation of input i.
        self._cells: dict[int, dict[int, int]] = {}
        self._model: list[int] = []
        for variable, readable in bench.goal.readable.items():
            cells = self._cells[variable] = {}
            for play in plays:
                if play & readable == play:
                    cell = cells[play] = len(self._model) + 1
                    self._model.append(cell if values[bench.roots[variable]] >> play & 1 else -cell)
        for play in plays:
            true = {v if values[x] >> play & 1 else -v for v, x in bench.graph.inputs.items()}
            own = {v: self._cells[v][play & readable] for v, readable in bench.goal.readable.items()}
            own |= {-v: -cell for v, cell in own.items()}
            for clause in bench.goal.clauses:
                if true.isdisjoint(clause):
                    self._solver.add_clause([own[x] for x in clause if x in own])

    def fix(self, variable: int, limit: int) -> bool:
        """Looks for a function of at most `limit` new gates. The last model teaches the learner."""
        bench, cells = self._bench, self._cells[variable]
        unreadable = ~bench.goal.readable[variable]
        parts = [x for x in self._parts if limit >= 0 and not bench.graph.support(x) & unreadable]
        learner = Learner(bench.graph, parts[:_MOST_DIVISORS], limit)
        on, off = (1, 0) if self._model[cells[0] - 1] > 0 else (0, 1)
        while (function := learner(on, off, bench.values(parts))) is not None and not bench.late:
            table = bench.values([function])[function]
            wanted = {cell if table >> play & 1 else -cell: play for play, cell in cells.items()}
            changes = [x for x in wanted if self._model[abs(x) - 1] != x]
            if not (conflict := changes and self._conflict(list(wanted))):
                self._solver.append_formula([[x] for x in wanted])
                self.functions[variable] = function
                self._parts.update(dict.fromkeys(bench.graph.cone([function], self._parts)))
                return True
            lesson = next(x for x in changes if x in conflict)
            on, off = (on, off | 1 << wanted[lesson]) if lesson > 0 else (on | 1 << wanted[lesson], off)
        return False

    def _conflict(self, assumptions: list[int]) -> set[int]:
        """Some of `assumptions` that cannot, or may not, hold together. Without any, the model moves."""
        self._solver.prop_budget(_EFFORT)
        satisfiable = self._solver.solve_limited(assumptions)
        if satisfiable:
            model = self._solver.get_model()
            self._model[: len(model)] = model
            return set()
        return set(assumptions if satisfiable is None else self._solver.get_core())
