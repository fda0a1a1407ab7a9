"""QCIR. The core reads it, and moves its quantifier gates into the prefix."""

from itertools import count
from typing import BinaryIO

from resqu._core import _native
from resqu.formats.varnames import read_symbol_table, read_varnames, varname_lines
from resqu.formula.formula import Formula, circuit_formula, gates_of
from resqu.formula.gates import Gates, wide_gates
from resqu.formula.names import Names, distinct
from resqu.literals import is_negated, node_of
from resqu.system.faults import translated
from resqu.system.frozen import changed
from resqu.system.input import Input


def read_qcir(file: Input) -> Formula:
    with translated(file):
        words, levels, packed, root = _native.read_qcir(file.data)
    names = distinct(words.decode(errors="surrogateescape").split(" ")[:-1])
    formula = changed(circuit_formula(names, levels, Gates(len(names), packed, root)), file=file)
    if names == list(map(str, formula.prefix.variables)):
        found = read_varnames(file, formula.prefix, "#", bare=True) or formula.names
        aliases = {port: v for port, v in read_symbol_table(file).items() if v in formula.prefix}
        return changed(formula, names=Names(found, by_default=found.by_default, aliases=aliases))
    return formula


def write(file: BinaryIO, formula: Formula) -> None:
    """What QuAbS reads: numbers, `and` and `or` alone, and a gate as the output. Names go into comments."""
    netlist, gates = _Netlist(formula), gates_of(formula)
    if gates is None:
        output = netlist.gate("and", *(netlist.gate("or", *clause) for clause in formula.clauses))
    else:
        output = netlist.copy(gates)
    lines = [
        f"{'exists' if quantifier == 'e' else 'forall'}({', '.join(map(str, block))})\n"
        for quantifier, block in formula.prefix.blocks
    ]
    lines = ["#QCIR-G14\n", varname_lines(formula.names, "#"), *lines, f"output({output})\n", *netlist.lines]
    file.write("".join(lines).encode(errors="surrogateescape"))


class _Netlist:
    def __init__(self, formula: Formula) -> None:
        self.variables = formula.prefix.variables
        self.numbers = count(max(self.variables, default=0) + 1)
        self.lines: list[str] = []

    def gate(self, kind: str, *operands: int) -> int:
        number = next(self.numbers)
        self.lines.append(f"{number} = {kind}({', '.join(map(str, operands))})\n")
        return number

    def copy(self, gates: Gates) -> int:
        """The literal of the root."""
        if gates.root <= 1:
            return self.gate("and" if gates.root else "or")
        numbers = dict(enumerate(self.variables, 1))

        def literal(edge: int) -> int:
            return -numbers[node_of(edge)] if is_negated(edge) else numbers[node_of(edge)]

        for gate, (kind, edges) in reversed(wide_gates(gates).items()):
            operands = list(map(literal, edges))
            if kind == "and":
                numbers[node_of(gate)] = self.gate("and", *operands)
            else:
                test, then, otherwise = (
                    operands if kind == "ite" else (operands[0], -operands[1], operands[1])
                )
                cases = self.gate("and", test, then), self.gate("and", -test, otherwise)
                numbers[node_of(gate)] = self.gate("or", *cases)
        return literal(gates.root) if self.lines else self.gate("and", literal(gates.root))
