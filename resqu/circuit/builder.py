"""Builds circuits gate by gate."""

from collections.abc import Iterable, Mapping, Sequence

from resqu._core import _native
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.literals import input_literals


class CircuitBuilder:
    """An AIG with structural hashing. Its literals are those of `resqu.literals`."""

    def __init__(self, inputs: Iterable[int]) -> None:
        self.inputs = input_literals(inputs)
        """The literal of each input variable."""
        self.aig = _native.Aig(len(self.inputs))
        self.conjoin = self.aig.conjoin
        self.disjoin = self.aig.disjoin
        self.choose = self.aig.choose
        """`choose(test, then, otherwise)` is a multiplexer."""

    def graft(self, circuit: Circuit, inputs: Mapping[int, int], literals: Sequence[int]) -> list[int]:
        """Copies the cones of `literals` from `circuit`, reading `inputs[v]` for its input variable v."""
        return self.aig.graft(packed_gates(circuit), [inputs[v] for v in circuit.inputs], list(literals))

    def finish(
        self, functions: Mapping[int, int], skolem: bool | None, *, partial: bool = False, top: int = 0
    ) -> Circuit:
        """The circuit of `functions`, without the gates that they do not read."""
        gates, roots = self.aig.cones(list(functions.values()))
        outputs = dict(zip(functions, roots, strict=True))
        return Circuit(self.inputs, gates, outputs, skolem, partial=partial, top=top)
