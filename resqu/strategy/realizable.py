"""The inputs for which a specification can be met: those on which the synthesised functions meet it."""

from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.formula.formula import Formula, matrix_in
from resqu.formula.names import Names


def realizable_inputs(specification: Formula, functions: Circuit, names: Names) -> Circuit:
    """Its one output is numbered after the variables. Among named ports it is ``realizable``."""
    prefix = specification.prefix
    builder = CircuitBuilder(prefix.universals)
    inputs = [builder.inputs[v] for v in functions.inputs]
    roots = builder.aig.graft(packed_gates(functions), inputs, list(functions.roots.values()))
    literals = {**builder.inputs, **dict(zip(functions.outputs, roots, strict=True))}
    met = matrix_in(specification, builder.aig, [literals[v] for v in prefix.variables])
    output, name = max(prefix.variables, default=0) + 1, "realizable"
    while name in names.variables:
        name += "_"
    circuit = builder.finish({output: met}, True)
    if names:
        circuit.names = Names({**names, output: name}, by_default=True)
    return circuit
