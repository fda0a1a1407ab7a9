"""What a solver is told."""

from contextvars import ContextVar
from typing import BinaryIO, Literal, NamedTuple

from resqu.extraction.strategy import Extraction
from resqu.system.errors import InputError
from resqu.system.machine import usable_cores

Attempt = Literal["both", "easy", "portfolio"]
attempt: ContextVar[Attempt] = ContextVar("attempt", default="both")
"""A command makes the brief attempt in its first process, and runs the portfolio under its supervisor."""


class NotEasy(Exception):
    """Only the brief attempt was wanted, and it is not enough."""


class SolverOptions(NamedTuple):
    """Each solver reads those that concern it."""

    extraction: Extraction = Extraction()
    long_distance: bool = True
    log: BinaryIO | None = None
    kept_proof: BinaryIO | None = None
    """Gets the trace of an outside solver."""
    simplify: bool = False
    """Whether clauses are simplified first."""
    keep_gates: bool = True
    """Whether that spares the gates for a solver on circuits."""
    jobs: int | None = None
    """The cores that the portfolio may use; by default all."""
    shrink: bool = False
    """Whether the portfolio's circuits for a specification are shrunk before they are compared."""
    shallow: bool = False
    """Whether they are balanced too, and depth counts in the comparison."""
    program: str = ""
    """The name or path of the outside program. The row fills it in."""

    @property
    def cores(self) -> int:
        return self.jobs or usable_cores()

    def check(self) -> None:
        self.extraction.check()
        if self.jobs is not None and self.jobs < 1:
            raise InputError(f"the number of jobs is at least 1, not {self.jobs}")
