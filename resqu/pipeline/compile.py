"""From a formula to a literal base."""

from resqu.bases.base import LiteralBase, outer_part
from resqu.bases.compile import METHODS
from resqu.formats.readers import read_formula
from resqu.formula.formula import Formula
from resqu.system.errors import InputError
from resqu.system.input import Input, Path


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
