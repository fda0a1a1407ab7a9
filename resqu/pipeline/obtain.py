"""The first stage: a strategy from a proof or from a certificate."""

import os
from functools import cache

from resqu.extraction.native import rfao_arrays
from resqu.extraction.strategy import Extraction, strategy_of_proof
from resqu.formats.sniff import format_of, refuse_skizzo_log, unexpected
from resqu.formats.table import BASE, CERTIFICATE, FORMAT_NAMED, PROOF
from resqu.formula.formula import Formula
from resqu.pipeline.plan import Source
from resqu.pipeline.proofs import read_proof
from resqu.proof.proof import Proof, against
from resqu.strategy.encoded import decoded
from resqu.strategy.rfao import Rfao
from resqu.strategy.strategy import Certificate, Strategy
from resqu.system.deferred import load
from resqu.system.errors import CertificateError, ProofError, printable
from resqu.system.input import Input, Path, open_input
from resqu.system.output import Outputs


def from_proof(proof: Path | Input | Proof, extraction: Extraction) -> Source:
    """A trace or an inference log."""
    extraction.check()
    return Source(lambda formula, _: proved_strategy(proof, formula, extraction), "extract", [proof])


def from_certificate(certificate: Path | Certificate, proof: Path | Proof | None) -> Source:
    """A certificate or a literal base, perhaps with the proof that it came from."""
    name = (
        printable(os.fspath(certificate)) if isinstance(certificate, str | os.PathLike) else "the certificate"
    )

    def obtain(formula: Formula | None, _: Outputs) -> Strategy:
        strategy = stored_strategy(certificate, formula, proof)
        whose = formula and formula.name
        strategy.blame = lambda reason, _: CertificateError(f"{name} is no strategy for {whose}: {reason}")
        return strategy

    return Source(obtain, "read", [certificate, proof])


def proved_strategy(proof: Path | Input | Proof, formula: Formula | None, extraction: Extraction) -> Strategy:
    if isinstance(proof, Proof):
        return decoded(strategy_of_proof(against(proof, formula), extraction), formula)
    file = open_input(proof)
    refuse_skizzo_log(file)
    row = format_of(file)
    if row is None or row.holds != PROOF:  # Qute's traces have no header
        row = FORMAT_NAMED["qrp"]
    strategy: Strategy = load(row.reader)(file, formula and formula.encoding, extraction)
    return decoded(strategy, formula)


def stored_strategy(
    certificate: Path | Input | Certificate, formula: Formula | None, proof: Path | Proof | None = None
) -> Strategy:
    """The `proof` is only evidence: it is read when it is needed, and a wrong one changes no verdict."""
    if isinstance(certificate, str | os.PathLike | Input):
        row = format_of(file := open_input(certificate))
        if row is None or row.holds not in (CERTIFICATE, BASE):
            raise unexpected(file, "a certificate in AIGER or QBM format, or a literal base")
        strategy: Strategy = load(row.reader)(file, formula)
    else:
        strategy = Strategy.of(certificate, formula)
    if proof is not None:
        trace = proof if isinstance(proof, Proof) else open_input(proof)
        strategy.proof = read = cache(lambda: read_proof(trace, formula))

        def arrays() -> Rfao | None:
            try:
                return rfao_arrays(read()) if read().answer == strategy.circuit.skolem else None
            except ProofError:
                return None

        if not (formula and formula.has_gates):
            strategy.arrays = arrays
    return strategy
