"""How long work tells whoever listens how far it is."""

from __future__ import annotations

TYPE_CHECKING = False  # importing typing would slow down the start of `resqu extract`
if TYPE_CHECKING:
    from collections.abc import Callable

    Listener = Callable[[str, int, int], None]

_listeners: list[Listener] = []


def listen(listener: Listener) -> None:
    """Makes `listener` the one function that hears of progress."""
    _listeners[:] = [listener]


def progress(stage: str, done: int, total: int = 0) -> None:
    """Reports that `stage` has finished `done` of `total` units; a total of 0 is unknown."""
    for listener in _listeners:
        listener(stage, done, total)
