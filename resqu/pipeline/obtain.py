"""The first stage: a strategy from a proof or from a certificate."""

import os

from resqu.bdd.certificate import Certificate
from resqu.circuit.circuit import Circuit
from resqu.extraction.strategy import Extraction, strategy_of_proof
from resqu.formats.qrp import read_qrp
from resqu.formats.readers import CERTIFICATE_READERS
from resqu.formats.sniff import format_of, kind_of, refuse_skizzo_log, unexpected
from resqu.formats.table import BASE, CERTIFICATE
from resqu.formula.formula import Formula
from resqu.hints.routes import fall_back, no_proof
from resqu.pipeline.proofs import read_proof
from resqu.proof.proof import Proof, against, trace_of
from resqu.strategy.strategy import Strategy, decoded
from resqu.system.clock import stage
from resqu.system.errors import ProofError, printable
from resqu.system.input import Input, Path, open_input
from resqu.system.progress import announce
from resqu.validation.fitting import fitted


def name_of(certificate: Path | Certificate) -> str:
    return (
        printable(os.fspath(certificate)) if isinstance(certificate, str | os.PathLike) else "the certificate"
    )


def proved_strategy(
    proof: Path | Input | Proof, formula: Formula | None, extraction: Extraction
) -> tuple[Strategy, Formula | None]:
    """From a trace or an inference log. Also gives `formula`, or else the one that came with the proof."""
    encoding = formula and formula.encoding
    with stage("extract"):
        if isinstance(proof, Proof):
            proof = against(proof, formula)
            strategy, formula = strategy_of_proof(proof, extraction), formula or trace_of(proof).formula
        elif _is_log(file := open_input(proof)):
            from resqu.solvers.symbolic.reconstruct import read_log

            strategy, logged = read_log(file, encoding, extraction)
            formula = formula or logged
        else:
            strategy = strategy_of_proof(read_qrp(file, encoding), extraction)
        strategy = decoded(strategy, formula)
        return strategy._replace(certificate=fitted(strategy.certificate, formula)), formula


def _is_log(file: Input) -> bool:
    refuse_skizzo_log(file)
    return kind_of(file) == "qlog"


def stored_strategy(certificate: Path | Input | Certificate, formula: Formula | None) -> Strategy:
    if isinstance(certificate, str | os.PathLike | Input):
        row = format_of(file := open_input(certificate))
        if row is None or row.holds not in (CERTIFICATE, BASE):
            raise unexpected(file, "a certificate in AIGER, Verilog, BLIF or QBM, or a literal base")
        if row.holds == BASE:
            from resqu.bases.qlb import read_base

            certificate = read_base(file).to_certificate()
        else:
            certificate = CERTIFICATE_READERS[row.name](file, formula.names if formula else None)
    certificate = fitted(certificate, formula)
    ports = (*certificate.inputs, *certificate.outputs)
    if formula and (strangers := [variable for variable in ports if variable not in formula.prefix]):
        shown = " ".join(map(str, strangers[:10])) + (" ..." if strangers[10:] else "")
        announce(f"the certificate has ports for variables that {formula.name} lacks: {shown}")
    return Strategy(certificate)


def with_proof(
    strategy: Strategy, proof: Path | Proof | None, formula: Formula, lrat: Path | None = None
) -> Strategy:
    """The proof is only a hint, so a wrong one changes no verdict. BDDs have no use for it."""
    if proof is None or not isinstance(strategy.certificate, Circuit):
        return strategy
    try:
        return strategy._replace(proof=read_proof(proof, formula))
    except ProofError as error:
        fall_back(no_proof(error), lrat)
        return strategy
