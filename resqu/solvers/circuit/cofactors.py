"""Skolem functions from cofactors in negation normal form, refined by counterexamples.

A SAT solver finds an input on which no case so far wins, and outputs that do. Those are generalised to
functions, and where the functions win is the next case.
"""

from resqu.formula.formula import Formula
from resqu.sat.circuit import CircuitSat
from resqu.solvers.circuit.abstraction import Abstraction, Style
from resqu.solvers.circuit.arena import Arena
from resqu.solvers.circuit.cases import Case
from resqu.solvers.circuit.forcing import settle_if_forced
from resqu.solvers.circuit.generalising import Generaliser, HowOften
from resqu.solvers.options import SolverOptions
from resqu.strategy.strategy import Strategy
from resqu.system.ledger import during
from resqu.system.progress import progress


def solve(formula: Formula, _options: SolverOptions) -> Strategy:
    """This is the abstraction solver with functions for every innermost move."""
    with during("solving by cofactors"):
        arena = Arena(formula)
        arena.play_pure_literals()
        settle_if_forced(arena)
        return Abstraction(arena, Style(functions="always")).strategy()


def synthesize(specification: Formula, _options: SolverOptions) -> Strategy:
    return _where_possible(specification, "always")


def synthesize_sparingly(specification: Formula, _options: SolverOptions) -> Strategy:
    """Most moves stay constants, which keeps the SAT calls quick."""
    return _where_possible(specification, "sometimes")


def _where_possible(specification: Formula, functions: HowOften) -> Strategy:
    arena = Arena(specification, keep_first_block=bool(specification.prefix.universals))
    arena.play_pure_literals()
    if functions == "always" and arena.blocks and arena.blocks[-1].existential:
        settle_if_forced(arena)
    cases: list[Case] = []
    if arena.blocks and arena.blocks[-1].existential:
        outputs, generalise = arena.blocks[-1].inputs, Generaliser(arena, functions)
        inputs = [x for block in arena.blocks for x in block.inputs]
        solver = CircuitSat(arena.aig, "glucose")
        solver.require_any([arena.matrix])
        while solver.solve():
            move = dict(zip(outputs, generalise(list(map(int, solver.values(inputs)))), strict=True))
            cases.append(Case(arena.under(arena.matrix, move), move))
            solver.forbid(cases[-1].condition)
            progress("refining", len(cases))
    return arena.strategy(True, [cases], has_premise=True)
