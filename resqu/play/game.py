"""The game of a formula: the players set their blocks in turn, and the matrix decides."""

import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from resqu.bdd.certificate import BddCertificate, Certificate
from resqu.circuit.circuit import Circuit
from resqu.formula.formula import Formula, holds
from resqu.formula.names import NO_NAMES, Names, Play
from resqu.play.players import Base, BasePlayer, CertificatePlayer
from resqu.system.errors import InputError
from resqu.validation.fitting import fitted
from resqu.validation.structure import PLAYERS


@dataclass(frozen=True)
class Turn:
    """One block's values."""

    by_strategy: bool
    literals: tuple[int, ...]
    alternatives: tuple[int, ...] = ()
    """Literals that the strategy knows to win as well, each in place of its negation."""
    names: Names = field(default=NO_NAMES, compare=False, repr=False)

    @property
    def values(self) -> dict[str, int]:
        """The `literals` by name, with a number for each bus."""
        return self.names.words(self.literals)


class Game:
    """A game against a certificate or a literal base. The caller moves for the opponent.

    The strategy moves whenever it can, so unless the game `is_over`, it waits for the `pending` variables.
    """

    def __init__(self, formula: Formula, strategy: Certificate | Base) -> None:
        self.formula = formula
        self._strategy = (
            CertificatePlayer(fitted(strategy, formula), formula.prefix)
            if isinstance(strategy, Circuit | BddCertificate)
            else BasePlayer(strategy, formula.prefix)
        )
        self.skolem = self._strategy.skolem
        """Whether the strategy is the existential player's."""
        self.restart()

    def restart(self) -> None:
        self.turns: list[Turn] = []
        self.play: list[int] = []
        """The literals of all turns so far."""
        self._moves: dict[int, bool] = {}
        self._advance()

    @property
    def is_over(self) -> bool:
        return len(self.turns) == len(self.formula.prefix.blocks)

    @property
    def pending(self) -> list[int]:
        """The variables of the current block that the opponent has yet to set."""
        block = () if self.is_over else self.formula.prefix.blocks[len(self.turns)][1]
        return [variable for variable in block if variable not in self._moves]

    @property
    def named_pending(self) -> list[str]:
        return self.formula.names.listed(self.pending)

    @property
    def values(self) -> dict[str, int]:
        """The `play` by name, with a number for each bus."""
        return self.formula.names.words(self.play)

    def move(self, literals: Play) -> None:
        """Makes moves of the opponent; one for a later block waits for its turn. On error, none is made.

        They are literals, such as ``[-3, "lock"]``, or values by variable, such as ``{"x": False, "k": 6}``.
        """
        prefix, moves = self.formula.prefix, dict(self._moves)
        spelled = self.formula.names.shown().spelled
        for literal in self.formula.names.numbers(literals):
            if (variable := abs(literal)) not in prefix:
                raise InputError(f"the formula has no variable {variable}")
            if prefix.is_existential(variable) == self.skolem:
                player = PLAYERS[self.skolem]
                raise InputError(f"variable {spelled(variable)} is {player}, so the strategy sets it")
            if moves.setdefault(variable, literal > 0) != (literal > 0):
                played = spelled(-literal)
                raise InputError(f"variable {spelled(variable)} has been played as {played} already")
        self._moves = moves
        self._advance()

    @property
    def falsified_clause(self) -> int | None:
        """The index of the first clause that the play makes false. None if the formula has gates."""
        if self.formula.has_gates:
            return None
        return self.formula.falsified_clause(self.play)

    @property
    def strategy_won(self) -> bool:
        if self.is_over and self.formula.has_gates:
            return holds(self.formula, {abs(literal): literal > 0 for literal in self.play}) == self.skolem
        return self.is_over and (self.falsified_clause is None) == self.skolem

    def _advance(self) -> None:
        names = self.formula.names
        for quantifier, block in self.formula.prefix.blocks[len(self.turns) :]:
            if (quantifier == "e") == self.skolem:
                literals, free = self._strategy.reply(block, self.play, self._moves)
                either = set(free)
                turn = Turn(True, tuple(literals), tuple(-x for x in literals if abs(x) in either), names)
            elif self.pending:
                return
            else:
                turn = Turn(False, tuple(v if self._moves[v] else -v for v in block), names=names)
            self.turns.append(turn)
            self.play += turn.literals


def random_moves(variables: Iterable[int], chance: random.Random) -> list[int]:
    return [chance.choice((variable, -variable)) for variable in variables]


def random_games(game: Game, count: int, seed: int = 0) -> Iterator[Game]:
    """Plays `game` from the start `count` times against random moves, and yields it at each end."""
    chance = random.Random(seed)
    variables = game.formula.prefix.sides(game.skolem)[1]
    for _ in range(count):
        game.restart()
        game.move(random_moves(variables, chance))
        yield game
