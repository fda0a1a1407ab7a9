"""Winning assignments of the outermost block: all of them, or the best."""

from collections.abc import Iterator, Sequence
from itertools import product

from resqu.formula.formula import Formula
from resqu.literals import FALSE, TRUE, negated
from resqu.solvers.circuit.abstraction import Abstraction
from resqu.solvers.circuit.arena import Arena
from resqu.solvers.circuit.cases import Move
from resqu.solvers.circuit.elimination import eliminate_inner_blocks


def first_moves(formula: Formula) -> Iterator[tuple[int, ...]]:
    """As literals in the order of the prefix, each as soon as it is known."""
    quantifier, block = formula.prefix.blocks[0] if formula.prefix.blocks else ("e", ())
    arena = Arena(formula, keep_first_block=True)
    eliminate_inner_blocks(arena)
    seen = set()
    for cube in _winning_cubes(arena, quantifier == "e"):
        choices = {None: (-1, 1), FALSE: (-1,), TRUE: (1,)}
        for move in product(*([sign * v for sign in choices[cube.get(arena.inputs[v])]] for v in block)):
            if move not in seen:
                seen.add(move)
                yield move


def best_bits(formula: Formula, wishes: Sequence[int]) -> Iterator[bool]:
    """For each literal of a true formula's first block: whether it can hold, given the answers before it."""
    arena = Arena(formula, keep_first_block=True)
    eliminate_inner_blocks(arena)
    search, settled = Abstraction(arena), list[int]()
    first = search.levels[0] if search.levels and search.levels[0].player else None
    for wish in wishes:
        settled.append(negated(arena.inputs[abs(wish)], wish < 0))
        if first:
            first.demand(settled)
        is_granted = search.winner()
        settled[-1] = negated(settled[-1], not is_granted)
        yield is_granted


def _winning_cubes(arena: Arena, player: bool) -> Iterator[Move]:
    """They may overlap. The search keeps what it has learned from one to the next."""
    search = Abstraction(arena)
    while search.winner() == player:
        first = search.levels[0] if search.levels else None
        move = first.wins.pop()[1] if first and first.player == player and first.wins else {}
        yield (cube := {x: value for x, value in move.items() if x in arena.kept})
        if not first or not cube:
            return
        first.avoid([negated(x, value == FALSE) for x, value in cube.items()])
