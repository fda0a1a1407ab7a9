"""A strategy as a circuit or as BDDs, whichever it was found as."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from resqu.bdd.certificate import form_of
from resqu.bdd.convert import other_form
from resqu.extraction.native import rfao_arrays
from resqu.formula.prefix import Prefix
from resqu.strategy.strategy import Strategy
from resqu.system.clock import stage
from resqu.system.deferred import deferred
from resqu.system.record import replaced
from resqu.validation.bdd import by_bdds
from resqu.validation.conversion import carry_over, require_same
from resqu.validation.fitting import fitted
from resqu.validation.verdict import Claim, Outcome, Verdict, nearest

if TYPE_CHECKING:
    from resqu.extraction import bdds
else:
    (bdds,) = deferred("resqu.extraction", "bdds")


def in_form(outcomes: Sequence[Outcome], form: str, prefix: Prefix | None) -> Outcome:
    """The one that has the form, or else the first one converted."""
    if form_of((outcome := nearest(outcomes, form)).certificate) == form:
        return outcome
    other = fitted(other_form(outcome.certificate, prefix), outcome.formula)
    with stage("validate"):
        if isinstance(outcome, Verdict):
            return carry_over(outcome, other)
        require_same(other, outcome.certificate, prefix)
        return replaced(outcome, certificate=other)


def bdds_of_proof(strategy: Strategy, outcome: Outcome, *, reordering: bool = True) -> list[Outcome]:
    """BDDs with the proof's don't-cares, if the matrix is clauses. They are validated if the circuit was."""
    formula = strategy.formula
    if strategy.proof is None or (formula and formula.has_gates):
        return []
    with stage("extract"):
        certificate = fitted(
            bdds.from_rfao(rfao_arrays(strategy.proof), formula, reordering=reordering), formula
        )
    with stage("validate"):
        if isinstance(outcome, Verdict):
            return [by_bdds(Claim(outcome.formula, certificate))]
    return [replaced(outcome, certificate=certificate)]
