"""Shortens the decision lists of a circuit from a proof, by going through that proof again with a SAT solver.

Validation refutes each condition together with its moves. The core of that refutation is a wider condition
with fewer moves, which wins as well. It then refutes many later conditions without any move, and those go.
"""

import random
from collections.abc import Sequence
from contextlib import suppress

from resqu import tuning
from resqu._core._native import Aig, compose, graft_lists
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import Circuit, packed_gates, with_functions
from resqu.circuit.player import player_of
from resqu.circuit.recovery import recover_gates
from resqu.formula.formula import Formula, matrix_in
from resqu.hints.lists import DecisionList, Heads
from resqu.literals import FALSE, TRUE, input_literals, is_negated, negated, node_of, positive, signed_like
from resqu.optimization.effort import Effort
from resqu.sat.circuit import CircuitSat
from resqu.validation.proposals import Refute, UndecidedError

_TRIES = (0, 4, 16, 64, 256, 256)  # in each round: literals of a condition that are left out on trial


def replayed(circuit: Circuit, formula: Formula, effort: Effort) -> Circuit:
    """The result of the last round that was finished. It has yet to be proved."""
    for tries in _TRIES:
        if effort.is_spent or circuit.gates < tuning.REPLAY_GATES:
            break
        shorter = _round(circuit, formula, tries, effort)
        if shorter is None or shorter.gates > circuit.gates:
            break
        gain, circuit = circuit.gates - shorter.gates, shorter
        if tries and gain < tuning.LEAST_GAIN * circuit.gates:
            break
    return circuit


def _round(circuit: Circuit, formula: Formula, tries: int, effort: Effort) -> Circuit | None:
    nodes = input_literals(formula.prefix.variables)
    aig, lost, functions = _loss(circuit, formula, nodes)
    kept = circuit.select(v for v in circuit.outputs if nodes[v] not in functions)
    inputs, variables = ([nodes[v] for v in ports] for ports in (kept.inputs, kept.outputs))
    roots, found = graft_lists(aig, packed_gates(kept), inputs, list(kept.roots.values()), variables)
    short = {x: root for x, root in zip(variables, roots, strict=True) if x != root}
    solver = CircuitSat(aig)
    solver.forbid(compose(aig, [lost], list(short), list(short.values()))[0] ^ 1)
    cores = _Cores(aig, [DecisionList(*each) for each in found], solver, tries, effort)
    try:
        cores.run()
    except UndecidedError:
        return None
    functions |= short | cores.functions()
    outputs = compose(aig, [nodes[v] for v in circuit.outputs], list(functions), list(functions.values()))
    gates, roots = aig.cones(outputs)
    builder = CircuitBuilder(circuit.inputs)
    roots = builder.aig.graft(gates, [builder.inputs.get(v, FALSE) for v in nodes], roots)
    return with_functions(circuit, *builder.aig.cones(roots))


def _loss(circuit: Circuit, formula: Formula, nodes: dict[int, int]) -> tuple[Aig, int, dict[int, int]]:
    """A graph over `nodes`, its literal for a lost play, and the functions that the matrix defines.

    Those need no lists. Only the innermost are taken, since no condition reads them.
    """
    prefix = formula.prefix
    skolem = player_of(circuit, prefix)
    if skolem and not formula.has_gates and (len(circuit.inputs) + len(circuit.outputs) == len(nodes)):
        aig, matrix, definitions = recover_gates(formula, len(prefix.blocks) - 1)
        return aig, negated(matrix), {positive(x): signed_like(function, x) for x, function, _ in definitions}
    aig = Aig(len(nodes))
    return aig, negated(matrix_in(formula, aig, list(nodes.values())), skolem), {}


class _Cores:
    """Takes the steps that validation would, and keeps the core of each refutation as a case."""

    def __init__(
        self, aig: Aig, lists: Sequence[DecisionList], solver: CircuitSat, tries: int, effort: Effort
    ) -> None:
        self._aig, self._solver, self._tries, self._effort = aig, solver, tries, effort
        self._lists = {positive(each.variable): each for each in lists}
        self._cases: list[tuple[list[int], list[int]]] = []
        self._rng = random.Random(tries)

    def run(self) -> None:
        steps = Heads(list(self._lists.values())).steps()
        with suppress(StopIteration):
            step = next(steps)
            while True:
                if isinstance(step, Refute):
                    step = steps.send(
                        self._refute(step.condition, [self._lists[x].move for x in step.cut_points])
                    )
                else:
                    function = self._lists[step.cut_point].function
                    self._solver.require_any([negated(step.cut_point), function])
                    self._solver.require_any([step.cut_point, negated(function)])
                    step = steps.send(False)

    def _refute(self, condition: int, moves: list[int]) -> bool:
        holds = self._literals(condition)
        if self._effort.is_spent or (core := self._core(holds + moves, tuning.LIST_CONFLICTS)) is None:
            return False
        if self._tries and not set(core).isdisjoint(moves):
            core = self._smaller(core, set(moves))
        holds, moves = (sorted(set(core).intersection(part)) for part in (holds, moves))
        if moves:
            self._cases.append((holds, moves))
        self._solver.require_any([negated(x) for x in holds])
        return True

    def functions(self) -> dict[int, int]:
        functions = {variable: each.function for variable, each in self._lists.items()}
        for holds, moves in reversed(self._cases):
            fires = self._aig.all(holds)
            for move in moves:
                functions[positive(move)] = self._aig.choose(
                    fires, negated(TRUE, is_negated(move)), functions[positive(move)]
                )
        return functions

    def _smaller(self, core: list[int], moves: set[int]) -> list[int]:
        holds = [x for x in core if x not in moves]
        if (without_moves := self._core(holds, 2 * tuning.REPLAY_CONFLICTS)) is not None:
            return without_moves
        for literal in self._rng.sample(holds, min(self._tries, len(holds))):
            if literal in core:
                smaller = self._core([x for x in core if x != literal], tuning.REPLAY_CONFLICTS)
                core = core if smaller is None else smaller
        return core

    def _core(self, edges: list[int], conflicts: int) -> list[int] | None:
        before = self._solver.sat.propagations
        core = self._solver.core(edges, conflicts)
        self._effort.propagations -= self._solver.sat.propagations - before + tuning.CALL_WORK
        return core

    def _literals(self, condition: int) -> list[int]:
        """Its conjuncts, also those of gates that other conditions share."""
        found, pending = {condition}, [condition]
        for edge in pending:
            if not is_negated(edge) and node_of(edge) > self._aig.inputs:
                pending += (x for x in self._aig.operands(edge) if x not in found)
                found.update(self._aig.operands(edge))
        return sorted(x for x in found if is_negated(x) or node_of(x) <= self._aig.inputs)
