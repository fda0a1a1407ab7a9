"""Benedetti's rules on a symbolic formula: assignment, equivalence substitution and variable elimination.

They end with no clause, and the log holds the paper's entries, or with the empty clause. Then the log
holds the universal player's moves instead: wherever the indices of an ancestor of the empty clause were
projected, that player steers into the indices that the clause had before.
"""

from collections.abc import Iterator
from heapq import heappop, heappush

from resqu import tuning
from resqu.bdd.manager import Function
from resqu.formula.formula import Formula
from resqu.solvers.symbolic.log import Assign, Eliminate, Log, Recorder, Substitute
from resqu.solvers.symbolic.matrix import Clause, Origin, SymbolicMatrix, joined, project, projections
from resqu.system.work import Work


def by_rules(formula: Formula) -> Work[Log]:
    matrix = SymbolicMatrix(formula)
    rules = _Rules(matrix)
    reported = 0
    for stage in (matrix.skolemize(formula), rules.apply()):
        for _ in stage:
            if matrix.is_refuted:
                return (yield from _refutation(formula, matrix))
            yield matrix.work - reported
            reported = matrix.work
    return rules.recorder.finish(formula, True)


def _in_order(clause: Clause) -> tuple[int, ...]:
    return tuple(sorted(clause, key=abs))


