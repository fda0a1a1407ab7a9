"""From a proof, or the symbolic solver's log, to the strategy."""

from resqu.bdd.certificate import BddCertificate, Certificate, as_bdds, as_circuit
from resqu.circuit.circuit import Circuit
from resqu.extraction.strategy import Extraction
from resqu.formula.formula import Formula
from resqu.pipeline.forms import bdds_of_proof, in_form
from resqu.pipeline.obtain import proved_strategy
from resqu.pipeline.run import judged, read, running
from resqu.pipeline.write import Delivery
from resqu.proof.proof import Proof, trace_of
from resqu.proof.summary import ProofSummary
from resqu.strategy.strategy import Strategy
from resqu.system.input import Path
from resqu.validation.claims import Wins
from resqu.validation.verdict import Outcome, Unvalidated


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
    _, outcome = _extracted(proof, formula, Extraction(engine, shallow))
    return as_circuit(in_form([outcome], "circuit").certificate)


def extract_bdd(proof: Path | Proof, formula: Path | Formula | None = None) -> BddCertificate:
    """As `extract`, but gives BDDs with don't-cares."""
    strategy, outcome = _extracted(proof, formula, Extraction())
    outcomes = [outcome, *bdds_of_proof(strategy, outcome)]
    return as_bdds(in_form(outcomes, "bdd", outcome.formula.prefix if outcome.formula else None).certificate)


def extract_to(
    delivery: Delivery, proof: Path, formula: Path | None, extraction: Extraction, budget: float | None
) -> tuple[Certificate, ProofSummary | None]:
    """For the command. The certificate has the form that the outputs have. Nothing is read back."""
    with running(delivery, reads=[formula, proof]) as run:
        strategy, outcome = _extracted(proof, formula, extraction)
        outcomes = [outcome]
        if budget is not None:
            from resqu.pipeline.optimize import optimized

            outcomes = [optimized(outcome, outcome.formula, budget, keep_depth=extraction.shallow)]
        elif "bdd" in run.forms:
            outcomes += bdds_of_proof(strategy, outcome)
        run.pass_on(outcomes, strategy.proof.prefix if strategy.proof else None, read_back=False)
        shown = in_form(outcomes, "circuit") if "circuit" in run.forms else outcomes[-1]
    return shown.certificate, trace_of(strategy.proof).summary if strategy.proof else None


def _extracted(
    proof: Path | Proof, formula: Path | Formula | None, extraction: Extraction
) -> tuple[Strategy, Outcome]:
    """The steps of a trace are checked on the way. A log has no such steps, so its strategy is validated."""
    extraction.check()
    strategy, played = proved_strategy(proof, None if formula is None else read(formula), extraction)
    if played is None or strategy.is_extracted:
        return strategy, Unvalidated(played, strategy.certificate)
    return strategy, judged(Wins(played), strategy)
