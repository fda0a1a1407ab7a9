"""The forms in which a caller gives a certificate the opponent's moves, and gets its answer."""

import re
from collections.abc import Callable, Container
from typing import Any

from resqu.formula.names import VALUE, Names, words_of
from resqu.formula.names import Play as Play
from resqu.system.errors import InputError


def answered(
    play: Play, names: Names, own: Container[int], reply: Callable[[dict[int, bool]], dict[int, bool]]
) -> dict[Any, Any]:
    """The `reply` to a play, by name if the play uses names, and with buses as numbers if it has such."""
    given: Any = words_of(play) if isinstance(play, str) else play
    given = dict(given) if hasattr(given, "keys") else list(given)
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