class _Rules:
    """Its generators pause after each change to the matrix that may have derived the empty clause."""

    def __init__(self, matrix: SymbolicMatrix) -> None:
        self.matrix = matrix
        self.manager = matrix.manager
        self.recorder = Recorder(matrix.manager)
        self.candidates: list[tuple[int, int]] = []  # a heap of variables by the cost of their elimination

    def apply(self) -> Iterator[None]:
        """Always takes the cheapest rule that applies, until no clause is left."""
        matrix = self.matrix
        units, binaries = matrix.short
        while matrix.indices:
            if units:
                self.assign_unit(units.pop())
            elif binaries:
                self.substitute_equivalent(binaries.pop())
            elif matrix.touched:
                variables, matrix.touched = set(map(abs, matrix.touched)), set()
                for variable in variables:
                    self.assign_pure(variable)
                    heappush(self.candidates, (self.growth(variable), variable))
                    yield
            else:
                yield from self.eliminate(self.cheapest())
            yield

    def assign_unit(self, unit: Clause) -> None:
        if unit in self.matrix.indices:
            self.assign(min(unit), self.matrix.indices[unit], self.matrix.origins[unit])

    def assign_pure(self, variable: int) -> None:
        counts = [len(self.matrix.occurrences[literal]) for literal in (variable, -variable)]
        self.matrix.work += 3
        if min(counts) == 0 or sum(counts) <= tuning.PURITY_CLAUSES:
            positive, negative = self.indices_of(variable), self.indices_of(-variable)
            for literal, pure in ((variable, positive & ~negative), (-variable, negative & ~positive)):
                if pure != self.manager.false:
                    self.assign(literal, pure, None)

    def indices_of(self, literal: int) -> Function:
        """The indices of the literal's variable at which the literal occurs."""
        matrix = self.matrix
        indices = self.manager.any_of(matrix.indices[clause] for clause in matrix.occurrences[literal])
        matrix.work += (2 + len(matrix.occurrences[literal])) * (1 + len(indices) // 2)
        return project(self.manager, matrix.prefix, indices, matrix.levels[literal])

    def assign(self, literal: int, indices: Function, origin: Origin) -> None:
        self.recorder.entries.append(Assign(literal, self.recorder.number(indices)))
        self.take(literal, indices)
        for rest, taken, level, parent in self.take(-literal, indices):
            self.matrix.add(rest, taken, level, joined(origin, parent))

    def substitute_equivalent(self, binary: Clause) -> None:
        """Where both `binary` and its mirror image hold, one of its literals is the other's negation."""
        matrix = self.matrix
        mirror = frozenset(-literal for literal in binary)
        if binary not in matrix.indices or mirror not in matrix.indices:
            return
        if (indices := matrix.indices[binary] & matrix.indices[mirror]) == self.manager.false:
            return
        origin = joined(matrix.origins[binary], matrix.origins[mirror])
        kept, gone = sorted(binary, key=lambda literal: (matrix.levels[literal], -self.count(literal)))
        variable, literal = (gone, -kept) if gone > 0 else (-gone, kept)
        self.recorder.entries.append(Substitute(variable, literal, self.recorder.number(indices)))
        for sign in (1, -1):
            for rest, taken, level, parent in self.take(sign * variable, indices):
                if -sign * literal not in rest:
                    matrix.add(rest | {sign * literal}, taken, level, joined(origin, parent))

    def eliminate(self, variable: int) -> Iterator[None]:
        matrix, number = self.matrix, self.recorder.number
        clauses = sorted((_in_order(clause), clause) for clause in self.clauses_of(variable))
        logged = tuple((literals, number(matrix.indices[clause])) for literals, clause in clauses)
        self.recorder.entries.append(Eliminate(variable, logged))
        positive, negative = self.take(variable, self.manager.true), self.take(-variable, self.manager.true)
        for rest, indices, level, origin in positive:
            opposite = {-literal for literal in rest}
            for other, other_indices, _, other_origin in negative:
                if opposite.isdisjoint(other):
                    matrix.add(rest | other, indices & other_indices, level, joined(origin, other_origin))
                    yield
            matrix.work += len(negative) // 4

    def take(self, literal: int, indices: Function) -> list[tuple[Clause, Function, int, Origin]]:
        """Removes `indices` from the clauses with `literal`, and returns what went, less the literal."""
        matrix, taken = self.matrix, []
        for clause in list(matrix.occurrences[literal]):
            matrix.work += 2
            if (common := matrix.indices[clause] & indices) != self.manager.false:
                taken.append((clause - {literal}, common, matrix.level(clause), matrix.origins[clause]))
                matrix.remove(clause, indices)
        return taken

    def cheapest(self) -> int:
        """The best variable to eliminate among those that are innermost in all their clauses."""
        while True:
            growth, variable = heappop(self.candidates)
            if growth == self.growth(variable) and self.count(variable):
                self.matrix.work += self.count(variable)
                level = self.matrix.levels[variable]
                if all(self.matrix.level(clause) == level for clause in self.clauses_of(variable)):
                    return variable

    def growth(self, variable: int) -> int:
        """The most clauses that eliminating `variable` can add."""
        occurrences = self.matrix.occurrences
        return len(occurrences[variable]) * len(occurrences[-variable]) - self.count(variable)

    def count(self, literal: int) -> int:
        return len(self.matrix.occurrences[literal]) + len(self.matrix.occurrences[-literal])

    def clauses_of(self, variable: int) -> set[Clause]:
        return self.matrix.occurrences[variable] | self.matrix.occurrences[-variable]


def _refutation(formula: Formula, matrix: SymbolicMatrix) -> Work[Log]:
    """Splits each projection into single variables. For each variable, the earliest projection decides."""
    manager, prefix = matrix.manager, formula.prefix
    ranks = {variable: rank for rank, variable in enumerate(prefix.universals)}
    choices = []
    for time, clause, level, indices in projections(matrix.origins[frozenset()]):
        later = [variable for variable in manager.support(indices) if prefix.level(variable) > level]
        for variable in sorted(later, key=ranks.__getitem__, reverse=True):
            true, false = manager.cofactors(variable, indices)
            choices.append((ranks[variable], time, variable, true & ~false, false & ~true, clause))
            indices = true | false
            yield 30 + 4 * len(indices)
    recorder = Recorder(manager)
    for _, _, variable, true, false, clause in sorted(choices, key=lambda choice: choice[:2], reverse=True):
        recorder.choose(variable, true, false, _in_order(clause))
    return recorder.finish(formula, False)
