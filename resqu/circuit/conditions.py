"""Guesses the cases of a solver's strategy from its gates, as lemmas for validation."""

from collections.abc import Mapping, Sequence

from resqu._core._native import Aig

_SHORTEST_RUN = 12


def case_conditions(aig: Aig, roots: Sequence[int], levels: Mapping[int, int]) -> list[int]:
    """The gates that long disjunctions join, those of inner blocks first, as a solver learns them.

    `levels` has the block of each input's literal.
    """
    level, run, joined = dict(levels), dict[int, int](), dict[int, int]()
    for gate in aig.cone(roots):
        longer, shorter = aig.operands(gate)
        level[gate] = max(level[longer & ~1], level[shorter & ~1])
        if run.get(longer, 0) < run.get(shorter, 0):
            longer, shorter = shorter, longer
        if shorter & 1 and shorter >> 1 > aig.inputs:
            run[gate] = run.get(longer, 0) + 1
            if run[gate] > _SHORTEST_RUN:
                joined.setdefault(shorter ^ 1, level[gate])
    return sorted(joined, key=lambda condition: (-joined[condition], condition))
