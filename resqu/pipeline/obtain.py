"""The first stage: a strategy from a proof or from a certificate."""

import os
from typing import TYPE_CHECKING

from resqu.bdd.certificate import Certificate
from resqu.circuit.circuit import Circuit
from resqu.extraction.strategy import Extraction, strategy_of_proof
from resqu.formats.qrp import read_qrp
from resqu.formats.readers import CERTIFICATE_READERS
from resqu.formats.sniff import format_of, kind_of, refuse_skizzo_log, unexpected
from resqu.formats.table import BASE, CERTIFICATE
from resqu.formula.formula import Formula
from resqu.pipeline.plan import Source
from resqu.pipeline.proofs import read_proof
from resqu.proof.proof import Proof, against
from resqu.strategy.encoded import decoded
from resqu.strategy.strategy import Strategy
from resqu.system.deferred import deferred
from resqu.system.errors import ProofError, printable
from resqu.system.input import Input, Path, open_input
from resqu.system.output import Outputs
from resqu.system.progress import announce
from resqu.system.record import replaced
from resqu.validation.fitting import fitted

if TYPE_CHECKING:
    from resqu.bases import qlb
    from resqu.hints import guided, routes
    from resqu.solvers.symbolic import reconstruct
else:
    (qlb,), (reconstruct,) = deferred("resqu.bases", "qlb"), deferred("resqu.solvers.symbolic", "reconstruct")
    guided, routes = deferred("resqu.hints", "guided", "routes")


def from_proof(proof: Path | Input | Proof, extraction: Extraction) -> Source:
    """A trace or an inference log."""
    extraction.check()
    return Source(lambda formula, _: proved_strategy(proof, formula, extraction), "extract", [proof])


def from_certificate(certificate: Path | Certificate, proof: Path | Proof | None) -> Source:
    """A certificate or a literal base, perhaps with the proof that it came from."""

    def obtain(formula: Formula | None, _: Outputs) -> Strategy:
        return with_proof(stored_strategy(certificate, formula), proof)

    return Source(obtain, "read", [certificate, proof], name=name_of(certificate))


def name_of(certificate: Path | Certificate) -> str:
    return (
        printable(os.fspath(certificate)) if isinstance(certificate, str | os.PathLike) else "the certificate"
    )


def proved_strategy(proof: Path | Input | Proof, formula: Formula | None, extraction: Extraction) -> Strategy:
    encoding = formula and formula.encoding
    if isinstance(proof, Proof):
        strategy = strategy_of_proof(against(proof, formula), extraction)
    else:
        refuse_skizzo_log(file := open_input(proof))
        if kind_of(file) == "qlog":
            strategy = reconstruct.read_log(file, encoding, extraction)
        else:
            strategy = strategy_of_proof(read_qrp(file, encoding), extraction)
    strategy = decoded(strategy, formula)
    return replaced(strategy, certificate=fitted(strategy.certificate, strategy.formula))


def stored_strategy(certificate: Path | Input | Certificate, formula: Formula | None) -> Strategy:
    if isinstance(certificate, str | os.PathLike | Input):
        row = format_of(file := open_input(certificate))
        if row is None or row.holds not in (CERTIFICATE, BASE):
            raise unexpected(file, "a certificate in AIGER, Verilog, BLIF or QBM, or a literal base")
        if row.holds == BASE:
            certificate = qlb.read_base(file).to_certificate()
        else:
            certificate = CERTIFICATE_READERS[row.name](file, formula.names if formula else None)
    certificate = fitted(certificate, formula)
    ports = (*certificate.inputs, *certificate.outputs)
    if formula and (strangers := [variable for variable in ports if variable not in formula.prefix]):
        shown = " ".join(map(str, strangers[:10])) + (" ..." if strangers[10:] else "")
        announce(f"the certificate has ports for variables that {formula.name} lacks: {shown}")
    return Strategy(certificate=certificate, formula=formula)


def with_proof(strategy: Strategy, proof: Path | Proof | None, lrat: Path | None = None) -> Strategy:
    """The proof is only a hint, so a wrong one changes no verdict. BDDs have no use for it."""
    if proof is None or not isinstance(strategy.certificate, Circuit):
        return strategy
    try:
        return replaced(strategy, proof=read_proof(proof, strategy.formula))
    except ProofError as error:
        routes.fall_back(guided.no_proof(error), lrat)
        return strategy
