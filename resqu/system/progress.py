"""How long work tells whoever listens how far it is, and what it has decided."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, int, int], None]

_listeners: list[Listener] = []
_note_takers: list[Callable[[str], None]] = []
_detail_takers: list[Callable[[str], None]] = []
_notebooks: ContextVar[tuple[list[str], ...]] = ContextVar("notebooks", default=())


def listen(
    listener: Listener,
    note_taker: Callable[[str], None] | None = None,
    detail_taker: Callable[[str], None] | None = None,
) -> None:
    """Makes these the only functions that hear of progress, of announcements and of details."""
    _listeners[:] = [listener]
    _note_takers[:] = [note_taker] if note_taker else []
    _detail_takers[:] = [detail_taker] if detail_taker else []


def detail(text: str) -> None:
    """Tells what only -v shows."""
    for detail_taker in _detail_takers:
        detail_taker(text)


def announce(note: str) -> None:
    """Tells a note at once, since the work after it may never end."""
    for notes in _notebooks.get():
        if note not in notes:
            notes.append(note)
    for note_taker in _note_takers:
        note_taker(note)


@contextmanager
def taking_notes() -> Iterator[list[str]]:
    """A list that gets each note announced within the block, once."""
    notes: list[str] = []
    token = _notebooks.set((*_notebooks.get(), notes))
    try:
        yield notes
    finally:
        _notebooks.reset(token)


def progress(stage: str, done: int, total: int = 0) -> None:
    """Reports that `stage` has finished `done` of `total` units; a total of 0 is unknown."""
    for listener in _listeners:
        listener(stage, done, total)
