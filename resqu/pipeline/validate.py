"""From a formula and anyone's certificate to the verdict."""

import os
import re

from resqu.bdd.certificate import Certificate
from resqu.circuit.circuit import Circuit
from resqu.formats.games import read_specification
from resqu.formats.netlist import as_input
from resqu.formula.formula import Formula
from resqu.formula.game import SafetyGame
from resqu.hints.routes import validated
from resqu.pipeline import evidence as proving
from resqu.pipeline.forms import in_form
from resqu.pipeline.obtain import stored_strategy, with_proof
from resqu.proof.proof import Proof
from resqu.sat.solver import Sat, check_sat
from resqu.strategy.strategy import Strategy
from resqu.system.errors import InputError, InternalError
from resqu.system.frozen import changed
from resqu.system.input import Path, open_input
from resqu.system.ledger import during
from resqu.system.output import Outputs, check_outputs, is_stream
from resqu.system.progress import announce, taking_notes
from resqu.validation.claims import Wins, WinsWherePossible
from resqu.validation.cnf import CnfMiter
from resqu.validation.report import Refuted, Validation
from resqu.validation.route import routes_kept
from resqu.validation.verdict import Unvalidated, Verdict, require_answer

_EVIDENCE_NAME = re.compile(r"(?i)\.lrat(\.\w+)?$")


def validate(
    formula: Path | Formula,
    certificate: Path | Certificate,
    *,
    proof: Path | Proof | None = None,
    sat: str | None = None,
    cnf: Path | None = None,
    lrat: Path | None = None,
    drat: Path | None = None,
    evidence: Path | None = None,
    where_possible: bool = False,
    region: Path | None = None,
    rank: Path | None = None,
) -> Validation:
    """Tells whether a certificate wins. One that does not is a verdict, not an error.

    With the `proof` that a circuit was extracted from, this takes time linear in that proof. Otherwise,
    or if `sat` names a solver (``"minisat"``, ``"glucose"`` or ``"cadical"``), it is SAT search.
    `cnf` gets the miter as DIMACS, `lrat` its refutation along the proof, and `drat` one by search.
    `evidence` gets a proof for ``resqu-audit``. If that file exists, or if `proof` names such a proof, it is
    checked instead, in linear time. A file that does not fit is never replaced: that is an `InputError`.
    With `where_possible`, Skolem functions need to win only on the inputs for which any outputs do.

    For a game, the certificate is a controller with its `region`, or an environment with its `rank`.
    Without that witness, one is searched for.
    """
    check_sat(sat)
    check_outputs([cnf, lrat, drat, evidence], map(as_input, [formula, certificate, proof, region, rank]))
    stored = kept = evidence if holds_data(evidence) else None
    if isinstance(proof, str | os.PathLike) and _EVIDENCE_NAME.search(os.fspath(proof)):
        stored, proof = proof, None
    if proof is not None and (where_possible or drat is not None):
        raise InputError("validation where possible and DRAT refutations come from SAT search: give no proof")
    if drat is not None and cnf is None:
        raise InputError("a DRAT refutation is of no use without its miter: ask for the CNF too")
    if lrat is not None and (proof is None or sat is not None):
        raise InputError("an LRAT refutation is derived from the trace: give the proof, and no SAT solver")
    given_formula = read_specification(formula, as_game=region is not None or rank is not None)
    if isinstance(given_formula, SafetyGame):
        from resqu.pipeline.games import judge

        if where_possible or any(x is not None for x in (proof, cnf, lrat, drat, evidence)):
            raise InputError("a game's strategy is validated by SAT search; resqu-audit checks its evidence")
        return judge(given_formula, certificate, region, rank, sat)
    formula = given_formula
    claim = WinsWherePossible(formula) if where_possible else Wins(formula)
    with taking_notes() as notes, routes_kept(evidence is not None and kept is None):
        file = open_input(certificate) if isinstance(certificate, str | os.PathLike) else None
        given = stored_strategy(file or certificate, formula).certificate
        if where_possible:
            given = in_form([Unvalidated(formula, given)], "circuit").certificate
        if not isinstance(given, Circuit):
            if cnf is not None or lrat is not None:
                raise InputError("only a circuit has a miter; convert the BDD certificate to AIGER first")
            if proof is not None or sat is not None:
                announce("a BDD certificate is checked on its own BDDs")
        strategy = Strategy(given)
        try:
            if stored is not None and not sat and not cnf and isinstance(given, Circuit):
                strategy = Strategy(given, verdict=proving.checked(claim.obligation(given), file, stored))
            strategy = with_proof(strategy, None if sat else proof, formula, lrat)
            early = None if drat else cnf  # a miter and its DRAT refutation replace their targets together
            verdict = require_answer(claim, validated(claim, strategy, sat=sat, cnf=early, lrat=lrat))
        except Refuted as refuted:
            if drat and cnf and refuted.report.method != "structure":
                marked = changed(given, skolem=refuted.report.answer is not False)
                with Outputs() as files:
                    CnfMiter(claim.obligation(marked)).write(files.open(cnf))
            return changed(refuted.report, notes=tuple(notes))
        if kept is None and evidence is not None:
            with Outputs() as files:
                proving.write_evidence(files, evidence, verdict.obligation, [verdict.route], file)
        elif kept is not None and not (verdict.report.method == "evidence" and stored is kept):
            proving.require_fitting(verdict.obligation, file, kept)
    if drat and cnf:
        _write_drat(verdict, cnf, drat)
    return changed(verdict.report, notes=tuple(notes))


def holds_data(path: Path | None) -> bool:
    if path is None or is_stream(os.fspath(path)):
        return False
    return os.path.isfile(path) and os.path.getsize(path) > 0


def _write_drat(verdict: Verdict, cnf: Path, drat: Path) -> None:
    """This is a second search, in one call on the miter as it is written."""
    miter, solver = CnfMiter(verdict.obligation), Sat("glucose", proof=True)
    solver.add_all(miter.clauses())
    with during("glucose was refuting the miter"):
        if solver.solve():
            raise InternalError("two searches of the miter disagree")
    proof = solver.proof()
    with Outputs() as files:
        miter.write(files.open(cnf))
        files.open(drat).write(proof + b"0\n")
