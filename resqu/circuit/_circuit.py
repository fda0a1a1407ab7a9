"""A strategy as an and-inverter graph."""

from __future__ import annotations

from resqu._core import _native
from resqu._errors import InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Mapping, Sequence
    from typing import Any

FALSE, TRUE = 0, 1


class Circuit:
    """Skolem or Herbrand functions, one for each variable in `outputs`, over those in `inputs`.

    `skolem` is True for the existential player's strategy, False for the universal player's, and None
    if the file did not say. `partial` marks a selection from a whole strategy.

    Inside, nodes are numbered as in binary AIGER: 0 is false, then come the inputs, then the gates in
    topological order. A literal is twice a node, plus 1 if negated. `_gates` holds two unsigned 32-bit
    literals per gate, and `_roots` maps each output variable to its literal.
    """

    __slots__ = ("_gates", "_roots", "_top", "inputs", "partial", "skolem")

    def __init__(
        self,
        inputs: Iterable[int],
        gates: bytes,
        roots: Mapping[int, int],
        skolem: bool | None,
        *,
        partial: bool = False,
        top: int = 0,
    ) -> None:
        """Private. Circuits come from `extract`, `certify`, `read_certificate` and `from_aiger`."""
        self.inputs = tuple(inputs)
        self.skolem = skolem
        self.partial = partial
        self._gates = gates
        self._roots = dict(roots)
        self._top = max((top, *self.inputs, *self._roots))  # the indexed layout numbers gates above it

    @property
    def outputs(self) -> tuple[int, ...]:
        return tuple(self._roots)

    @property
    def gates(self) -> int:
        """The number of AND gates."""
        return len(self._gates) // 8

    @property
    def depth(self) -> int:
        """The most gates on a path to an output."""
        return max(self._highest([0] * len(self.inputs), 1), default=0)

    def evaluate(self, play: Mapping[int, bool] | Iterable[int]) -> dict[int, bool]:
        """The strategy's answer to the opponent's moves, given as a mapping or as literals.

        If the play is unfinished, the answer holds the variables that follow from it gate by gate.
        """
        moves = dict(play) if hasattr(play, "keys") else {abs(x): x > 0 for x in play}  # type: ignore[arg-type]
        if own := moves.keys() & self._roots.keys():
            raise InputError(f"variable {min(own)} is the strategy's own, not a move of the opponent")
        # Three values, ordered so that AND is the minimum: 0 false, 1 unknown, 2 true.
        values = [0, 2]
        for variable in self.inputs:
            value = 2 * bool(moves[variable]) if variable in moves else 1
            values += (value, 2 - value)
        for _, left, right in self._each_gate():
            value = min(values[left], values[right])
            values += (value, 2 - value)
        return {variable: values[root] == 2 for variable, root in self._roots.items() if values[root] != 1}

    def select(self, variables: Iterable[int]) -> Circuit:
        """The functions of `variables` alone, with their cones."""
        chosen = set(variables)
        if missing := chosen - self._roots.keys():
            raise InputError(f"the strategy has no function for variable {min(missing)}")
        builder = _native.Aig(len(self.inputs))
        kept = [variable for variable in self._roots if variable in chosen]
        literals = range(2, 2 * len(self.inputs) + 2, 2)
        gates, roots = builder.cones(
            builder.graft(self._gates, list(literals), [self._roots[v] for v in kept])
        )
        partial = self.partial or len(kept) < len(self._roots)
        functions = dict(zip(kept, roots, strict=True))
        return Circuit(self.inputs, gates, functions, self.skolem, partial=partial, top=self._top)

    def to_aiger(self) -> Any:
        """The circuit as py-aiger's `AIG`, with the variables' numbers as port names."""
        from resqu.circuit._pyaiger import to_aiger

        return to_aiger(self)

    @staticmethod
    def from_aiger(aig: Any, *, skolem: bool | None = None) -> Circuit:
        """The inverse of `to_aiger`."""
        from resqu.circuit._pyaiger import from_aiger

        return from_aiger(aig, skolem)

    def _each_gate(self) -> Iterator[tuple[int, int, int]]:
        """The literal of each gate, with those of its two operands."""
        operands = memoryview(self._gates).cast("I")
        first = 2 * len(self.inputs) + 2
        return zip(range(first, first + len(operands), 2), operands[::2], operands[1::2], strict=True)

    def _highest(self, weights: Sequence[int], per_gate: int = 0) -> list[int]:
        """For each output, the heaviest path from an input, which starts at that input's weight."""
        return _native.heaviest_paths(self._gates, list(weights), per_gate, list(self._roots.values()))

    def __repr__(self) -> str:
        kind = {True: "Skolem", False: "Herbrand", None: "unmarked"}[self.skolem]
        return f"<Circuit: {len(self._roots)} {kind} functions, {self.gates} gates>"
