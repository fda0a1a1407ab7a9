"""Guesses lemmas for validation from the gates of a circuit, or of its formula."""

from resqu import tuning
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import Circuit
from resqu.circuit.recovery import recover_gates, violations
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.literals import is_negated, negated, node_of, positive
from resqu.validation.proposals import Lemmas


def gate_definitions(formula: Formula) -> Lemmas:
    """Against Herbrand functions: the opponent must give each gate of the matrix its value."""
    aig, _, definitions = recover_gates(formula)
    gates, literals = aig.cones(list(violations(aig, (each for each in definitions if each.is_unique))))
    return Lemmas(formula.prefix.variables, gates, tuple(literals))


def case_conditions(circuit: Circuit, prefix: Prefix) -> Lemmas:
    """The gates that long disjunctions join, those of inner blocks first, as a solver learns them."""
    builder = CircuitBuilder(circuit.inputs)
    aig, roots = builder.aig, builder.graft(circuit, builder.inputs, list(circuit.roots.values()))
    level = {literal: prefix.level(v) if v in prefix else 0 for v, literal in builder.inputs.items()}
    run, joined = dict[int, int](), dict[int, int]()
    for gate in aig.cone(roots):
        longer, shorter = aig.operands(gate)
        level[gate] = max(level[positive(longer)], level[positive(shorter)])
        if run.get(longer, 0) < run.get(shorter, 0):
            longer, shorter = shorter, longer
        if is_negated(shorter) and node_of(shorter) > aig.inputs:
            run[gate] = run.get(longer, 0) + 1
            if run[gate] > tuning.GUESSED_RUN:
                joined.setdefault(negated(shorter), level[gate])
    conditions = sorted(joined, key=lambda condition: (-joined[condition], condition))
    return Lemmas(circuit.inputs, aig.gate_bytes(), tuple(conditions))
