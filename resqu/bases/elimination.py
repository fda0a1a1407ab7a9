"""Quantifier elimination on a conjunction of BDDs, as in section 6 of Stéphan and Da Mota's paper.

The conjuncts that hold the innermost variable x are (not x or P) and (x or N), where P and N are their
cofactors. They give way to P or N if x is existential, and to P and N if it is universal. Each conjunct
waits in the bucket of its innermost variable, so the BDD of the whole matrix is never built.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from resqu import tuning
from resqu.bases.guards import Guards
from resqu.bases.orders import manager_for
from resqu.bdd.manager import Function, Manager
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.system.work import Work


class Reduction(NamedTuple):
    """A universal variable that was eliminated from a conjunct, and the conjunct's two cofactors."""

    variable: int
    positive: Function
    negative: Function


class _Conjunct(NamedTuple):
    function: Function
    reductions: int
    """Bit i is set if the conjunct descends from reduction i."""


class Elimination:
    """Eliminates the variables in `order`, which runs from the innermost block outwards."""

    def __init__(self, manager: Manager, prefix: Prefix, order: Sequence[int]) -> None:
        self.manager = manager
        self.guards: Guards = {}
        """P and N of each existential variable that has been eliminated, in that order."""
        self._prefix = prefix
        self._order = order
        self._ranks = {variable: rank for rank, variable in enumerate(order)}
        self._buckets: dict[int, list[_Conjunct]] = defaultdict(list)
        self._reductions: list[Reduction] = []
        self._contradiction: _Conjunct | None = None
        self._weight = 1 + manager.reordering * len(order) // 50  # sifting costs per node and level

    def add(self, conjunct: Function, variables: Iterable[int] | None = None, reductions: int = 0) -> None:
        """Adds to the matrix. Giving the `variables` that `conjunct` reads saves looking for them."""
        if conjunct == self.manager.false:
            self._contradiction = self._contradiction or _Conjunct(conjunct, reductions)
        elif conjunct != self.manager.true:
            innermost = min(variables or self.manager.support(conjunct), key=self._ranks.__getitem__)
            self._buckets[innermost].append(_Conjunct(conjunct, reductions))

    def run(self) -> Work[bool]:
        """Whether the formula is true."""
        for variable in self._ranks:
            if self._contradiction:
                break
            if bucket := self._buckets.pop(variable, None):
                eliminate = self._exists if self._prefix.is_existential(variable) else self._forall
                yield from eliminate(variable, bucket)
        return self._contradiction is None

    def refutation(self) -> list[Reduction]:
        """The reductions that led to the contradiction, in the order in which they were made."""
        used = self._contradiction.reductions if self._contradiction else 0
        return [reduction for index, reduction in enumerate(self._reductions) if used >> index & 1]

    def _exists(self, variable: int, bucket: list[_Conjunct]) -> Work[None]:
        while len(bucket) > tuning.IN_A_ROW:
            halved = []
            for start in range(0, len(bucket), 2):
                halved.append((yield from self._product(bucket[start : start + 2])))
            bucket = halved
        product, reductions = yield from self._product(bucket)
        positive, negative = self.guards[variable] = self.manager.cofactors(variable, product)
        self._pass_on(variable, rest := positive | negative, reductions)
        yield 50 + 4 * self._cost(len(product), len(rest))

    def _product(self, conjuncts: list[_Conjunct]) -> Work[_Conjunct]:
        product, reductions, size = self.manager.true, 0, 0
        for conjunct in conjuncts:
            product &= conjunct.function
            reductions |= conjunct.reductions
            before, size = size + len(conjunct.function), len(product)
            yield 2 + self._cost(before, size) // 2
        return _Conjunct(product, reductions)

    def _forall(self, variable: int, bucket: list[_Conjunct]) -> Work[None]:
        for function, reductions in bucket:
            positive, negative = self.manager.cofactors(variable, function)
            self._pass_on(variable, rest := positive & negative, reductions | 1 << len(self._reductions))
            self._reductions.append(Reduction(variable, positive, negative))
            yield 50 + 4 * self._cost(len(function), len(rest))

    def _pass_on(self, eliminated: int, rest: Function, reductions: int) -> None:
        """A large conjunct often reads the very next variable, which is quicker to test than its support."""
        following = self._order[(rank := self._ranks[eliminated] + 1) : rank + 1]
        reads_it = following and self.manager.exists(following, rest) != rest
        self.add(rest, following if reads_it else None, reductions)

    def _cost(self, before: int, after: int) -> int:
        """Of a step between BDDs of these sizes. With hardly more nodes than levels, it is a quick walk."""
        if self.manager.reordering or max(before, after) > 2 * len(self._order):
            return self._weight * (before + after)
        return (before + after) // tuning.NODES_PER_UNIT + 2 * max(after - before, 0)


def clause_function(manager: Manager, clause: Iterable[int]) -> Function:
    return ~manager.cube(-literal for literal in clause)


def elimination_of(formula: Formula, levels: Sequence[int], order: Sequence[int]) -> Work[Elimination]:
    """An elimination that holds the clauses of `formula`, ready to run."""
    manager = manager_for(levels, tuning.SIFTED_IN_ELIMINATION)
    elimination = Elimination(manager, formula.prefix, order)
    for clause in formula.clauses:
        elimination.add(clause_function(manager, clause), map(abs, clause))
        yield 5 + 2 * len(clause)
    return elimination
