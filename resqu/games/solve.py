"""Runs the solvers of a game side by side. The first validated answer wins."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from resqu import tuning
from resqu.circuit.circuit import Circuit
from resqu.formula.game import SafetyGame
from resqu.games import clauses, diagrams
from resqu.games.arena import Arena, Solution
from resqu.games.oracle import EffortSpent
from resqu.hints.tactics import in_turn
from resqu.literals import FALSE, TRUE, input_literals, negated
from resqu.optimization.effort import Effort
from resqu.system.errors import InputError, InternalError, Withdrawal
from resqu.system.frozen import changed
from resqu.system.ledger import during
from resqu.system.race import NEARLY_DONE, Member, race
from resqu.validation.circuit import by_miter_bdds, by_search
from resqu.validation.claims import Obligation
from resqu.validation.games import Witness, claim_of
from resqu.validation.proposals import UndecidedError
from resqu.validation.report import Refuted
from resqu.validation.verdict import Verdict


def _by_constants(arena: Arena) -> Solution:
    """The other solvers would first work out all that a controller can get wrong, such as on a counter."""
    for value in (FALSE, TRUE):
        move = dict.fromkeys(arena.controls, value)
        with suppress(EffortSpent):
            if (found := clauses.solve(arena.after_fixing(move), Effort(tuning.CONSTANT_WORK))).is_safe:
                return found._replace(move=move)
    raise Withdrawal("constant controls are not found to be safe")


SOLVERS: dict[str, Callable[[Arena], Solution]] = {
    "clauses": lambda arena: clauses.solve(arena, Effort()),
    "bdd": diagrams.solve,
}


class Answer(NamedTuple):
    witness: Witness
    verdict: Verdict
    """On the winner's functions."""


def solve(game: SafetyGame, solver: str, cores: int) -> tuple[str, Answer]:
    """The name of the solver that finished, and its answer."""
    if solver == "portfolio":
        members = {"constants": _by_constants, **SOLVERS}
        return race(
            [Member(name, partial(_solved, game, each)) for name, each in members.items()], cores, "solving"
        )
    if solver not in SOLVERS:
        raise InputError(f"a game's solver is one of portfolio, {', '.join(SOLVERS)}, not {solver!r}")
    return solver, _solved(game, SOLVERS[solver])


def _solved(game: SafetyGame, solver: Callable[[Arena], Solution]) -> Answer:
    arena = Arena.of(game).reduced()
    return answer_of(game, arena, solver(arena))


def answer_of(game: SafetyGame, arena: Arena, solution: Solution) -> Answer:
    own, seen = (game.controlled, game.inputs) if solution.is_safe else (game.inputs, ())
    roots = arena.under(solution.move, [2 * variable for variable in own])
    functions: Circuit = arena.circuit((*seen, *game.latches), dict(zip(own, roots, strict=True)))
    aig = arena.aig
    are_same = aig.all([negated(aig.parity(latch, other)) for latch, other in arena.same.items()])
    conditions = {
        v: aig.conjoin(are_same, x) for v, x in enumerate(solution.witness, len(game.variables) + 1)
    }
    witness = Witness(solution.is_safe, arena.circuit(game.latches, conditions))
    obligation = claim_of(game, witness).obligation(changed(functions, names=game.names))
    try:
        with during(NEARLY_DONE):
            return Answer(witness, proved(obligation, solution.order))
    except Refuted as refuted:
        raise InternalError(f"the strategy that was found loses: {refuted.report.reason}") from None


def proved(obligation: Obligation, order: Sequence[int] = ()) -> Verdict:
    """With the `order` of the BDDs that found it, if any did. Raises `Refuted` if the strategy loses."""
    has_ranks = len(obligation.formula.prefix.blocks) > 2
    if not (order and has_ranks):  # even a brief search is slow on the BDDs of many ranks
        with suppress(UndecidedError):
            return by_search(obligation, "minisat", in_turn(conflicts=tuning.EASY_CONFLICTS))
    if order:
        inputs = input_literals(2 * variable for variable in obligation.formula.prefix.variables)
        levels = [inputs[x] for x in dict.fromkeys([*order, *inputs])]
        with suppress(UndecidedError):
            return by_miter_bdds(obligation, levels, tuning.GAME_NODES, obligation.certificate.outputs)
    return by_search(obligation, "cadical", in_turn())
