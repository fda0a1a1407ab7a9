"""From a proof, or the symbolic solver's log, to the strategy."""

from resqu.bdd.certificate import BddCertificate, as_bdds, as_circuit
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

    The result is not validated, as that of `certify` is.
    A wrong step raises `ProofError`. Without `formula`, the prefix and the leaves are taken on trust.
    `engine` is ``"native"`` or ``"reference"``. `shallow` gives far less depth, often for more gates.
    """
    source = from_proof(proof, Extraction(engine, shallow))
    return as_circuit(
        run(Plan(source=source, formula=formula, check="steps", form="circuit")).outcome.certificate
    )


def extract_bdd(proof: Path | Proof, formula: Path | Formula | None = None) -> BddCertificate:
    """As `extract`, but gives BDDs with don't-cares."""
    source = from_proof(proof, Extraction())
    return as_bdds(run(Plan(source=source, formula=formula, check="steps", form="bdd")).outcome.certificate)
