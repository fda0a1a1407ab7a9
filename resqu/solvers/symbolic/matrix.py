"""A symbolic formula, as in Benedetti's paper: clauses of existential literals, each with a set of indices.

An index is an assignment to the universals before the clause's innermost variable, and a set of them is a
BDD. The clause must hold at each of its indices. Subsumption is applied whenever a clause is added.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from resqu import tuning
from resqu.bases.orders import manager_for
from resqu.bdd.manager import Function, Manager
from resqu.formula.formula import Formula, is_tautology
from resqu.formula.prefix import Prefix

Clause = frozenset[int]


class Projection(NamedTuple):
    """A clause lost its innermost variables, so the universals after `level` left its indices."""

    time: int
    clause: Clause
    level: int
    indices: Function


Origin = tuple[Projection | None, "Origin", "Origin"] | None
"""The projections that a clause descends from, as a graph whose parts the clauses share."""


def joined(one: Origin, other: Origin) -> Origin:
    are_two = one and other and one is not other
    return (None, one, other) if are_two else one or other


def projections(origin: Origin) -> list[Projection]:
    found, seen, pending = [], set(), [origin]
    while pending:
        if (node := pending.pop()) and id(node) not in seen:
            seen.add(id(node))
            found += [node[0]] if node[0] else []
            pending += node[1:]
    return found


def project(manager: Manager, prefix: Prefix, indices: Function, level: int) -> Function:
    """The indices cut down to the universals before `level`."""
    if indices in (manager.true, manager.false):
        return indices
    later = [variable for variable in manager.support(indices) if prefix.level(variable) > level]
    return manager.exists(later, indices) if later else indices


class SymbolicMatrix:
    def __init__(self, formula: Formula) -> None:
        self.prefix = prefix = formula.prefix
        used = {abs(literal) for clause in formula.clauses for literal in clause}
        self.manager = manager_for([variable for variable in prefix.universals if variable in used])
        self.levels = {sign * v: prefix.level(v) for v in prefix.existentials for sign in (1, -1)}
        self.indices: dict[Clause, Function] = {}
        self.origins: dict[Clause, Origin] = {}
        self.occurrences: dict[int, set[Clause]] = defaultdict(set)
        self.short: tuple[list[Clause], list[Clause]] = ([], [])
        """Unit and binary clauses that have gained indices."""
        self.touched: set[int] = set()
        """Literals whose clauses have changed."""
        self.work = 0
        self._watches: dict[int, set[Clause]] = defaultdict(set)  # each clause under one of its literals

    @property
    def is_refuted(self) -> bool:
        return frozenset() in self.indices

    def level(self, clause: Clause) -> int:
        return max(map(self.levels.__getitem__, clause), default=0)

    def skolemize(self, formula: Formula) -> Iterator[None]:
        """Adds the symbolic skolemization of `formula`, and pauses after each clause."""
        manager = self.manager
        existential = frozenset(self.levels)
        scenarios: dict[Clause, list[tuple[int, ...]]] = defaultdict(list)
        for literals in formula.clauses:
            if not is_tautology(literals):
                falsifying = [-literal for literal in literals if literal not in existential]
                scenarios[existential.intersection(literals)].append(tuple(falsifying))
        cube = lru_cache(tuning.CACHED_CUBES)(manager.cube)
        for clause, cubes in scenarios.items():
            # Encodings of case distinctions repeat all but the last of a clause's universals.
            indices = manager.any_of(cube(moves[:-1]) & cube(moves[-1:]) for moves in cubes)
            self.add(clause, indices, len(self.prefix.blocks), None)
            yield

    def add(self, clause: Clause, indices: Function, level: int, origin: Origin) -> None:
        """Adds a clause whose `indices` range over the universals up to `level`."""
        self.work += 3
        if indices == self.manager.false:
            return
        self.work += 5 + len(clause) + len(indices)
        if (own_level := self.level(clause)) < level:
            projected = project(self.manager, self.prefix, indices, own_level)
            if projected != indices:
                origin = (Projection(self.work, clause, own_level, indices), origin, None)
            indices = projected
        if (indices := self._unsubsumed(clause, indices)) == self.manager.false:
            return
        if clause in self.indices:
            if indices <= self.indices[clause]:
                return
            indices |= self.indices[clause]
            origin = joined(origin, self.origins[clause])
        elif clause:
            for literal in clause:
                self.occurrences[literal].add(clause)
            self._watches[min(clause, key=lambda literal: len(self._watches[literal]))].add(clause)
        self.indices[clause], self.origins[clause] = indices, origin
        self.touched |= clause
        if 1 <= len(clause) <= len(self.short):
            self.short[len(clause) - 1].append(clause)
        if len(clause) > 1:  # assigning a unit does the same
            self._subsume(clause, indices)

    def remove(self, clause: Clause, indices: Function) -> None:
        """Takes `indices` away from a clause. With its last index, the clause goes."""
        before = self.indices[clause]
        after = before & ~indices
        self.work += 2 + len(after)
        if after == before:
            return
        self.touched |= clause
        if after != self.manager.false:
            self.indices[clause] = after
            return
        del self.indices[clause], self.origins[clause]
        for literal in clause:
            self.occurrences[literal].remove(clause)
            self._watches[literal].discard(clause)

    def _unsubsumed(self, clause: Clause, indices: Function) -> Function:
        """Those of `indices` at which no shorter clause subsumes `clause`."""
        for literal in clause:
            watched = self._watches[literal]
            self.work += len(watched) // 16
            for shorter in filter(clause.__gt__, watched):
                if (indices := indices & ~self.indices[shorter]) == self.manager.false:
                    return indices
        return indices

    def _subsume(self, clause: Clause, indices: Function) -> None:
        holders = sorted(map(self.occurrences.__getitem__, clause), key=len)
        self.work += 2 * len(clause) + len(holders[0]) // 16
        for longer in set.intersection(*holders) - {clause}:
            self.remove(longer, indices)
