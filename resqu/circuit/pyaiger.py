"""Circuits to and from py-aiger, node by node, so that no depth is too great."""

from collections.abc import Iterable, Mapping
from typing import Any

import aiger

from resqu._core._native import Aig
from resqu.circuit.remarks import RESULT, read_remarks
from resqu.circuit.spelling import own_names, port_number
from resqu.formula.names import Names
from resqu.formula.pyaiger import combinational, copy_gates
from resqu.literals import input_literals
from resqu.system.errors import InputError


def to_pyaiger(
    inputs: Iterable[int],
    gates: Iterable[tuple[int, int, int]],
    roots: Mapping[int, int],
    comments: Iterable[str],
    names: Names,
) -> Any:
    """An `aiger.AIG` whose ports have the variables' names, or else their numbers."""
    ports = list(map(names.label, inputs))
    kinds = aiger.aig
    nodes: list[Any] = []  # by literal
    for node in (kinds.ConstFalse(), *map(kinds.Input, ports)):
        nodes += (node, ~node)
    for _, left, right in gates:
        node = kinds.AndGate(nodes[left], nodes[right])
        nodes += (node, ~node)
    outputs = {names.label(variable): nodes[root] for variable, root in roots.items()}
    return aiger.AIG(inputs=frozenset(ports), node_map=outputs, comments=tuple(comments))


def from_pyaiger(wrapper: Any) -> tuple[list[int], bytes, dict[int, int], bool | None, bool, Names]:
    """The inputs, gates, roots, player, partiality and names of a certificate. Ports are sorted by number."""
    source = combinational(wrapper)
    claim, partial = read_remarks(source.comments)
    functions = source.outputs - ({RESULT} if claim is None else set())
    symbols = sorted(map(str, (*source.inputs, *functions)))
    names = own_names(symbols)

    def variable(port: object) -> int:
        return names.variables.get(str(port)) or port_number(str(port))

    ports = sorted(source.inputs, key=variable), sorted(functions, key=variable)
    inputs, outputs = (list(map(variable, side)) for side in ports)
    if len({*inputs, *outputs} - {0}) < len(symbols):
        raise InputError("two ports of the circuit stand for the same variable")
    aig = Aig(len(inputs))
    literals = copy_gates(source, aig, input_literals(ports[0]))
    if claim is None and literals.get(RESULT) in (0, 1):
        claim = literals[RESULT] == 1
    gates, roots = aig.cones([literals[name] for name in ports[1]])
    return inputs, gates, dict(zip(outputs, roots, strict=True)), claim, partial, names
