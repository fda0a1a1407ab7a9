"""Asks MiniSat whether roots in a graph reach a goal: the miter, built as far as each question needs it."""

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum

from resqu.circuit.circuit import FALSE, TRUE, Circuit
from resqu.optimization.goal import Clause, Goal
from resqu.optimization.graph import Graph
from resqu.sat.encoder import Encoder
from resqu.sat.solver import Sat


class Verdict(Enum):
    PROVED = "proved"
    REFUTED = "refuted"
    UNKNOWN = "unknown"


@dataclass
class Claim:
    """That no case has a model. A case is a list of assumptions."""

    cases: list[list[int]]
    turn: int = 0
    """The case that failed last, which is the likeliest to fail again."""


class Prover:
    """One incremental solver. Gates enter it when a claim first reads them, and stay."""

    def __init__(self, graph: Graph, goal: Goal, given: Mapping[int, int]) -> None:
        self._graph, self._goal, self._given = graph, goal, given
        self._solver = Sat()
        self._encode = Encoder(graph.aig, self._solver).literal
        self._links: dict[tuple[int, int], int] = {}
        self._outputs: dict[int, int] = {}
        if not goal.satisfy:
            self._outputs = {variable: self._solver.fresh() for variable in goal.readable}
            own = {variable: self._encode(literal) for variable, literal in given.items()} | self._outputs
            self._solver.add_all([[own[x] if x > 0 else -own[-x] for x in c] for c in goal.clauses])

    @property
    def size(self) -> int:
        """The number of the solver's variables."""
        return self._solver.variables

    def claim(self, roots: Mapping[int, int], clauses: Sequence[Clause]) -> Claim:
        """That `roots` reach the goal. A goal of satisfying is looked at in `clauses` only."""
        if not self._goal.satisfy:
            return Claim([[self._link(own, roots[variable]) for variable, own in self._outputs.items()]])
        own = {**self._given, **roots}
        cases = {frozenset([own[x] ^ 1 if x > 0 else own[-x] for x in clause]) for clause in clauses}
        return Claim([list(map(self._encode, case)) for case in cases if FALSE not in case])

    def decide(self, claim: Claim, effort: int, filling: int | None = None) -> Verdict:
        """Spends at most `effort` propagations, with the literal `filling` in the graph's hole."""
        link = [] if filling is None else [self._link(self._encode(self._graph.hole), filling)]
        until = self._solver.propagations + effort
        for _ in claim.cases:
            left = max(until - self._solver.propagations, 1)
            satisfiable = self._solver.solve(link + claim.cases[claim.turn], propagations=left)
            if satisfiable is not False:
                return Verdict.REFUTED if satisfiable else Verdict.UNKNOWN
            claim.turn = (claim.turn + 1) % len(claim.cases)
        return Verdict.PROVED

    def scatter(self, rng: random.Random) -> None:
        """Makes the next counterexample unlike the last, so that it teaches more."""
        bits = rng.getrandbits(self._graph.hole // 2 + 1)
        self._solver.prefer([v if bits >> v & 1 else -v for v in range(2, self._graph.hole // 2 + 1)])

    def counterexample(self) -> list[bool]:
        """The value of each input in the play that refuted the last claim."""
        count = len(self._graph.inputs)
        play = [literal > 0 for literal in self._solver.model()[1 : count + 1]]
        return play + [False] * (count - len(play))

    def _link(self, variable: int, literal: int) -> int:
        """An assumption that makes one of the solver's variables equal to a literal of the graph."""
        if literal in (FALSE, TRUE):
            return variable if literal == TRUE else -variable
        if (variable, literal) not in self._links:
            other = self._encode(literal)
            switch = self._links[variable, literal] = self._solver.fresh()
            self._solver.add_all([[-switch, -variable, other], [-switch, variable, -other]])
        return self._links[variable, literal]


def prove(circuit: Circuit, goal: Goal, effort: int) -> Verdict:
    """The whole miter in a solver of its own, which trusts nothing that the passes have found."""
    graph = Graph(goal.inputs)
    roots = graph.load(circuit)
    prover = Prover(graph, goal, goal.given(graph))
    return prover.decide(prover.claim(roots, goal.clauses), effort)
