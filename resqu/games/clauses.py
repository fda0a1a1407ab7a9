"""Solves a game by learning clauses on states, after Bloem, Könighofer and Seidl (VMCAI 2014).

The region starts with all states. One SAT solver looks in it for a state and an input against which none of
the controller's moves so far stays inside. Another finds a move that does, or else a cube of such states,
which is removed. As in IC3, a larger cube follows it if no step from the region leads there.
"""

from typing import NamedTuple

from resqu import tuning
from resqu._core._native import Forcing
from resqu.games.arena import Arena, Move, Solution
from resqu.games.oracle import Oracle
from resqu.literals import FALSE, TRUE, is_negated, negated, positive, signed_like
from resqu.optimization.effort import Effort
from resqu.solvers.circuit.forcing import forced_move


class _Removal(NamedTuple):
    cube: list[int]
    attack: Move | None
    """The input that forces the error or an earlier cube. None for states that cannot be reached."""


def solve(arena: Arena, effort: Effort) -> Solution:
    return _Search(arena, effort).run()


def _constants(cube: list[int]) -> Move:
    return {positive(x): FALSE if is_negated(x) else TRUE for x in cube}


def _images(cube: list[int], nexts: dict[int, int]) -> list[int]:
    return [signed_like(nexts[positive(x)], x) for x in cube]


class _Search:
    def __init__(self, arena: Arena, effort: Effort) -> None:
        self._arena, self._aig, self._effort = arena, arena.aig, effort
        self._first_state = sorted(x for x in arena.initial if positive(x) in arena.next)
        self._removals: list[_Removal] = []
        self._cubes: list[frozenset[int]] = []  # without those that a later one covers
        self._moves: list[tuple[Move, dict[int, int]]] = []  # each with the next states that it gives
        self._moves_found = 0
        self._renew()

    def _region(self) -> int:
        return self._aig.all([negated(self._aig.all(sorted(cube))) for cube in self._cubes])

    def _renew(self) -> None:
        """The solvers fill up with gates that few questions read, and functions go out of date."""
        if self._moves_found > tuning.CONSTANT_MOVES:
            del self._moves[: -tuning.KEPT_MOVES]
        region = self._region()
        stays = self._arena.stays_in(region)
        self._attacker, self._defender = Oracle(self._aig, self._effort), Oracle(self._aig, self._effort)
        self._attacker.require_any([region])
        self._attacker.sat.prefer(self._attacker.equivalents(self._first_state))
        self._defender.require_any([region])
        self._defender.require_any([stays])
        # Where each move has the error or enters a removed cube, but for the cubes that are still waiting.
        self._failures = [negated(self._arena.under(move, [stays])[0]) for move, _ in self._moves]
        self._waiting: list[list[int]] = []

    def run(self) -> Solution:
        arena = self._arena
        while self._attacker.allows(self._failures) or self._attacks_waiting_cubes():
            state, inputs = self._attacker.cube(self._first_state), self._attacker.cube(arena.inputs)
            if arena.reset in inputs:  # a losing play is clearer without needless resets
                calm = [negated(x, x == arena.reset) for x in inputs]
                inputs = inputs if self._defender.allows([*calm, *state]) else calm
            if self._defender.allows([*inputs, *state]):
                self._add_move(_constants(self._defender.cube(arena.controls)))
                continue
            blamed = sorted(self._defender.blamed().difference(inputs), key=lambda x: (x in arena.initial, x))
            cube = self._defender.least_core(inputs, blamed)
            self._remove(cube, _constants(inputs))
            if arena.initial.issuperset(cube):
                return self._environment()
            if len(larger := self._unreachable(cube)) < len(cube):
                self._remove(larger, None)
            if self._defender.calls > tuning.GAME_CALLS:
                self._renew()
        moves = {failure: move for failure, (move, _) in zip(self._failures, self._moves, strict=True)}
        cases = [(negated(x), moves[x]) for x in self._attacker.least_core([], [*reversed(moves)])]
        return Solution(True, arena.first_that_applies(cases, arena.controls), [self._region()])

    def _attacks_waiting_cubes(self) -> bool:
        """Taking them in rounds keeps the attacker's clauses few, and the environment's plays short."""
        cubes = [cube for cube in self._waiting if frozenset(cube) in self._cubes]
        for index, (_, nexts) in enumerate(self._moves):
            enters = (self._aig.all(_images(cube, nexts)) for cube in cubes)
            self._failures[index] = self._aig.any([self._failures[index], *enters])
        self._waiting.clear()
        return self._attacker.allows(self._failures)

    def _add_move(self, move: Move) -> None:
        """After the first few, a control keeps its constant only where the other value is not forced."""
        arena, stays = self._arena, self._arena.stays_in(self._region())
        self._moves_found += 1
        if self._moves_found > tuning.CONSTANT_MOVES:
            move = forced_move(Forcing(self._aig, stays), arena.controls, move)
        stays, *nexts = arena.under(move, [stays, *arena.next.values()])
        self._moves.append((move, dict(zip(arena.next, nexts, strict=True))))
        self._failures.append(negated(stays))

    def _remove(self, cube: list[int], attack: Move | None) -> None:
        self._removals.append(_Removal(cube, attack))
        self._waiting.append(cube)
        literals = frozenset(cube)
        self._cubes = [*(other for other in self._cubes if not literals <= other), literals]
        self._attacker.require_any(list(map(negated, cube)))
        self._defender.require_any(list(map(negated, cube)))
        self._defender.require_any(list(map(negated, _images(cube, self._arena.next))))

    def _unreachable(self, cube: list[int]) -> list[int]:
        """A part of a removed cube that no safe step from the rest of the region enters."""
        initial, solver, needed = self._arena.initial, self._defender, set[int]()
        for literal in reversed(cube):
            if len(needed) >= tuning.NEEDED_LITERALS:
                break
            candidate = [x for x in cube if x != literal]
            while (
                len(candidate) < len(cube)
                and needed.issubset(candidate)
                and not initial.issuperset(candidate)
            ):
                images = _images(candidate, self._arena.next)
                if solver.allows(images, but_not=candidate):
                    before = set(solver.cube(candidate))  # the cube must take in this predecessor too
                    candidate = [x for x in candidate if x in before]
                else:
                    core = solver.blamed()
                    cube = [x for x, image in zip(candidate, images, strict=True) if image in core]
                    if initial.issuperset(cube):
                        cube.append(next(x for x in candidate if x not in initial))
                    needed.intersection_update(cube)
                    break
            if literal in cube:
                needed.add(literal)
        return cube

    def _environment(self) -> Solution:
        """A state's rank is the first cube that holds it. No attack leads to one that is unreachable."""
        aig, unreachable, cases = self._aig, FALSE, []
        for cube, attack in self._removals:
            if attack is None:
                unreachable = aig.disjoin(unreachable, aig.all(cube))
            else:
                cases.append((aig.conjoin(aig.all(cube), negated(unreachable)), attack))
        move = self._arena.first_that_applies(cases, self._arena.inputs)
        return Solution(False, move, [condition for condition, _ in cases])
