"""Circuits to and from py-aiger, node by node, so that no depth is too great."""

from collections.abc import Iterable, Mapping
from typing import Any

from resqu._core._native import Aig
from resqu.circuit.remarks import RESULT, port_variable, read_remarks
from resqu.system.deferred import aiger
from resqu.system.errors import InputError


def to_pyaiger(
    inputs: Iterable[int],
    gates: Iterable[tuple[int, int, int]],
    roots: Mapping[int, int],
    comments: Iterable[str],
) -> Any:
    """An `aiger.AIG` whose ports are named by the variables' numbers."""
    names = [str(variable) for variable in inputs]
    kinds = aiger.aig
    nodes: list[Any] = []  # by literal
    for node in (kinds.ConstFalse(), *map(kinds.Input, names)):
        nodes += (node, ~node)
    for _, left, right in gates:
        node = kinds.AndGate(nodes[left], nodes[right])
        nodes += (node, ~node)
    outputs = {str(variable): nodes[root] for variable, root in roots.items()}
    return aiger.AIG(inputs=frozenset(names), node_map=outputs, comments=tuple(comments))


def from_pyaiger(wrapper: Any) -> tuple[list[int], bytes, dict[int, int], bool | None, bool]:
    """The inputs, gates, roots, player and partiality of a certificate. Ports are sorted by number."""
    source = combinational(wrapper)
    names = sorted(source.inputs, key=_variable), sorted(source.outputs - {RESULT}, key=_variable)
    inputs, outputs = (list(map(_variable, ports)) for ports in names)
    if len({*inputs, *outputs}) < len(inputs) + len(outputs):
        raise InputError("two ports of the circuit stand for the same variable")
    aig = Aig(len(inputs))
    literals = copy_gates(source, aig, {name: 2 * node for node, name in enumerate(names[0], 1)})
    claim, partial = read_remarks(source.comments)
    if literals.get(RESULT) in (0, 1):
        claim = literals[RESULT] == 1
    gates, roots = aig.cones([literals[name] for name in names[1]])
    return inputs, gates, dict(zip(outputs, roots, strict=True)), claim, partial


def combinational(wrapper: Any) -> Any:
    """The `aiger.AIG` of anything that is or wraps one."""
    source = getattr(wrapper, "aig", None)
    if not isinstance(source, aiger.AIG):
        raise InputError("expected a circuit of py-aiger, such as aiger.load() returns")
    if source.latches:
        raise InputError("the circuit has latches, expected a combinational one")
    return source


def _variable(name: object) -> int:
    if (variable := port_variable(str(name))) is None:
        raise InputError(f"a port is named {str(name)!r}, expected a variable's number")
    return variable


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
            literals[id(node)] = literals[id(node.input)] ^ 1
        else:
            literals[id(node)] = 0 if node.is_false else inputs[node.name]
    return {name: literals[id(node)] for name, node in source.node_map.items()}
