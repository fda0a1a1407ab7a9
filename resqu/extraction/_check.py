"""Checks a proof without building its strategy."""

from __future__ import annotations

from resqu._core import _native
from resqu.proof._read import read_proof

TYPE_CHECKING = False
if TYPE_CHECKING:
    from resqu.formula._formula import Formula
    from resqu.proof._proof import Proof
    from resqu.proof._summary import ProofSummary
    from resqu.system._input import Input, Path


def check(proof: Path | Input | Proof, formula: Path | Formula | None = None) -> ProofSummary:
    """Checks every step, and with `formula` the prefix and the leaves. A wrong one raises `ProofError`."""
    proof = read_proof(proof, formula)
    return proof._summary or proof._summarise(proof._walk(_native.Core.check))
