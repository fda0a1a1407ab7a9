"""What a command or a public function asks of the pipeline."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Literal, NamedTuple

from resqu.formula.formula import Formula
from resqu.strategy.strategy import Form, Strategy
from resqu.system.input import Path
from resqu.system.output import Outputs

Check = Literal["win", "where possible", "dependencies", "steps", "nothing"]
"""What a strategy must pass. "steps" is "win" unless it comes from a proof, whose steps are checked."""


class Source(NamedTuple):
    """The first stage. What it writes on the way goes to `Outputs` that are kept only if all goes well."""

    obtain: Callable[[Formula | None, Outputs], Strategy]
    stage: str
    reads: Sequence[object] = ()
    writes: Sequence[Path | None] = ()


class Plan(NamedTuple):
    source: Source
    formula: Path | Formula | None
    outputs: Sequence[str] = ()
    check: Check = "win"
    sat: str | None = None
    budget: float | None = None
    """Seconds for making the circuit smaller; None leaves that out."""
    layout: str = "named"
    variables: Iterable[int | range | str] | None = None
    form: Form | Literal["own", "written"] = "own"
    """Of the result's certificate. "written" builds no form that the outputs do not need."""
    names: bool = False
    """Whether ports carry names that the formula has in comments."""
    keep_depth: bool = False
    """Under a `budget`."""
    shrink: Literal["no", "by time", "by work"] = "no"
    """Without a `budget`: how a quick attempt at a smaller circuit is limited."""


class Clock:
    def __init__(self) -> None:
        self.seconds: dict[str, float] = {}

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.seconds[name] = self.seconds.get(name, 0.0) + time.perf_counter() - start
