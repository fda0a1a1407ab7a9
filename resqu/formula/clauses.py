"""A matrix of clauses, in the form that Python reads and in the form that the core does."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from resqu._core import _native


class Clauses:
    """Made of either form. The other comes on first use, so a file's clauses may never become objects."""

    __slots__ = ("_packed", "_tuples")

    def __init__(self, clauses: bytes | Iterable[Iterable[int]]) -> None:
        self._packed = clauses if isinstance(clauses, bytes) else None
        self._tuples = None if isinstance(clauses, bytes) else tuple(map(tuple, clauses))

    @property
    def tuples(self) -> tuple[tuple[int, ...], ...]:
        if self._tuples is None:
            self._tuples = tuple(_native.unpack_clauses(self.packed))
        return self._tuples

    @property
    def packed(self) -> bytes:
        """Signed 32-bit literals, with a 0 after each clause."""
        if self._packed is None:
            self._packed = _native.pack_clauses(self.tuples)
        return self._packed

    def variables(self) -> set[int]:
        """Those that occur."""
        if self._packed is None:
            return set(map(abs, set(chain.from_iterable(self.tuples))))
        return set(_native.variables_in(self._packed))

    def normalised(self, variables: Sequence[int], numbers: Sequence[int]) -> Clauses:
        """Without tautologies and repeated literals, and with `numbers[i]` in place of `variables[i]`."""
        return Clauses(_native.normalise_clauses(self.packed, variables, numbers))

    def to_qdimacs(self) -> str:
        return _native.write_clause_lines(self.packed).decode()

    def __len__(self) -> int:
        return _native.count_clauses(self.packed) if self._tuples is None else len(self._tuples)

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return iter(self.tuples)


def and_clauses(gate: int, operands: Sequence[int]) -> list[list[int]]:
    """Clauses that make `gate` the conjunction of `operands`."""
    return [*([-gate, operand] for operand in operands), [gate, *(-operand for operand in operands)]]
