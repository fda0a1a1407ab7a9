"""The miter of a formula and a circuit: a CNF whose models are the plays that beat the circuit."""

from itertools import count
from typing import BinaryIO

from resqu._core import _native
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.formula.formula import Formula, clauses_of, matrix_in, with_gates
from resqu.system.errors import LimitError


class Miter:
    """The circuit's gates as they are, with each function in place of its variable in the matrix.

    A variable of the winner that has no function is free, so any value of it must win.
    """

    def __init__(self, formula: Formula, circuit: Circuit, skolem: bool) -> None:
        if formula.has_gates:
            formula, circuit = _with_matrix(formula, circuit)
        self.formula = formula
        self.skolem = skolem
        ports = {*circuit.inputs, *circuit.outputs}
        free = [variable for variable in formula.prefix.variables if variable not in ports]
        roots, clauses = list(circuit.roots.values()), clauses_of(formula).packed
        try:
            self.cnf = _native.Miter(
                packed_gates(circuit), circuit.inputs, circuit.outputs, roots, free, skolem, clauses
            )
        except _native.Fault as fault:
            raise LimitError(fault.args[1]) from None

    def write(self, file: BinaryIO) -> None:
        """As DIMACS, with a comment for each variable of the formula that gives its literal."""
        kind = "Skolem" if self.skolem else "Herbrand"
        lines = [f"c The miter of {kind} functions: unsatisfiable exactly if they win. Variable 1 is false."]
        lines += (f"c variable {v} is {self.cnf.literal_of(v)}" for v in self.formula.prefix.variables)
        lines.append(f"p cnf {self.cnf.variables} {len(self.cnf)}\n")
        file.write("\n".join(lines).encode())
        self.cnf.write(file.write)


def where_possible_game(specification: Formula, circuit: Circuit) -> Formula:
    """The opponent also picks outputs, and the functions must do only as well as those."""
    outputs, inputs = specification.prefix.sides(True)
    first = max((0, *specification.prefix.variables, *circuit.inputs, *circuit.outputs)) + 1
    rivals = range(first, first + len(outputs))
    aig = _native.Aig(len(inputs) + 2 * len(outputs))
    nodes = {v: 2 * node for node, v in enumerate((*inputs, *rivals, *outputs), 1)}
    own, rival = (matrix_in(specification, aig, [nodes[v] for v in (*inputs, *y)]) for y in (outputs, rivals))
    return with_gates([("a", (*inputs, *rivals)), ("e", outputs)], aig, aig.disjoin(own, rival ^ 1))


def _with_matrix(formula: Formula, circuit: Circuit) -> tuple[Formula, Circuit]:
    """The same game in one unit clause: the circuit gets the formula's gates as one more function."""
    variables = formula.prefix.variables
    builder = CircuitBuilder(
        dict.fromkeys(v for v in (*circuit.inputs, *variables) if v not in circuit.roots)
    )
    roots = builder.graft(circuit, builder.inputs, list(circuit.roots.values()))
    functions = dict(zip(circuit.outputs, roots, strict=True))
    literals = builder.inputs | functions
    matrix = next(variable for variable in count(1) if variable not in literals)
    functions[matrix] = matrix_in(formula, builder.aig, [literals[v] for v in variables])
    return Formula([*formula.prefix.blocks, ("e", [matrix])], [[matrix]]), builder.finish(functions, None)
