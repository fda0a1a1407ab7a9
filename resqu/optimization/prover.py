"""Asks MiniSat whether roots in a graph reach a goal: the miter, built as far as each question needs it."""

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from resqu.literals import FALSE, TRUE, negated
from resqu.optimization.goal import Clause, Goal
from resqu.optimization.graph import Graph
from resqu.sat.circuit import CircuitSat


@dataclass
class Cases:
    """That no case has a model. A case is a list of assumptions."""

    cases: list[list[int]]
    turn: int = 0
    """The case that failed last, which is the likeliest to fail again."""


class Prover:
    """One incremental solver. Gates enter it when a claim first reads them, and stay."""

    def __init__(self, graph: Graph, goal: Goal, given: Mapping[int, int]) -> None:
        self._goal, self._given = goal, given
        self._gates = CircuitSat(graph.aig, wide=False)  # a later claim may read any gate
        self._solver = self._gates.sat
        self._inputs = self._gates.encode(list(graph.inputs.values()))
        self._hole = self._encode(graph.hole)
        self._links: dict[tuple[int, int], int] = {}
        self._outputs: dict[int, int] = {}
        if not goal.satisfy:
            self._outputs = {variable: self._solver.fresh() for variable in goal.readable}
            own = dict(zip(given, self._gates.equivalents(list(given.values())), strict=True)) | self._outputs
            self._solver.add_all([[own[x] if x > 0 else -own[-x] for x in c] for c in goal.clauses])

    @property
    def size(self) -> int:
        """The number of the solver's variables."""
        return self._solver.variables

    def claim(self, roots: Mapping[int, int], clauses: Sequence[Clause]) -> Cases:
        """That `roots` reach the goal. A goal of satisfying is looked at in `clauses` only."""
        if not self._goal.satisfy:
            return Cases([[self._link(own, roots[variable]) for variable, own in self._outputs.items()]])
        own = {**self._given, **roots}
        cases = {frozenset([negated(own[x]) if x > 0 else own[-x] for x in clause]) for clause in clauses}
        return Cases([self._gates.equivalents(list(case)) for case in cases if FALSE not in case])

    def fails(self, claim: Cases, effort: int, filling: int | None = None) -> bool | None:
        """Whether the claim fails, with `filling` in the graph's hole. None after `effort` propagations."""
        link = [] if filling is None else [self._link(self._hole, filling)]
        until = self._solver.propagations + effort
        for _ in claim.cases:
            left = max(until - self._solver.propagations, 1)
            satisfiable = self._solver.solve(link + claim.cases[claim.turn], propagations=left)
            if satisfiable is not False:
                return satisfiable
            claim.turn = (claim.turn + 1) % len(claim.cases)
        return False

    def scatter(self, rng: random.Random) -> None:
        """Makes the next counterexample unlike the last, so that it teaches more."""
        bits = rng.getrandbits(len(self._inputs))
        self._solver.prefer([v if bits >> i & 1 else -v for i, v in enumerate(self._inputs)])

    def counterexample(self) -> list[bool]:
        """The value of each input in the play that refuted the last claim."""
        model = self._solver.model()
        return [v <= len(model) and model[v - 1] > 0 for v in self._inputs]

    def _encode(self, literal: int) -> int:
        return self._gates.equivalents([literal])[0]

    def _link(self, variable: int, literal: int) -> int:
        """An assumption that makes one of the solver's variables equal to a literal of the graph."""
        if literal in (FALSE, TRUE):
            return variable if literal == TRUE else -variable
        if (variable, literal) not in self._links:
            other = self._encode(literal)
            switch = self._links[variable, literal] = self._solver.fresh()
            self._solver.add_all([[-switch, -variable, other], [-switch, variable, -other]])
        return self._links[variable, literal]
