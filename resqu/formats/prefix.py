"""Collects the quantifier lines of a formula, a trace, a log or a literal base."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from resqu.formula.prefix import MAX_VARIABLE, Prefix
from resqu.system.errors import InputError
from resqu.system.threads import cached


class Repeat(NamedTuple):
    variable: int
    place: int
    in_another_block: bool


class _Line(NamedTuple):
    place: int
    quantifier: str
    variables: Sequence[int]


class PrefixReader:
    """A place is a line or an offset, as `error` takes it. Each format judges the `repeats` by itself.

    Ask for `places`, `repeats` and the `prefix` only after the last line.
    """

    def __init__(self, error: Callable[[int, str], InputError]) -> None:
        self._error = error
        self._quantifier = ""
        self._lines: list[_Line] = []

    def open_block(self, quantifier: str) -> None:
        self._quantifier = quantifier

    def extend(self, place: int, variables: Sequence[int]) -> None:
        if not variables:
            return
        if min(variables) < 1 or max(variables) > MAX_VARIABLE:
            wrong = next(variable for variable in variables if not 0 < variable <= MAX_VARIABLE)
            raise self._error(place, f"expected a variable from 1 to {MAX_VARIABLE}, found {wrong}")
        self._lines.append(_Line(place, self._quantifier, variables))

    @cached
    def places(self) -> dict[int, int]:
        """Where each variable is first quantified."""
        return {variable: line.place for line in reversed(self._lines) for variable in line.variables}

    @cached
    def repeats(self) -> list[Repeat]:
        quantified = [line.variables for line in self._lines]
        if len(set().union(*quantified)) == sum(map(len, quantified)):
            return []
        repeats, levels = [], dict[int, int]()
        last_level, last_quantifier = 0, ""  # of the last variable that was new
        for place, quantifier, variables in self._lines:
            level = last_level + (quantifier != last_quantifier)
            for variable in variables:
                if variable in levels:
                    repeats.append(Repeat(variable, place, levels[variable] != level))
                else:
                    levels[variable], last_level, last_quantifier = level, level, quantifier
        return repeats

    def refuse(self, repeats: Iterable[Repeat]) -> None:
        for variable, place, _ in repeats:
            raise self._error(place, f"variable {variable} is quantified twice")

    def prefix(self) -> Prefix:
        """With each variable where it is first quantified."""
        if not self.repeats:
            return Prefix((line.quantifier, line.variables) for line in self._lines)
        quantifiers: dict[int, str] = {}
        for _, quantifier, variables in self._lines:
            for variable in variables:
                quantifiers.setdefault(variable, quantifier)
        return Prefix((quantifier, [variable]) for variable, quantifier in quantifiers.items())
