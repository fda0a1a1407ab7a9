"""A block's strategy as a list of cases, and the functions that play them."""

from collections.abc import Sequence
from typing import NamedTuple

from resqu._core._native import Aig

Move = dict[int, int]
"""A constant or a function for some inputs of a block. The others do not matter."""


class Case(NamedTuple):
    """Wherever `condition` holds, `move` wins."""

    condition: int
    move: Move


def in_playing_order(aig: Aig, cases: Sequence[Case]) -> list[list[Case]]:
    """Grouped by their move. Any order wins, and the last group needs no test, so it is the largest."""
    groups: dict[tuple[tuple[int, int], ...], list[Case]] = {}
    for case in cases:
        groups.setdefault(tuple(case.move.items()), []).append(case)
    ordered = list(groups.values())
    if len(ordered) > 1:
        sizes = [len(aig.cone([case.condition for case in group])) for group in ordered]
        ordered.append(ordered.pop(sizes.index(max(sizes))))
    return ordered


def functions_of(aig: Aig, groups: Sequence[Sequence[Case]]) -> Move:
    """Plays the move of the first group that has a true condition."""
    functions: Move = {}
    for group in reversed(groups):
        fires = aig.any([case.condition for case in group])
        for variable, value in group[0].move.items():
            functions[variable] = aig.choose(fires, value, functions.get(variable, value))
    return functions
