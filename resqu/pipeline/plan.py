"""What a command or a public function asks of the pipeline."""

from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple

from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.strategy.strategy import Strategy
from resqu.system.input import Path
from resqu.system.output import Outputs
from resqu.system.record import Record

Check = Literal["win", "where possible", "dependencies", "steps", "nothing"]
"""What a strategy must pass. "steps" relies on the check of a proof's steps, and reads no output back."""


class Source(NamedTuple):
    """The first stage. What it writes on the way goes to `Outputs` that are kept only if all goes well."""

    obtain: Callable[[Formula | None, Outputs], Strategy]
    stage: str
    reads: Sequence[object] = ()
    writes: Sequence[Path | None] = ()
    name: str = ""
    """Of a certificate that the user gave, for the message if it loses."""


class Plan(Record):
    source: Source
    formula: Path | Formula | None
    outputs: Path | Iterable[Path] = ()
    check: Check = "win"
    sat: str | None = None
    budget: float | None = None
    """Seconds for making the circuit smaller; None leaves that out."""
    prefix: Prefix | None = None
    """For the formats that need one, where there is no formula."""
    layout: str = "named"
    variables: Iterable[int | range | str] | None = None
    form: Literal["circuit", "bdd", "own", "written"] = "own"
    """Of the result's certificate. "written" is BDDs if all outputs are, and else a circuit."""
    names: bool = False
    """Whether ports carry names that the formula has in comments."""
    module: str | None = None
    evidence: Path | None = None
    keep_depth: bool = False
    """Under a `budget`."""
    shrink: Literal["no", "by time", "by work"] = "no"
    """Without a `budget`: how a quick attempt at a smaller circuit is limited."""
