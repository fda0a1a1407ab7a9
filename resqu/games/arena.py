"""A safety game in a graph that the solvers add to, and what they find there."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from resqu._core._native import Aig, compose
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.formula.game import SafetyGame
from resqu.literals import FALSE, first_literals, input_literals, negated, node_of

Move = dict[int, int]
"""A function for each of a player's inputs. Both are literals of the graph."""


class Solution(NamedTuple):
    is_safe: bool
    move: Move
    """The winner's."""
    witness: list[int]
    """The one condition of the controller's region, or those of the environment's ranks."""
    order: Sequence[int] = ()
    """If it comes from BDDs, their order of the leaves."""


@dataclass(frozen=True)
class Arena:
    aig: Aig
    inputs: list[int]
    controls: list[int]
    error: int
    next: dict[int, int]
    """For each latch."""
    initial: frozenset[int]
    """The literals of the first state."""
    reset: int
    """The literal that says that the reset is active, or else false."""
    same: Move = field(default_factory=dict)
    """For latches that have left the game, the constant or the other latch that they always equal."""

    @staticmethod
    def of(game: SafetyGame, spare_leaves: int = 0) -> "Arena":
        aig = Aig(len(game.variables) + spare_leaves)
        error, *nexts = aig.graft(
            game.gates, first_literals(len(game.variables)), [game.error, *game.next_states]
        )
        latches = [2 * variable for variable in game.latches]
        return Arena(
            aig,
            [2 * variable for variable in game.inputs],
            [2 * variable for variable in game.controlled],
            error,
            dict(zip(latches, nexts, strict=True)),
            frozenset(negated(x, not value) for x, value in zip(latches, game.initial, strict=True)),
            negated(2 * game.reset.variable, not game.reset.active) if game.reset else FALSE,
        )

    def reduced(self) -> "Arena":
        """Without the latches that cannot affect the error, or that repeat another."""
        needed = self.after_fixing({})
        same = needed._repeated_latches()
        return replace(needed.after_fixing(same), same=same)

    def _repeated_latches(self) -> Move:
        """Assumes that no latch ever changes, and splits them until those of a class have the same gates."""
        starts = {latch: latch in self.initial for latch in self.next}
        equal = {latch: int(start) for latch, start in starts.items()}
        while True:
            same = {latch: other for latch, other in equal.items() if other != latch}
            images, firsts = self.under(same, [*self.next.values()]), {(FALSE, FALSE): FALSE}
            for (latch, start), image in zip(starts.items(), images, strict=True):
                kind = negated(equal[latch], start), negated(image, start)
                equal[latch] = negated(firsts.setdefault(kind, negated(latch, start)), start)
            if all(equal[latch] == other for latch, other in same.items()):
                return same

    def after_fixing(self, move: Move) -> "Arena":
        """The game in which these leaves have their functions."""
        error, *images = self.under(move, [self.error, *self.next.values()])
        nexts = dict(zip(self.next, images, strict=True))
        read = self.influence([error], nexts)
        return replace(
            self,
            controls=[x for x in self.controls if x not in move],
            error=error,
            next={latch: image for latch, image in nexts.items() if latch in read},
        )

    def influence(self, literals: Iterable[int], nexts: Mapping[int, int]) -> set[int]:
        """The leaves that the literals depend on, now or in a later cycle."""
        found: set[int] = set()
        while new := self.support(literals) - found:
            found |= new
            literals = [nexts[leaf] for leaf in new if leaf in nexts]
        return found

    def support(self, literals: Iterable[int]) -> set[int]:
        gates, roots = self.aig.cones(list(literals))
        nodes = map(node_of, {*memoryview(gates).cast("I"), *roots})
        return {2 * node for node in nodes if 0 < node <= self.aig.inputs}

    def under(self, move: Move, literals: Sequence[int]) -> list[int]:
        """With the functions in place of their inputs. They may read each other."""
        return compose(self.aig, literals, list(move), list(move.values()))

    def next_values(self, conditions: Sequence[int]) -> list[int]:
        """Conditions on states, of the next state."""
        gates, roots = self.aig.cones(conditions)
        return self.aig.graft(gates, [self.next.get(x, x) for x in first_literals(self.aig.inputs)], roots)

    def stays_in(self, region: int) -> int:
        return self.aig.conjoin(negated(self.error), *self.next_values([region]))

    def first_that_applies(self, cases: Sequence[tuple[int, Move]], own: Sequence[int]) -> Move:
        """The last case needs no condition."""
        chosen = dict(cases[-1][1]) if cases else dict.fromkeys(own, FALSE)
        for condition, move in reversed(cases[:-1]):
            chosen = {x: self.aig.choose(condition, move[x], chosen[x]) for x in own}
        return chosen

    def load(self, circuit: Circuit) -> Move:
        """The functions of a circuit over the game's variables."""
        roots = self.aig.graft(
            packed_gates(circuit), [2 * v for v in circuit.inputs], [*circuit.roots.values()]
        )
        return {2 * v: root for v, root in zip(circuit.outputs, self.under(self.same, roots), strict=True)}

    def circuit(self, inputs: Sequence[int], functions: Mapping[int, int]) -> Circuit:
        """Over these variables of the game."""
        aig, literals = Aig(len(inputs)), input_literals(inputs)
        leaves = [literals.get(variable, FALSE) for variable in range(1, self.aig.inputs + 1)]
        gates, roots = self.aig.cones(list(functions.values()))
        gates, roots = aig.cones(aig.graft(gates, leaves, roots))
        return Circuit(inputs, gates, dict(zip(functions, roots, strict=True)), skolem=True)
