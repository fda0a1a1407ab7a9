"""From one format of formulas to others."""

from collections.abc import Iterable

from resqu.formats.netlist import as_input
from resqu.formats.readers import read_formula
from resqu.formats.table import FORMULA, format_for
from resqu.formats.writers import FORMULA_WRITERS
from resqu.formula.formula import Formula
from resqu.pipeline.write import output_paths
from resqu.system.input import Path
from resqu.system.output import Outputs, check_outputs


def encode(formula: Path | Formula, outputs: Path | Iterable[Path]) -> Formula:
    """Writes a formula as ``.qdimacs``, ``.qcir`` or ``.qaig``, and returns it as it was read.

    ``-`` is QDIMACS on stdout. The outputs replace their targets together or not at all.
    """
    paths = sorted(output_paths(outputs), key=lambda path: path == "-")  # stdout cannot be taken back
    rows = [format_for(path, FORMULA) for path in paths]
    check_outputs(paths, [as_input(formula)])
    formula = read_formula(formula)
    with Outputs() as files:
        for path, row in zip(paths, rows, strict=True):
            FORMULA_WRITERS[row.name](files.open(path), formula)
    return formula
