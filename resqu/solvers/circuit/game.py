"""A formula as a game on one AIG, which gets smaller as variables are given their functions."""

from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from resqu._core._native import Aig, compose, literals_below
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import FALSE, TRUE, Circuit
from resqu.circuit.recovery import Definition, recover_gates
from resqu.formula.formula import Formula, matrix_in
from resqu.solvers.circuit.cases import Case, functions_of, in_playing_order
from resqu.strategy.lemmas import Lemmas
from resqu.strategy.rfao import Rfao
from resqu.strategy.strategy import Strategy

_MOST_ROUNDS = 20  # of pure literals, each of which walks the whole matrix


class Block(NamedTuple):
    existential: bool
    inputs: list[int]


class Game:
    """Variables go by their literals in `aig`, and a player is True if existential."""

    def __init__(self, formula: Formula, *, keep_first_block: bool = False) -> None:
        self.formula = formula
        self.inputs = {variable: 2 * node for node, variable in enumerate(formula.prefix.variables, 1)}
        self._definitions: list[Definition] = []
        if formula.has_gates:
            self.aig = Aig(len(self.inputs))
            self.matrix = matrix_in(formula, self.aig, list(self.inputs.values()))
        else:
            self.aig, self.matrix, self._definitions = recover_gates(formula, keep_first_block)
        self.blocks = [Block(q == "e", [self.inputs[v] for v in block]) for q, block in formula.prefix.blocks]
        """Those of the variables that the matrix still reads."""
        self.kept = {x for block in self.blocks[:keep_first_block] for x in block.inputs}
        """Variables that must get no function, since all their winning values are wanted."""
        self.functions: dict[bool, dict[int, int]] = {
            True: {x & ~1: function ^ (x & 1) for x, function, _ in self._definitions},
            False: {},
        }
        """For each player, those of the other variables. They may read each other."""
        self._matrices = [self.matrix]
        self._tidy()

    def goal(self, player: bool) -> int:
        return self.matrix ^ (not player)

    def size(self, *literals: int) -> int:
        return len(self.aig.cone(literals))

    def under(self, literal: int, move: Mapping[int, int]) -> int:
        """`literal` with functions in place of inputs."""
        return compose(self.aig, [literal], list(move), list(move.values()))[0]

    def settle(self, player: bool, functions: Mapping[int, int], goal: int) -> None:
        """Takes variables out of the game, given that `player` reaches `goal` with their `functions`."""
        self.functions[player].update(functions)
        self.matrix = goal ^ (not player)
        self._matrices.append(self.matrix)
        self._tidy()

    def play_pure_literals(self) -> None:
        for _ in range(_MOST_ROUNDS):
            before = self.matrix
            for player in (True, False):
                own = {
                    x for block in self.blocks if block.existential == player for x in block.inputs
                } - self.kept
                read = set(literals_below(self.aig, self.goal(player)))
                if move := {x & ~1: ~x & 1 for x in sorted(read) if x & ~1 in own and x ^ 1 not in read}:
                    self.settle(player, move, self.under(self.goal(player), move))
            if self.matrix == before:
                return

    def strategy(
        self, winner: bool, lists: Sequence[Sequence[Case]], *, where_possible: bool = False
    ) -> Strategy:
        """Given the cases of each of the winner's remaining blocks, outermost first.

        With `where_possible`, the lemmas are about outputs that meet the matrix where the functions do not.
        """
        aig, prefix = self.aig, self.formula.prefix
        own, other = prefix.sides(winner)
        functions = dict.fromkeys(map(self.inputs.__getitem__, own), FALSE) | self.functions[winner]
        ordered = [in_playing_order(aig, cases) for cases in lists]
        for groups in ordered:
            functions |= functions_of(aig, groups)

        def closed(literals: list[int]) -> list[int]:
            """Over the opponent's variables alone."""
            return compose(aig, literals, list(functions), list(functions.values()))

        gates, roots = aig.cones(closed([self.inputs[v] for v in own]))
        builder = CircuitBuilder(other)
        roots = builder.aig.graft(gates, [builder.inputs.get(v, FALSE) for v in self.inputs], roots)
        strategy = Strategy.of(builder.finish(dict(zip(own, roots, strict=True)), winner), self.formula)
        cases = [case for groups in reversed(ordered) for group in groups for case in group]
        satisfied = where_possible or not winner  # in the plays that the lemmas are about
        goals = [matrix ^ satisfied for matrix in self._matrices]
        gates, lemmas = aig.cones(
            [*(self._departures() if satisfied else ()), *goals, *(c for c, _ in cases)]
        )
        strategy.lemmas = Lemmas(prefix.variables, gates, tuple(lemmas))
        strategy.arrays = lambda: self._arrays(winner, cases, closed)
        return strategy

    def _arrays(self, winner: bool, cases: list[Case], closed: Callable[[list[int]], list[int]]) -> Rfao:
        """A variable that left the game has one node, which always fires."""
        prefix = self.formula.prefix
        nodes: dict[int, list[int]] = {self.inputs[v]: [] for v in prefix.sides(winner)[0]}
        for condition, move in (*cases, Case(TRUE, self.functions[winner])):
            for variable, value in move.items():
                nodes[variable] += (condition, value)
        for (
            variable,
            literals,
        ) in nodes.items():  # other functions have taken the circuit's choice for granted
            literals += (TRUE, variable)
        gates, literals = self.aig.cones(closed([x for literals in nodes.values() for x in literals]))
        rest = iter(literals)
        arrays = {
            prefix.variables[x // 2 - 1]: array("I", islice(rest, len(nodes[x]))).tobytes() for x in nodes
        }
        return Rfao(prefix, winner, Circuit(prefix.variables, gates, {}, winner), arrays)

    def _departures(self) -> Iterable[int]:
        """The ways in which an existential can differ from its definition. Each falsifies a clause."""
        for literal, function, is_unique in self._definitions:
            yield self.aig.conjoin(function, literal ^ 1)
            if is_unique:
                yield self.aig.conjoin(function ^ 1, literal)

    def _tidy(self) -> None:
        read = {literal & ~1 for literal in literals_below(self.aig, self.matrix)}
        blocks: list[Block] = []
        for existential, inputs in self.blocks:
            if left := [x for x in inputs if x in read]:
                if not blocks or blocks[-1].existential != existential:
                    blocks.append(Block(existential, []))
                blocks[-1].inputs.extend(left)
        self.blocks = blocks
