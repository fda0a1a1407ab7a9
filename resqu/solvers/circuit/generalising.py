"""Turns a move that wins one play into a move that wins many."""

from itertools import cycle
from typing import Literal

from resqu import tuning
from resqu._core._native import Forcing, Widening
from resqu.solvers.circuit.arena import Arena
from resqu.solvers.circuit.forcing import forced_move

HowOften = Literal["never", "sometimes", "always"]


class Generaliser:
    """Works on the innermost block, in two steps that both keep the play at hand won.

    First it looks for better constants; `_core/abstraction/widening.hpp` says how. Then it may turn them into
    `functions`, which keep each constant except where the goal forces the other value. No one order suits
    every goal: a comparison wants the high bits first, and a sum the low ones.

    Functions are expensive to make, and they slow every later SAT call down. So "sometimes" makes them less
    often as the search goes on.
    """

    def __init__(self, arena: Arena, functions: HowOften) -> None:
        player, self._inputs = arena.blocks[-1]
        goal, work = arena.goal(player), len(self._inputs) * arena.size(arena.matrix)
        outer = [x for block in arena.blocks[:-1] for x in block.inputs]
        is_cheap = work <= tuning.WIDENING_WORK
        self._widening = Widening(arena.aig, goal, outer, self._inputs) if is_cheap else None
        self._forcing, self._functions = Forcing(arena.aig, goal), functions
        self._calls, self._due = 0, 1 + work // tuning.ROUND_WORK
        self._orders = cycle((self._inputs, self._inputs[::-1]))

    def __call__(self, play: list[int]) -> list[int]:
        """`play` has a constant for each input of each block, in their order."""
        constants = self._widening.widened(play) if self._widening else play[-len(self._inputs) :]
        self._calls += 1
        if self._functions == "never" or (self._functions == "sometimes" and self._calls <= self._due):
            return constants
        self._due = self._calls + self._calls // 2
        move = forced_move(self._forcing, next(self._orders), dict(zip(self._inputs, constants, strict=True)))
        return [move[variable] for variable in self._inputs]
