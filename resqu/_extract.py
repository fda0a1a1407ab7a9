"""From a proof, or the symbolic solver's log, to the strategy."""

from __future__ import annotations

from resqu._strategy import Strategy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from resqu.bdd._certificate import BddCertificate
    from resqu.circuit._circuit import Circuit
    from resqu.formula._formula import Formula
    from resqu.proof._proof import Proof
    from resqu.system._input import Path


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
    return Strategy.read(proof, formula, engine, shallow).circuit()


def extract_bdd(proof: Path | Proof, formula: Path | Formula | None = None) -> BddCertificate:
    """As `extract`, but gives BDDs with don't-cares."""
    return Strategy.read(proof, formula).bdd()
