"""A strategy under edit, and the one step of all passes: guess a function, test it, and put it in."""

import random
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from resqu import tuning
from resqu.circuit.circuit import Circuit
from resqu.literals import negated
from resqu.optimization.goal import Goal
from resqu.optimization.graph import Graph, follow
from resqu.optimization.plays import Plays, Values
from resqu.optimization.prover import Cases, Prover

Guesser = Callable[[int, int, Values], int | None]
"""Given the plays in which a function must be true, and those in which false, proposes a literal."""


@dataclass(frozen=True)
class Site:
    """A node to replace, with all that would change."""

    node: int
    gates: list[int]
    outputs: list[int]
    readable: int
    """The inputs that all these outputs may read."""


class Network:
    def __init__(
        self, circuit: Circuit, goal: Goal, plays: Plays, rng: random.Random, deadline: float, effort: int
    ) -> None:
        """`effort` is the number of propagations that the solver may spend on one guess."""
        self.goal, self.rng, self._effort = goal, rng, effort
        self.graph = Graph(goal.inputs)
        self._circuit, self._plays, self._deadline = circuit, plays, deadline
        self._given = goal.given(self.graph)
        self._prover: Prover | None = None
        self._values: Values | None = None
        self._simulated = plays.added
        self.adopt(self.graph.load(circuit))

    @property
    def late(self) -> bool:
        return time.monotonic() > self._deadline

    @property
    def exhaustive(self) -> bool:
        """Whether values cover every play, so that simulation is proof."""
        return self._plays.exhaustive

    def adopt(self, roots: Mapping[int, int]) -> None:
        self.roots = dict(roots)
        self.gates = self.graph.cone(roots.values())
        """The gates that the strategy reads, in topological order."""

    def circuit(self) -> Circuit:
        return self.graph.export(self.roots, self._circuit)

    def site(self, node: int) -> Site:
        changing, operands = {node, node + 1}, self.graph.operands
        gates = []
        for gate in self.gates:
            if gate > node and not changing.isdisjoint(operands[gate]):
                gates.append(gate)
                changing.update((gate, gate + 1))
        outputs = [variable for variable, root in self.roots.items() if root in changing]
        readable = -1
        for variable in outputs:
            readable &= self.goal.readable[variable]
        return Site(node, gates, outputs, readable)

    def values(self, literals: Iterable[int]) -> Values:
        """Values that include those of `literals`."""
        if self._simulated != self._plays.added or len(self._values or ()) > 50 * (len(self.gates) + 1000):
            self._values, self._simulated = None, self._plays.added
        missing = self.graph.cone(literals, self._values or ())
        self._values = self._plays.simulate(self.graph, missing, self._values)
        return self._values

    def replace(self, site: Site, guess: Guesser, parts: Sequence[int], tries: int) -> bool:
        """Looks for a function of `parts` that may stand at `site`; each counterexample refines the guess.

        A guess that the solver can neither prove nor refute is taken: the miter often becomes easy only
        when several large functions are gone. So the result of a pass has yet to be proved.
        """
        care = self._care(site)
        values = self.values(parts)
        on, off = values[site.node] & care, values[negated(site.node)] & care
        trial: tuple[Prover, Cases] | None = None
        for _ in range(tries):
            candidate = guess(on, off, values)
            if candidate is None or candidate == site.node or self.graph.support(candidate) & ~site.readable:
                return False
            if not self.exhaustive:
                prover, claim = trial = trial or self._trial(site)
                prover.scatter(self.rng)
                if prover.fails(claim, self._effort, candidate):
                    self._plays.add(prover.counterexample())
                    values = self.values([*parts, candidate])
                    wrong = values[candidate] % 2  # in the new play
                    on, off = self._plays.shifted(on, 1 - wrong), self._plays.shifted(off, wrong)
                    if self.late:
                        return False
                    continue
            self.adopt(self._roots_with(site, candidate))
            return True
        return False

    def _roots_with(self, site: Site, literal: int) -> dict[int, int]:
        moved = self.graph.substitute({site.node: literal}, site.gates)
        return self.roots | {variable: follow(moved, self.roots[variable]) for variable in site.outputs}

    def _care(self, site: Site) -> int:
        """The plays in which the goal is missed if the site's node is flipped."""
        values = self.values([*self._given.values(), *self.roots.values()])
        flipped = values | {site.node: values[negated(site.node)], negated(site.node): values[site.node]}
        self._plays.simulate(self.graph, site.gates, flipped)
        true: dict[int, int] = {}
        for literals, source in ((self._given, values), (self.roots, flipped)):
            for variable, literal in literals.items():
                true[variable], true[-variable] = source[literal], source[negated(literal)]
        satisfied = self._plays.all
        for clause in self.goal.at_stake(site.outputs):
            value = 0
            for literal in clause:
                value |= true[literal]
            satisfied &= value
        return satisfied ^ self._plays.all if self.goal.satisfy else satisfied

    def _trial(self, site: Site) -> tuple[Prover, Cases]:
        """The claim that the goal is reached with the graph's hole at `site`."""
        used = len(self.goal.inputs) + len(self.roots) + len(self.gates)
        if self._prover is None or self._prover.size > 2 * used + tuning.IDLE_VARIABLES:
            self._prover = Prover(self.graph, self.goal, self._given)
        roots = self._roots_with(site, self.graph.hole)
        return self._prover, self._prover.claim(roots, self.goal.at_stake(site.outputs))
