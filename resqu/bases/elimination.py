"""Quantifier elimination on a conjunction of BDDs, as in section 6 of Stéphan and Da Mota's paper.

The conjuncts that hold the innermost variable x are (not x or P) and (x or N), where P and N are their
cofactors. They give way to P or N if x is existential, and to P and N if it is universal. Each conjunct
waits in the bucket of its innermost variable, so the BDD of the whole matrix is never built.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from resqu.bases.guards import Guards
from resqu.bases.orders import level_order, manager_for
from resqu.bdd.manager import Function, Manager
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.system.work import Work

_MOST_SIFTED_VARIABLES = 400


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
        product, reductions = self.manager.true, 0
        for conjunct in bucket:
            product &= conjunct.function
            reductions |= conjunct.reductions
            yield 2 + self._weight * len(product)
        positive, negative = self.guards[variable] = self.manager.cofactors(variable, product)
        self.add(rest := positive | negative, reductions=reductions)
        yield self._cost(product, rest)

    def _forall(self, variable: int, bucket: list[_Conjunct]) -> Work[None]:
        for function, reductions in bucket:
            positive, negative = self.manager.cofactors(variable, function)
            self.add(rest := positive & negative, reductions=reductions | 1 << len(self._reductions))
            self._reductions.append(Reduction(variable, positive, negative))
            yield self._cost(function, rest)

    def _cost(self, before: Function, after: Function) -> int:
        return 50 + 4 * self._weight * (len(before) + len(after))


def clause_function(manager: Manager, clause: Iterable[int]) -> Function:
    return ~manager.cube(-literal for literal in clause)


def elimination_of(formula: Formula, order: Sequence[int]) -> Work[Elimination]:
    """An elimination that holds the clauses of `formula`, ready to run."""
    manager = manager_for((yield from level_order(formula)), _MOST_SIFTED_VARIABLES)
    elimination = Elimination(manager, formula.prefix, order)
    for clause in formula.clauses:
        elimination.add(clause_function(manager, clause), map(abs, clause))
        yield 5 + 2 * len(clause)
    return elimination
