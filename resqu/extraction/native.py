"""The native engine: the core's checking walk, and what it builds."""

from resqu._core import _native
from resqu.circuit.circuit import Circuit
from resqu.extraction.rfao import Rfao
from resqu.proof.proof import Proof, trace_of


def extract_native(proof: Proof, *, shallow: bool = False) -> Circuit:
    trace = trace_of(proof)
    counts, gates, roots = trace.walk(lambda core, rules: core.extract(rules, shallow))
    trace.summarise(counts)
    own, other = proof.prefix.sides(proof.answer)
    top = trace.formula.max_variable if trace.formula else 0
    return Circuit(other, gates, dict(zip(own, roots, strict=True)), proof.answer, top=top)


def rfao_arrays(proof: Proof) -> Rfao:
    trace = trace_of(proof)
    counts, gates, arrays = trace.walk(_native.Core.extract_arrays)
    trace.summarise(counts)
    prefix = proof.prefix
    nodes = Circuit(prefix.variables, gates, {}, proof.answer)
    return Rfao(prefix, proof.answer, nodes, dict(zip(prefix.sides(proof.answer)[0], arrays, strict=True)))
