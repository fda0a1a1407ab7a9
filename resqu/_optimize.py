"""From a certificate to a smaller circuit."""

from __future__ import annotations

from typing import TYPE_CHECKING

from resqu._certificates import read_certificate
from resqu._strategy import smaller
from resqu.circuit._circuit import Circuit
from resqu.formula._formula import Formula
from resqu.formula._qdimacs import read_formula
from resqu.optimization._result import Optimization
from resqu.proof._proof import Proof
from resqu.proof._read import read_proof

if TYPE_CHECKING:
    from resqu._certificates import Certificate
    from resqu.system._input import Path


def optimize(
    certificate: Path | Certificate,
    formula: Path | Formula | None = None,
    *,
    proof: Path | Proof | None = None,
    budget: float = 30.0,
) -> Optimization:
    """The smallest circuit with the same ports that can be found and proved in `budget` seconds.

    With `formula`, the functions may change as long as the strategy wins, and the `proof` that it came
    from lets nodes of its RFAO arrays be dropped. Without `formula`, the result is equivalent.
    """
    formula = None if formula is None else read_formula(formula)
    strategy = read_certificate(certificate, formula)
    circuit = strategy if isinstance(strategy, Circuit) else strategy.to_circuit()
    return smaller(circuit, formula, None if proof is None else read_proof(proof, formula), budget)
