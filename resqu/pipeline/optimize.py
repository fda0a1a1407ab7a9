"""From a certificate to a smaller circuit."""

from dataclasses import replace

from resqu.formula.formula import Formula
from resqu.optimization.optimize import shrink
from resqu.optimization.result import Optimization
from resqu.pipeline.formulas import read_formula
from resqu.pipeline.obtain import stored_strategy
from resqu.proof.proof import Proof
from resqu.strategy.strategy import Certificate, named
from resqu.system.input import Path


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
    strategy = stored_strategy(certificate, None if formula is None else read_formula(formula), proof)
    result = shrink(strategy.circuit, strategy.formula, strategy.arrays, budget)
    return replace(result, circuit=named(result.circuit, strategy.names))
