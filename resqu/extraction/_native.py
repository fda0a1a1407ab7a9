"""The native engine: the core's checking walk, and what it builds."""

from __future__ import annotations

from resqu._core import _native
from resqu.circuit._circuit import Circuit
from resqu.proof._proof import Proof

TYPE_CHECKING = False
if TYPE_CHECKING:
    from resqu.circuit._rfao import Rfao


def extract_native(proof: Proof, *, shallow: bool = False) -> Circuit:
    counts, gates, roots = proof._walk(lambda core, game: core.extract(game, shallow))
    proof._summarise(counts)
    own, other = proof.prefix._sides(proof.answer)
    top = proof._formula._top if proof._formula else 0
    return Circuit(other, gates, dict(zip(own, roots, strict=True)), proof.answer, top=top)


def rfao_arrays(proof: Proof) -> Rfao:
    from resqu.circuit._rfao import Rfao

    counts, gates, arrays = proof._walk(_native.Core.extract_arrays)
    proof._summarise(counts)
    prefix = proof.prefix
    nodes = Circuit(prefix.variables, gates, {}, proof.answer)
    return Rfao(prefix, proof.answer, nodes, dict(zip(prefix._sides(proof.answer)[0], arrays, strict=True)))
