"""Plays side by side. A set of them, or a signal's values in them, is a number with a bit for each play."""

from array import array
from collections.abc import Iterable, Sequence

from resqu._core._native import Aig, Plays
from resqu.literals import FALSE, TRUE, first_literals, is_negated, positive

Play = list[int]
"""A true literal of each variable."""


class Samples:
    def __init__(self, aig: Aig, plays: Iterable[Play] = ()) -> None:
        self._aig = aig
        self.plays: list[Play] = []
        self.columns = dict.fromkeys(first_literals(aig.inputs), 0)
        """The values of each input of the graph."""
        for play in plays:
            self.add(play)

    @property
    def all(self) -> int:
        return (1 << len(self.plays)) - 1

    def add(self, play: Play) -> None:
        self.plays.append(play)
        self.replace(len(self.plays) - 1, play)

    def replace(self, index: int, play: Play) -> None:
        self.plays[index], bit = play, 1 << index
        for literal in play:
            column = self.columns[positive(literal)]
            self.columns[positive(literal)] = column & ~bit if is_negated(literal) else column | bit

    def simulated(self) -> "Values":
        return Values(self._aig, self.columns.values(), len(self.plays))


class Values:
    """Of the literals that the graph has when they are made."""

    def __init__(self, aig: Aig, columns: Iterable[int], count: int) -> None:
        self._aig, self._all, self._words = aig, (1 << count) - 1, count // 64 + 1
        self._plays = Plays(aig, self._packed(columns), self._words)

    def __getitem__(self, literal: int) -> int:
        return int.from_bytes(self._plays.value(literal), "little") & self._all

    def fitted(
        self, on: int, off: int, signals: Sequence[int], paid: Sequence[int], fee: float, most_literals: int
    ) -> int | None:
        """A small function of `signals` that is true in the plays `on`, and false in the plays `off`.

        Each signal that it reads counts as `fee` gates, and those of its own that the `paid` ones lack.
        """
        sets = self._packed([on]), self._packed([off])
        rules = self._plays.fit(self._aig, signals, paid, fee, *sets, most_literals)
        function = FALSE
        for cube, value in reversed(rules):
            function = self._aig.choose(self._aig.all(cube), TRUE if value else FALSE, function)
        return function if rules else None

    def _packed(self, sets: Iterable[int]) -> list[int]:
        return array("Q", b"".join(plays.to_bytes(8 * self._words, "little") for plays in sets)).tolist()


def members(plays: int) -> list[int]:
    """The indices of a set's plays."""
    return [index for index in range(plays.bit_length()) if plays >> index & 1]
