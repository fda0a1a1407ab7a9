"""Which solvers the portfolio runs, and how they share the time.

The shares follow how often each solver is the only one to finish, in the benchmark of reach.
"""

import math
from typing import NamedTuple

from resqu import tuning
from resqu.formula.formula import Formula


class Seat(NamedTuple):
    solver: str
    """Its name in the table of solvers."""
    share: float
    """Of the turns, against the shares of the others."""
    later_share: float
    """Once it has had its first seconds. Some methods mostly succeed at once or not at all."""
    delay: float = 0.0
    """It joins once each other solver has had this many seconds for each unit of its share."""
    head_start: bool = False
    simplified: bool = False
    """Whether it gets the formula after simplification."""
    least_blocks: int = 0
    most_blocks: float = math.inf

    @property
    def start(self) -> float:
        return -tuning.DEPQBF_HEAD_START / self.share if self.head_start else self.delay

    def suits(self, formula: Formula) -> bool:
        return self.least_blocks <= len(formula.prefix.blocks) <= self.most_blocks


FOR_CLAUSES = (
    Seat("abstraction", share=4, later_share=8),
    Seat("cofactors", share=3, later_share=1, most_blocks=2),
    Seat("abstraction", share=3, later_share=1, simplified=True),
    Seat("depqbf", share=1, later_share=0.33, head_start=True, most_blocks=2),
    Seat("depqbf", share=4, later_share=1.33, head_start=True, least_blocks=3),
    Seat("depqbf", share=1, later_share=0.3, delay=0.1, simplified=True),
    Seat("second abstraction", share=4, later_share=12, delay=0.08),
    Seat("symbolic", share=1, later_share=0.3, delay=0.2),
)

FOR_GATES = (
    Seat("abstraction", share=20, later_share=20),
    Seat("cofactors", share=3, later_share=1, most_blocks=2),
    Seat("abstraction", share=3, later_share=1, simplified=True),
    Seat("depqbf", share=1, later_share=0.33),
    Seat("second abstraction", share=15, later_share=15, delay=0.02),
    Seat("symbolic", share=1, later_share=0.3, delay=0.2),
)

# The solvers of formulas take part in synthesis too, since Skolem functions that always win will do.
FOR_SYNTHESIS_FROM_CLAUSES = (
    Seat("eager cofactors", share=8, later_share=8),
    Seat("sparing cofactors", share=2, later_share=2),
    Seat("abstraction", share=2, later_share=2.8),
    Seat("abstraction", share=1.7, later_share=1, simplified=True),
    Seat("depqbf", share=1, later_share=0.6),
    Seat("depqbf", share=1, later_share=0.55, delay=0.1, simplified=True),
    Seat("second abstraction", share=2, later_share=3.5, delay=0.08),
    Seat("symbolic", share=1, later_share=0.55, delay=0.2),
)

FOR_SYNTHESIS_FROM_GATES = (
    Seat("eager cofactors", share=8, later_share=8),
    Seat("sparing cofactors", share=2, later_share=2),
    Seat("abstraction", share=4.5, later_share=4.5),
    Seat("abstraction", share=1.7, later_share=1, simplified=True),
    Seat("depqbf", share=1, later_share=0.6),
    Seat("second abstraction", share=3.9, later_share=3.9, delay=0.02),
    Seat("symbolic", share=1, later_share=0.55, delay=0.2),
)
