"""Abstraction on the circuit, after Janota, "Circuit-Based Search Space Pruning in QBF" (SAT 2018).

Each block has a SAT solver that proposes its moves. One that has none gives a core: gates that the earlier
moves have decided, and under which its player loses. The opponent's last move is put into those. What is
left is a case of the opponent's strategy, and a condition that the loser's earlier block learns to avoid.
"""

from __future__ import annotations

from collections import Counter
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from resqu import tuning
from resqu._core._native import Constraints, Position
from resqu.formula.formula import Formula
from resqu.literals import TRUE, negated
from resqu.sat.solver import Sat
from resqu.solvers.circuit.arena import Arena
from resqu.solvers.circuit.cases import Case, Move
from resqu.solvers.circuit.elimination import eliminate_inner_blocks
from resqu.solvers.circuit.generalising import Generaliser, HowOften
from resqu.strategy.strategy import Strategy
from resqu.system.ledger import during
from resqu.system.progress import progress
from resqu.system.threads import cached

if TYPE_CHECKING:
    from resqu.solvers.options import SolverOptions


def solve(formula: Formula, _options: SolverOptions) -> Strategy:
    with during("solving by abstraction"):
        return strategy_for(formula)


def strategy_for(formula: Formula) -> Strategy:
    arena = Arena(formula)
    eliminate_inner_blocks(arena)
    return Abstraction(arena).strategy()


def solve_otherwise(formula: Formula, _options: SolverOptions) -> Strategy:
    """In another style, which the portfolio runs beside the first."""
    arena = Arena(formula)
    if formula.has_gates or len(arena.blocks) < tuning.GAME_BLOCKS:
        eliminate_inner_blocks(arena)
    else:  # gate recovery has found the state already, and the first style tries elimination
        arena.play_pure_literals()
    if len(arena.blocks) >= tuning.GAME_BLOCKS:
        return Abstraction(arena, Style(by_states=True)).strategy()
    return Abstraction(arena, Style("cadical", functions="never")).strategy()._replace(sat="cadical")


class Style(NamedTuple):
    """No one way suits all formulas."""

    sat: str = "glucose"
    """CaDiCaL is slower on short calls, and far quicker on some long ones."""
    by_states: bool = False
    """Whether a case holds in one state of a game: a cube of the formula's own gates.

    There are more such cases, but each is small. Otherwise conditions build on each other, and grow with
    every block that they pass.
    """
    functions: HowOften = "sometimes"
    """The `Generaliser`'s, for the moves of the innermost block."""


class Level:
    """One block: what its player must keep possible, and the cases in which that player has won."""

    def __init__(
        self, arena: Arena, position: Position, index: int, style: Style, *, optimistic: bool
    ) -> None:
        self.player, self.inputs = arena.blocks[index]
        self.wins: list[tuple[list[int], Move]] = []
        """Each move that has won, after the conjuncts of its condition."""
        self.move: list[int] = []
        self._aig, self._index, self._position, self._style = arena.aig, index, position, style
        self._lost, self._optimistic = arena.goal(not self.player), optimistic
        self._sat = Sat(style.sat)
        self._demanded: list[int] = []

    @cached
    def _constraints(self) -> Constraints:
        constraints, lost = Constraints(self._position, self._index), self._lost
        if self._optimistic:
            lost = self._position.condition_for(lost, self._index, self.inputs)[0]
        constraints.require_any([negated(lost)])
        return constraints

    def avoid(self, conjuncts: list[int]) -> None:
        """A condition, like a reason, is a list of literals that all hold."""
        if not self._style.by_states:
            conjuncts = self._constraints.encoder.conjuncts(self._aig.all(conjuncts))
        self._constraints.require_any([negated(conjunct) for conjunct in conjuncts])

    def demand(self, literals: list[int]) -> None:
        """Of the first block's moves, until the next call. What is learned meanwhile holds in general."""
        self._demanded = self._constraints.encoder.implying(literals)

    def find_move(self) -> list[int] | None:
        """Plays a move, or else gives the decided gates that leave none."""
        self._sat.add_all(self._constraints.encoder.take_clauses())
        if not self._sat.solve(self._constraints.assumptions() if self._index else self._demanded):
            return self._constraints.assumed(self._sat.core()) if self._index else []
        self.move = self._position.play(self._index, self._sat.model())
        return None

    def win(self, reason: list[int]) -> list[int]:
        """Keeps the move as a case that brings `reason` about, and gives its condition."""
        condition, read = self._position.condition_for(self._aig.all(reason), self._index, self.move)
        conjuncts = self._position.state_behind(condition) if self._style.by_states else [condition]
        self.wins.append((conjuncts, {self.inputs[i]: self.move[i] for i in read}))
        return conjuncts

    def cases(self) -> list[Case]:
        """Each condition starts with the conjuncts that most others have too, so that they share gates."""
        uses = Counter(chain.from_iterable(conjuncts for conjuncts, _ in self.wins))
        ranks = {conjunct: rank for rank, (conjunct, _) in enumerate(uses.most_common())}
        return [
            Case(self._aig.all(sorted(conjuncts, key=ranks.__getitem__)), move)
            for conjuncts, move in self.wins
        ]


class Abstraction:
    def __init__(self, arena: Arena, style: Style = Style()) -> None:
        self._arena, self._functions = arena, style.functions
        if len(arena.blocks) > 2:
            arena.regroup()
        self._position = Position(arena.aig, arena.matrix, [block.inputs for block in arena.blocks])
        large = style.by_states or len(arena.blocks) * arena.size(arena.matrix) > tuning.WHOLE_GATES
        self.levels = [
            Level(arena, self._position, i, style, optimistic=large) for i in range(len(arena.blocks))
        ]

    def strategy(self) -> Strategy:
        winner = self.winner()
        return self._arena.strategy(
            winner, [level.cases() for level in self.levels if level.player == winner]
        )

    def winner(self) -> bool:
        """It may be asked again once the first level has something more to avoid."""
        arena, levels = self._arena, self.levels
        if not levels:
            return arena.matrix == TRUE
        generalise, last = Generaliser(arena, self._functions), levels[-1]
        depth = rounds = 0
        while True:
            while depth < len(levels) and (core := levels[depth].find_move()) is None:
                depth += 1
            if core is not None:
                winner, reason = not levels[depth].player, sorted(core)
            else:
                winner, reason = last.player, [arena.goal(last.player)]
                if len(levels) > 1:
                    last.move = generalise([value for level in levels for value in level.move])
            while depth and levels[depth - 1].player == winner:
                reason = levels[depth - 1].win(reason)
                depth = max(map(self._position.depth, reason), default=0)
            if not depth:
                return winner
            depth -= 1
            levels[depth].avoid(reason)
            progress("refining", rounds := rounds + 1)
