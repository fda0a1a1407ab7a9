"""The claim that a circuit computes what another does, for circuits that are not known to win."""

from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import Circuit
from resqu.formula.formula import Formula, with_gates
from resqu.literals import negated
from resqu.validation.circuit import by_search
from resqu.validation.claims import Obligation
from resqu.validation.verdict import Verdict


def agreement(reference: Circuit) -> Formula:
    """The formula that is won by just the circuits with these ports and functions."""
    skolem = reference.skolem is not False
    builder = CircuitBuilder((*reference.inputs, *reference.outputs))
    aig, roots = builder.aig, builder.graft(reference, builder.inputs, list(reference.roots.values()))
    differences = [
        aig.parity(builder.inputs[v], root) for v, root in zip(reference.outputs, roots, strict=True)
    ]
    blocks = zip("ae" if skolem else "ea", (reference.inputs, reference.outputs), strict=True)
    return with_gates(blocks, aig, negated(aig.any(differences), skolem))


def as_it_is(circuit: Circuit) -> Verdict:
    """That the circuit agrees with itself. Changes can be followed from there."""
    return by_search(Obligation(agreement(circuit), circuit))
