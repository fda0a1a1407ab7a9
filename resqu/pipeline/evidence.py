"""Writes evidence for a circuit as it stands in a file, or checks stored evidence."""

import os

from resqu._core._native import Fault, LratChecker
from resqu.circuit.circuit import Circuit
from resqu.evidence.refute import refuted
from resqu.formats.aiger import aiger_bytes
from resqu.formats.ports import read_aiger
from resqu.strategy.strategy import circuit_of
from resqu.system.clock import stage
from resqu.system.compression import compressing
from resqu.system.errors import InternalError, LimitError, ProofError
from resqu.system.faults import TOO_LARGE
from resqu.system.input import Input, Path, open_input
from resqu.system.ledger import during
from resqu.system.output import Outputs
from resqu.system.progress import announce
from resqu.validation.canonical import CanonicalMiter, by_evidence
from resqu.validation.fitting import fitted
from resqu.validation.route import Route
from resqu.validation.verdict import Claim, Verdict


def checked(claim: Claim, aiger: Input | None, evidence: Path) -> Verdict | None:
    """Evidence that does not fit says nothing about the circuit, so that gives only a note."""
    file = open_input(evidence)
    try:
        return by_evidence(*_in_aiger(claim, aiger), file)
    except ProofError as error:
        announce(f"the evidence is refused ({error}); falling back on SAT search")
        return None


def _in_aiger(claim: Claim, aiger: Input | None) -> tuple[Claim, Input]:
    """A certificate that is in no AIGER file is taken as `convert` would write it."""
    if aiger is None:
        announce("the evidence is for the circuit in AIGER, as 'resqu convert' writes it")
        circuit = fitted(circuit_of(claim.certificate), claim.formula)
        aiger = Input("the circuit", aiger_bytes(circuit, binary=True, names=circuit.names.shown()))
    if not isinstance(claim.certificate, Circuit):
        claim = claim._replace(certificate=fitted(read_aiger(aiger, claim.formula.names), claim.formula))
    return claim, aiger


def write_evidence(
    files: Outputs,
    path: Path,
    claim: Claim,
    route: Route | None,
    aiger: Input | None,
    *,
    of_specification: bool = False,
) -> None:
    """With `of_specification`, a proof that the circuit always wins fits the where-possible miter too."""
    with stage("evidence"), during("deriving the evidence"):
        route = route if isinstance(claim.certificate, Circuit) else None
        claim, aiger = _in_aiger(claim, aiger)
        miter = CanonicalMiter(claim, aiger)
        if not miter.matrix.is_of_file:
            announce("the evidence is for the formula in QAIGER, as 'resqu encode' writes it")
        spare = len(miter.matrix.gates) // 8 if of_specification and not claim.where_possible else None
        checker = LratChecker(*miter.parts)
        try:
            derivation = refuted(claim, miter, route or Route(start=claim.certificate))
            with compressing(files.open(path), os.fspath(path)) as file:

                def write(piece: bytes) -> None:
                    checker.read(piece)
                    file.write(piece)

                derivation.write(write, spare or 0, 0 if spare is None else 3 * spare + 1)
            checker.finish()
        except Fault as fault:
            kind, message = fault.args[:2]
            raise (
                LimitError(message)
                if kind == TOO_LARGE
                else InternalError(f"the evidence is wrong: {message}")
            ) from None
