"""Solves a game by a fixpoint of BDDs: the states from which the environment can force the error."""

from collections import Counter
from itertools import chain, pairwise

from resqu import tuning
from resqu.bdd.manager import Function, Manager, growing
from resqu.games.arena import Arena, Move, Solution
from resqu.literals import FALSE, is_negated, positive


def solve(arena: Arena) -> Solution:
    with growing("solving the game by BDDs"):
        return _Fixpoint(arena).run()


class _Fixpoint:
    """A BDD's variables are the literals of the graph's leaves."""

    def __init__(self, arena: Arena) -> None:
        self._arena = arena
        self._manager = Manager([*arena.inputs, *arena.controls, *arena.next], growth=tuning.GAME_GROWTH)
        self._error, *nexts = self._diagrams([arena.error, *arena.next.values()])
        self._nexts = dict(zip(arena.next, nexts, strict=True))

    def _diagrams(self, roots: list[int]) -> list[Function]:
        aig, manager = self._arena.aig, self._manager
        known = {FALSE: manager.false} | {leaf: manager.literal(leaf) for leaf in manager.order}
        gates = {gate: aig.operands(gate) for gate in aig.cone(roots)}
        readers = Counter(map(positive, chain(roots, *gates.values())))

        def taken(literal: int) -> Function:
            """The last reader frees it, so that sifting need not move it."""
            readers[node := positive(literal)] -= 1
            function = known[node] if readers[node] else known.pop(node)
            return ~function if is_negated(literal) else function

        for gate, (left, right) in gates.items():
            known[gate] = taken(left) & taken(right)
        return list(map(taken, roots))

    def _bad_steps(self, lost: Function) -> Function:
        """Those that have the error, or end in a lost state."""
        manager = self._manager
        nexts = {latch: self._nexts[latch] for latch in manager.support(lost)}
        return self._error | manager.substitute(nexts, lost)

    def run(self) -> Solution:
        arena, manager = self._arena, self._manager
        first_state = {latch: latch in arena.initial for latch in arena.next}
        layers = [manager.false]
        while manager.substitute(first_state, layers[-1]) == manager.false:
            bad = self._bad_steps(lost := layers[-1])
            layers.append(lost | manager.exists(arena.inputs, manager.forall(arena.controls, bad)))
            if layers[-1] == lost:
                layers.clear()
                self._nexts.clear()
                manager.reorder()  # for just the BDDs that become gates
                manager.keep_order()
                return Solution(
                    True, self._move(~bad, ~lost, arena.controls), self._gates([~lost]), manager.order
                )
        manager.reorder()
        manager.keep_order()
        cases = []
        for lower, lost in pairwise(layers):
            attacks = manager.forall(arena.controls, self._bad_steps(lower))
            (rank,) = self._gates([manager.restrict(lost, ~lower)])  # only the first that holds counts
            cases.append((rank, self._move(attacks, lost & ~lower, arena.inputs)))
        return Solution(
            False, arena.first_that_applies(cases, arena.inputs), [rank for rank, _ in cases], manager.order
        )

    def _move(self, allowed: Function, states: Function, own: list[int]) -> Move:
        """Functions that keep to the `allowed` steps in these states. They may read those before them."""
        manager, functions = self._manager, []
        possible = [allowed & states]
        for variable in reversed(own[1:]):
            possible.append(manager.exists([variable], possible[-1]))
        so_far = manager.true
        for variable, steps in zip(own, reversed(possible), strict=False):
            if_true, if_false = manager.cofactors(variable, steps & so_far)
            functions.append(manager.restrict(if_true, (if_true & ~if_false) | (if_false & ~if_true)))
            so_far &= manager.choose(manager.literal(variable), functions[-1], ~functions[-1])
        move = dict(zip(own, self._gates(functions), strict=True))
        return dict(zip(own, self._arena.under(move, own), strict=True))

    def _gates(self, functions: list[Function]) -> list[int]:
        forest = self._manager.dump(functions)
        return forest.multiplexers(self._arena.aig, {leaf: leaf for leaf in forest.order})
