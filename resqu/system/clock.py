"""The wall time of the stages of a run."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_seconds: ContextVar[dict[str, float]] = ContextVar("seconds")


@contextmanager
def timing() -> Iterator[dict[str, float]]:
    """Gives the seconds of each stage that ends within the block."""
    token = _seconds.set({})
    try:
        yield _seconds.get()
    finally:
        _seconds.reset(token)


@contextmanager
def stage(name: str) -> Iterator[None]:
    """The time of a stage within this one counts only there."""
    seconds = _seconds.get({})
    seconds.setdefault(name, 0.0)
    start = time.perf_counter() - sum(seconds.values())
    try:
        yield
    finally:
        seconds[name] += time.perf_counter() - sum(seconds.values()) - start


def seconds_so_far() -> float:
    return sum(_seconds.get({}).values())
