"""Heuristic orders of a formula's variables: for the levels of BDDs, and for elimination."""

from collections import defaultdict
from collections.abc import Sequence
from heapq import heapify, heappop, heappush

from resqu import tuning
from resqu.bdd.manager import Manager
from resqu.formula.formula import Formula
from resqu.system.work import Work


def manager_for(order: Sequence[int], most_sifted: int = tuning.SIFTED_VARIABLES) -> Manager:
    """A manager that reorders, unless there are so many variables that sifting would take all the time."""
    return Manager(order, reordering=len(order) <= most_sifted)


def _neighbours(formula: Formula) -> Work[dict[int, set[int]]]:
    """For each variable of the matrix, those with which it shares a clause."""
    neighbours: dict[int, set[int]] = defaultdict(set)
    for clause in formula.clauses:
        variables = set(map(abs, clause))
        for variable in variables:
            neighbours[variable].update(variables if len(variables) <= tuning.ORDERING_CLAUSE else ())
        yield len(variables)
    return {v: neighbours[v] - {v} for v in formula.prefix.variables if v in neighbours}


def level_order(formula: Formula) -> Work[list[int]]:
    """Maximum cardinality search: next comes the variable with the most neighbours among those before."""
    neighbours = yield from _neighbours(formula)
    placed_neighbours = dict.fromkeys(neighbours, 0)
    queue = [(0, rank, variable) for rank, variable in enumerate(neighbours)]
    order: list[int] = []
    while queue:
        variable = heappop(queue)[-1]
        if placed_neighbours.pop(variable, None) is not None:
            order.append(variable)
            for other in placed_neighbours.keys() & neighbours[variable]:
                placed_neighbours[other] += 1
                heappush(queue, (-placed_neighbours[other], -len(order), other))
            yield 2 * len(neighbours[variable])
    return order


def elimination_order(formula: Formula, levels: Sequence[int]) -> Work[list[int]]:
    """From the innermost block outwards, and within a block the variable with the fewest neighbours.

    Among equal universals the highest of `levels` comes first: its cofactors share all nodes below it.
    """
    heights = {variable: level for level, variable in enumerate(levels)}
    neighbours = yield from _neighbours(formula)
    order = []
    for quantifier, block in reversed(formula.prefix.blocks):
        left = {variable for variable in block if variable in neighbours}
        ties = heights if quantifier == "a" else {variable: -variable for variable in left}
        queue = [(len(neighbours[variable]), ties[variable], variable) for variable in left]
        heapify(queue)
        while left:
            degree, _, variable = heappop(queue)
            if variable not in left or degree != len(neighbours[variable]):
                continue
            left.remove(variable)
            order.append(variable)
            around = neighbours.pop(variable)
            # A universal is eliminated from each conjunct apart.
            joins = quantifier == "e" and degree <= tuning.ORDERING_DEGREE
            for other in around:
                if joins:
                    neighbours[other] |= around
                neighbours[other] -= {variable, other}
                if other in left:
                    heappush(queue, (len(neighbours[other]), ties[other], other))
            yield degree * (2 + joins * degree // 50)
    return order
