"""The forms in which a caller gives a certificate the opponent's moves, and gets its answer."""

from collections.abc import Callable, Container, Iterable, Mapping
from typing import Any, TypeAlias

from resqu.formula.names import Names
from resqu.system.errors import InputError

Play: TypeAlias = Mapping[int, bool] | Mapping[str, bool] | Iterable[int] | Iterable[str]
"""Values by variable or by name, or literals such as ``-3`` and ``"-lock"``."""


def answered(
    play: Play, names: Names, own: Container[int], reply: Callable[[dict[int, bool]], dict[int, bool]]
) -> dict[Any, bool]:
    """The `reply` to a play, by name if the play uses names."""
    given: Any = dict(play) if hasattr(play, "keys") else list(play)  # type: ignore[arg-type]
    if isinstance(given, dict):
        moves = {names.variable(key) if isinstance(key, str) else key: value for key, value in given.items()}
    else:
        moves = {abs(x): x > 0 for x in (names.literal(x) if isinstance(x, str) else x for x in given)}
    if mistaken := [variable for variable in moves if variable in own]:
        variable = names.shown().spelled(min(mistaken))
        raise InputError(f"variable {variable} is the strategy's own, not a move of the opponent")
    if any(isinstance(move, str) for move in given):
        return {names.label(variable): value for variable, value in reply(moves).items()}
    return reply(moves)
