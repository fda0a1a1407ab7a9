"""A prefix and clauses that a caller gives in names."""

import warnings
from collections.abc import Iterable, Sequence, Set
from typing import Any

from resqu.formula.buses import split_bit
from resqu.formula.names import Names, numbered, require_name
from resqu.system.errors import InputError, InputWarning


def levels_of(prefix: Iterable[tuple[str, Iterable[str]]], used: Set[str]) -> dict[str, int]:
    """The level of each variable, outermost first. Odd levels are universal, and 0 is that of the free."""
    buses = _bits_by_bus(used)
    levels: dict[str, int] = {}
    for position, (quantifier, block) in enumerate(prefix, 1):
        if quantifier not in ("e", "a"):
            raise InputError(f"a quantifier is 'e' or 'a', not {quantifier!r}")
        words = [block] if isinstance(block, str) else block
        for name in (bit for word in words for bit in buses.get(word, [word])):
            if name in levels:
                raise InputError(f"variable {name!r} is quantified twice")
            levels[name] = 2 * position + (quantifier == "a")
    free, unused = sorted(used - levels.keys(), key=str), levels.keys() - used
    if free and unused:  # as a misspelt name would cause
        problem = f"the prefix names {min(unused, key=str)!r}, which the matrix does not read"
        warnings.warn(f"{problem}, and leaves the variable {free[0]!r} free", InputWarning, stacklevel=4)
    return {require_name(name): level for name, level in (dict.fromkeys(free, 0) | levels).items()}


def _bits_by_bus(used: Set[str]) -> dict[str, list[str]]:
    """A bus may have gaps, since a matrix need not read all its bits."""
    buses: dict[str, list[str]] = {}
    for name, index in sorted(filter(None, map(split_bit, map(str, used)))):
        if name not in used:
            buses.setdefault(name, []).append(f"{name}[{index}]")
    return buses


def in_numbers(
    prefix: Iterable[tuple[str, Any]], clauses: Sequence[Sequence[Any]]
) -> tuple[list[tuple[str, list[int]]], list[list[int]], Names]:
    """The same with a number for each name. Any numbers among the names stay as they are."""
    used = {str(literal).removeprefix("-") for clause in clauses for literal in clause}
    levels = levels_of([(kind, map(str, block)) for kind, block in prefix], used)
    buses = {bit[0] for bit in map(split_bit, levels) if bit}
    for name in levels:
        if name.startswith(("-", "~", "!")) or "=" in name or name in buses or name == "0":
            raise InputError(
                f"{name!r} is no variable; a literal names one bit, with - in front to negate it"
            )
    names = numbered(list(levels))
    blocks = [("ea"[level % 2], [names.variables[name]]) for name, level in levels.items() if level]
    literals = names.variables.items()
    numbers = {sign + name: int(f"{sign}{variable}") for name, variable in literals for sign in ("", "-")}
    return blocks, [[numbers[str(literal)] for literal in clause] for clause in clauses], names
