"""The core's AIG with the support of each node. It only grows, so each strategy is a set of roots."""

from collections.abc import Container, Iterable, Mapping, Sequence
from functools import reduce

from resqu._core._native import Aig
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import Circuit
from resqu.literals import FALSE, TRUE, image_of, input_literals, negated, node_of, positive, signed_like


class Graph:
    """Literals are as in `Circuit`, and a node goes by its even literal. Operands precede their gate."""

    def __init__(self, variables: Sequence[int]) -> None:
        self.inputs = input_literals(variables)
        self.hole = 2 * len(variables) + 2
        """A spare input, which stands for a function that is yet to be chosen."""
        self.operands: dict[int, tuple[int, int]] = {}
        self._supports = [0, *(1 << position for position in range(len(variables) + 1))]
        self.aig = Aig(len(variables) + 1)

    def support(self, literal: int) -> int:
        """The inputs that `literal` reads, as bits in the order of `inputs`."""
        return self._supports[node_of(literal)]

    def conjoin(self, left: int, right: int) -> int:
        gate = self.aig.conjoin(left, right)
        if node_of(gate) == len(self._supports):
            self.operands[gate] = max(left, right), min(left, right)
            self._supports.append(self._supports[node_of(left)] | self._supports[node_of(right)])
        return gate

    def all(self, literals: Iterable[int]) -> int:
        return reduce(self.conjoin, sorted(literals), TRUE)

    def any(self, literals: Iterable[int]) -> int:
        return negated(self.all(literal ^ 1 for literal in literals))

    def choose(self, test: int, then: int, otherwise: int) -> int:
        if then == otherwise:
            return then
        if TRUE in (then, otherwise):
            return self.any((test, otherwise) if then == TRUE else (negated(test), then))
        return self.any((self.conjoin(test, then), self.conjoin(negated(test), otherwise)))

    def decide(self, nodes: Sequence[tuple[int, int]], default: int) -> int:
        """A decision list: the value of the first node whose test holds."""
        for test, value in reversed(nodes):
            default = self.choose(test, value, default)
        return default

    def cone(self, literals: Iterable[int], known: Container[int] = ()) -> list[int]:
        """The gates that `literals` read, in topological order. It does not look at or behind `known`."""
        found = set()
        stack = list(literals)
        while stack:
            gate = stack.pop() & ~1
            if gate > self.hole and gate not in found and gate not in known:
                found.add(gate)
                stack += self.operands[gate]
        return sorted(found)

    def substitute(self, moved: dict[int, int], gates: Iterable[int]) -> dict[int, int]:
        """Builds `gates` again over the nodes that have `moved`, and adds them to it. See `follow`."""
        for gate in gates:
            left, right = self.operands[gate]
            moved[gate] = self.conjoin(follow(moved, left), follow(moved, right))
        return moved

    def load(self, circuit: Circuit) -> dict[int, int]:
        """Copies `circuit` in, and returns the literal of each output."""
        moved = [FALSE, *(self.inputs[variable] for variable in circuit.inputs)]
        for _, left, right in circuit.and_gates():
            moved.append(self.conjoin(image_of(moved, left), image_of(moved, right)))
        return {variable: image_of(moved, root) for variable, root in circuit.roots.items()}

    def export(self, roots: Mapping[int, int], like: Circuit) -> Circuit:
        """The circuit of `roots`, with the ports and marks of `like`, whose inputs come first here."""
        builder = CircuitBuilder(like.inputs)
        moved: dict[int, int] = {}
        for gate in self.cone(roots.values()):
            moved[gate] = builder.conjoin(*(follow(moved, operand) for operand in self.operands[gate]))
        functions = {variable: follow(moved, roots[variable]) for variable in like.outputs}
        return builder.finish(functions, like.skolem, partial=like.partial, top=like.max_variable)


def follow(moved: Mapping[int, int], literal: int) -> int:
    """Where `literal` is now. A node that `moved` lacks has stayed."""
    node = positive(literal)
    return signed_like(moved.get(node, node), literal)
