"""Verifies a BDD certificate against its formula: dependencies, consistency and validity."""

from __future__ import annotations

from resqu._errors import CertificateError
from resqu._progress import progress
from resqu._verdict import Validation
from resqu.bdd._certificate import BddCertificate
from resqu.bdd._fit import require_fit
from resqu.bdd._manager import Manager, growing
from resqu.bdd._opponent import Opponent
from resqu.formula._formula import Formula, is_tautology
from resqu.system._ledger import during

_MOST_LITERALS_SHOWN = 12


def check_bdd(formula: Formula, certificate: BddCertificate) -> Validation:
    """Whether the certificate wins, whatever values its don't-cares and the variables that it lacks take."""
    verdict = Validation(valid=False, answer=certificate.skolem, method="bdd", partial=certificate.partial)
    try:
        require_fit(certificate, formula.prefix)
        certificate._check_consistency()
    except CertificateError as error:
        return verdict._with(method="structure", reason=str(error))
    own, other = formula.prefix._sides(certificate.skolem)
    known = certificate.select(variable for variable in certificate.outputs if variable in formula.prefix)
    clause = None
    if not certificate.skolem:
        scenario = _satisfying_play(formula, known)
        verdict = verdict._with(method="sat")
    elif failure := _unsatisfied_clause(formula, known):
        clause, scenario = failure
    else:
        scenario = None
    if scenario is None:
        return verdict._with(valid=True)
    scenario = {variable: scenario.get(variable, False) for variable in other}
    if clause is None:
        reason = "the existential player can satisfy the matrix"
    else:
        reason = _why_unsatisfied(formula, known, clause, scenario)
    if certificate.partial:
        share = f"{len(known.outputs)} of the {len(own)} functions"
        reason = f"the certificate is partial, and its {share} do not win by themselves: {reason}"
    play = tuple(variable if value else -variable for variable, value in scenario.items())
    return verdict._with(reason=reason, play=play, clause=clause)


def _unsatisfied_clause(formula: Formula, certificate: BddCertificate) -> tuple[int, dict[int, bool]] | None:
    """The paper's checkValidity: the first clause that some scenario leaves without a true literal."""
    manager = Manager(reordering=False)
    with growing("checking the certificate clause by clause"):
        functions = certificate._load(manager)
        # Where each literal is not true. A variable with no BDD can be made false anywhere.
        untrue = {sign * v: ~manager.literal(sign * v) for v in manager.order for sign in (1, -1)}
        for variable, (true, false) in functions.items():
            untrue[variable], untrue[-variable] = ~true, ~false
        sizes = {literal: len(function) for literal, function in untrue.items()}
        for index, clause in enumerate(formula.clauses):
            if index % 1024 == 0:
                progress("checking clauses", index, len(formula.clauses))
            scenarios = manager.true
            for literal in sorted(filter(untrue.__contains__, clause), key=sizes.__getitem__):
                if (scenarios := scenarios & untrue[literal]) == manager.false:
                    break
            if scenarios != manager.false and not is_tautology(clause):
                return index, {abs(literal): literal < 0 for literal in clause} | manager.pick(scenarios)
    return None


def _why_unsatisfied(
    formula: Formula, certificate: BddCertificate, index: int, scenario: dict[int, bool]
) -> str:
    clause = formula.clauses[index]
    shown = " ".join(map(str, clause[:_MOST_LITERALS_SHOWN])) + " ..." * (len(clause) > _MOST_LITERALS_SHOWN)
    reason = f"clause {index + 1} ({shown}) is not satisfied"
    for variable in (abs(literal) for literal in clause if abs(literal) not in scenario):
        if variable not in certificate._roots:
            return f"{reason}; variable {variable} has no function"
        if not any(certificate._forest.value(root, scenario) for root in certificate._roots[variable]):
            return f"{reason}; variable {variable} is left as a don't-care"
    return reason


def _satisfying_play(formula: Formula, certificate: BddCertificate) -> dict[int, bool] | None:
    with during("looking for a play that beats the certificate"):
        opponent = Opponent(formula, certificate._forest)
        for variable, (true, false) in certificate._roots.items():
            opponent.bind(variable, true, false)
        return opponent.winning_play()
