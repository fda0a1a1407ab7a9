"""Compiles a formula into an optimal literal base."""

from __future__ import annotations

from resqu._errors import InputError
from resqu.bases._base import LiteralBase, base_of
from resqu.bases._elimination import elimination_of
from resqu.bases._search import compile_by_search
from resqu.bases._work import finish
from resqu.bdd._manager import growing
from resqu.formula._formula import Formula
from resqu.formula._qdimacs import read_formula
from resqu.system._input import Input

TYPE_CHECKING = False
if TYPE_CHECKING:
    from resqu.system._input import Path

_HINT = "A base holds all strategies, and can be exponentially larger than the one that `certify` finds"


def _compile_by_elimination(formula: Formula) -> LiteralBase | None:
    with growing("eliminating variables", _HINT):
        elimination = finish(elimination_of(formula, formula.prefix.variables[::-1]), "building BDDs")
        if not finish(elimination.run(), "eliminating"):
            return None
        return base_of(elimination.manager, formula.prefix, elimination.guards, optimal=True)


METHODS = {"elimination": _compile_by_elimination, "search": compile_by_search}


def compile_base(formula: Path | Input | Formula, *, method: str = "elimination") -> LiteralBase | None:
    """An optimal base with the same models as `formula`, or None if the formula is false.

    `method` is ``"elimination"`` or ``"search"``.
    """
    if method not in METHODS:
        raise InputError(f"there is no method {method!r}; choose from {', '.join(METHODS)}")
    return METHODS[method](read_formula(formula))
