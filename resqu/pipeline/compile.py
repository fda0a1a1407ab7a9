"""From a formula to a literal base."""

from resqu.bases.base import LiteralBase, base_of, outer_part
from resqu.bases.elimination import elimination_of
from resqu.bases.orders import level_order
from resqu.bases.search import compile_by_search
from resqu.bdd.manager import growing
from resqu.formats.readers import read_formula
from resqu.formula.formula import Formula
from resqu.system.errors import InputError
from resqu.system.input import Input, Path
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


def compile_base(
    formula: Path | Input | Formula, *, method: str = "elimination", names: bool = False
) -> LiteralBase | None:
    """An optimal base with the same models as `formula`, or None if the formula is false.

    `method` is ``"elimination"`` or ``"search"``. Neither the answer nor the base is validated.
    `names` gives it the names in the formula's comments; a formula's own names are always kept.
    """
    if method not in METHODS:
        raise InputError(f"there is no method {method!r}; choose from {', '.join(METHODS)}")
    formula = read_formula(formula)
    base = METHODS[method](formula.encoding)
    if base is None:
        return None
    base = outer_part(base, formula.prefix) if formula.has_gates else base
    base.names = formula.names.shown(names)
    return base
