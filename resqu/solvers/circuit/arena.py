"""A formula as a game on one AIG, which gets smaller as variables are given their functions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from resqu import tuning
from resqu._core._native import Aig, compose, literals_below, regrouped
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.recovery import Definition, recover_gates, violations
from resqu.formula.formula import Formula, matrix_in
from resqu.literals import FALSE, TRUE, input_literals, is_negated, negated, positive, signed_like
from resqu.solvers.circuit.cases import Case, functions_of, in_playing_order
from resqu.strategy.strategy import Strategy
from resqu.validation.proposals import Lemmas


class Block(NamedTuple):
    existential: bool
    inputs: list[int]


class Arena:
    """Variables go by their literals in `aig`, and a player is True if existential."""

    def __init__(self, formula: Formula, *, keep_first_block: bool = False) -> None:
        self.formula = formula
        self.inputs = input_literals(formula.prefix.variables)
        self._definitions: list[Definition] = []
        if formula.has_gates:
            self.aig = Aig(len(self.inputs))
            self.matrix = matrix_in(formula, self.aig, list(self.inputs.values()))
        else:
            self.aig, self.matrix, self._definitions = recover_gates(formula, 1 if keep_first_block else 0)
        self.blocks = [Block(q == "e", [self.inputs[v] for v in block]) for q, block in formula.prefix.blocks]
        """Those of the variables that the matrix still reads."""
        self.kept = set(self.blocks[0].inputs if keep_first_block and self.blocks else ())
        """Variables that must get no function, since all their winning values are wanted."""
        self.functions: dict[bool, dict[int, int]] = {
            True: {positive(x): signed_like(function, x) for x, function, _ in self._definitions},
            False: {},
        }
        """For each player, those of the other variables. They may read each other."""
        self._matrices = [self.matrix]
        self._tidy()

    def goal(self, player: bool) -> int:
        return negated(self.matrix, not player)

    def size(self, *literals: int) -> int:
        return len(self.aig.cone(literals))

    def under(self, literal: int, move: Mapping[int, int]) -> int:
        """`literal` with functions in place of inputs."""
        return compose(self.aig, [literal], list(move), list(move.values()))[0]

    def settle(self, player: bool, functions: Mapping[int, int], goal: int) -> None:
        """Takes variables out of the game, given that `player` reaches `goal` with their `functions`."""
        self.functions[player].update(functions)
        self.matrix = negated(goal, not player)
        self._matrices.append(self.matrix)
        self._tidy()

    def regroup(self) -> None:
        """Gives the matrix one gate for all that it asks of the moves up to a block."""
        self.settle(True, {}, regrouped(self.aig, self.matrix, [block.inputs for block in self.blocks]))

    def play_pure_literals(self) -> None:
        for _ in range(tuning.PURE_ROUNDS):
            before = self.matrix
            for player in (True, False):
                own = {
                    x for block in self.blocks if block.existential == player for x in block.inputs
                } - self.kept
                read = set(literals_below(self.aig, self.goal(player)))
                if move := {
                    positive(x): negated(TRUE, is_negated(x))
                    for x in sorted(read)
                    if positive(x) in own and negated(x) not in read
                }:
                    self.settle(player, move, self.under(self.goal(player), move))
            if self.matrix == before:
                return

    def strategy(
        self, winner: bool, lists: Sequence[Sequence[Case]], *, has_premise: bool = False
    ) -> Strategy:
        """Given the cases of each of the winner's remaining blocks, outermost first.

        With `has_premise`, the lemmas are about outputs that meet the matrix where the functions do not.
        """
        aig, prefix = self.aig, self.formula.prefix
        own, other = prefix.sides(winner)
        functions = dict.fromkeys(map(self.inputs.__getitem__, own), FALSE) | self.functions[winner]
        ordered = [in_playing_order(aig, cases) for cases in lists]
        for groups in ordered:
            functions |= functions_of(aig, groups)
        outputs = [self.inputs[variable] for variable in own]
        gates, roots = aig.cones(compose(aig, outputs, list(functions), list(functions.values())))
        builder = CircuitBuilder(other)
        roots = builder.aig.graft(gates, [builder.inputs.get(v, FALSE) for v in self.inputs], roots)
        circuit = builder.finish(dict(zip(own, roots, strict=True)), winner)
        cases = [case for groups in reversed(ordered) for group in groups for case in group]
        satisfied = has_premise or not winner  # in the plays that the lemmas are about
        goals = [negated(matrix, satisfied) for matrix in self._matrices]
        gates, lemmas = aig.cones(
            [*(violations(aig, self._definitions) if satisfied else ()), *goals, *(c for c, _ in cases)]
        )
        hints = Lemmas(prefix.variables, gates, tuple(lemmas))
        return Strategy(circuit, lemmas=hints)

    def _tidy(self) -> None:
        read = {positive(literal) for literal in literals_below(self.aig, self.matrix)}
        blocks: list[Block] = []
        for existential, inputs in self.blocks:
            if left := [x for x in inputs if x in read]:
                if not blocks or blocks[-1].existential != existential:
                    blocks.append(Block(existential, []))
                blocks[-1].inputs.extend(left)
        self.blocks = blocks
