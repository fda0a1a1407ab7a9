"""Makes a controller small. Its functions may change, and so may its region."""

from contextlib import suppress

from resqu.bdd.certificate import as_circuit
from resqu.formula.game import SafetyGame
from resqu.games.arena import Arena, Solution
from resqu.games.learning import Learner
from resqu.games.oracle import EffortSpent
from resqu.games.solve import Answer, answer_of
from resqu.optimization.effort import Effort


def smaller(game: SafetyGame, answer: Answer, effort: Effort) -> Answer:
    arena = Arena.of(game).reduced()
    given = move = arena.load(as_circuit(answer.verdict.certificate))
    (region,) = arena.load(answer.witness.circuit).values()
    learner = Learner(arena, region, effort)
    with suppress(EffortSpent):
        move = min(Learner(arena, region, effort.part(0.6)).first_move(), move, key=learner.size)
    with suppress(EffortSpent):
        while True:
            before = learner.size(move)
            for control in arena.controls:
                move = move | {control: learner.function(control, move)}
            if learner.size(move) >= before:
                break
    return answer if move is given else answer_of(game, arena, Solution(True, move, [region]))
