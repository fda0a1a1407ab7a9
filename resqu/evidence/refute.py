"""Refutes the canonical miter by the route that validation took.

The miter's circuit is first shown equal to the one at the start of the route, back through all changes. The
loss of that one is then refuted, along its proof or by SAT search.
"""

from contextlib import suppress

from resqu._core._native import Derivation
from resqu.bdd.certificate import as_circuit
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.evidence.along_proof import carry_over
from resqu.evidence.links import Equality, across, itself, turned
from resqu.evidence.search import Search
from resqu.hints.routes import tactics_for
from resqu.literals import FALSE, negated
from resqu.system.errors import InternalError
from resqu.validation.canonical import CanonicalMiter
from resqu.validation.miter import Miter
from resqu.validation.proposals import UndecidedError
from resqu.validation.route import Route
from resqu.validation.verdict import Claim


def refuted(claim: Claim, miter: CanonicalMiter, route: Route) -> Derivation:
    derivation, variables = Derivation(*miter.parts), miter.variables
    functions = _back_to_start(derivation, miter, route)
    equalities = [functions.get(variable, itself(literal)) for variable, literal in variables.items()]
    played = {variable: equality[1] for variable, equality in zip(variables, equalities, strict=True)}

    first, (gates, root, _) = 1 + len(variables) + miter.circuit.gates, miter.matrix
    ((_, holds, *ties),) = derivation.rebuild(gates, first, equalities, [root])
    lost, premise = derivation.derive([negated(holds, miter.skolem)], [derivation.lost, *ties]), 0
    inputs = list(played.values())
    if claim.where_possible:
        ((_, met, *ties),) = derivation.rebuild(
            gates, first + len(gates) // 8, list(map(itself, variables.values())), [root]
        )
        premise = derivation.derive([met], [derivation.premise, *ties])
        inputs += (variables[variable] for variable in claim.formula.prefix.existentials)

    claim = claim._replace(certificate=route.start)
    if route.refutation and not claim.where_possible:
        start = as_circuit(route.start)
        carry_over(derivation, claim.formula, start, played, lost, route.refutation, skolem=miter.skolem)
    for tactic in () if derivation.refuted else tactics_for(claim, route.lemmas):
        with suppress(UndecidedError):
            Search(derivation, Miter(claim, miter.skolem, tactic.cut_points), inputs, lost, premise).run(
                tactic
            )
        if derivation.refuted:
            break
    if not derivation.refuted:
        raise InternalError("the search for evidence disagrees with validation")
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
