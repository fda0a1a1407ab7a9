"""The table of techniques, with the work that each may do."""

from collections.abc import Collection
from typing import NamedTuple

from resqu import tuning
from resqu.system.errors import InputError


class Budget(NamedTuple):
    """In literals and clauses visited."""

    fixed: int
    per_clause: int = 0


_BUDGETS = {  # in the order of the core's `Technique`
    "units": Budget(20_000_000, 30),
    "reduction": Budget(5_000_000, 10),
    "pure": Budget(10_000_000, 10),
    "equivalences": Budget(10_000_000),
    "subsumption": Budget(40_000_000),
    "blocked-literals": Budget(10_000_000),
    "blocked-clauses": Budget(30_000_000),
    "elimination": Budget(40_000_000),
    "hidden": Budget(30_000_000),
    "expansion": Budget(10_000_000),
}
_MOST_EFFORT = 1_000_000

TECHNIQUES = (*_BUDGETS, "unates")
"""The last is another name for ``pure``."""
KEEPING_GATES = ("units", "reduction", "pure", "equivalences", "subsumption", "blocked-literals")
"""These drop no clause of a gate that the rest of the matrix reads."""


def budgets(techniques: Collection[str], effort: float, clauses: int) -> list[int]:
    """The work for every technique, which is none for those not chosen."""
    if unknown := sorted(set(techniques).difference(TECHNIQUES)):
        raise InputError(f"a technique is one of {', '.join(TECHNIQUES)}, not {unknown[0]!r}")
    if not 0 < effort <= _MOST_EFFORT:
        raise InputError(f"the effort is a number above 0 and up to {_MOST_EFFORT}, not {effort}")
    share = max(tuning.LEAST_BUDGET_SHARE, tuning.CLAUSES_IN_CACHE / max(clauses, tuning.CLAUSES_IN_CACHE))
    chosen = {"pure" if name == "unates" else name for name in techniques}
    return [
        int(effort * (share * fixed + per_clause * clauses)) if name in chosen else 0
        for name, (fixed, per_clause) in _BUDGETS.items()
    ]
