"""What is left of a matrix once some variables have values, with unit and monotone propagation."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import reduce
from operator import or_
from typing import NamedTuple

from resqu.formula.formula import Formula, is_tautology


class Residual(NamedTuple):
    """Two bit sets that identify a matrix, whichever moves led to it."""

    clauses: int
    """The clauses that are not satisfied yet."""
    variables: int
    """The variables without a value that occur in them; the outermost has the lowest bit."""


class Move(NamedTuple):
    literal: int
    penalty: tuple[int, ...] = ()
    """For a unit: the universal moves that falsify its clause if the literal is not played."""


def _bits(number: int) -> Iterator[int]:
    while number:
        yield (index := number.bit_length() - 1)
        number ^= 1 << index


class Propagator:
    """Monotone literals keep the truth value, but lose models; they are propagated only on request."""

    def __init__(self, formula: Formula, *, monotone: bool) -> None:
        self._monotone = monotone
        self._is_existential = formula.prefix.is_existential
        self._variables = formula.prefix.variables
        self._ranks = ranks = {s * v: rank for rank, v in enumerate(self._variables) for s in (1, -1)}
        self._clauses = [
            sorted(set(clause), key=ranks.__getitem__)
            for clause in formula.clauses
            if not is_tautology(clause)
        ]
        self._spans = [sum(1 << ranks[literal] for literal in clause) for clause in self._clauses]
        self._existentials = sum(1 << ranks[variable] for variable in formula.prefix.existentials)
        self._occurrences: dict[int, int] = defaultdict(int)
        for index, clause in enumerate(self._clauses):
            for literal in clause:
                self._occurrences[literal] |= 1 << index

    def first_variable(self, matrix: Residual) -> int:
        return self._variables[(matrix.variables & -matrix.variables).bit_length() - 1]

    def start(self) -> tuple[list[Move], Residual | None]:
        """As `after`, for the whole matrix."""
        whole = Residual((1 << len(self._clauses)) - 1, (1 << len(self._variables)) - 1)
        return self._propagate(whole, [], whole.clauses, self._variables)

    def after(self, matrix: Residual, literal: int) -> tuple[list[Move], Residual | None]:
        """`literal` with the moves that follow from it, and the matrix that is left.

        The matrix is None if a clause has only universals left. The last moves then falsify it.
        """
        return self._propagate(matrix, [Move(literal)], 0, ())

    def _propagate(
        self, matrix: Residual, next_moves: list[Move], shortened: int, rarer: Iterable[int]
    ) -> tuple[list[Move], Residual | None]:
        """Looks for units among the `shortened` clauses, and for monotone variables among the `rarer`."""
        clauses, variables = matrix
        occurrences, ranks = self._occurrences, self._ranks
        moves: list[Move] = []
        suspects = set(rarer)
        while True:
            if next_moves:
                moves.append(move := next_moves.pop())
                satisfied = clauses & occurrences[move.literal]
                clauses ^= satisfied
                variables ^= 1 << ranks[move.literal]
                shortened |= occurrences[-move.literal]
                if is_few_left := clauses.bit_count() < satisfied.bit_count() or not clauses:
                    variables &= reduce(or_, (self._spans[index] for index in _bits(clauses)), 0)
                for index in _bits(clauses if is_few_left else satisfied):
                    suspects.update(map(abs, self._clauses[index]))
            elif shortened := shortened & clauses:
                shortened ^= 1 << (index := shortened.bit_length() - 1)
                unassigned = self._spans[index] & variables
                # No existential is left, or only one, before all the universals that are left.
                if (existentials := unassigned & self._existentials) in (0, unassigned & -unassigned):
                    left = [literal for literal in self._clauses[index] if variables >> ranks[literal] & 1]
                    if not existentials:
                        return [*moves, *(Move(-literal) for literal in left)], None
                    next_moves.append(Move(left[0], tuple(-literal for literal in left[1:])))
            elif not suspects:
                return moves, Residual(clauses, variables)
            elif variables >> ranks[variable := suspects.pop()] & 1:
                signs = [literal for literal in (variable, -variable) if clauses & occurrences[literal]]
                if not signs:
                    variables ^= 1 << ranks[variable]
                elif len(signs) == 1 and self._monotone:
                    next_moves.append(Move(signs[0] if self._is_existential(variable) else -signs[0]))
