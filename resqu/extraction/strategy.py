"""The strategy of a proof, whose steps are checked on the way."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from resqu.strategy.strategy import Strategy
from resqu.system.clock import stage
from resqu.system.errors import InputError
from resqu.system.ledger import during

if TYPE_CHECKING:
    from resqu.proof.proof import Proof

ENGINES = ("native", "reference")


class Extraction(NamedTuple):
    """How a proof or a log becomes functions."""

    engine: str = "native"
    shallow: bool = False
    reordering: bool = True
    """Whether BDDs are sifted as they grow."""

    def check(self) -> None:
        if self.engine not in ENGINES:
            raise InputError(f"the engine is one of {', '.join(ENGINES)}, not {self.engine!r}")
        if self.shallow and self.engine != "native":
            raise InputError("only the native engine builds shallow circuits")


def strategy_of_proof(proof: Proof, extraction: Extraction) -> Strategy:
    from resqu.proof.proof import trace_of

    with stage("extract"):
        if extraction.engine == "native":
            with during("extracting"):
                circuit = trace_of(proof).extract(shallow=extraction.shallow)
        else:
            from resqu.extraction.reference.circuit import extract_reference

            trace_of(proof).check()
            with during("the reference engine was extracting"):
                circuit = extract_reference(proof)
    return Strategy(certificate=circuit, proof=proof, is_extracted=True, steps=len(proof))
