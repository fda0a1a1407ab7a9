"""How an AIGER circuit says whose functions it holds, and for which variables."""

from collections.abc import Iterable

from resqu.formula.prefix import MAX_VARIABLE

RESULT = "result"
"""CADET's extra output: constant true for Skolem functions, false for Herbrand functions."""

_PLAYERS = {True: "resqu: Skolem functions", False: "resqu: Herbrand functions"}
_PARTIAL = "resqu: partial"


def port_variable(name: str) -> int | None:
    """The variable of the port `7`, also as our Verilog calls it and as Yosys escapes it. Otherwise None."""
    digits = name.removeprefix("\\").removeprefix("v")
    is_number = digits.isascii() and digits.isdigit() and len(digits) < 20
    return int(digits) if is_number and 0 < int(digits) <= MAX_VARIABLE else None


def remarks(skolem: bool | None, partial: bool) -> list[str]:
    """The comment lines that say whose functions these are, and whether they are a selection."""
    return ([] if skolem is None else [_PLAYERS[skolem]]) + [_PARTIAL] * partial


def read_remarks(lines: Iterable[str]) -> tuple[bool | None, bool]:
    """The inverse of `remarks`."""
    said = {line.strip() for line in lines}
    return next((skolem for skolem, remark in _PLAYERS.items() if remark in said), None), _PARTIAL in said
