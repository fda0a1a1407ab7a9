"""The inputs for which a specification can be met: those on which the synthesised functions meet it."""

from collections.abc import Mapping

from resqu._core._native import Aig
from resqu.bdd.certificate import as_circuit
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.formula.formula import Formula, matrix_in
from resqu.formula.names import Names
from resqu.system.frozen import changed
from resqu.validation.verdict import Verdict


def realizable_inputs(verdict: Verdict, names: Names) -> Circuit:
    """Its one output is numbered after the variables. Among named ports it is ``realizable``."""
    specification, functions = verdict.formula, as_circuit(verdict.certificate)
    prefix = specification.prefix
    builder = CircuitBuilder(prefix.universals)
    met = meets(specification, functions, builder.aig, builder.inputs)
    output, name = max(prefix.variables, default=0) + 1, "realizable"
    while name in names.variables or name in names.buses:
        name += "_"
    circuit = builder.finish({output: met}, True)
    if not names:
        return circuit
    buses = names.buses if names.in_words else None
    return changed(circuit, names=Names({**names, output: name}, by_default=True, buses=buses))


def meets(specification: Formula, functions: Circuit, aig: Aig, inputs: Mapping[int, int]) -> int:
    """The literal in `aig` that tells where the functions meet the specification."""
    read = [inputs[variable] for variable in functions.inputs]
    roots = aig.graft(packed_gates(functions), read, list(functions.roots.values()))
    literals = {**inputs, **dict(zip(functions.outputs, roots, strict=True))}
    return matrix_in(specification, aig, [literals[v] for v in specification.prefix.variables])
