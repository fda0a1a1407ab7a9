"""Functions that meet a specification wherever any outputs do, by solvers side by side."""

from collections.abc import Callable
from functools import partial

from resqu.formula.formula import Formula
from resqu.solvers.circuit.partial import synthesize
from resqu.solvers.options import SolverOptions
from resqu.solvers.portfolio import handed_in, members_for, strategy_of, variant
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
    members += [_variant(specification, options, seed) for seed in range(options.cores - len(members))]
    return strategy_of(members, specification, options)


def _variant(specification: Formula, options: SolverOptions, seed: int) -> Member[Strategy]:
    if seed % 3 == 0:
        member = variant(specification, options, seed)
        return Member(member.name, partial(_if_true, member.work), is_spare=True)
    work = partial(_by_cofactors, specification, always=seed % 3 == 1, seed=seed)
    return Member("varied cofactors", work, is_spare=True)


def _by_cofactors(specification: Formula, *, always: bool, seed: int = 0) -> Strategy:
    strategy = synthesize(specification, always=always, seed=seed)
    return handed_in(
        replaced(strategy, certificate=fitted(strategy.certificate, specification)), where_possible=True
    )


def _if_true(solve_formula: Callable[[], Strategy]) -> Strategy:
    if not (strategy := solve_formula()).certificate.skolem:
        raise Withdrawal
    return strategy
