"""Runs the solvers of a game side by side. The first validated answer wins."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from resqu.circuit.circuit import Circuit
from resqu.formula.game import SafetyGame
from resqu.games import clauses, diagrams
from resqu.games.arena import Arena, Solution
from resqu.hints.routes import validated
from resqu.optimization.effort import Effort
from resqu.strategy.strategy import Strategy
from resqu.system.errors import InputError, InternalError
from resqu.system.frozen import changed
from resqu.system.ledger import during
from resqu.system.race import NEARLY_DONE, Member, race
from resqu.validation.games import Witness, claim_of
from resqu.validation.report import Refuted
from resqu.validation.verdict import Verdict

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
        return race([Member(name, partial(_solved, game, name)) for name in SOLVERS], cores, "solving")
    if solver not in SOLVERS:
        raise InputError(f"a game's solver is one of portfolio, {', '.join(SOLVERS)}, not {solver!r}")
    return solver, _solved(game, solver)


def _solved(game: SafetyGame, name: str) -> Answer:
    arena = Arena.of(game)
    return answer_of(game, arena, SOLVERS[name](arena))


def answer_of(game: SafetyGame, arena: Arena, solution: Solution) -> Answer:
    own, seen = (game.controlled, game.inputs) if solution.is_safe else (game.inputs, ())
    roots = arena.under(solution.move, [2 * variable for variable in own])
    functions: Circuit = arena.circuit((*seen, *game.latches), dict(zip(own, roots, strict=True)))
    conditions = dict(enumerate(solution.witness, len(game.variables) + 1))
    witness = Witness(solution.is_safe, arena.circuit(game.latches, conditions))
    try:
        with during(NEARLY_DONE):
            return Answer(
                witness, validated(claim_of(game, witness), Strategy(changed(functions, names=game.names)))
            )
    except Refuted as refuted:
        raise InternalError(f"the strategy that was found loses: {refuted.report.reason}") from None
