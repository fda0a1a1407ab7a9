"""How long work tells whoever listens how far it is, and what it has decided."""

from __future__ import annotations

TYPE_CHECKING = False  # importing typing would slow down the start of `resqu extract`
if TYPE_CHECKING:
    from collections.abc import Callable

    Listener = Callable[[str, int, int], None]

_listeners: list[Listener] = []
_note_takers: list[Callable[[str], None]] = []


def listen(listener: Listener, note_taker: Callable[[str], None] | None = None) -> None:
    """Makes `listener` the one function that hears of progress, and `note_taker` of announcements."""
    _listeners[:] = [listener]
    _note_takers[:] = [note_taker] if note_taker else []


def announce(note: str) -> None:
    """Tells at once a note that the result will hold too, since the work after it may never end."""
    for note_taker in _note_takers:
        note_taker(note)


def progress(stage: str, done: int, total: int = 0) -> None:
    """Reports that `stage` has finished `done` of `total` units; a total of 0 is unknown."""
    for listener in _listeners:
        listener(stage, done, total)
