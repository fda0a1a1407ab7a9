"""What a solver, a proof or a file gives, before it is validated."""

from __future__ import annotations

from typing import TYPE_CHECKING

from resqu.bdd.certificate import Certificate
from resqu.circuit.circuit import Circuit
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.system.record import Record
from resqu.validation.proposals import Lemmas
from resqu.validation.verdict import Verdict

if TYPE_CHECKING:
    from resqu.proof.proof import Proof


class Strategy(Record):
    """One player's functions, with hints for their validation. Nothing in it is believed."""

    certificate: Certificate
    formula: Formula | None = None
    proof: Proof | None = None
    """The proof that the circuit is said to come from."""
    is_extracted: bool = False
    """Whether it has just been built from `proof`, which can then give BDDs with don't-cares too."""
    steps: int = 0
    """The inferences of the proof or log that it came from."""
    lemmas: Lemmas = Lemmas()
    sat: str = "minisat"
    """The SAT solver that suits those lemmas."""
    verdict: Verdict | None = None
    """One that validation has given already. It counts only for the very claim that it is about."""
    solver: str = ""
    """The name of the one that found it."""

    @property
    def prefix(self) -> Prefix | None:
        if source := self.formula or (self.proof if self.is_extracted else None):
            return source.prefix
        return None if isinstance(self.certificate, Circuit) else self.certificate.prefix


def circuit_of(certificate: Certificate) -> Circuit:
    """BDDs are converted, and nothing checks that."""
    return certificate if isinstance(certificate, Circuit) else certificate.to_circuit()
