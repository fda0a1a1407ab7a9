"""The two ways to a verdict on a circuit: SAT search on its miter, and a refutation that is checked."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from resqu._core._native import RupChecker
from resqu.system.record import replaced
from resqu.validation.miter import Loss
from resqu.validation.proposals import Tactic
from resqu.validation.report import Refuted, Validation
from resqu.validation.route import Route, keeping_routes
from resqu.validation.seal import SEAL
from resqu.validation.search import find_loss
from resqu.validation.structure import report_on, require_structure
from resqu.validation.verdict import Claim, Verdict

if TYPE_CHECKING:
    from resqu.validation.cnf import CnfMiter


def by_search(claim: Claim, sat: str = "minisat", tactic: Tactic = Tactic()) -> Verdict:
    """Raises `Refuted` if the claim is false, and `UndecidedError` if the tactic's budget runs out."""
    skolem = require_structure(claim)
    if loss := find_loss(claim, skolem, sat, tactic):
        raise Refuted(_explained(report_on(claim, "sat", skolem), claim, loss))
    return Verdict(
        SEAL, claim, report_on(claim, "sat", skolem), Route(start=claim.certificate, lemmas=tactic.lemmas)
    )


def by_refutation(claim: Claim, miter: CnfMiter, propose: Callable[[RupChecker], object]) -> Verdict | None:
    """`propose` feeds lemmas to the checker of the claim's miter. None unless they refute it."""
    skolem = require_structure(claim)
    if miter.claim != claim or miter.skolem != skolem:
        raise ValueError("the miter is of another claim")
    if not miter.is_refuted_by(propose):
        return None
    route = None
    if (
        keeping_routes.get()
        and not claim.formula.has_gates
        and miter.is_refuted_by(propose, lrat := io.BytesIO())
    ):
        route = Route(start=claim.certificate, refutation=(miter.gates(), lrat.getvalue()))
    return Verdict(SEAL, claim, report_on(claim, "proof", skolem), route)


def _explained(report: Validation, claim: Claim, loss: Loss) -> Validation:
    formula, values = claim.formula, loss.play
    own, other = formula.prefix.sides(report.answer is not False)
    report = replaced(report, valid=False, play=_literals(other, values), names=formula.names)
    if claim.where_possible:
        reason = "there is an input on which the functions falsify the matrix, and other outputs do not"
        return replaced(
            report, reason=reason, reply=_literals(own, values), better_reply=_literals(own, loss.better)
        )
    clause = None if formula.has_gates else formula.falsified_clause(values)
    reason = f"the opponent has a play that {'falsifies' if report.answer else 'satisfies'} the matrix"
    if clause is not None:
        literals = " ".join(map(str, (*formula.clauses[clause], 0)))
        reason = f"the opponent has a play that falsifies clause {clause + 1} ({literals})"
    concerned = set(own if clause is None else map(abs, formula.clauses[clause])) - {
        *claim.certificate.outputs
    }
    if omitted := [variable for variable in own if variable in concerned]:
        shown = formula.names.shown().spelled(*_literals(omitted[:10], values))
        reason += f", when the variables without a function are {shown}{' ...' if omitted[10:] else ''}"
    return replaced(report, reason=reason, clause=clause)


def _literals(variables: Iterable[int], values: dict[int, bool]) -> tuple[int, ...]:
    return tuple(v if values[v] else -v for v in variables)
