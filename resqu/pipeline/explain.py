"""Shows how a strategy comes out of a proof."""

from resqu.extraction.explain.explanation import Explanation, explanation_of
from resqu.formula.formula import Formula
from resqu.pipeline.proofs import check, read_proof
from resqu.proof.proof import Proof
from resqu.system.input import Path


def explain(proof: Proof | Path, formula: Formula | Path | None = None) -> Explanation:
    """Checks a proof, against `formula` if given, and records each step of the extraction."""
    check(proof := read_proof(proof, formula))
    return explanation_of(proof)
