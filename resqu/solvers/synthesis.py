"""Functions that meet a specification wherever any outputs do, by engines side by side."""

from collections.abc import Callable
from functools import partial

from resqu.formula.formula import Formula
from resqu.solvers.circuit.partial import synthesize
from resqu.solvers.portfolio import Entry, members_for, strategy_of
from resqu.solvers.table import SolverOptions
from resqu.strategy.strategy import Strategy
from resqu.system.errors import InternalError
from resqu.system.ledger import during
from resqu.system.race import NEARLY_DONE, Member, Withdrawal
from resqu.validation.validate import validate_where_possible


def solve(specification: Formula, options: SolverOptions) -> Strategy:
    """The portfolio takes part too, since Skolem functions that always win will do."""
    members = [
        Member("cofactors", partial(_by_cofactors, specification, always=True), 8),
        Member("sparing cofactors", partial(_by_cofactors, specification, always=False), 2),
    ]
    for member in members_for(specification, options):
        if member.name != "cofactors":
            members.append(
                Member(member.name, partial(_if_true, member.work), member.share**0.5, max(member.used, 0))
            )
    return strategy_of(members, specification, options)


def _by_cofactors(specification: Formula, *, always: bool) -> Entry:
    strategy = synthesize(specification, always=always)
    with during(NEARLY_DONE):
        verdict = validate_where_possible(specification, strategy.circuit, lemmas=strategy.lemmas)
    if not verdict:
        raise InternalError(f"its functions fail: {verdict.reason}")
    return strategy.circuit, strategy.lemmas, verdict


def _if_true(solve_formula: Callable[[], Entry]) -> Entry:
    circuit, lemmas, verdict = solve_formula()
    if not verdict.answer:
        raise Withdrawal
    return circuit, lemmas, verdict
