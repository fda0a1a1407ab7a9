"""From a proof, or the symbolic solver's log, to the strategy."""

from resqu.bdd.certificate import BddCertificate
from resqu.circuit.circuit import Circuit
from resqu.extraction.strategy import Extraction
from resqu.formula.formula import Formula
from resqu.pipeline.obtain import from_proof
from resqu.pipeline.plan import Plan
from resqu.pipeline.run import run
from resqu.proof.proof import Proof
from resqu.system.input import Path


def extract(
    proof: Path | Proof,
    formula: Path | Formula | None = None,
    *,
    engine: str = "native",
    shallow: bool = False,
) -> Circuit:
    """Checks each step, and gives Skolem functions for a proof of cubes or Herbrand ones for clauses.

    A wrong step raises `ProofError`. Without `formula`, the prefix and the leaves are taken on trust.
    `engine` is ``"native"`` or ``"reference"``. `shallow` gives far less depth, often for more gates.
    """
    return run(Plan(from_proof(proof, Extraction(engine, shallow)), formula, check="steps")).strategy.circuit


def extract_bdd(proof: Path | Proof, formula: Path | Formula | None = None) -> BddCertificate:
    """As `extract`, but gives BDDs with don't-cares."""
    return run(Plan(from_proof(proof, Extraction()), formula, check="steps", form="bdd")).strategy.bdd
