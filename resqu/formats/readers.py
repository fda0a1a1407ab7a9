"""The reader of each format of formulas and of certificates. What they read is what validation judges."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from resqu.bdd.certificate import Certificate
from resqu.formats.netlist import Netlist
from resqu.formats.sniff import format_of, unexpected
from resqu.formats.table import FORMULA
from resqu.formula.formula import Formula
from resqu.formula.names import Names
from resqu.system.deferred import deferred
from resqu.system.errors import InputError
from resqu.system.input import Input, Path, open_input

if TYPE_CHECKING:
    from resqu.formats import cnf, module, ports, qaiger, qbm, qcir, qdc, qdimacs, specification, yosys
else:
    cnf, ports, qaiger, qbm = deferred("resqu.formats", "cnf", "ports", "qaiger", "qbm")
    qcir, qdc, qdimacs = deferred("resqu.formats", "qcir", "qdc", "qdimacs")
    module, specification, yosys = deferred("resqu.formats", "module", "specification", "yosys")

FORMULA_READERS: dict[str, Callable[[Input], Formula]] = {
    "qdimacs": lambda file: qdimacs.read_qdimacs(file),
    "qcir": lambda file: qcir.read_qcir(file),
    "qaiger": lambda file: qaiger.read_qaiger(file) or FORMULA_READERS["netlist"](file),
    "netlist": lambda file: specification.read_netlist(file, Netlist(file.name)),
}
CERTIFICATE_READERS: dict[str, Callable[[Input, Names | None], Certificate]] = {
    "aig": lambda file, names: ports.read_aiger(file, names),
    "aag": lambda file, names: ports.read_aiger(file, names),
    "qbm": lambda file, _: qbm.read_qbm(file),
    "verilog": lambda file, names: module.certificate_of(yosys.read_verilog([file]), names),
    "blif": lambda file, names: module.certificate_of(module.Module(file, is_verilog=False), names),
    "cnf": lambda file, _: cnf.read_definitions(file),
    "qdc": lambda file, _: qdc.read_first_move(file),
}
"""The names are those of the formula, if there is one."""


def read_formula(source: Path | Input | Formula) -> Formula:
    """Reads QDIMACS, DIMACS, QCIR, QAIGER or a `Netlist`. Harmless irregularities raise an `InputWarning`."""
    if isinstance(source, Formula):
        return source
    file = open_input(source)
    if (row := format_of(file, FORMULA)) is None:
        raise unexpected(
            file, "a QDIMACS formula, which starts with 'p cnf', or QCIR, AIGER, Verilog or BLIF"
        )
    if not isinstance(source, Netlist):
        formula = FORMULA_READERS[row.name](file)
    elif row.name in ("qaiger", "netlist"):
        formula = specification.read_netlist(file, source)
    else:
        problem = "which has its own prefix; the options for a netlist, and further files, do not apply"
        raise InputError(f"{file.name}: this is {row.description}, {problem}")
    formula.name, formula.path = file.name, file.path
    return formula
