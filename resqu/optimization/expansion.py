"""Chooses Skolem functions together, where the plays are few enough to expand the matrix over them all.

The other passes change one function while the rest stand still, and so cannot pass a duty from one output
to another. Here a SAT solver holds a value for each output in each play. The outputs are fixed one by
one, simplest function first, and each choice need only leave some winning values for those still open.
"""

from resqu.circuit.circuit import TRUE
from resqu.optimization.learner import Learner
from resqu.optimization.network import Network
from resqu.sat.solver import Sat

_MOST_LITERALS = 1_000_000
_EFFORT = 1_000_000  # propagations
_LIMITS = (-1, 0, 1, 3, 10, 150)  # new gates for a function; below 0, it is a constant
_MOST_DIVISORS = 300


def choose_together(network: Network) -> None:
    """Leaves the strategy as it is if the expansion is too large, or time runs out."""
    goal = network.goal
    literals = len(network.roots) + sum(map(len, goal.clauses))
    if not network.exhaustive or literals << len(goal.inputs) > _MOST_LITERALS:
        return
    expansion = _Expansion(network)
    order = list(network.roots)
    network.rng.shuffle(order)
    # An output that reads nothing costs nothing, so it stays open for the sake of the others.
    order = [variable for variable in order if goal.readable[variable]]
    order.sort(key=lambda v: network.graph.support(network.roots[v]).bit_count())
    for limit in _LIMITS:
        order = [variable for variable in order if network.late or not expansion.fix(variable, limit)]
    if not order and all(expansion.fix(v, -1) for v in network.roots if not goal.readable[v]):
        network.adopt({variable: expansion.functions[variable] for variable in network.roots})


class _Expansion:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._solver = Sat()
        self.functions: dict[int, int] = {}
        self._parts = dict.fromkeys(network.graph.inputs.values())
        values = network.values(network.roots.values())
        plays = range(values[TRUE].bit_length())
        # Plays that agree on what an output may read share its solver variable. Bit i of a play's
        # number is the negation of input i.
        self._cells: dict[int, dict[int, int]] = {}
        self._model: list[int] = []
        for variable, readable in network.goal.readable.items():
            cells = self._cells[variable] = {}
            for play in plays:
                if play & readable == play:
                    cell = cells[play] = len(self._model) + 1
                    self._model.append(cell if values[network.roots[variable]] >> play & 1 else -cell)
        for play in plays:
            true = {v if values[x] >> play & 1 else -v for v, x in network.graph.inputs.items()}
            own = {v: self._cells[v][play & readable] for v, readable in network.goal.readable.items()}
            own |= {-v: -cell for v, cell in own.items()}
            for clause in network.goal.clauses:
                if true.isdisjoint(clause):
                    self._solver.add([own[x] for x in clause if x in own])

    def fix(self, variable: int, limit: int) -> bool:
        """Looks for a function of at most `limit` new gates. The last model teaches the learner."""
        network, cells = self._network, self._cells[variable]
        unreadable = ~network.goal.readable[variable]
        parts = [x for x in self._parts if limit >= 0 and not network.graph.support(x) & unreadable]
        learner = Learner(network.graph, parts[:_MOST_DIVISORS], limit)
        on, off = (1, 0) if self._model[cells[0] - 1] > 0 else (0, 1)
        while (function := learner(on, off, network.values(parts))) is not None and not network.late:
            table = network.values([function])[function]
            wanted = {cell if table >> play & 1 else -cell: play for play, cell in cells.items()}
            changes = [x for x in wanted if self._model[abs(x) - 1] != x]
            if not (conflict := changes and self._conflict(list(wanted))):
                self._solver.add_all([[x] for x in wanted])
                self.functions[variable] = function
                self._parts.update(dict.fromkeys(network.graph.cone([function], self._parts)))
                return True
            lesson = next(x for x in changes if x in conflict)
            on, off = (on, off | 1 << wanted[lesson]) if lesson > 0 else (on | 1 << wanted[lesson], off)
        return False

    def _conflict(self, assumptions: list[int]) -> set[int]:
        """Some of `assumptions` that cannot, or may not, hold together. Without any, the model moves."""
        satisfiable = self._solver.solve(assumptions, propagations=_EFFORT)
        if satisfiable:
            model = self._solver.model()
            self._model[: len(model)] = model
            return set()
        return set(assumptions if satisfiable is None else self._solver.core())
