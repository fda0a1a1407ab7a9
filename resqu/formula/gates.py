"""A matrix of gates: an and-inverter graph, and the wide gates that it spells out."""

from collections.abc import Sequence
from typing import Literal, NamedTuple


class Gates(NamedTuple):
    """Numbered as a `Circuit` is, with the prefix's variables as the inputs. No operand is a constant."""

    inputs: int
    packed: bytes
    root: int


class WideGate(NamedTuple):
    kind: Literal["and", "xor", "ite"]
    operands: Sequence[int]


def wide_gates(gates: Gates) -> dict[int, WideGate]:
    """By their even literals, readers first. A gate with one reader is merged into it where it can be."""
    graph = _Graph(gates)
    wide: dict[int, WideGate] = {}
    needed = {gates.root & ~1}
    for gate in range(gates.root & ~1, graph.first - 2, -2):
        if gate in needed:
            wide[gate] = found = graph.choice(gate) or graph.conjunction(gate)
            needed.update([operand & ~1 for operand in found.operands])
    return wide


class _Graph:
    def __init__(self, gates: Gates) -> None:
        self.first = 2 * gates.inputs + 2
        # A gate's operands are at its two literals.
        self.operands = [0] * self.first + memoryview(gates.packed).cast("I").tolist()
        self.readers = [0] * (len(self.operands) // 2)
        self.readers[gates.root >> 1] = 1
        for literal in range(gates.root | 1, self.first - 1, -1):
            if self.readers[literal >> 1]:
                self.readers[self.operands[literal] >> 1] += 1

    def has_one_reader(self, literal: int) -> bool:
        return literal >= self.first and self.readers[literal >> 1] == 1

    def choice(self, gate: int) -> WideGate | None:
        """The gate as a multiplexer or a parity, if it is not (test and x) and not (not test and y)."""
        left, right = self.operands[gate : gate + 2]
        if not (left & right & 1 and self.has_one_reader(left) and self.has_one_reader(right)):
            return None
        (a, b), (c, d) = self.operands[right - 1 : right + 1], self.operands[left - 1 : left + 1]
        for test, x, opposite, y in ((a, b, c, d), (a, b, d, c), (b, a, c, d), (b, a, d, c)):
            if test == opposite ^ 1:
                return WideGate("xor", (test, x)) if x == y ^ 1 else WideGate("ite", (test, x ^ 1, y ^ 1))
        return None

    def conjunction(self, gate: int) -> WideGate:
        leaves, pending = set(), self.operands[gate : gate + 2]
        while pending:
            literal = pending.pop()
            if not literal & 1 and self.has_one_reader(literal) and not self.choice(literal):
                pending += self.operands[literal : literal + 2]
            else:
                leaves.add(literal)
        return WideGate("and", sorted(leaves))
