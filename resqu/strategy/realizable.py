"""The inputs for which a specification can be met: those on which the synthesised functions meet it."""

from collections.abc import Mapping

from resqu._core._native import Aig
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.formula.formula import Formula, matrix_in, with_gates
from resqu.formula.names import Names


def realizable_inputs(specification: Formula, functions: Circuit, names: Names) -> Circuit:
    """Its one output is numbered after the variables. Among named ports it is ``realizable``."""
    prefix = specification.prefix
    builder = CircuitBuilder(prefix.universals)
    met = _met(specification, functions, builder.aig, builder.inputs)
    output, name = max(prefix.variables, default=0) + 1, "realizable"
    while name in names.variables:
        name += "_"
    circuit = builder.finish({output: met}, True)
    if names:
        circuit.names = Names({**names, output: name}, by_default=True)
    return circuit


def where_realizable(specification: Formula, functions: Circuit) -> Formula:
    """The true formula that asks for the specification only where it can be met."""
    variables = specification.prefix.variables
    aig = Aig(len(variables))
    nodes = {variable: 2 * node for node, variable in enumerate(variables, 1)}
    asked = matrix_in(specification, aig, list(nodes.values()))
    excused = _met(specification, functions, aig, nodes) ^ 1
    return with_gates(specification.prefix.blocks, aig, aig.disjoin(asked, excused))


def _met(specification: Formula, functions: Circuit, aig: Aig, inputs: Mapping[int, int]) -> int:
    read = [inputs[variable] for variable in functions.inputs]
    roots = aig.graft(packed_gates(functions), read, list(functions.roots.values()))
    literals = {**inputs, **dict(zip(functions.outputs, roots, strict=True))}
    return matrix_in(specification, aig, [literals[v] for v in specification.prefix.variables])
