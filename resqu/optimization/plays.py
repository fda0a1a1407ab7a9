"""The plays on which candidates are simulated before a solver sees them."""

import random
from collections.abc import Iterable, Sequence

from resqu import tuning
from resqu.literals import FALSE, TRUE
from resqu.optimization.goal import Goal
from resqu.optimization.graph import Graph

Values = dict[int, int]
"""For each literal, its value in every play: one bit a play."""


class Plays:
    """All plays if they are few, else random ones and the latest counterexamples.

    A random play falsifies a matrix whatever the outputs do, so that goal has counterexamples alone.
    """

    def __init__(self, goal: Goal, rng: random.Random) -> None:
        count = len(goal.inputs)
        self.exhaustive = goal.satisfy and count <= tuning.EXHAUSTIVE_INPUTS
        width = 1 << count if self.exhaustive else tuning.RANDOM_PLAYS * goal.satisfy
        self.all = (1 << width) - 1
        if self.exhaustive:
            self._columns = [self.all // ((1 << (1 << i)) + 1) for i in range(count)]
        else:
            self._columns = [rng.getrandbits(width) for _ in range(count)]
        self.added = 0

    def add(self, play: Sequence[bool]) -> None:
        """`play` becomes bit 0 of all values."""
        if self.all.bit_length() < tuning.MOST_PLAYS:
            self.all = self.all << 1 | 1
        self._columns = [self.shifted(*pair) for pair in zip(self._columns, play, strict=True)]
        self.added += 1

    def shifted(self, value: int, bit: int) -> int:
        """A value from before the last `add`, with `bit` for the new play."""
        return (value << 1 | bit) & self.all

    def simulate(self, graph: Graph, gates: Iterable[int], values: Values | None = None) -> Values:
        """The values of the inputs and of `gates`; or `values`, extended by `gates`."""
        everywhere, operands = self.all, graph.operands
        if values is None:
            values = {FALSE: 0, TRUE: everywhere}
            for literal, column in zip(graph.inputs.values(), self._columns, strict=True):
                values[literal], values[literal + 1] = column, column ^ everywhere
        for gate in gates:
            left, right = operands[gate]
            value = values[gate] = values[left] & values[right]
            values[gate + 1] = value ^ everywhere
        return values
