"""Reads the matrix as a circuit.

Variables get their functions one by one. A clause with one variable left forces it wherever the other
literals are false, and the variable is *defined* if

- such clauses force it in every play, as those of a Tseitin gate do; or
- they are all that hold one of its literals, so that it may be true only when it is forced.

A winning Skolem strategy still wins when a defined variable takes its definition. When nothing is defined,
one variable keeps the function that it had.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Mapping

from resqu.circuit.circuit import FALSE, TRUE, Circuit, heaviest_paths, packed_gates
from resqu.optimization.goal import Goal
from resqu.optimization.graph import Graph
from resqu.optimization.network import Network
from resqu.sat.solver import Sat

_MOST_CONFLICTS = 200
_MOST_DEPTH = 100

Cube = frozenset[int]


def take_definitions(network: Network, *, simplest_first: bool = False) -> None:
    """Gives each Skolem function its definition, if it has one.

    The variables that keep their functions are those that look least like gates or, with
    `simplest_first`, those whose functions read the fewest inputs.
    """
    gates = _gate_outputs(network.goal)

    def rank(variable: int) -> tuple[int, bool, int]:
        inputs = network.graph.support(network.roots.get(variable, FALSE)).bit_count()
        return inputs * simplest_first, variable in gates, variable

    functions = _Propagation(network, network.goal.readable).run(network.roots, rank)
    network.adopt({variable: functions[variable] for variable in network.roots})


def without_deep_functions(circuit: Circuit) -> Circuit:
    """False in place of each deep function: a start for `take_definitions` when the whole is too large.

    The outcome wins if all those variables turn out to be defined.
    """
    depths = zip(circuit.roots.items(), heaviest_paths(circuit, [0] * len(circuit.inputs), 1), strict=True)
    roots = {variable: root if depth <= _MOST_DEPTH else FALSE for (variable, root), depth in depths}
    return Circuit(
        circuit.inputs, packed_gates(circuit), roots, circuit.skolem, top=circuit.max_variable
    ).select(roots)


def matrix_gates(network: Network) -> list[int]:
    """The gates that the matrix defines, as parts for Herbrand functions, which often compute the same."""
    gates = _gate_outputs(network.goal)
    propagation = _Propagation(network, dict.fromkeys(network.goal.prefix.existentials, -1))
    functions = propagation.run(dict.fromkeys(network.roots, FALSE), lambda v: (v in gates, v))
    return sorted({literal & ~1 for literal in functions.values() if literal > network.graph.hole})


def _gate_outputs(goal: Goal) -> set[int]:
    """The variables that have the clauses of an AND or OR gate's output."""
    binary = {frozenset(clause) for clause in goal.clauses if len(clause) == 2}
    return {
        abs(output)
        for clause in goal.clauses
        for output in clause
        if len(clause) > 2 and all(x == output or frozenset((-output, -x)) in binary for x in clause)
    }


class _Propagation:
    def __init__(self, network: Network, definable: Mapping[int, int]) -> None:
        """`definable` holds the variables that may be defined, with the inputs that each may read."""
        self._graph, self._goal, self._definable = network.graph, network.goal, definable
        self._functions: dict[int, int] = {}
        self._unknowns = [len(clause) for clause in network.goal.clauses]  # 0 once a clause is dealt with
        self._pending = Counter(x for clause in network.goal.clauses for x in clause)
        self._forcing: defaultdict[int, dict[Cube, None]] = defaultdict(dict)
        self._queue: deque[int] = deque(definable)
        self._queued = set(definable)
        for index, unknowns in enumerate(self._unknowns):
            if unknowns == 1:
                self._close(index, satisfied=False)

    def run(self, present: Mapping[int, int], rank: Callable[[int], tuple[int, ...]]) -> dict[int, int]:
        """A function for every variable. The undefined ones, taken by `rank`, have their `present` one."""
        for _, block in self._goal.prefix.blocks:
            for variable in sorted(block, key=lambda v: (v in self._definable, rank(v))):
                if variable in self._definable:
                    self._propagate()
                if variable not in self._functions:
                    own = present[variable] if variable in present else self._graph.inputs[variable]
                    self._assign(variable, own)
            self._propagate()
        return self._functions

    def _propagate(self) -> None:
        while self._queue:
            variable = self._queue.popleft()
            self._queued.remove(variable)
            if variable not in self._functions:
                function = self._definition(variable)
                if function is not None and not self._graph.support(function) & ~self._definable[variable]:
                    self._assign(variable, function)

    def _assign(self, variable: int, function: int) -> None:
        self._functions[variable] = function
        true = {TRUE: variable, FALSE: -variable}.get(function)
        for index in self._goal.occurrences[variable]:
            if self._unknowns[index]:
                self._unknowns[index] -= 1
                satisfied = true in self._goal.clauses[index]
                if satisfied or self._unknowns[index] == 1:
                    self._close(index, satisfied=satisfied)

    def _close(self, index: int, *, satisfied: bool) -> None:
        """Takes a clause off the pending ones. Unless it is satisfied, it forces its last literal."""
        self._unknowns[index] = 0
        clause, functions = self._goal.clauses[index], self._functions
        for literal in clause:
            if (variable := abs(literal)) in functions:
                continue
            self._pending[literal] -= 1
            if not satisfied:
                cube = frozenset(functions[abs(x)] ^ (x > 0) for x in clause if x != literal) - {TRUE}
                if not any(x ^ 1 in cube for x in cube):
                    self._forcing[literal][cube] = None
            changed = not satisfied or not self._pending[literal]
            if changed and variable in self._definable and variable not in self._queued:
                self._queued.add(variable)
                self._queue.append(variable)

    def _definition(self, variable: int) -> int | None:
        sides = [list(self._forcing[variable]), list(self._forcing[-variable])]
        choices = _cover(sides) or {
            negated: sides[negated] for negated, x in enumerate((variable, -variable)) if not self._pending[x]
        }
        if not choices:
            return None
        negated = min(choices, key=lambda side: sum(map(len, choices[side])))
        return _any_cube(self._graph, choices[negated]) ^ negated


def _cover(sides: list[list[Cube]]) -> dict[int, list[Cube]]:
    """Some cubes of each side, such that one of them always holds; empty if there are none."""
    if not all(sides) and not any(frozenset() in side for side in sides):
        return {}
    cubes = [(negated, cube) for negated, side in enumerate(sides) for cube in side]
    nodes = dict.fromkeys(x >> 1 for _, cube in cubes for x in cube)
    numbers = {node: number for number, node in enumerate(nodes, len(cubes) + 1)}
    solver = Sat()
    for switch, (_, cube) in enumerate(cubes, 1):
        solver.add([-switch, *(numbers[x >> 1] if x & 1 else -numbers[x >> 1] for x in cube)])
    if solver.solve(range(1, len(cubes) + 1), conflicts=_MOST_CONFLICTS) is not False:
        return {}
    needed = [cubes[switch - 1] for switch in sorted(solver.core())]
    return {side: [cube for negated, cube in needed if negated == side] for side in (0, 1)}


def _any_cube(graph: Graph, cubes: list[Cube]) -> int:
    return graph.any([graph.all(cube) for cube in cubes])
