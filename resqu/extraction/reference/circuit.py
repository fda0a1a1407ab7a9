"""The reference engine: the RFAO arrays of the paper's walk, built into a py-aiger circuit.

It is meant to be read beside the paper and to be held against the native engine, with which it shares
no logic. It does not try to be fast or to save gates.
"""

from functools import cache, reduce

from aiger import AIG
from aiger.aig import ConstFalse, Input, Node

from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import Circuit
from resqu.extraction.reference.walk import Phase, RfaoNode, Vertex, walk
from resqu.proof.proof import Proof

_FALSE = ConstFalse()


def extract_reference(proof: Proof) -> Circuit:
    """The winner's functions from a checked proof, exactly as the paper defines them."""
    vertices, rfao = walk(proof)
    losers = [variable for variable in proof.prefix.variables if variable not in rfao]
    signal: dict[int, Node] = {variable: Input(str(variable)) for variable in losers}

    # A phase reads only pivots and earlier phases, so proof order needs no recursion.
    phase: dict[Phase, Node] = {False: _FALSE, True: ~_FALSE}
    for merge in (merge for vertex in vertices for merge in vertex.merges):
        phase[merge] = _choose(signal[merge.pivot], phase[merge.if_true], phase[merge.if_false])

    def effective_literal(x: int, its_phase: Phase) -> Node:
        return _choose(phase[its_phase], signal[x], ~signal[x])

    @cache
    def shadow_clause(v: Vertex) -> Node:
        return reduce(_either, (effective_literal(*literal) for literal in v.shadow_clause.items()), _FALSE)

    def value(node: RfaoNode) -> Node:
        own = shadow_clause(node.vertex) if node.is_clause else ~shadow_clause(node.vertex)
        if node.phase is None:
            return own
        return _either(own, ~phase[node.phase]) if node.is_clause else own & ~phase[node.phase]

    # An array reads only earlier blocks, so in prefix order each function finds those that it needs.
    for x, array in rfao.items():
        signal[x] = value(array[-1]) if array else _FALSE
        for node in reversed(array[:-1]):
            signal[x] = value(node) & signal[x] if node.is_clause else _either(value(node), signal[x])

    aig = AIG(inputs=frozenset(map(str, losers)), node_map={str(x): signal[x] for x in rfao})
    return _in_prefix_order(Circuit.from_aiger(aig, skolem=proof.answer), losers, list(rfao))


def _either(left: Node, right: Node) -> Node:
    return ~(~left & ~right)


def _choose(test: Node, then: Node, otherwise: Node) -> Node:
    return _either(test & then, ~test & otherwise)


def _in_prefix_order(circuit: Circuit, inputs: list[int], outputs: list[int]) -> Circuit:
    """py-aiger keeps ports as sets."""
    builder = CircuitBuilder(inputs)
    roots = builder.graft(circuit, builder.inputs, [circuit.roots[variable] for variable in outputs])
    return builder.finish(dict(zip(outputs, roots, strict=True)), circuit.skolem)
