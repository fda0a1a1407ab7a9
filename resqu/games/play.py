"""A play that the environment wins, to show why no controller exists."""

from collections.abc import Mapping
from itertools import accumulate

from resqu._core._native import Aig
from resqu.circuit.circuit import Circuit
from resqu.formula.game import SafetyGame
from resqu.games.arena import Arena
from resqu.literals import TRUE, negated
from resqu.sat.circuit import CircuitSat
from resqu.system.frozen import FrozenDict


def losing_play(
    game: SafetyGame, attack: Circuit, ranks: Circuit, defence: Circuit | None = None
) -> tuple[Mapping[str, int], ...]:
    """The values in each cycle, up to the error.

    Without a `defence`, the controller keeps the rank as high as it can.
    """
    arena = Arena.of(game)
    aig, solver = arena.aig, CircuitSat(arena.aig)
    conditions = arena.next_values([*arena.load(ranks).values()])
    too_low = list(accumulate(conditions, aig.disjoin, initial=arena.error))
    state, cycles, highest = dict(zip(game.latches, game.initial, strict=True)), [], len(too_low)
    if game.reset and not game.reset.is_played:
        cycles.append(
            dict.fromkeys((*game.inputs, *game.controlled), False) | {game.reset.variable: game.reset.active}
        )
    error = False
    while not error:
        values = state | attack.evaluate(state)
        given = [negated(2 * variable, not value) for variable, value in values.items()]
        reply = defence.evaluate(values) if defence else dict.fromkeys(game.controlled, False)
        low = 0
        while not defence and low < highest:
            middle = (low + highest) // 2
            if solver.solve([*given, negated(too_low[middle])]):
                reply = dict(zip(game.controlled, solver.values(arena.controls), strict=True))
                low = middle + 1
            else:
                highest = middle
        values |= reply
        cycles.append(values)
        error, *nexts = step(game, values)
        state = dict(zip(game.latches, nexts, strict=True))
    shown = game.variables[: len(game.variables) - game.added_latches]
    return tuple(
        FrozenDict(game.names.words(v if each[v] else -v for v in shown if v in each)) for each in cycles
    )


def step(game: SafetyGame, values: Mapping[int, bool]) -> list[bool]:
    """The error, and the next state."""
    results = Aig(0).graft(
        game.gates, [int(values[v]) for v in game.variables], [game.error, *game.next_states]
    )
    return [result == TRUE for result in results]
