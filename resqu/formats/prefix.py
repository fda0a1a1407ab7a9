"""Collects the quantifier lines of a formula, a trace, a log or a literal base."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from resqu.formula.prefix import MAX_VARIABLE, Prefix
from resqu.system.errors import InputError


class Repeat(NamedTuple):
    variable: int
    place: int
    in_another_block: bool


class PrefixReader:
    """A place is a line or an offset, as `error` takes it. Each format judges the `repeats` by itself."""

    def __init__(self, error: Callable[[int, str], InputError]) -> None:
        self.places: dict[int, int] = {}
        """Where each variable is first quantified."""
        self.repeats: list[Repeat] = []
        self._error = error
        self._blocks: list[tuple[str, list[int]]] = []
        self._levels: dict[int, int] = {}

    def open_block(self, quantifier: str) -> None:
        if self._blocks and not self._blocks[-1][1]:
            self._blocks.pop()
        if not self._blocks or self._blocks[-1][0] != quantifier:
            self._blocks.append((quantifier, []))

    def extend(self, place: int, variables: Iterable[int]) -> None:
        level, block = len(self._blocks), self._blocks[-1][1]
        for variable in variables:
            if not 0 < variable <= MAX_VARIABLE:
                raise self._error(place, f"expected a variable from 1 to {MAX_VARIABLE}, found {variable}")
            if variable in self._levels:
                self.repeats.append(Repeat(variable, place, self._levels[variable] != level))
            else:
                self._levels[variable], self.places[variable] = level, place
                block.append(variable)

    def refuse(self, repeats: Iterable[Repeat]) -> None:
        for variable, place, _ in repeats:
            raise self._error(place, f"variable {variable} is quantified twice")

    def prefix(self) -> Prefix:
        return Prefix(self._blocks)
