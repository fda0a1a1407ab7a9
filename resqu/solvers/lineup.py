"""Which solvers the portfolio runs, and how they share the time.

The shares follow how often each solver is the only one to finish, in the benchmarks of reach and blocks.
"""

import math
from typing import NamedTuple

from resqu import tuning
from resqu.formula.formula import Formula
from resqu.validation.claims import is_specification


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
    patience: float = 0.0
    """The seconds that it has in all to find a smaller circuit than the first."""
    may_withdraw: bool = False
    """Whether it suits only some specifications."""

    @property
    def start(self) -> float:
        return -tuning.DEPQBF_HEAD_START / self.share if self.head_start else self.delay

    def suits(self, formula: Formula) -> bool:
        if self.may_withdraw and not (is_specification(formula) and formula.prefix.universals):
            return False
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
    Seat("table", share=1, later_share=2, delay=0.1, may_withdraw=True),
    Seat("branches", share=1, later_share=0.3, delay=0.1, may_withdraw=True),
    Seat("learning", share=1, later_share=1, delay=0.1, may_withdraw=True),
)

FOR_GATES = (
    Seat("abstraction", share=20, later_share=20),
    Seat("cofactors", share=3, later_share=1, most_blocks=2),
    Seat("abstraction", share=3, later_share=1, simplified=True),
    Seat("depqbf", share=1, later_share=0.33),
    Seat("second abstraction", share=15, later_share=15, delay=0.02),
    Seat("symbolic", share=1, later_share=0.3, delay=0.2),
    Seat("table", share=3, later_share=10, delay=0.02, may_withdraw=True),
    Seat("digits", share=10, later_share=10, delay=0.02, may_withdraw=True),
    Seat("branches", share=10, later_share=5, delay=0.02, may_withdraw=True),
    Seat("learning", share=10, later_share=10, delay=0.02, may_withdraw=True),
)

# The solvers of formulas take part in synthesis too, since Skolem functions that always win will do.
FOR_SYNTHESIS_FROM_CLAUSES = (
    Seat("eager cofactors", share=8, later_share=8, patience=0.3),
    Seat("sparing cofactors", share=2, later_share=2),
    Seat("abstraction", share=2, later_share=2.8, patience=0.3),
    Seat("abstraction", share=1.7, later_share=1, simplified=True, patience=0.3),
    Seat("depqbf", share=1, later_share=0.6),
    Seat("depqbf", share=1, later_share=0.55, delay=0.1, simplified=True),
    Seat("second abstraction", share=2, later_share=3.5, delay=0.08),
    Seat("symbolic", share=1, later_share=0.55, delay=0.2),
    Seat("table", share=4, later_share=8, may_withdraw=True, patience=0.5),
    Seat("digits", share=2, later_share=2, may_withdraw=True, patience=0.3),
    Seat("branches", share=2, later_share=1, may_withdraw=True, patience=0.3),
    Seat("learning", share=3, later_share=3, may_withdraw=True, patience=0.3),
)

FOR_SYNTHESIS_FROM_GATES = (
    Seat("digits", share=10, later_share=10, may_withdraw=True, patience=3),
    Seat("branches", share=10, later_share=8, may_withdraw=True, patience=2),
    Seat("learning", share=10, later_share=20, may_withdraw=True, patience=3),
    Seat("table", share=4, later_share=4, may_withdraw=True, patience=0.5),
    Seat("abstraction", share=8, later_share=1.5, simplified=True, patience=1),
    Seat("eager cofactors", share=8, later_share=5, patience=0.4),
    Seat("abstraction", share=4.5, later_share=3, patience=0.3),
    Seat("sparing cofactors", share=2, later_share=1.5, patience=0.2),
    Seat("depqbf", share=1, later_share=0.6),
    Seat("second abstraction", share=3.9, later_share=2, delay=0.02),
    Seat("symbolic", share=1.5, later_share=1, delay=0.2, patience=1),
)
