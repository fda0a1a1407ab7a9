"""A strategy as a circuit or as BDDs, whichever it was found as."""

from collections.abc import Sequence
from typing import overload

from resqu.bdd.certificate import form_of
from resqu.formula.prefix import Prefix
from resqu.strategy.strategy import Strategy
from resqu.system.clock import stage
from resqu.validation.claims import Obligation
from resqu.validation.fitting import fitted
from resqu.validation.verdict import Outcome, Verdict, nearest


@overload
def in_form(outcomes: Sequence[Verdict], form: str, prefix: Prefix | None = None) -> Verdict: ...
@overload
def in_form(outcomes: Sequence[Outcome], form: str, prefix: Prefix | None = None) -> Outcome: ...
def in_form(outcomes: Sequence[Outcome], form: str, prefix: Prefix | None = None) -> Outcome:
    """The one that has the form, or else the first one converted."""
    if form_of((outcome := nearest(outcomes, form)).certificate) == form:
        return outcome
    from resqu.bdd.convert import other_form
    from resqu.validation.conversion import carry_over, require_same

    other = fitted(other_form(outcome.certificate, prefix), outcome.formula)
    with stage("validate"):
        if isinstance(outcome, Verdict):
            return carry_over(outcome, other)
        require_same(other, outcome.certificate, prefix)
        return outcome._replace(certificate=other)


def bdds_of_proof(strategy: Strategy, outcome: Outcome, *, reordering: bool = True) -> list[Outcome]:
    """BDDs with the proof's don't-cares, if the matrix is clauses. They are validated if the circuit was."""
    formula = outcome.formula
    if strategy.proof is None or not strategy.is_extracted or (formula and formula.has_gates):
        return []
    from resqu.extraction.bdds import from_rfao, rfao_arrays
    from resqu.validation.bdd import by_bdds

    with stage("extract"):
        certificate = fitted(from_rfao(rfao_arrays(strategy.proof), formula, reordering=reordering), formula)
    with stage("validate"):
        if isinstance(outcome, Verdict):
            return [by_bdds(Obligation(outcome.formula, certificate))]
    return [outcome._replace(certificate=certificate)]
