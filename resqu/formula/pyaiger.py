"""Reads py-aiger's circuits node by node, so that no depth is too great."""

import warnings
from collections.abc import Iterable, Mapping, Set
from typing import Any

import aiger

from resqu._core._native import Aig
from resqu.formula.buses import split_bit
from resqu.formula.gates import Gates
from resqu.literals import input_literals, negated
from resqu.system.errors import InputError, InputWarning


def matrix_of(
    wrapper: Any, prefix: Iterable[tuple[str, Iterable[str]]]
) -> tuple[list[str], list[int], Gates]:
    """The names, levels and gates of a circuit with one output. Inputs that `prefix` lacks are free."""
    source = combinational(wrapper)
    if len(source.outputs) != 1:
        raise InputError(f"the circuit has {len(source.outputs)} outputs, expected one: the matrix")
    buses = _bits_by_bus(source.inputs)
    levels: dict[str, int] = {}
    for position, (quantifier, block) in enumerate(prefix, 1):
        if quantifier not in ("e", "a"):
            raise InputError(f"a quantifier is 'e' or 'a', not {quantifier!r}")
        words = [block] if isinstance(block, str) else block
        for name in (bit for word in words for bit in buses.get(word, [word])):
            if name in levels:
                raise InputError(f"variable {name!r} is quantified twice")
            levels[name] = 2 * position + (quantifier == "a")
    free, unused = sorted(source.inputs - levels.keys(), key=str), levels.keys() - source.inputs
    if free and unused:  # as a misspelt name would cause
        problem = f"the prefix names {min(unused, key=str)!r}, which is no input of the circuit"
        warnings.warn(f"{problem}, and leaves the input {free[0]!r} free", InputWarning, stacklevel=3)
    levels = dict.fromkeys(free, 0) | levels
    for name in levels:
        if not isinstance(name, str) or name.strip().splitlines() != [name]:
            raise InputError(f"a name is one line of text, without blanks at its ends, not {name!r}")
    aig = Aig(len(levels))
    (root,) = copy_gates(source, aig, input_literals(levels)).values()
    return list(levels), list(levels.values()), Gates(len(levels), aig.gate_bytes(), root)


def _bits_by_bus(inputs: Set[str]) -> dict[str, list[str]]:
    """A bus may have gaps, since a circuit need not have the bits that it does not read."""
    buses: dict[str, list[str]] = {}
    for name, index in sorted(filter(None, map(split_bit, map(str, inputs)))):
        if name not in inputs:
            buses.setdefault(name, []).append(f"{name}[{index}]")
    return buses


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
