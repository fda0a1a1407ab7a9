"""From a strategy for a formula's encoding to one for the formula."""

from resqu.bdd.certificate import Certificate
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import Circuit
from resqu.formula.formula import Formula
from resqu.literals import FALSE
from resqu.strategy.strategy import Strategy
from resqu.system.record import replaced


def decoded(strategy: Strategy, formula: Formula | None) -> Strategy:
    """Without the helper variables. The proof stays, and gives validation their functions as witnesses."""
    if formula is None or not formula.has_gates:
        return strategy
    circuit = without_helpers(strategy.certificate, formula)
    return replaced(strategy, certificate=circuit, formula=formula, verdict=None)


def without_helpers(whole: Certificate, formula: Formula) -> Circuit:
    """Helper variables are innermost, so no function of a right strategy reads them."""
    own = [variable for variable in whole.outputs if variable in formula.prefix]
    circuit = whole if isinstance(whole, Circuit) else whole.select(own).to_circuit()
    builder = CircuitBuilder(variable for variable in circuit.inputs if variable in formula.prefix)
    inputs = dict.fromkeys(circuit.inputs, FALSE) | builder.inputs
    functions = dict(zip(own, builder.graft(circuit, inputs, [circuit.roots[v] for v in own]), strict=True))
    return builder.finish(functions, circuit.skolem, partial=whole.partial, top=formula.max_variable)
