"""Long computations as generators that tell how much they have done, so that several can take turns.

Work is counted, not timed, so that the same input always gives the same result. A unit is about a
microsecond.
"""

from collections.abc import Generator
from typing import TypeVar

from resqu.system.progress import progress

T = TypeVar("T")

Work = Generator[int, None, T]
"""Yields the units of work done since it last yielded, and returns its result."""


def finish(work: Work[T], stage: str) -> T:
    """The result of `work`, run by itself."""
    done = 0
    while True:
        try:
            done += next(work)
        except StopIteration as stop:
            result: T = stop.value
            return result
        progress(stage, done)
