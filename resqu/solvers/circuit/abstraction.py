"""Abstraction on the circuit, after Janota, "Circuit-Based Search Space Pruning in QBF" (SAT 2018).

Each block has a SAT solver that proposes its moves. One that has none gives a core: gates that the earlier
moves have decided, and under which its player loses. The opponent's last move is put into those. What is
left is a case of the opponent's strategy, and a condition that the loser's earlier block learns to avoid.
"""

from functools import cached_property

from resqu._core._native import Constraints, Position
from resqu.circuit.circuit import TRUE
from resqu.formula.formula import Formula
from resqu.sat.solver import Sat
from resqu.solvers.circuit.cases import Case
from resqu.solvers.circuit.elimination import eliminate_inner_blocks
from resqu.solvers.circuit.forcing import Generaliser
from resqu.solvers.circuit.game import Game
from resqu.solvers.table import SolverOptions
from resqu.strategy.strategy import Strategy
from resqu.system.ledger import during
from resqu.system.progress import progress

_MOST_WHOLE_GATES = 300_000  # in all solvers together; beyond it, each takes the later blocks optimistically


def solve(formula: Formula, _options: SolverOptions) -> Strategy:
    with during("solving by abstraction"):
        game = Game(formula)
        eliminate_inner_blocks(game)
        return Search(game).strategy()


class Level:
    """One block: what its player must keep possible, and the cases in which that player has won."""

    def __init__(self, game: Game, position: Position, index: int, *, optimistic: bool) -> None:
        self.player, self.inputs = game.blocks[index]
        self.cases: list[Case] = []
        self.move: list[int] = []
        self._index, self._position = index, position
        self._lost, self._optimistic = game.goal(not self.player), optimistic
        self._sat = Sat("glucose")

    @cached_property
    def _constraints(self) -> Constraints:
        constraints, lost = Constraints(self._position, self._index), self._lost
        if self._optimistic:
            lost = self._position.condition_for(lost, self._index, self.inputs)[0]
        constraints.require_any([lost ^ 1])
        return constraints

    def avoid(self, condition: int) -> None:
        conjuncts = self._constraints.encoder.conjuncts(condition)
        self._constraints.require_any([conjunct ^ 1 for conjunct in conjuncts])

    def find_move(self) -> list[int] | None:
        """Plays a move, or else gives the decided gates that leave none."""
        self._sat.add_all(self._constraints.encoder.take_clauses())
        if not self._sat.solve(self._constraints.assumptions()):
            return self._constraints.assumed(self._sat.core())
        self.move = self._position.play(self._index, self._sat.model())
        return None

    def win(self, reason: int) -> int:
        """Keeps the move as a case that brings `reason` about, and gives its condition."""
        condition, read = self._position.condition_for(reason, self._index, self.move)
        self.cases.append(Case(condition, {self.inputs[i]: self.move[i] for i in read}))
        return condition


class Search:
    """`always` is the `Generaliser`'s, for the moves of the innermost block."""

    def __init__(self, game: Game, *, always: bool = False) -> None:
        self._game, self._always = game, always
        self._position = Position(game.aig, [block.inputs for block in game.blocks])
        large = len(game.blocks) * game.size(game.matrix) > _MOST_WHOLE_GATES
        self.levels = [Level(game, self._position, i, optimistic=large) for i in range(len(game.blocks))]

    def strategy(self) -> Strategy:
        winner = self.winner()
        return self._game.strategy(winner, [level.cases for level in self.levels if level.player == winner])

    def winner(self) -> bool:
        """It may be asked again once the first level has something more to avoid."""
        game, levels = self._game, self.levels
        if not levels:
            return game.matrix == TRUE
        generalise, last = Generaliser(game, always=self._always), levels[-1]
        depth = rounds = 0
        while True:
            while depth < len(levels) and (core := levels[depth].find_move()) is None:
                depth += 1
            if core is not None:
                winner, reason = not levels[depth].player, game.aig.all(sorted(core))
            else:
                winner, reason = last.player, game.goal(last.player)
                if len(levels) > 1:
                    last.move = generalise(last.move)
            while depth and levels[depth - 1].player == winner:
                reason = levels[depth - 1].win(reason)
                depth = self._position.depth(reason)
            if not depth:
                return winner
            depth -= 1
            levels[depth].avoid(reason)
            progress("refining", rounds := rounds + 1)
