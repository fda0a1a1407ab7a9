"""Unates: literals whose truth never turns the matrix false. They are treated as pure literals are."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from resqu import tuning
from resqu.formula.prefix import Prefix
from resqu.sat.solver import Sat


def unate_moves(prefix: Prefix, clauses: Sequence[tuple[int, ...]], budget: int) -> list[int]:
    """Literals that their owners can make true one after the other. `budget` counts literals visited."""
    search = _Search(clauses, budget)
    moves = []
    for variable in reversed(prefix.variables):
        if unate := next((x for x in (variable, -variable) if search.is_unate(x)), 0):
            moves.append(unate if prefix.is_existential(variable) else -unate)
            search.fix(moves[-1])
    return moves


class _Search:
    """A literal is unate unless some model has a clause that only its negation satisfies."""

    def __init__(self, clauses: Sequence[tuple[int, ...]], budget: int) -> None:
        self._numbers: dict[int, int] = {}  # dense, since a model lists every number below the largest
        self._sat = Sat()
        self._open = [[self._number(literal) for literal in clause] for clause in clauses]
        self._sat.add_all(self._open)
        self._occurrences: dict[int, list[list[int]]] = defaultdict(list)
        for clause in self._open:
            for literal in clause:
                self._occurrences[literal].append(clause)
        self._needed: set[int] = set()  # literals that alone satisfied a clause in some model
        self._budget = budget

    def is_unate(self, literal: int) -> bool:
        if literal not in self._numbers or (negation := -self._numbers[literal]) in self._needed:
            return False
        return all(self._is_never_alone(negation, clause) for clause in self._occurrences[negation])

    def fix(self, literal: int) -> None:
        self._sat.add([self._numbers[literal]])

    def _number(self, literal: int) -> int:
        if literal not in self._numbers:
            self._numbers[abs(literal)] = number = self._sat.fresh()
            self._numbers[-abs(literal)] = -number
        return self._numbers[literal]

    def _is_never_alone(self, literal: int, clause: list[int]) -> bool:
        if self._budget <= self._sat.propagations:
            return False
        self._budget -= len(clause)
        assumptions = [x if x == literal else -x for x in clause]
        satisfiable = self._sat.solve(assumptions, conflicts=tuning.UNATE_CONFLICTS)
        if satisfiable:
            self._learn_from(set(self._sat.model()))
        return satisfiable is False

    def _learn_from(self, model: set[int]) -> None:
        self._budget -= len(model) + 2 * len(self._open)
        for clause in self._open:
            if len(true := model.intersection(clause)) == 1:
                self._needed |= true
