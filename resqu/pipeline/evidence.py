"""Writes evidence for a circuit as it stands in a file, or checks stored evidence."""

import os
from collections.abc import Sequence

from resqu._core._native import Fault, LratChecker
from resqu.circuit.circuit import Circuit
from resqu.evidence.refute import refuted
from resqu.formats.aiger import aiger_bytes
from resqu.formats.ports import read_aiger
from resqu.hints.routes import searched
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
from resqu.validation.claims import Obligation
from resqu.validation.fitting import fitted
from resqu.validation.route import Route
from resqu.validation.verdict import Verdict


def checked(obligation: Obligation, aiger: Input | None, evidence: Path) -> Verdict | None:
    """Evidence that does not fit says nothing about the circuit, so that gives only a note."""
    file = open_input(evidence)
    try:
        return by_evidence(*_in_aiger(obligation, aiger), file)
    except ProofError as error:
        announce(f"the evidence is refused ({error}); falling back on SAT search")
        return None


def _in_aiger(obligation: Obligation, aiger: Input | None) -> tuple[Obligation, Input]:
    """A certificate that is in no AIGER file is taken as `convert` would write it."""
    if aiger is None:
        announce("the evidence is for the circuit in AIGER, as 'resqu convert' writes it")
        circuit = fitted(circuit_of(obligation.certificate), obligation.formula)
        aiger = Input("the circuit", aiger_bytes(circuit, binary=True, names=circuit.names.shown()))
    if not isinstance(obligation.certificate, Circuit):
        obligation = obligation._replace(
            certificate=fitted(read_aiger(aiger, obligation.formula.names), obligation.formula)
        )
    return obligation, aiger


def write_evidence(
    files: Outputs,
    path: Path,
    obligation: Obligation,
    routes: Sequence[Route | None],
    aiger: Input | None,
    spare_premise: bool = False,
) -> None:
    """The first route is the one that leads to the obligation's certificate.

    With `spare_premise`, the evidence leaves room for a second matrix, so that it fits that miter too.
    """
    with stage("evidence"), during("deriving the evidence"):
        route = routes[0] if isinstance(obligation.certificate, Circuit) else None
        obligation, aiger = _in_aiger(obligation, aiger)
        miter = CanonicalMiter(obligation, aiger)
        if not miter.matrix.is_of_file:
            announce("the evidence is for the formula in QAIGER, as 'resqu encode' writes it")
        checker = LratChecker(*miter.parts)
        try:
            derivation = refuted(miter, _with_refutation(obligation, route or Route(obligation), routes))
            with compressing(files.open(path), os.fspath(path)) as file:

                def write(piece: bytes) -> None:
                    checker.read(piece)
                    file.write(piece)

                derivation.write(write, *(_room_for_second_matrix(miter) if spare_premise else (0, 0)))
            checker.finish()
        except Fault as fault:
            kind, message = fault.args[:2]
            if kind == TOO_LARGE:
                raise LimitError(message) from None
            raise InternalError(f"the evidence is wrong: {message}") from None


def _with_refutation(obligation: Obligation, route: Route, known: Sequence[Route | None]) -> Route:
    """Only if validation has left no refutation that fits, as with BDDs, is there a search for one."""
    start = obligation._replace(certificate=route.start.certificate)
    for other in filter(None, known):
        if other.refutation and other.start in (start, start._replace(premise=None)):
            return other._replace(changes=route.changes)
    found = searched(start, route.lemmas).route
    assert found is not None
    return found._replace(changes=route.changes)


def _room_for_second_matrix(miter: CanonicalMiter) -> tuple[int, int]:
    """Its variables, and its clauses: three for each gate, and one for its root."""
    gates = len(miter.matrix.gates) // 8
    return gates, 3 * gates + 1
