"""Learns small functions that keep a game in a region, one control at a time.

A control must be 1 where only 1 stays in the region, and 0 where only 0 does. Everywhere else, and outside
the region, its value is free. A few short cubes mostly separate the two sets. They are sought both over the
latches and inputs, and over those signals of the game that the control meets.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from resqu import tuning
from resqu.games.arena import Arena, Move
from resqu.games.oracle import Oracle
from resqu.literals import FALSE, TRUE, negated, positive
from resqu.optimization.effort import Effort


class Learner:
    def __init__(self, arena: Arena, region: int, effort: Effort) -> None:
        self._arena, self._aig, self._region, self._effort = arena, arena.aig, region, effort
        self._stays = arena.stays_in(region)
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

        met = self._neighbours(control, stays)
        leaves = {x: x for x in (*arena.inputs, *arena.next)}
        for other, value in zip(arena.controls, values, strict=True):
            if control not in arena.influence([other], others):
                leaves.setdefault(value, other)
        bases = [{x: x for x in met}, leaves]
        searches = [
            self._covers(*sides, basis) for basis in bases for sides in ((ones, zeros), (zeros, ones))
        ]
        best = move.get(control)
        room = None if best is None else self.size(move) - self.size(others)
        open_searches = dict(enumerate(searches))
        while open_searches:
            for index, search in list(open_searches.items()):
                literals, function = next(search)
                if function is not None:
                    function = negated(function, index % 2 == 1)
                    gates = self.size(others | {control: function}) - self.size(others)
                    if room is None or gates < room:
                        best, room = function, gates
                if function is not None or (room is not None and literals > 2 * room + 2 * bool(room)):
                    del open_searches[index]
        assert best is not None
        return best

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
            assert not solver.allows([*outside, *sample])
            cubes.append(sorted(solver.least_core(outside, sample)))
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
