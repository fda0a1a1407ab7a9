"""Solves a game by a fixpoint of BDDs: the states from which the environment can force the error.

If the error is a disjunction, each part is a game of its own, over fewer latches. What is lost there is lost
in the whole, so the parts come first and are then joined.
"""

import os

from resqu._core._native import Encoder
from resqu.bdd.manager import Function, Manager, growing
from resqu.games.arena import Arena, Move, Solution
from resqu.literals import FALSE, is_negated, negated, node_of, positive

V = os.environ.get("V", "")


def solve(arena: Arena) -> Solution:
    with growing("solving the game by BDDs"):
        return _Fixpoint(arena).run()


class _Lost(Exception):
    """The first state is among those that the environment wins."""


class _Fixpoint:
    """A BDD's variables are the literals of the graph's leaves."""

    def __init__(self, arena: Arena) -> None:
        self._arena, self._manager = arena, Manager()
        self._nexts: dict[int, Function] = {}
        self._layers: list[tuple[Function, Function]] = []  # lost states, and the inputs that win them
        self._first_state = {positive(x): not is_negated(x) for x in arena.initial}

    def _diagrams(self, roots: list[int]) -> list[Function]:
        """Leaves get their levels as a walk in depth meets them."""
        aig, manager = self._arena.aig, self._manager
        known, pending = {FALSE: manager.false}, [positive(root) for root in reversed(roots)]

        def diagram(literal: int) -> Function:
            return ~known[positive(literal)] if is_negated(literal) else known[literal]

        while pending:
            if (node := pending[-1]) in known:
                pending.pop()
            elif node_of(node) <= aig.inputs:
                known[node] = manager.literal(node)
            elif missing := [x for x in map(positive, aig.operands(node)) if x not in known]:
                pending += missing
            else:
                left, right = aig.operands(node)
                known[node] = diagram(left) & diagram(right)
        return list(map(diagram, roots))

    def _entering(self, states: Function, care: Function) -> Function:
        """The steps that lead to these states."""
        latches = sorted(self._manager.support(states))
        new = [latch for latch in latches if latch not in self._nexts]
        self._nexts.update(zip(new, self._diagrams([self._arena.next[x] for x in new]), strict=True))
        if "r" in V:
            return self._manager.substitute(
                {x: self._manager.restrict(self._nexts[x], care) for x in latches}, states
            )
        return self._manager.substitute({x: self._nexts[x] for x in latches}, states)

    def _closed(self, bad: Function) -> Function:
        """The bad steps, and all those after which the environment can force one."""
        manager, lost = self._manager, self._manager.false
        while True:
            support = manager.support(bad)
            attacks = manager.forall(support.intersection(self._arena.controls), bad)
            before, lost = lost, manager.exists(support.intersection(self._arena.inputs), attacks)
            if lost == before:
                return bad
            self._layers.append((lost, attacks))
            if manager.substitute(self._first_state, lost) == manager.true:
                raise _Lost
            bad |= self._entering(lost, ~bad)

    def _parts(self, condition: int) -> list[int]:
        return sorted(map(negated, Encoder(self._arena.aig, True).conjuncts(negated(condition))))

    def run(self) -> Solution:
        arena, manager = self._arena, self._manager
        try:
            parts = [arena.error]
            if "c" in V:
                parts = self._parts(arena.error)
                if len(parts) == 1 and positive(parts[0]) in arena.next:
                    parts = self._parts(negated(arena.next[positive(parts[0])], is_negated(parts[0])))
                print("parts", len(parts), end=" ", flush=True)
            layer = [self._closed(x) for x in self._diagrams(parts)]
            bad = self._closed(manager.any_of(layer))
        except _Lost:
            return self._environment()
        region = ~self._layers[-1][0] if self._layers else manager.true
        return Solution(True, self._move(~bad, region, arena.controls), self._gates([region]))

    def _environment(self) -> Solution:
        manager, lower, cases = self._manager, self._manager.false, []
        for lost, attacks in self._layers:
            if (new := lost & ~lower) != manager.false:
                (rank,) = self._gates([manager.restrict(lost, ~lower)])
                cases.append((rank, self._move(attacks, new, self._arena.inputs)))
                lower |= lost
        move = self._arena.first_that_applies(cases, self._arena.inputs)
        return Solution(False, move, [rank for rank, _ in cases])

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
