"""Solves a game by a fixpoint of BDDs: the states from which the environment can force the error."""

from collections import Counter
from itertools import chain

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

    def _steps_into(self, states: Function) -> Function:
        nexts = {latch: self._nexts[latch] for latch in self._manager.support(states)}
        return self._manager.substitute(nexts, states)

    def run(self) -> Solution:
        arena, manager = self._arena, self._manager
        first_state = {latch: latch in arena.initial for latch in arena.next}
        lost = manager.false
        bad = self._error  # the steps that have the error, or end in a lost state
        ranks: list[Function] = []  # each holds in the states that a round finds lost, and in no later ones
        attacks: list[Function] = []  # those states, with the inputs that force a bad step
        while manager.substitute(first_state, lost) == manager.false:
            if ranks:
                bad |= self._steps_into(ranks[-1])
            attacks.append(manager.forall(arena.controls, bad) & ~lost)
            if attacks[-1] == manager.false:
                del ranks, attacks
                self._settle_order()
                move = self._move(~bad & ~lost, arena.controls)
                return Solution(True, move, self._gates([~lost]), manager.order)
            new = manager.exists(arena.inputs, attacks[-1])
            ranks.append(manager.restrict(new, ~lost))
            lost |= new
        allowed = manager.any_of(attacks)
        del bad, attacks
        self._settle_order()
        return Solution(False, self._move(allowed, arena.inputs), self._gates(ranks), manager.order)

    def _settle_order(self) -> None:
        """For the BDDs that become gates. Validation builds the next states again, so those count too."""
        self._manager.reorder()
        self._manager.keep_order()

    def _move(self, allowed: Function, own: list[int]) -> Move:
        """Functions that take an `allowed` step wherever there is one. Each may read those before it."""
        manager, functions = self._manager, []
        possible = [allowed]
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
