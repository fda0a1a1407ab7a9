"""What a solver is told."""

from typing import BinaryIO, NamedTuple

from resqu.extraction.strategy import Extraction


class SolverOptions(NamedTuple):
    """Each solver reads those that concern it."""

    extraction: Extraction = Extraction()
    long_distance: bool = True
    log: BinaryIO | None = None
    simplify: bool = False
    """Whether clauses are simplified first."""
    keep_gates: bool = True
    """Whether that spares the gates for a solver on circuits."""
    jobs: int | None = None
    """The cores that the portfolio may use; by default all."""
    program: str = ""
    """The name or path of the outside program. The row fills it in."""
