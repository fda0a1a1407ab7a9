"""Compiles a formula into an optimal literal base."""

from resqu.bases.base import LiteralBase, base_of
from resqu.bases.elimination import elimination_of
from resqu.bases.orders import level_order
from resqu.bases.search import compile_by_search
from resqu.bdd.manager import growing
from resqu.formula.formula import Formula
from resqu.system.work import finish

_HINT = "A base holds all strategies, and can be exponentially larger than the one that `certify` finds"


def _compile_by_elimination(formula: Formula) -> LiteralBase | None:
    with growing("eliminating variables", _HINT):
        levels = finish(level_order(formula), "ordering variables")
        elimination = finish(elimination_of(formula, levels, formula.prefix.variables[::-1]), "building BDDs")
        if not finish(elimination.run(), "eliminating"):
            return None
        return base_of(elimination.manager, formula.prefix, elimination.guards, optimal=True)


METHODS = {"elimination": _compile_by_elimination, "search": compile_by_search}
