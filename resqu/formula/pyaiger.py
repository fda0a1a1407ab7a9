"""Reads py-aiger's circuits node by node, so that no depth is too great."""

from collections.abc import Iterable, Mapping
from typing import Any

import aiger

from resqu._core._native import Aig
from resqu.formula.gates import Gates
from resqu.formula.named import levels_of
from resqu.literals import input_literals, negated
from resqu.system.errors import InputError


def matrix_of(
    wrapper: Any, prefix: Iterable[tuple[str, Iterable[str]]]
) -> tuple[list[str], list[int], Gates]:
    """The names, levels and gates of a circuit with one output. Inputs that `prefix` lacks are free."""
    source = combinational(wrapper)
    if len(source.outputs) != 1:
        raise InputError(f"the circuit has {len(source.outputs)} outputs, expected one: the matrix")
    levels = levels_of(prefix, source.inputs)
    aig = Aig(len(levels))
    (root,) = copy_gates(source, aig, input_literals(levels)).values()
    return list(levels), list(levels.values()), Gates(len(levels), aig.gate_bytes(), root)


def combinational(wrapper: Any) -> Any:
    """The `aiger.AIG` of anything that is or wraps one."""
    source = getattr(wrapper, "aig", None)
    if not isinstance(source, aiger.AIG):
        raise InputError("expected a circuit of py-aiger, such as aiger.load() returns")
    if source.latches:
        raise InputError("the circuit has latches, expected a combinational one")
    return source


def copy_gates(source: Any, aig: Aig, inputs: Mapping[str, int]) -> dict[str, int]:
    """The literal in `aig` of each output, given those of the inputs."""
    kinds = aiger.aig
    literals: dict[int, int] = {}  # by the node's identity
    pending = [source.node_map[name] for name in sorted(source.outputs, key=str)]
    while pending:
        node = pending.pop()
        if missing := [child for child in node.children if id(child) not in literals]:
            pending += (node, *missing)
        elif isinstance(node, kinds.AndGate):
            literals[id(node)] = aig.conjoin(literals[id(node.left)], literals[id(node.right)])
        elif isinstance(node, kinds.Inverter):
            literals[id(node)] = negated(literals[id(node.input)])
        else:
            literals[id(node)] = 0 if node.is_false else inputs[node.name]
    return {name: literals[id(node)] for name, node in source.node_map.items()}
