"""Refutes the canonical miter by the route that validation took, without a further search.

The miter's circuit is first shown equal to the one at the start of the route, back through all changes. The
refutation that validation has checked for that one is then carried over.
"""

from resqu._core._native import Derivation
from resqu.bdd.certificate import as_circuit
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.evidence.along_proof import carry_over
from resqu.evidence.canonical import CanonicalMiter
from resqu.evidence.links import Equality, across, itself, turned
from resqu.literals import FALSE, negated
from resqu.validation.route import Route


def refuted(miter: CanonicalMiter, route: Route) -> Derivation:
    """The route must have a refutation for the miter's formula, and no premise unless the miter has one."""
    assert route.refutation is not None
    derivation, variables, start = Derivation(*miter.parts), miter.variables, route.start
    functions = _back_to_start(derivation, miter, route)
    equalities = [functions.get(variable, itself(literal)) for variable, literal in variables.items()]

    first, gates, root = 1 + len(variables) + miter.circuit.gates, miter.matrix_gates, miter.matrix_root
    ((_, holds, *ties),) = derivation.rebuild(gates, first, equalities, [root])
    lost = derivation.derive([negated(holds, miter.skolem)], [derivation.lost, *ties])
    if route.refutation.is_along_proof:
        played = {variable: equality[1] for variable, equality in zip(variables, equalities, strict=True)}
        circuit = as_circuit(start.certificate)
        carry_over(derivation, start.formula, circuit, played, lost, route.refutation, skolem=miter.skolem)
        return derivation

    inputs, premise = list(variables.values()), 0
    if start.premise:
        unchanged = list(map(itself, inputs))
        ((_, met, *ties),) = derivation.rebuild(gates, first + len(gates) // 8, unchanged, [root])
        premise = derivation.derive([met], [derivation.premise, *ties])
        inputs += (variables[variable] for variable in start.formula.prefix.existentials)
    derivation.carry_over(
        [FALSE, *inputs], [0, lost, premise], route.refutation.gates, route.refutation.steps
    )
    return derivation


def _back_to_start(derivation: Derivation, miter: CanonicalMiter, route: Route) -> dict[int, Equality]:
    """For each output, that its function in the miter equals that in the route's first circuit."""

    def inputs_of(circuit: Circuit) -> list[int]:
        return [miter.variables.get(variable, FALSE) for variable in circuit.inputs]

    circuit = miter.circuit
    inputs, roots = list(map(itself, inputs_of(circuit))), list(circuit.roots.values())
    rebuilt = derivation.rebuild(packed_gates(circuit), 1 + len(miter.variables), inputs, roots)
    functions = dict(zip(circuit.outputs, rebuilt, strict=True))
    for circuit, link in reversed(route.changes):
        kept = across(
            derivation, link, inputs_of(circuit), packed_gates(circuit), list(circuit.roots.values())
        )
        for variable, equality in zip(circuit.outputs, kept, strict=True):
            if variable in functions:
                functions[variable] = derivation.join(functions[variable], turned(equality))
    return functions
