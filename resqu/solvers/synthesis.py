"""Functions that meet a specification wherever any outputs do, by solvers side by side."""

from collections.abc import Callable
from functools import partial

from resqu.formula.formula import Formula
from resqu.solvers.circuit.partial import synthesize
from resqu.solvers.options import SolverOptions
from resqu.solvers.portfolio import handed_in, members_for, strategy_of
from resqu.strategy.strategy import Strategy
from resqu.system.race import Member, Withdrawal
from resqu.system.record import replaced
from resqu.validation.fitting import fitted


def solve(specification: Formula, options: SolverOptions) -> Strategy:
    """The portfolio takes part too, since Skolem functions that always win will do."""
    options.check()
    members = [
        Member("cofactors", partial(_by_cofactors, specification, always=True), 8),
        Member("sparing cofactors", partial(_by_cofactors, specification, always=False), 2),
    ]
    for member in members_for(specification, options):
        if member.name != "cofactors":
            work, used = partial(_if_true, member.work), max(member.used, 0)
            share, later_share = member.share**0.5, member.later_share**0.5
            members.append(Member(member.name, work, share, used, later_share=later_share, may_withdraw=True))
    return strategy_of(members, specification, options)


def _by_cofactors(specification: Formula, *, always: bool) -> Strategy:
    strategy = synthesize(specification, always=always)
    return handed_in(
        replaced(strategy, certificate=fitted(strategy.certificate, specification)), where_possible=True
    )


def _if_true(solve_formula: Callable[[], Strategy]) -> Strategy:
    if not (strategy := solve_formula()).certificate.skolem:
        raise Withdrawal
    return strategy
