"""Makes a circuit shallow, by treating each of its long paths as a parallel adder treats the carry.

A gate is a function of its latest operand. Such functions compose, so a gate can be computed from a signal
far back on its path. As in Brent and Kung's adder, the n-th gate of a path goes back by the largest power
of two that divides n.
"""

from array import array
from typing import NamedTuple

from resqu import tuning
from resqu._core._native import Aig
from resqu.circuit.circuit import Circuit
from resqu.literals import FALSE, TRUE, first_literals, image_of, is_negated, negated, node_of, signed_like
from resqu.optimization.equivalent import Change, change_to


class _Jump(NamedTuple):
    """A signal as a function of an earlier node of the given circuit."""

    source: int
    if_false: int
    if_true: int
    slope: int
    """1 if it never falls as the source rises, -1 if it never rises, and else 0."""


def balanced(circuit: Circuit) -> Change:
    return _Balancer(circuit).change()


class _Balancer:
    def __init__(self, circuit: Circuit) -> None:
        self._circuit, self._aig = circuit, Aig(len(circuit.inputs))
        self._operands = {node_of(gate): (left, right) for gate, left, right in circuit.and_gates()}
        self._images = [FALSE, *first_literals(len(circuit.inputs))]
        self._depths = [0] * len(self._images)  # by node of the new graph
        self._lateness = [0] * len(self._images)  # the depth of each node of the given circuit
        self._places = [0] * len(self._images)  # on its path
        self._jumps: dict[int, _Jump] = {}

    def change(self) -> Change:
        images, places = self._images, self._places
        for node, (left, right) in self._operands.items():
            self._lateness.append(1 + max(self._lateness[node_of(left)], self._lateness[node_of(right)]))
            jump = self._step(node)
            places.append(place := places[jump.source] + 1)
            while places[jump.source] > place & (place - 1):
                jump = self._joined(self._jumps[jump.source], jump)
            self._jumps[node] = jump
            plain = self._aig.conjoin(image_of(images, left), image_of(images, right))
            images.append(min(plain, self._applied(jump, images[jump.source]), key=self._depth))
        return change_to(self._circuit, self._aig, array("I", images).tobytes())

    def _step(self, node: int) -> _Jump:
        """From the one late signal that the gate depends on, or else from its later operand."""
        inner, source = self._funnel(node)
        if len(inner) == 1:
            early, late = sorted(self._operands[node], key=lambda literal: node_of(literal) == source)
            other = image_of(self._images, early)
            return _Jump(source, other, FALSE, -1) if is_negated(late) else _Jump(source, FALSE, other, 1)

        def cofactor(value: int) -> int:
            values = {source: value}

            def read(x: int) -> int:
                return (
                    signed_like(values[node_of(x)], x) if node_of(x) in values else image_of(self._images, x)
                )

            for gate in sorted(inner):
                values[gate] = self._aig.conjoin(*map(read, self._operands[gate]))
            return values[node]

        return _Jump(source, cofactor(FALSE), cofactor(TRUE), 0)

    def _funnel(self, node: int) -> tuple[list[int], int]:
        """A few gates that end in `node`, and the only signal that reaches them late."""
        lateness, inner, leaves = self._lateness.__getitem__, list[int](), {node}
        while len(inner) < tuning.FUNNEL_GATES and (latest := max(leaves, key=lateness)) in self._operands:
            inner.append(latest)
            leaves = leaves - {latest} | set(map(node_of, self._operands[latest]))
            *others, source = sorted(leaves, key=lateness)
            if all(lateness(other) + tuning.FUNNEL_LEAD <= lateness(source) for other in others):
                return inner, source
        return [node], max(map(node_of, self._operands[node]), key=lateness)

    def _joined(self, first: _Jump, second: _Jump) -> _Jump:
        if_false = self._applied(second, first.if_false)
        are_parities = all(jump.if_true == negated(jump.if_false) for jump in (first, second))
        if_true = negated(if_false) if are_parities else self._applied(second, first.if_true)
        return _Jump(first.source, if_false, if_true, first.slope * second.slope)

    def _applied(self, jump: _Jump, source: int) -> int:
        aig = self._aig
        if jump.slope == 0:
            return aig.choose(source, jump.if_true, jump.if_false)
        low, high = (jump.if_false, jump.if_true)[:: jump.slope]
        return aig.disjoin(low, aig.conjoin(high, negated(source, jump.slope < 0)))

    def _depth(self, literal: int) -> int:
        depths = self._depths
        while len(depths) <= node_of(literal):
            depths.append(
                1 + max(depths[node_of(operand)] for operand in self._aig.operands(2 * len(depths)))
            )
        return depths[node_of(literal)]
