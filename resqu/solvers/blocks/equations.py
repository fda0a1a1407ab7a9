"""Solves equations for outputs by running gates backwards, and by elimination where parities hold that up.

A gate's value and one operand give the other operand, if the gate is an exclusive or, or if that operand
is true. That undoes adders, shift registers and constant shifts, in about as many gates as they have.
"""

from collections import defaultdict

from resqu._core._native import Aig
from resqu.literals import FALSE, TRUE, is_negated, negated, node_of, positive, signed_like
from resqu.solvers.blocks import parities
from resqu.solvers.blocks.problem import Problem
from resqu.solvers.circuit.cases import Move


def parity_operands(aig: Aig, gate: int) -> tuple[int, int] | None:
    """Two literals whose exclusive or the gate is, if its operands show that."""
    left, right = aig.operands(gate)
    if not (is_negated(left) and is_negated(right) and node_of(right) > aig.inputs):
        return None
    one, other = aig.operands(left)
    return (one, other) if aig.operands(right) == (negated(one), negated(other)) else None


class Network:
    """The gates below some `roots` that depend on outputs, each a conjunction or an exclusive or."""

    def __init__(self, problem: Problem, roots: list[int]) -> None:
        self.aig, self.outputs = problem.aig, problem.outputs
        self.unknown = set(problem.outputs)
        self.operands: dict[int, tuple[int, int]] = {}
        self.parities: set[int] = set()
        self.readers = defaultdict[int, list[int]](list)
        for gate in self.aig.cone(roots):
            if operands := parity_operands(self.aig, gate):
                self.parities.add(gate)
            self.operands[gate] = operands or self.aig.operands(gate)
            if read := self.unknown.intersection(map(positive, self.operands[gate])):
                self.unknown.add(gate)
                for node in read:
                    self.readers[node].append(gate)


class Solution:
    """What is known of the network's nodes, as functions of the inputs."""

    def __init__(self, network: Network) -> None:
        self._network, self._aig = network, network.aig
        self.known: dict[int, int] = {}
        """For outputs and for gates."""
        self._pending: list[int] = []

    @property
    def move(self) -> Move:
        return {y: self.known[y] for y in self._network.outputs if y in self.known}

    def value(self, literal: int) -> int | None:
        if positive(literal) not in self._network.unknown:
            return literal
        value = self.known.get(positive(literal))
        return None if value is None else signed_like(value, literal)

    def assume(self, literal: int, value: int, *, eliminating_first: bool = False) -> None:
        """Draws what follows if `literal` has this value, unless it has one already."""
        self._set(literal, value)
        self._propagate(undoing_parities=not eliminating_first)
        if eliminating_first:
            self.eliminate()
            self._pending += self.known
            self._propagate()

    def eliminate(self) -> bool:
        """Solves the parities together, and tells whether that gave any output."""
        network, terms, sums = self._network, [TRUE], {FALSE: 0}
        constraints = [gate for gate in network.parities if gate in self.known]
        below = [gate for gate in self._aig.cone(constraints) if gate in network.parities]
        leaves = {positive(x) for gate in below for x in network.operands[gate]} - network.parities
        leaves |= {positive(self.known[gate]) for gate in constraints} - network.parities - {FALSE}
        # Elimination takes the highest terms first: gates that are not known, and then outputs.
        terms += sorted(leaves, key=lambda x: (self.value(x) is None, x))
        known = [value for x in terms if (value := self.value(x)) is not None]
        sums |= {leaf: 1 << index for index, leaf in enumerate(terms) if index}

        def sum_of(literal: int) -> int:
            return sums.get(positive(literal), 0) ^ is_negated(literal)

        for gate in below:
            sums[gate] = sum_of(network.operands[gate][0]) ^ sum_of(network.operands[gate][1])
        rows = [sums[g] ^ sum_of(self.known[g]) for g in constraints if positive(self.known[g]) in sums]
        solved = {
            terms[row.bit_length() - 1]: row & (1 << len(known)) - 1
            for row in parities.reduced(rows)
            if (row >> len(known)).bit_count() == 1
            and node_of(terms[row.bit_length() - 1]) <= self._aig.inputs
        }
        for output, value in zip(
            solved, parities.built(self._aig, known, list(solved.values())), strict=True
        ):
            self._set(output, value)
        self._propagate()
        return bool(solved)

    def _set(self, literal: int, value: int) -> None:
        if self.value(literal) is None:
            self.known[node := positive(literal)] = signed_like(value, literal)
            self._pending += (node, *self._network.readers[node])

    def _propagate(self, *, undoing_parities: bool = True) -> None:
        network, aig = self._network, self._aig
        for gate in self._pending:  # it grows meanwhile
            if gate not in network.operands:
                continue
            left, right = network.operands[gate]
            if self.value(left) is None:
                left, right = right, left
            whole, one, other = self.value(gate), self.value(left), self.value(right)
            is_parity = gate in network.parities
            if whole is None:
                if one is not None and other is not None:
                    self._set(gate, aig.parity(one, other) if is_parity else aig.conjoin(one, other))
                elif one == FALSE and not is_parity:
                    self._set(gate, FALSE)
            elif is_parity:
                if one is not None and other is None and undoing_parities:
                    self._set(right, aig.parity(whole, one))
            elif whole == TRUE:
                self._set(left, TRUE)
                self._set(right, TRUE)
            elif one == TRUE:
                self._set(right, whole)
        self._pending.clear()
