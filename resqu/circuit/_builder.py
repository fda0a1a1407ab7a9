"""Builds circuits gate by gate."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from resqu._core import _native
from resqu.circuit._circuit import Circuit


class CircuitBuilder:
    """An AIG with structural hashing. Literals are as in `Circuit`; `literal ^ 1` negates."""

    def __init__(self, inputs: Iterable[int]) -> None:
        self.inputs = {variable: 2 * node for node, variable in enumerate(inputs, 1)}
        """The literal of each input variable."""
        self._aig = _native.Aig(len(self.inputs))
        self.conjoin = self._aig.conjoin
        self.choose = self._aig.choose
        """`choose(test, then, otherwise)` is a multiplexer."""

    def disjoin(self, left: int, right: int) -> int:
        return self.conjoin(left ^ 1, right ^ 1) ^ 1

    def graft(self, circuit: Circuit, inputs: Mapping[int, int], literals: Sequence[int]) -> list[int]:
        """Copies the cones of `literals` from `circuit`, reading `inputs[v]` for its input variable v."""
        return self._aig.graft(circuit._gates, [inputs[v] for v in circuit.inputs], list(literals))

    def finish(
        self, functions: Mapping[int, int], skolem: bool | None, *, partial: bool = False, top: int = 0
    ) -> Circuit:
        """The circuit of `functions`, without the gates that they do not read."""
        gates, roots = self._aig.cones(list(functions.values()))
        outputs = dict(zip(functions, roots, strict=True))
        return Circuit(self.inputs, gates, outputs, skolem, partial=partial, top=top)
