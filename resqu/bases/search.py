"""Algorithms 1 and 2 of Stéphan and Da Mota's paper: search that yields a certificate, or an optimal base.

The search runs first, on a stack of its own, and meets each residual matrix once. Guards are composed
afterwards, so that no BDD is built for a branch that the winner never enters. For a false formula,
Algorithm 1 runs with the players' roles swapped.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from resqu.bases.base import LiteralBase, base_of, strategy_of
from resqu.bases.guards import Guards, choose, compose, guard_of, only
from resqu.bases.orders import manager_for
from resqu.bases.residual import Move, Propagator, Residual
from resqu.bdd.certificate import BddCertificate
from resqu.bdd.manager import Manager, growing
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.system.progress import progress

_HINT = "Plain search suits small or regular formulas; try the default"


class _Branch(NamedTuple):
    moves: list[Move]
    position: _Position


@dataclass(eq=False)
class _Position:
    """A residual matrix. Its `branches` are those that the winner's guards need, true before false."""

    valid: bool
    branches: tuple[_Branch, ...] = ()


def solve_search(formula: Formula) -> BddCertificate:
    """Algorithm 1: the winner's strategy, whichever player that is."""
    with growing("searching", _HINT):
        search = _Search(formula, all_models=False)
        manager, guards = _compose_guards(formula.prefix, search)
        return strategy_of(base_of(manager, formula.prefix, guards), search.root.position.valid)


def compile_by_search(formula: Formula) -> LiteralBase | None:
    """Algorithm 2: an optimal base, or None for a false formula."""
    with growing("searching", _HINT):
        search = _Search(formula, all_models=True)
        if not search.root.position.valid:
            return None
        manager, guards = _compose_guards(formula.prefix, search)
        return base_of(manager, formula.prefix, guards, optimal=True)


class _Search:
    def __init__(self, formula: Formula, *, all_models: bool) -> None:
        self._all_models = all_models
        self._prefix = formula.prefix
        self._propagator = Propagator(formula, monotone=not all_models)
        self.positions: dict[Residual | None, _Position] = {None: _Position(False)}
        """The memo. Each position comes after those that it leads to."""
        moves, matrix = self._propagator.start()
        stack = [] if matrix is None else [self._visit(matrix)]
        while stack:
            if (unknown := next(stack[-1], None)) is None:
                stack.pop()
                progress("searching", len(self.positions))
            else:
                stack.append(self._visit(unknown))
        self.root = _Branch(moves, self.positions[matrix])

    def _visit(self, matrix: Residual) -> Generator[Residual, None, None]:
        """Adds `matrix` to the memo. In place of a recursive call, it yields the matrix that it needs."""
        if not matrix.clauses:
            self.positions[matrix] = _Position(True)
            return
        variable = self._propagator.first_variable(matrix)
        existential = self._prefix.is_existential(variable)
        wins, losses = list[_Branch](), list[_Branch]()  # for the player who moves
        for literal in (variable, -variable):
            moves, rest = self._propagator.after(matrix, literal)
            if rest is not None and rest not in self.positions:
                yield rest
            position = self.positions[rest]
            (wins if position.valid == existential else losses).append(_Branch(moves, position))
            if wins and not (existential and self._all_models):
                break
        self.positions[matrix] = _Position(bool(wins) == existential, tuple(wins or losses))


def _compose_guards(prefix: Prefix, search: _Search) -> tuple[Manager, Guards]:
    """The winner's guards. Those of a position are dropped after their last use."""
    uses = Counter([search.root.position])
    read = {abs(move.literal) for move in search.root.moves if move.penalty}
    for position in reversed(search.positions.values()):
        for moves, following in position.branches if uses[position] else ():
            uses[following] += 1
            read.update(abs(move.literal) for move in moves if move.penalty or move is moves[0])
    manager = manager_for([variable for variable in prefix.variables if variable in read])
    known: dict[_Position, Guards] = {}

    def guards_of(branch: _Branch, first_move: int) -> Guards:
        uses[branch.position] -= 1
        guards = known[branch.position].copy() if uses[branch.position] else known.pop(branch.position)
        return prescribed(branch, first_move, guards)

    def prescribed(branch: _Branch, first_move: int, guards: Guards) -> Guards:
        for move in reversed(branch.moves[first_move:]):
            _prescribe(manager, prefix, guards, move, branch.position.valid)
        return guards

    needed = [position for position in search.positions.values() if uses[position]]
    for done, position in enumerate(needed):
        progress("composing guards", done, len(needed))
        match position.branches:
            case [then, otherwise] if then.position is otherwise.position:
                # Only the guards of the moves on the way differ, so the others need not be looked at.
                uses[then.position] -= 1
                guards = known[position] = guards_of(_Branch([], then.position), 0)
                sides = [
                    prescribed(side, 1, _guards_on(position.branches, guards)) for side in position.branches
                ]
                guards |= compose(manager, then.moves[0].literal, *sides)
            case [then, otherwise]:
                # Algorithm 2 disjoins two bases that differ in their first guards. On every play that can
                # occur, that is this composition, which keeps the BDDs smaller.
                variable = then.moves[0].literal
                known[position] = compose(manager, variable, guards_of(then, 1), guards_of(otherwise, 1))
            case [branch]:
                known[position] = guards_of(branch, 0)
            case _:
                known[position] = {}
    return manager, guards_of(search.root, 0)


def _guards_on(branches: Iterable[_Branch], guards: Guards) -> Guards:
    """Those of the guards that the branches' moves can change."""
    literals = (x for moves, _ in branches for move in moves for x in (move.literal, *move.penalty))
    return {variable: guards[variable] for variable in map(abs, literals) if variable in guards}


def _prescribe(manager: Manager, prefix: Prefix, guards: Guards, move: Move, valid: bool) -> None:
    """Makes the winner play a move of their own, or punish an opponent who departs from a unit."""
    if prefix.is_existential(abs(move.literal)) == valid:
        guards[abs(move.literal)] = only(manager, move.literal)
        return
    for answer in move.penalty:
        otherwise = guard_of(manager, guards, abs(answer))
        guards[abs(answer)] = choose(
            manager, manager.literal(-move.literal), only(manager, answer), otherwise
        )
