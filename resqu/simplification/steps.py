"""What simplification leaves behind for the way back."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

Witness: TypeAlias = tuple[int, ...]
"""The owner of the first literal makes it true wherever all the others are false.

Every technique but expansion is undone by such steps: an existential's mend the clauses that were
dropped, and a universal's falsify the literals that were.
"""


class Expansion(NamedTuple):
    universal: int
    copies: Mapping[int, int]
    """Each key goes on as the variable where `universal` is false, and its value where that is true."""
    clauses: Sequence[tuple[int, ...]]
    """The matrix before the step."""


Step: TypeAlias = Witness | Expansion
