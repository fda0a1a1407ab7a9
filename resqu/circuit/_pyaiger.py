"""Circuits to and from py-aiger, node by node, so that no depth is too great."""

from __future__ import annotations

from typing import Any

import aiger

from resqu._errors import InputError
from resqu.circuit._aiger import RESULT, read_remarks, remarks
from resqu.circuit._builder import CircuitBuilder
from resqu.circuit._circuit import FALSE, TRUE, Circuit
from resqu.formula._prefix import MAX_VARIABLE


def to_aiger(circuit: Circuit) -> Any:
    """An `aiger.AIG` whose ports are named by the variables' numbers."""
    names = [str(variable) for variable in circuit.inputs]
    nodes: list[Any] = []  # by literal
    for node in (aiger.aig.ConstFalse(), *map(aiger.aig.Input, names)):
        nodes += (node, ~node)
    for _, left, right in circuit._each_gate():
        node = aiger.aig.AndGate(nodes[left], nodes[right])
        nodes += (node, ~node)
    outputs = {str(variable): nodes[root] for variable, root in circuit._roots.items()}
    return aiger.AIG(inputs=frozenset(names), node_map=outputs, comments=tuple(remarks(circuit)))


def from_aiger(aig: Any, skolem: bool | None = None) -> Circuit:
    """The circuit of an `aiger.AIG`, or of anything that wraps one. Ports are sorted by number."""
    aig = getattr(aig, "aig", None)
    if not isinstance(aig, aiger.AIG):
        raise InputError("expected a circuit of py-aiger, such as aiger.load() returns")
    if aig.latches:
        raise InputError("the circuit has latches, expected a combinational one")
    inputs = sorted(map(_variable, aig.inputs))
    names = sorted(aig.outputs - {RESULT}, key=_variable)
    if len({*inputs, *map(_variable, names)}) < len(inputs) + len(names):
        raise InputError("two ports of the circuit stand for the same variable")
    builder = CircuitBuilder(inputs)
    roots = _copy(aig, builder)
    claim, partial = read_remarks(aig.comments)
    if roots.get(RESULT) in (FALSE, TRUE):
        claim = roots[RESULT] == TRUE
    functions = {_variable(name): roots[name] for name in names}
    return builder.finish(functions, claim if skolem is None else skolem, partial=partial)


def _variable(name: object) -> int:
    text = str(name)
    if not (text.isascii() and text.isdigit() and len(text) < 20 and 0 < int(text) <= MAX_VARIABLE):
        raise InputError(f"a port is named {text!r}, expected a variable's number")
    return int(text)


def _copy(aig: Any, builder: CircuitBuilder) -> dict[str, int]:
    """The literal in `builder` of each output."""
    literals: dict[int, int] = {}  # by the node's identity
    pending = [aig.node_map[name] for name in sorted(aig.outputs, key=str)]
    while pending:
        node = pending.pop()
        if missing := [child for child in node.children if id(child) not in literals]:
            pending += (node, *missing)
        elif isinstance(node, aiger.aig.AndGate):
            literals[id(node)] = builder.conjoin(literals[id(node.left)], literals[id(node.right)])
        elif isinstance(node, aiger.aig.Inverter):
            literals[id(node)] = literals[id(node.input)] ^ 1
        else:
            literals[id(node)] = FALSE if node.is_false else builder.inputs[_variable(node.name)]
    return {name: literals[id(node)] for name, node in aig.node_map.items()}
