"""The inference log: what a solver did to a formula, in as much detail as a strategy needs.

A set is a BDD, named by its index among the roots of the log's forest.
"""

from dataclasses import dataclass

from resqu.bdd.forest import Forest
from resqu.bdd.manager import Function, Manager
from resqu.formula.formula import Formula

Literals = tuple[int, ...]


@dataclass(frozen=True)
class Assign:
    """`literal` was made true on a set of indices."""

    literal: int
    indices: int


@dataclass(frozen=True)
class Substitute:
    """`literal` took the place of `variable` on a set of indices where the two are equivalent."""

    variable: int
    literal: int
    indices: int


@dataclass(frozen=True)
class Eliminate:
    """The symbolic `clauses` that held `variable`, each with its indices, gave way to their resolvents."""

    variable: int
    clauses: tuple[tuple[Literals, int], ...]


@dataclass(frozen=True)
class Choose:
    """The winner plays `moves` within the set `where`, if the play so far meets two more conditions.

    These are that each of the clauses `satisfied` has a true literal, and that all literals `falsified`
    are false. All three may read earlier moves of both players. A later entry takes precedence.
    """

    moves: Literals
    where: int
    satisfied: tuple[Literals, ...] = ()
    falsified: Literals = ()


Entry = Assign | Substitute | Eliminate | Choose


@dataclass(frozen=True)
class Log:
    formula: Formula
    answer: bool
    entries: tuple[Entry, ...]
    sets: Forest


class Recorder:
    """Collects the entries and sets of a log while a solver runs."""

    def __init__(self, manager: Manager) -> None:
        self.entries: list[Entry] = []
        self._manager = manager
        self._numbers: dict[Function, int] = {}

    def number(self, function: Function) -> int:
        """The name of a set in the log."""
        return self._numbers.setdefault(function, len(self._numbers))

    def choose(self, variable: int, true: Function, false: Function, falsified: Literals = ()) -> None:
        """Records where the winner makes `variable` true, and where false."""
        for move, where in ((-variable, false), (variable, true)):
            if where != self._manager.false:
                self.entries.append(Choose((move,), self.number(where), falsified=falsified))

    def finish(self, formula: Formula, answer: bool) -> Log:
        return Log(formula, answer, tuple(self.entries), self._manager.dump(self._numbers))
