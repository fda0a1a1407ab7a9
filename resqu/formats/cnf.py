"""Writes a circuit as DIMACS clauses that define its outputs."""

from typing import BinaryIO

from resqu.circuit.circuit import FALSE, TRUE, Circuit
from resqu.formats.netlist import heading
from resqu.formats.table import Target
from resqu.formats.varnames import varname_lines
from resqu.formula.prefix import MAX_VARIABLE, Prefix
from resqu.sat.encoder import and_clauses
from resqu.strategy.strategy import Strategy
from resqu.system.errors import LimitError


def write(file: BinaryIO, strategy: Strategy, target: Target) -> None:
    text = varname_lines(target.names, "c") + cnf_text(strategy.circuit, strategy.prefix)
    file.write(text.encode(errors="surrogateescape"))


def cnf_text(circuit: Circuit, prefix: Prefix | None = None) -> str:
    """Tseitin's encoding. Ports keep their variables, and gates are numbered above the formula's.

    Every assignment to the inputs extends in exactly one way to the gates and outputs. The `prefix`
    tells the formula's variables from those that its header merely counts, for which solvers would allocate.
    """
    last = circuit.max_variable
    if prefix is not None:
        last = max((0, *prefix.variables, *circuit.inputs, *circuit.outputs))
    top = last + circuit.gates
    if top > MAX_VARIABLE:
        raise LimitError(f"numbering the gates above variable {last} passes {MAX_VARIABLE}")
    variables = [0, *circuit.inputs, *range(last + 1, top + 1)]
    clauses: list[str] = []

    def define(variable: int, *operands: int) -> None:
        literals = [-variables[x >> 1] if x & 1 else variables[x >> 1] for x in operands if x != TRUE]
        for clause in [[-variable]] if FALSE in operands else and_clauses(variable, literals):
            clauses.append(" ".join(map(str, (*clause, "0\n"))))

    for gate, left, right in circuit.and_gates():
        define(variables[gate >> 1], left, right)
    for variable, root in circuit.roots.items():
        define(variable, root)
    comment = f"c {heading(circuit)}. Variables above {last} are gates.\n"
    return f"{comment}p cnf {top} {len(clauses)}\n{''.join(clauses)}"
