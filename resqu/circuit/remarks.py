"""How an AIGER circuit says whose functions it holds."""

from collections.abc import Iterable

RESULT = "result"
"""CADET's extra output: constant true for Skolem functions, false for Herbrand functions."""

_PLAYERS = {True: "resqu: Skolem functions", False: "resqu: Herbrand functions"}
_PARTIAL = "resqu: partial"


def remarks(skolem: bool | None, partial: bool) -> list[str]:
    """The comment lines that say whose functions these are, and whether they are a selection."""
    return ([] if skolem is None else [_PLAYERS[skolem]]) + [_PARTIAL] * partial


def read_remarks(lines: Iterable[str]) -> tuple[bool | None, bool]:
    """The inverse of `remarks`."""
    said = {line.strip() for line in lines}
    return next((skolem for skolem, remark in _PLAYERS.items() if remark in said), None), _PARTIAL in said
