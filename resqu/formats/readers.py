"""The reader of each format of formulas and of certificates. What they read is what validation judges."""

import io
from collections.abc import Callable

from resqu.bdd.certificate import Certificate
from resqu.formats.netlist import Netlist
from resqu.formats.sniff import format_of, unexpected
from resqu.formats.table import FORMULA, module_of
from resqu.formula.formula import Formula
from resqu.formula.names import Names
from resqu.system.errors import InputError
from resqu.system.frozen import changed
from resqu.system.input import Input, Source, open_input

FORMULA_READERS: dict[str, Callable[[Input], Formula]] = {
    "qdimacs": lambda file: module_of("qdimacs").read_qdimacs(file),
    "qcir": lambda file: module_of("qcir").read_qcir(file),
    "qaiger": lambda file: module_of("qaiger").read_qaiger(file) or FORMULA_READERS["netlist"](file),
    "smtlib": lambda file: module_of("smtlib").read_smtlib(file),
    "netlist": lambda file: module_of("specification").read_netlist(file, Netlist(file.name)),
}
CERTIFICATE_READERS: dict[str, Callable[[Input, Names | None], Certificate]] = {
    "aig": lambda file, names: module_of("ports").read_aiger(file, names),
    "aag": lambda file, names: module_of("ports").read_aiger(file, names),
    "qbm": lambda file, _: module_of("qbm").read_qbm(file),
    "verilog": lambda file, names: _read_module(file, names, is_verilog=True),
    "blif": lambda file, names: _read_module(file, names, is_verilog=False),
    "smt2": lambda file, names: module_of("definefun").read_definitions(file, names),
    "cnf": lambda file, _: module_of("cnf").read_definitions(file),
    "qdc": lambda file, _: module_of("qdc").read_first_move(file),
}
"""The names are those of the formula, if there is one."""


def _read_module(file: Input, names: Names | None, *, is_verilog: bool) -> Certificate:
    from resqu.formats import module, yosys

    read = yosys.read_verilog([file]) if is_verilog else module.Module(file, is_verilog=False)
    return module.certificate_of(read, names)


def read_formula(source: Source | Input | Formula) -> Formula:
    """Reads QDIMACS, DIMACS, QCIR, QAIGER or SMT-LIB from a path or a file object, or reads a `Netlist`.

    Harmless irregularities raise an `InputWarning`.
    """
    if isinstance(source, Formula):
        return source
    file = open_input(source)
    if (row := format_of(file, FORMULA)) is None:
        raise unexpected(
            file, "a QDIMACS formula, which starts with 'p cnf', or QCIR, SMT-LIB, AIGER, Verilog or BLIF"
        )
    if not isinstance(source, Netlist):
        formula = FORMULA_READERS[row.name](file)
    elif row.name in ("qaiger", "netlist"):
        formula = module_of("specification").read_netlist(file, source)
    else:
        problem = "which has its own prefix; the options for a netlist, and further files, do not apply"
        raise InputError(f"{file.name}: this is {row.description}, {problem}")
    return changed(formula, name=file.name, path=file.path)


def parse_formula(text: str | bytes) -> Formula:
    """As `read_formula`, from the content of a file."""
    return read_formula(io.StringIO(text) if isinstance(text, str) else io.BytesIO(text))
