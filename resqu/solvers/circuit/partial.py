"""Functions that meet a specification on every input for which any outputs do.

A SAT solver finds an input, with outputs that meet the specification, on which no case so far does. The
outputs are generalised to functions, and where those meet it is the next case.
"""

from random import Random

from resqu.formula.formula import Formula
from resqu.sat.circuit import CircuitSat
from resqu.solvers.circuit.arena import Arena
from resqu.solvers.circuit.cases import Case
from resqu.solvers.circuit.forcing import settle_if_forced
from resqu.solvers.circuit.generalising import Generaliser
from resqu.strategy.strategy import Strategy
from resqu.system.progress import progress


def synthesize(specification: Formula, *, always: bool, seed: int = 0) -> Strategy:
    """The prefix is at most one universal block and then one existential.

    With `always`, every move is turned into functions. A `seed` shuffles the variables.
    """
    arena = Arena(specification, keep_first_block=bool(specification.prefix.universals))
    arena.play_pure_literals()
    if always and arena.blocks and arena.blocks[-1].existential:
        settle_if_forced(arena)
    if seed:
        arena.shuffle(Random(seed))
    cases: list[Case] = []
    if arena.blocks and arena.blocks[-1].existential:
        outputs, generalise = arena.blocks[-1].inputs, Generaliser(arena, "always" if always else "sometimes")
        inputs = [x for block in arena.blocks for x in block.inputs]
        solver = CircuitSat(arena.aig, "glucose")
        solver.require_any([arena.matrix])
        while solver.solve():
            move = dict(zip(outputs, generalise(list(map(int, solver.values(inputs)))), strict=True))
            cases.append(Case(arena.under(arena.matrix, move), move))
            solver.forbid(cases[-1].condition)
            progress("refining", len(cases))
    return arena.strategy(True, [cases], where_possible=True)
