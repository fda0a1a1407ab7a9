"""QCIR. The core reads it, and moves its quantifier gates into the prefix."""

from resqu._core import _native
from resqu.formula.formula import Formula, circuit_formula
from resqu.formula.gates import Gates
from resqu.formula.names import distinct
from resqu.system.faults import translated
from resqu.system.input import Input


def read_qcir(file: Input) -> Formula:
    with translated(file):
        words, levels, packed, root = _native.read_qcir(file.data)
    names = distinct(words.decode(errors="surrogateescape").split(" ")[:-1])
    formula = circuit_formula(names, levels, Gates(len(names), packed, root))
    formula.name, formula.path = file.name, file.path
    return formula
