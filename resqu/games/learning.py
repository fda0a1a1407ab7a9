"""Learns small functions that keep a game in a region, one control at a time.

A control must be 1 where only 1 stays in the region, and 0 where only 0 does. Everywhere else, and outside
the region, its value is free. A few short cubes mostly separate the two sets. They are sought both over the
latches and inputs, and over those signals of the game that the control meets.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

from resqu import tuning
from resqu.games.arena import Arena, Move
from resqu.games.oracle import Oracle
from resqu.literals import FALSE, TRUE, negated, positive
from resqu.optimization.effort import Effort


class Learner:
    def __init__(self, arena: Arena, region: int, effort: Effort) -> None:
        self._arena, self._aig, self._region, self._effort = arena, arena.aig, region, effort
        self._stays = arena.stays_in(region)
        self._support = cache(lambda literal: arena.support([literal]))
        self._room = math.inf  # the gates of the best function so far
        self._renew()

    def _renew(self) -> None:
        self._solver = Oracle(self._aig, self._effort)
        self._solver.require_any([self._region])

    def first_move(self) -> Move:
        """It stays in the region wherever any move does.

        A function may read the controls that have none yet, and so is right whatever those will be.
        """
        move: Move = {}
        for control in self._arena.controls:
            move[control] = self.function(control, move)
        return move

    def size(self, move: Move) -> int:
        return len(self._aig.cone(list(move.values())))

    def function(self, control: int, move: Move) -> int:
        """The smallest that is found, given the functions of the other controls."""
        arena, others = self._arena, {x: function for x, function in move.items() if x != control}
        if self._solver.calls > tuning.GAME_CALLS:
            self._renew()
        stays, *values = arena.under(others, [self._stays, *arena.controls])
        (if_false,), (if_true,) = (arena.under({control: value}, [stays]) for value in (FALSE, TRUE))
        ones, zeros = [if_true, negated(if_false)], [if_false, negated(if_true)]
        for constant, against in ((FALSE, ones), (TRUE, zeros)):
            if not self._solver.allows(against):
                return constant

        readers = {control}
        while new := {x for x in others.keys() - readers if not readers.isdisjoint(self._support(others[x]))}:
            readers |= new
        leaves = {x: x for x in (*arena.inputs, *arena.next)}
        leaves = {
            value: x for x, value in zip(arena.controls, values, strict=True) if x not in readers
        } | leaves
        met = {x: x for x in self._neighbours(control, stays)}

        best, without = move.get(control), self.size(others)
        self._room = math.inf if best is None else self.size(move) - without
        searches = {
            (self._covers(*sets, basis), is_inverse): 0
            for basis in (met, leaves)
            for is_inverse, sets in ((False, (ones, zeros)), (True, (zeros, ones)))
        }
        while searches and self._room:
            search, is_inverse = shortest = min(searches, key=searches.__getitem__)
            searches[shortest], function = next(search)
            if (
                function is not None
                and (gates := self.size(others | {control: function}) - without) < self._room
            ):
                best, self._room = negated(function, is_inverse), gates
            if function is not None or searches[shortest] > self._most_literals():
                del searches[shortest]
        assert best is not None
        return best

    def _most_literals(self) -> float:
        """Beyond these, a cover is unlikely to take fewer gates than the best function so far."""
        return 2 * self._room + 2

    def _neighbours(self, control: int, root: int) -> list[int]:
        """The signals that share a gate with one that reads the control, and do not read it themselves."""
        readers, met = {control}, set[int]()
        for gate in self._aig.cone([root]):
            left, right = self._aig.operands(gate)
            if left & ~1 in readers or right & ~1 in readers:
                readers.add(gate)
                met.update((positive(left), positive(right)))
        return sorted(met - readers)

    def _covers(
        self, inside: list[int], outside: list[int], basis: dict[int, int]
    ) -> Iterator[tuple[int, int | None]]:
        """Cubes that cover one set and miss the other. Yields their literals so far, and at last their sum.

        The `basis` maps the signals that the solver sees to those that the function reads for them.
        """
        aig, solver, signals = self._aig, self._solver, list(basis)
        solver.equivalents(signals)
        cubes: list[list[int]] = []
        uses = Counter[int]()
        while solver.allows([*inside, *(negated(aig.all(cube)) for cube in cubes)]):
            sample = sorted(solver.cube(signals), key=lambda x: -uses[x])
            is_ambiguous = solver.allows([*outside, *sample])
            assert not is_ambiguous
            cubes.append(sorted(solver.least_core(outside, sample, self._most_literals())))
            uses.update(cubes[-1])
            yield uses.total(), None
        for cube in sorted(cubes, key=len, reverse=True):
            rest = [other for other in cubes if other is not cube]
            if not solver.allows([*inside, *cube, *(negated(aig.all(other)) for other in rest)]):
                cubes = rest
        read = basis | {negated(seen): negated(own) for seen, own in basis.items()}
        yield uses.total(), self._factored([{read[x] for x in cube} for cube in cubes])

    def _factored(self, cubes: Sequence[set[int]]) -> int:
        """Their disjunction, with the most frequent literal taken out first."""
        aig, terms = self._aig, list[int]()
        while cubes and all(cubes):
            literal, count = Counter(x for cube in cubes for x in sorted(cube)).most_common(1)[0]
            if count == 1:
                return aig.any([*terms, *(aig.all(sorted(cube)) for cube in cubes)])
            rest = self._factored([cube - {literal} for cube in cubes if literal in cube])
            terms.append(aig.conjoin(literal, rest))
            cubes = [cube for cube in cubes if literal not in cube]
        return TRUE if cubes else aig.any(terms)
