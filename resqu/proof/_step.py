"""One step of a proof, as Python sees it."""

from __future__ import annotations

from typing import NamedTuple


class Step(NamedTuple):
    """A clause or cube as the trace prints it, with the ids of the steps that it comes from."""

    id: int
    literals: tuple[int, ...]
    antecedents: tuple[int, ...]
