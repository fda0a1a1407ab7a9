"""Runs a circuit on BDDs."""

from collections import Counter
from collections.abc import Callable, Iterable

from resqu import tuning
from resqu.bdd.manager import Function, Manager
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.literals import is_negated, node_of


class Simulation:
    """Computes the functions of a circuit's literals on demand, and drops each after its last use.

    `wanted` lists the literals that will be asked for, each as often as it will be. `read` gives the
    function of an input variable when a gate first needs it.
    """

    def __init__(
        self, manager: Manager, circuit: Circuit, wanted: Iterable[int], read: Callable[[int], Function]
    ) -> None:
        self._manager = manager
        self._read = read
        self._inputs = circuit.inputs
        self._operands = memoryview(packed_gates(circuit)).cast("I")
        self._first_gate = len(circuit.inputs) + 1
        self._functions = {0: manager.false}
        self._uses = Counter(node_of(literal) for literal in wanted)
        for gate in reversed(range(self._first_gate, self._first_gate + circuit.gates)):
            if gate in self._uses:
                for operand in self._operands_of(gate):
                    self._uses[node_of(operand)] += 1
        self._wide = self._wide_conjunctions()

    def take(self, literal: int) -> Function:
        """The function of `literal`."""
        functions = self._functions
        pending = [node_of(literal)]
        while pending:
            node = pending[-1]
            if node in functions:
                pending.pop()
            elif node < self._first_gate:
                functions[node] = self._read(self._inputs[node - 1])
            elif leaves := self._wide.get(node):
                if missing := [node_of(leaf) for leaf in reversed(leaves) if node_of(leaf) not in functions]:
                    pending += missing
                else:
                    functions[node] = ~self._manager.any_of(~self._use(leaf) for leaf in leaves)
            else:
                left, right = self._operands_of(node)
                if node_of(left) not in functions:
                    pending.append(node_of(left))
                elif node_of(right) not in functions:
                    pending.append(node_of(right))
                else:
                    functions[node] = self._use(left) & self._use(right)
        return self._use(literal)

    def _wide_conjunctions(self) -> dict[int, list[int]]:
        """The leaves of each large tree of unshared gates. Gate by gate, a chain can take quadratic time."""
        widths: dict[int, int] = {}  # of the trees that are no part of another
        inner = set()
        for gate in sorted(node for node in self._uses if node >= self._first_gate):
            width = 0
            for operand in self._operands_of(gate):
                is_unshared_gate = node_of(operand) in widths and self._uses[node_of(operand)] == 1
                if is_unshared_gate and not is_negated(operand):
                    inner.add(operand)
                    width += widths.pop(node_of(operand))
                else:
                    width += 1
            widths[gate] = width
        wide: dict[int, list[int]] = {gate: [] for gate, width in widths.items() if width > tuning.IN_A_ROW}
        for gate, leaves in wide.items():
            pending = [*reversed(self._operands_of(gate))]
            while pending:
                if (literal := pending.pop()) in inner:
                    pending += reversed(self._operands_of(node_of(literal)))
                else:
                    leaves.append(literal)
        return wide

    def _operands_of(self, gate: int) -> tuple[int, int]:
        """The older first. An input is then read before a chain below it, and gets the higher level."""
        index = 2 * (gate - self._first_gate)
        left, right = self._operands[index], self._operands[index + 1]
        return (left, right) if left < right else (right, left)

    def _use(self, literal: int) -> Function:
        node = node_of(literal)
        self._uses[node] -= 1
        function = self._functions[node] if self._uses[node] else self._functions.pop(node)
        return ~function if is_negated(literal) else function
