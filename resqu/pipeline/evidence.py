"""Writes evidence for a circuit as it stands in a file, or checks stored evidence."""

import math
import os
from collections.abc import Sequence
from functools import partial

from resqu import audit, tuning
from resqu._core._native import Fault, LratChecker
from resqu.circuit.circuit import Circuit
from resqu.evidence.canonical import CanonicalMiter, Unauditable
from resqu.evidence.refute import refuted
from resqu.formats.aiger import aiger_bytes
from resqu.formats.ports import read_aiger
from resqu.formats.sniff import kind_of
from resqu.hints.routes import by_sat_alone
from resqu.pipeline.obtain import stored_strategy
from resqu.strategy.strategy import circuit_of
from resqu.system.clock import stage
from resqu.system.compression import compressing
from resqu.system.errors import InputError, InternalError, LimitError, ProofError
from resqu.system.faults import TOO_LARGE
from resqu.system.input import Input, Path, open_input
from resqu.system.ledger import during, if_out_of_time
from resqu.system.limits import run_limited, spare_limits
from resqu.system.output import Outputs
from resqu.system.progress import announce
from resqu.validation.canonical import by_evidence
from resqu.validation.claims import Obligation
from resqu.validation.conversion import follows
from resqu.validation.fitting import fitted
from resqu.validation.proposals import Lemmas
from resqu.validation.report import Refuted
from resqu.validation.route import Route
from resqu.validation.verdict import Verdict


def checked(obligation: Obligation, file: Input | None, evidence: Path) -> Verdict | None:
    """Evidence that does not fit says nothing about the circuit, so that gives only a note."""
    try:
        return _by_stored(obligation, file, evidence)
    except (ProofError, Unauditable) as error:
        announce(f"the evidence is refused ({error}); falling back on SAT search")
    except Refuted:
        pass  # validation will tell what is wrong with the ports
    return None


def require_fitting(obligation: Obligation, file: Input | None, evidence: Path) -> None:
    """For an obligation that holds. A file that does not fit may be another circuit's only evidence."""
    try:
        _by_stored(obligation, file, evidence)
    except ProofError as error:
        problem = f"the strategy wins, but the file for its evidence holds something else ({error})"
        raise InputError(f"{problem}; remove that file, or choose another name") from None


def _by_stored(obligation: Obligation, file: Input | None, path: Path) -> Verdict:
    evidence = open_input(path)
    try:
        audit.require_text(evidence.name, evidence.data[:100])
    except audit.BadFile as error:
        raise ProofError(str(error)) from None
    obligation, aiger = _in_aiger(obligation, file)
    return by_evidence(obligation, CanonicalMiter(obligation, aiger).parts, evidence)


def _in_aiger(obligation: Obligation, file: Input | None) -> tuple[Obligation, Input]:
    """The AIGER file that the auditor gets for the certificate in `file`, and the obligation for that.

    The obligation stays the same object if the file has the certificate's own gates.
    """
    formula, certificate = obligation.formula, obligation.certificate
    if file is None or kind_of(file) not in ("aig", "aag"):
        announce("the evidence is for the circuit in AIGER, as 'resqu convert' writes it")
        circuit = fitted(circuit_of(stored_strategy(file or certificate, formula).certificate), formula)
        file = Input("the circuit", aiger_bytes(circuit, binary=True, names=circuit.names.shown()))
    read = fitted(read_aiger(file, formula.names), formula)
    is_same = isinstance(certificate, Circuit) and follows(read, certificate, certificate.outputs)
    return obligation if is_same else obligation._replace(certificate=read), file


def write_evidence(
    files: Outputs,
    path: Path,
    obligation: Obligation,
    routes: Sequence[Route | None],
    file: Input | None,
    spare_premise: bool = False,
) -> None:
    """The first route is the one that leads to the obligation's certificate, which `file` holds.

    With `spare_premise`, the evidence leaves room for a second matrix, so that it fits that miter too.
    """
    with stage("evidence"), during("deriving the evidence"):
        given = obligation
        obligation, aiger = _in_aiger(given, file)
        route = routes[0] if obligation is given else None
        miter = CanonicalMiter(obligation, aiger)
        if not miter.is_of_file and (given.formula.has_gates or given.formula.path):
            kind = "QAIGER" if given.formula.has_gates else "QDIMACS"
            announce(f"the evidence is for the formula in {kind}, as 'resqu encode' writes it")
        checker = LratChecker(*miter.parts)
        try:
            derivation = refuted(miter, _with_refutation(obligation, route or Route(obligation), routes))
            with compressing(files.open(path), os.fspath(path)) as output:

                def write(piece: bytes) -> None:
                    checker.read(piece)
                    output.write(piece)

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
    found = (_despite_evaluation(start) if route.is_evaluated else by_sat_alone(start, route.lemmas)).route
    assert found is not None
    return found._replace(changes=route.changes)


def _despite_evaluation(obligation: Obligation) -> Verdict:
    """A miter is evaluated where SAT search finds it hard, so this search may well be hopeless."""
    obstacle = (
        "The circuit is validated, but by evaluation, which leaves no evidence. Evidence needs SAT search, "
        "for which dense parities and products are too hard. Leave out --evidence, or try a narrower width "
        "or a longer --timeout"
    )
    seconds, memory = spare_limits()
    if math.isinf(seconds):
        seconds = tuning.EVIDENCE_SECONDS
    try:
        with if_out_of_time(obstacle):
            return run_limited(partial(by_sat_alone, obligation, Lemmas()), timeout=seconds, memory=memory)
    except LimitError:
        raise LimitError(f"no evidence was found, so nothing is written. {obstacle}") from None


def _room_for_second_matrix(miter: CanonicalMiter) -> tuple[int, int]:
    """Its variables, and its clauses: three for each gate, and one for its root."""
    gates = len(miter.matrix_gates) // 8
    return gates, 3 * gates + 1
