"""The door for formulas."""

from resqu.formats.sniff import format_of, unexpected
from resqu.formats.table import FORMULA
from resqu.formula.formula import Formula
from resqu.system.deferred import load
from resqu.system.input import Input, Path, open_input


def read_formula(source: Path | Input | Formula) -> Formula:
    """Reads QDIMACS, DIMACS, QCIR or QAIGER. Irregularities with one reading raise an `InputWarning`."""
    if isinstance(source, Formula):
        return source
    file = open_input(source)
    row = format_of(file, FORMULA)
    if row is None:
        raise unexpected(file, "a QDIMACS formula, which starts with 'p cnf', or QCIR or QAIGER")
    formula: Formula = load(row.reader)(file)
    return formula
