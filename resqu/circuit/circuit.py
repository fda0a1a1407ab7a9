"""A strategy as an and-inverter graph."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from resqu._core import _native
from resqu.circuit import moves
from resqu.circuit.remarks import remarks
from resqu.formula.buses import Bus
from resqu.formula.names import NO_NAMES, Names
from resqu.literals import first_literals
from resqu.system.errors import InputError
from resqu.system.frozen import Frozen, FrozenDict, changed


class Circuit(Frozen):
    """Skolem or Herbrand functions, one for each variable in `outputs`, over those in `inputs`.

    `skolem` is True for the existential player's strategy, False for the universal player's, and None
    if the file did not say. `partial` marks a selection from a whole strategy. `names` maps variables
    to their names, as the formula's does. A circuit cannot be changed.

    Nodes are numbered as in binary AIGER: 0 is false, then come the inputs, then the gates in topological
    order. A literal is twice a node, plus 1 if negated. `roots` maps each output variable to its literal.
    """

    __slots__ = ("_declared", "_gates", "inputs", "max_variable", "names", "partial", "roots", "skolem")

    def __init__(
        self,
        inputs: Iterable[int],
        gates: bytes,
        roots: Mapping[int, int],
        skolem: bool | None,
        *,
        partial: bool = False,
        top: int = 0,
        names: Names = NO_NAMES,
        declared: Iterable[Bus] | None = None,
    ) -> None:
        """Private. Circuits come from `extract`, `certify`, `read_certificate` and `from_aiger`."""
        self.inputs = tuple(inputs)
        self.skolem = skolem
        self.partial = partial
        self.names = names
        self._gates = bytes(gates)
        self._declared = None if declared is None else tuple(declared)
        self.roots: Mapping[int, int] = FrozenDict(roots)
        self.max_variable = max((top, *self.inputs, *self.roots))  # the indexed layout numbers gates above it

    @property
    def outputs(self) -> tuple[int, ...]:
        return tuple(self.roots)

    @property
    def named_inputs(self) -> list[str]:
        return self.names.listed(self.inputs)

    @property
    def named_outputs(self) -> list[str]:
        return self.names.listed(self.outputs)

    @property
    def gates(self) -> int:
        """The number of AND gates."""
        return len(self._gates) // 8

    @property
    def depth(self) -> int:
        """The most gates on a path to an output."""
        return max(heaviest_paths(self, [0] * len(self.inputs), 1), default=0)

    def evaluate(self, play: moves.Play) -> dict[Any, Any]:
        """The strategy's answer to the opponent's moves, given as a mapping or as literals.

        If the play is unfinished, the answer holds the variables that follow from it gate by gate.
        A play in names gets its answer in names, and one such as ``{"a": 7}`` gets numbers for buses.
        """
        return moves.answered(play, self.names, self.roots, self._reply)

    def _reply(self, moves: dict[int, bool]) -> dict[int, bool]:
        # Three values, ordered so that AND is the minimum: 0 false, 1 unknown, 2 true.
        values = [0, 2]
        for variable in self.inputs:
            value = 2 * bool(moves[variable]) if variable in moves else 1
            values += (value, 2 - value)
        for _, left, right in self.and_gates():
            value = min(values[left], values[right])
            values += (value, 2 - value)
        return {variable: values[root] == 2 for variable, root in self.roots.items() if values[root] != 1}

    def select(self, variables: Iterable[int | str]) -> Circuit:
        """The functions of these numbers, names and buses alone, with their cones."""
        chosen = set(self.names.chosen(variables))
        if missing := chosen - self.roots.keys():
            raise InputError(
                f"the strategy has no function for variable {self.names.shown().spelled(min(missing))}"
            )
        builder = _native.Aig(len(self.inputs))
        kept = [variable for variable in self.roots if variable in chosen]
        literals = first_literals(len(self.inputs))
        gates, roots = builder.cones(
            builder.graft(self._gates, list(literals), [self.roots[v] for v in kept])
        )
        partial = self.partial or len(kept) < len(self.roots)
        return changed(self, _gates=gates, roots=FrozenDict(zip(kept, roots, strict=True)), partial=partial)

    def to_aiger(self) -> Any:
        """The circuit as py-aiger's `AIG`, with the port names that an AIGER file would have."""
        from resqu.circuit import pyaiger

        comments = remarks(self.skolem, self.partial)
        return pyaiger.to_pyaiger(self.inputs, self.and_gates(), self.roots, comments, self.names.shown())

    def to_z3(self) -> dict[str, Any]:
        """Each function by name as z3's expression, over constants with the names of the opponent's moves."""
        from resqu.circuit import z3py

        return z3py.to_z3(self.inputs, self.and_gates(), self.roots, self.names)

    @staticmethod
    def from_aiger(aig: Any, *, skolem: bool | None = None) -> Circuit:
        """The inverse of `to_aiger`."""
        from resqu.circuit import pyaiger

        inputs, gates, roots, claim, partial, names = pyaiger.from_pyaiger(aig)
        return Circuit(
            inputs, gates, roots, claim if skolem is None else skolem, partial=partial, names=names
        )

    def and_gates(self) -> Iterator[tuple[int, int, int]]:
        """The literal of each gate, with those of its two operands."""
        operands = memoryview(self._gates).cast("I")
        first = 2 * len(self.inputs) + 2
        return zip(range(first, first + len(operands), 2), operands[::2], operands[1::2], strict=True)

    def __eq__(self, other: object) -> bool:
        """Whether the two have the same ports and gates, which says more than that they compute the same."""
        return isinstance(other, Circuit) and self._value() == other._value()

    def __hash__(self) -> int:
        return hash(self._value())

    def _value(self) -> tuple[object, ...]:
        return self.inputs, self._gates, *self.roots.items(), self.skolem, self.partial, self._declared

    def __repr__(self) -> str:
        kind = {True: "Skolem", False: "Herbrand", None: "unmarked"}[self.skolem]
        return f"<Circuit: {len(self.roots)} {kind} functions, {self.gates} gates>"

    def _repr_html_(self) -> str:
        from resqu.system.notebook import table

        return table("Circuit", summary_of(self))


def summary_of(circuit: Circuit) -> dict[str, object]:
    """The rows that a notebook shows."""
    return {
        "player": {True: "existential", False: "universal", None: "unmarked"}[circuit.skolem],
        "inputs": circuit.named_inputs,
        "outputs": circuit.named_outputs,
        "size": f"{circuit.gates} gates, depth {circuit.depth}",
    }


def packed_gates(circuit: Circuit) -> bytes:
    """The gates as the core takes them: two unsigned 32-bit literals each."""
    return circuit._gates


def declared_buses(circuit: Circuit) -> tuple[Bus, ...] | None:
    """The ports with a range, if the circuit was read from Verilog. Other formats declare none."""
    return circuit._declared


def with_functions(circuit: Circuit, gates: bytes, roots: Iterable[int]) -> Circuit:
    """Other gates behind the same ports."""
    return changed(circuit, _gates=bytes(gates), roots=FrozenDict(zip(circuit.roots, roots, strict=True)))


def heaviest_paths(circuit: Circuit, weights: Sequence[int], per_gate: int = 0) -> list[int]:
    """For each output, the heaviest path from an input, which starts at that input's weight."""
    return _native.heaviest_paths(circuit._gates, list(weights), per_gate, list(circuit.roots.values()))
