"""The forms in which a caller gives a certificate the opponent's moves, and gets its answer."""

import re
from collections.abc import Callable, Container, Iterable, Mapping
from typing import Any, TypeAlias

from resqu.formula.names import VALUE, Names
from resqu.system.errors import InputError

Play: TypeAlias = Mapping[int, bool] | Mapping[str, int] | Iterable[int] | Iterable[str]
"""Values by variable, by name or by bus, or literals such as ``-3`` and ``"-lock"``."""


def answered(
    play: Play, names: Names, own: Container[int], reply: Callable[[dict[int, bool]], dict[int, bool]]
) -> dict[Any, Any]:
    """The `reply` to a play, by name if the play uses names, and with buses as numbers if it has such."""
    given: Any = dict(play) if hasattr(play, "keys") else list(play)  # type: ignore[arg-type]
    if isinstance(given, dict):
        buses = {
            key: value for key, value in given.items() if key in names.buses and key not in names.variables
        }
        moves = {
            names.variable(key) if isinstance(key, str) else key: given[key]
            for key in given
            if key not in buses
        }
        moves |= {abs(x): x > 0 for key, value in buses.items() for x in names.assignment(key, value)}
    else:
        moves = {abs(literal): literal > 0 for literal in names.numbers(given)}
    if mistaken := [variable for variable in moves if variable in own]:
        variable = names.shown().spelled(min(mistaken))
        raise InputError(f"variable {variable} is the strategy's own, not a move of the opponent")
    if any(
        move in names.buses or re.fullmatch(VALUE, move)
        for move in given
        if isinstance(move, str) and move not in names.variables
    ):
        return names.words(variable if value else -variable for variable, value in reply(moves).items())
    if any(isinstance(move, str) for move in given):
        return {names.label(variable): value for variable, value in reply(moves).items()}
    return reply(moves)
