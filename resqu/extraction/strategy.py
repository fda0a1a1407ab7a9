"""The strategy of a proof. The first form that is asked of it checks the steps."""

from collections.abc import Callable
from typing import NamedTuple

from resqu.bdd.certificate import BddCertificate
from resqu.circuit.circuit import Circuit
from resqu.extraction.native import extract_native, rfao_arrays
from resqu.formats.qrp import read_qrp
from resqu.formula.formula import Formula
from resqu.proof.proof import Proof, trace_of
from resqu.strategy.strategy import Strategy
from resqu.system.deferred import load
from resqu.system.errors import InputError
from resqu.system.input import Input
from resqu.system.ledger import during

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


def read_trace(file: Input, formula: Formula | None, extraction: Extraction) -> Strategy:
    return strategy_of_proof(read_qrp(file, formula), extraction)


def strategy_of_proof(proof: Proof, extraction: Extraction) -> Strategy:
    formula = trace_of(proof).formula
    strategy = Strategy(
        formula,
        circuit=lambda: _circuit(proof, extraction),
        bdd=lambda: _bdd(proof, extraction),
        prefix=lambda: proof.prefix,
    )
    strategy.proof, strategy.arrays, strategy.steps = lambda: proof, lambda: rfao_arrays(proof), len(proof)
    return strategy


def _circuit(proof: Proof, extraction: Extraction) -> Circuit:
    if extraction.engine == "native":
        with during("extracting"):
            return extract_native(proof, shallow=extraction.shallow)
    trace_of(proof).check()
    with during("the reference engine was extracting"):
        circuit: Circuit = load("resqu.extraction.reference.circuit:extract_reference")(proof)
    return circuit


def _bdd(proof: Proof, extraction: Extraction) -> BddCertificate:
    from_rfao: Callable[..., BddCertificate] = load("resqu.extraction.bdds:from_rfao")
    return from_rfao(rfao_arrays(proof), trace_of(proof).formula, reordering=extraction.reordering)
