"""The names of variables."""

from collections.abc import Sequence

_LARGEST_NUMERAL = 10**9  # leaves room for the helper variables of the encoding


def numeral(name: str) -> int | None:
    """The positive number that `name` spells in the usual way, if any."""
    return int(name) if name.isascii() and name.isdigit() and name[0] != "0" and len(name) < 20 else None


def numbered(names: Sequence[str]) -> dict[int, str]:
    """A variable for each of the distinct `names`: the number that it spells, or else the least one left."""
    spelled = [number if (number := numeral(name) or 0) <= _LARGEST_NUMERAL else 0 for name in names]
    taken = set(spelled)
    spare = (number for number in range(1, len(names) + 1) if number not in taken)
    return {number or next(spare): name for number, name in zip(spelled, names, strict=True)}


def distinct(names: Sequence[str]) -> list[str]:
    """The names, with ``_2``, ``_3`` and so on after those that repeat an earlier one."""
    taken = set(names)
    if len(taken) == len(names):
        return list(names)
    counts: dict[str, int] = {}
    result = []
    for name in names:
        unique = name
        while name in counts and unique in taken:
            counts[name] += 1
            unique = f"{name}_{counts[name]}"
        counts.setdefault(name, 1)
        taken.add(unique)
        result.append(unique)
    return result
