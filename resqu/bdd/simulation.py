"""Runs a circuit on BDDs."""

from collections import Counter
from collections.abc import Callable, Iterable

from resqu.bdd.manager import Function, Manager
from resqu.circuit.circuit import Circuit, packed_gates


class Simulation:
    """Computes the functions of a circuit's literals on demand, and drops each after its last use.

    `wanted` lists the literals that will be asked for, each as often as it will be. `read` gives the
    function of an input variable when a gate first needs it.
    """

    def __init__(
        self, manager: Manager, circuit: Circuit, wanted: Iterable[int], read: Callable[[int], Function]
    ) -> None:
        self._read = read
        self._inputs = circuit.inputs
        self._operands = memoryview(packed_gates(circuit)).cast("I")
        self._first_gate = len(circuit.inputs) + 1
        self._functions = {0: manager.false}
        self._uses = Counter(literal >> 1 for literal in wanted)
        for gate in reversed(range(self._first_gate, self._first_gate + circuit.gates)):
            if gate in self._uses:
                for operand in self._operands_of(gate):
                    self._uses[operand >> 1] += 1

    def take(self, literal: int) -> Function:
        """The function of `literal`."""
        functions = self._functions
        pending = [literal >> 1]
        while pending:
            node = pending[-1]
            if node in functions:
                pending.pop()
            elif node < self._first_gate:
                functions[node] = self._read(self._inputs[node - 1])
            else:
                left, right = self._operands_of(node)
                if left >> 1 not in functions:
                    pending.append(left >> 1)
                elif right >> 1 not in functions:
                    pending.append(right >> 1)
                else:
                    functions[node] = self._use(left) & self._use(right)
        return self._use(literal)

    def _operands_of(self, gate: int) -> tuple[int, int]:
        """The older first. An input is then read before a chain below it, and gets the higher level."""
        index = 2 * (gate - self._first_gate)
        left, right = self._operands[index], self._operands[index + 1]
        return (left, right) if left < right else (right, left)

    def _use(self, literal: int) -> Function:
        node = literal >> 1
        self._uses[node] -= 1
        function = self._functions[node] if self._uses[node] else self._functions.pop(node)
        return ~function if literal & 1 else function
