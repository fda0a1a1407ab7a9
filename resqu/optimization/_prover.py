"""Asks MiniSat whether roots in a graph reach a goal: the miter, built as far as each question needs it."""

from __future__ import annotations

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum

from pysat.solvers import Minisat22

from resqu.circuit._circuit import FALSE, TRUE, Circuit
from resqu.optimization._goal import Clause, Goal
from resqu.optimization._graph import Graph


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
        self._solver = Minisat22()
        self._variables = {node: node // 2 + 1 for node in range(0, graph.hole + 1, 2)}
        self.size = len(self._variables)
        """The number of the solver's variables."""
        self._links: dict[tuple[int, int], int] = {}
        self._solver.add_clause([self._encode(TRUE)])
        self._outputs: dict[int, int] = {}
        if not goal.satisfy:
            self._outputs = {variable: self._fresh() for variable in goal.readable}
            own = {variable: self._encode(literal) for variable, literal in given.items()} | self._outputs
            self._solver.append_formula([[own[x] if x > 0 else -own[-x] for x in c] for c in goal.clauses])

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
        self._solver.prop_budget(effort)
        for _ in claim.cases:
            satisfiable = self._solver.solve_limited(link + claim.cases[claim.turn])
            if satisfiable is not False:
                return Verdict.REFUTED if satisfiable else Verdict.UNKNOWN
            claim.turn = (claim.turn + 1) % len(claim.cases)
        return Verdict.PROVED

    def scatter(self, rng: random.Random) -> None:
        """Makes the next counterexample unlike the last, so that it teaches more."""
        bits = rng.getrandbits(self._graph.hole // 2 + 1)
        self._solver.set_phases([v if bits >> v & 1 else -v for v in range(2, self._graph.hole // 2 + 1)])

    def counterexample(self) -> list[bool]:
        """The value of each input in the play that refuted the last claim."""
        count = len(self._graph.inputs)
        play = [literal > 0 for literal in self._solver.get_model()[1 : count + 1]]
        return play + [False] * (count - len(play))

    def _fresh(self) -> int:
        self.size += 1
        return self.size

    def _encode(self, literal: int) -> int:
        if literal & ~1 not in self._variables:
            add = self._solver.add_clause
            for gate in self._graph.cone([literal], self._variables):
                left, right = map(self._encode, self._graph.operands[gate])
                own = self._variables[gate] = self._fresh()
                add((-own, left))
                add((-own, right))
                add((own, -left, -right))
        variable = self._variables[literal & ~1]
        return -variable if literal & 1 else variable

    def _link(self, variable: int, literal: int) -> int:
        """An assumption that makes one of the solver's variables equal to a literal of the graph."""
        if literal in (FALSE, TRUE):
            return variable if literal == TRUE else -variable
        if (variable, literal) not in self._links:
            other = self._encode(literal)
            switch = self._links[variable, literal] = self._fresh()
            self._solver.append_formula([[-switch, -variable, other], [-switch, variable, -other]])
        return self._links[variable, literal]


def prove(circuit: Circuit, goal: Goal, effort: int) -> Verdict:
    """The whole miter in a solver of its own, which trusts nothing that the passes have found."""
    graph = Graph(goal.inputs)
    roots = graph.load(circuit)
    prover = Prover(graph, goal, goal.given(graph))
    return prover.decide(prover.claim(roots, goal.clauses), effort)
