"""From a strategy for a formula's encoding to one for the formula."""

from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import FALSE, Circuit
from resqu.formula.formula import Formula
from resqu.strategy.strategy import Strategy


def decoded(strategy: Strategy, formula: Formula | None) -> Strategy:
    """Without the helper variables. The proof stays, and gives validation their functions as witnesses."""
    if formula is None or not formula.has_gates:
        return strategy
    result = Strategy(formula, circuit=lambda: _without_helpers(strategy, formula))
    result.proof, result.steps = strategy.proof, strategy.steps
    return result


def _without_helpers(strategy: Strategy, formula: Formula) -> Circuit:
    """Helper variables are innermost, so no function of a right strategy reads them."""
    whole = strategy.certificate
    own = [variable for variable in whole.outputs if variable in formula.prefix]
    circuit = strategy.circuit if strategy.form == "circuit" else strategy.bdd.select(own).to_circuit()
    builder = CircuitBuilder(variable for variable in circuit.inputs if variable in formula.prefix)
    inputs = dict.fromkeys(circuit.inputs, FALSE) | builder.inputs
    functions = dict(zip(own, builder.graft(circuit, inputs, [circuit.roots[v] for v in own]), strict=True))
    return builder.finish(functions, circuit.skolem, partial=whole.partial, top=formula.max_variable)
