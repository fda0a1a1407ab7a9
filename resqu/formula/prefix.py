"""The quantifier prefix."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain, repeat

from resqu.formula.clauses import Clauses
from resqu.system.errors import InputError
from resqu.system.frozen import Frozen

MAX_VARIABLE = 2**31 - 1


class Prefix(Frozen):
    """Alternating blocks of variables, outermost first.

    Built from pairs such as ``("e", [1, 2])`` and ``("a", [3])``. Empty blocks are dropped and
    neighbouring blocks of one kind joined; variables keep their written order.
    """

    __slots__ = ("_levels", "_variables", "blocks")

    blocks: tuple[tuple[str, tuple[int, ...]], ...]

    def __init__(self, blocks: Iterable[tuple[str, Iterable[int]]] = ()) -> None:
        joined: list[tuple[str, list[int]]] = []
        for quantifier, variables in blocks:
            if quantifier not in ("e", "a"):
                raise InputError(f"a quantifier is 'e' or 'a', not {quantifier!r}")
            if not (block := list(variables)):
                continue
            if not joined or joined[-1][0] != quantifier:
                joined.append((quantifier, []))
            joined[-1][1].extend(block)
        self.blocks = tuple((quantifier, tuple(block)) for quantifier, block in joined)
        self._variables = tuple(chain.from_iterable(block for _, block in joined))
        if not are_distinct_variables(self._variables):
            _explain(self._variables)
        levels = (repeat(level, len(block)) for level, (_, block) in enumerate(joined, 1))
        self._levels = dict(zip(self._variables, chain.from_iterable(levels), strict=True))

    @property
    def variables(self) -> tuple[int, ...]:
        """All variables, outermost first."""
        return self._variables

    @property
    def existentials(self) -> tuple[int, ...]:
        return self._of_kind("e")

    @property
    def universals(self) -> tuple[int, ...]:
        return self._of_kind("a")

    def _of_kind(self, kind: str) -> tuple[int, ...]:
        return tuple(chain.from_iterable(block for quantifier, block in self.blocks if quantifier == kind))

    def level(self, variable: int) -> int:
        """The number of the variable's block, counted from 1."""
        return self._levels[variable]

    def is_existential(self, variable: int) -> bool:
        return self.blocks[self._levels[variable] - 1][0] == "e"

    def sides(self, skolem: bool) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """The variables of a strategy's player, and those of the opponent."""
        return (self.existentials, self.universals) if skolem else (self.universals, self.existentials)

    def first_move(self, skolem: bool) -> tuple[int, ...]:
        """The variables of the outermost block if that is this player's, and else none."""
        return self.blocks[0][1] if self.blocks and (self.blocks[0][0] == "e") == skolem else ()

    def with_free(self, variables: Iterable[int]) -> Prefix:
        """This prefix with the unquantified among `variables` as outermost existentials."""
        free = sorted(set(variables).difference(self._levels))
        return Prefix([("e", free), *self.blocks]) if free else self

    def to_qdimacs(self) -> str:
        """As QDIMACS and QRP write it."""
        return "".join(f"{quantifier} {Clauses([block]).to_qdimacs()}" for quantifier, block in self.blocks)

    def __contains__(self, variable: object) -> bool:
        return variable in self._levels

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Prefix) and self.blocks == other.blocks

    def __hash__(self) -> int:
        return hash(self.blocks)

    def __repr__(self) -> str:
        return f"Prefix({list(self.blocks)})"


def are_distinct_variables(numbers: Sequence[int]) -> bool:
    if not set(map(type, numbers)) <= {int} or len(set(numbers)) < len(numbers):
        return False
    return min(numbers, default=1) > 0 and max(numbers, default=1) <= MAX_VARIABLE


def _explain(variables: Sequence[int]) -> None:
    """Raises an error for the first that is no variable, or a repeat."""
    seen = set()
    for variable in variables:
        if not isinstance(variable, int) or not 0 < variable <= MAX_VARIABLE:
            raise InputError(f"a variable is a number from 1 to {MAX_VARIABLE}, not {variable!r}")
        if variable in seen:
            raise InputError(f"variable {variable} is quantified twice")
        seen.add(variable)
