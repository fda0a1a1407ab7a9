"""Writes AIGER certificates, ASCII and binary, in the named and the indexed layout. `ports` reads them."""

import io
import sys
from collections.abc import Iterable
from typing import BinaryIO

from resqu._core import _native
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.circuit.remarks import RESULT, remarks
from resqu.formats.heading import Memory
from resqu.formats.symbols import symbol_table
from resqu.formula.names import NO_NAMES, Names
from resqu.literals import FALSE, TRUE, input_literals, is_negated, node_of


def aiger_bytes(circuit: Circuit, *, binary: bool, layout: str = "named", names: Names = NO_NAMES) -> bytes:
    file = io.BytesIO()
    write_aiger(file, circuit, binary=binary, layout=layout, names=names)
    return file.getvalue()


def write_aiger(
    file: BinaryIO, circuit: Circuit, *, binary: bool, layout: str = "named", names: Names = NO_NAMES
) -> None:
    """Streams the circuit to `file`. The indexed layout gives every output a gate of its own."""
    by_index = layout == "indexed" and not binary
    inputs = circuit.inputs if by_index else range(1, len(circuit.inputs) + 1)
    top = circuit.max_variable if by_index else len(inputs)
    largest = top + circuit.gates
    roots = list(circuit.roots.values())
    outputs = roots = [_renumbered(root, inputs, top) for root in roots] if by_index else roots
    buffers = []
    if layout == "indexed":
        buffers = [(root, TRUE if root else FALSE) for root in roots]
        own = circuit.outputs if by_index else range(largest + 1, largest + len(roots) + 1)
        outputs = [2 * index for index in own]
    labels = [[names.label(v) if names else v for v in side] for side in (circuit.inputs, circuit.outputs)]
    if layout == "quabs" and circuit.skolem is not None:
        outputs = [*outputs, TRUE if circuit.skolem else FALSE]
        labels[1].append(RESULT)
    counts = max((largest, *(literal // 2 for literal in outputs))), len(inputs), 0, len(outputs)
    _write_lines(
        file, [" ".join(map(str, ("aig" if binary else "aag", *counts, circuit.gates + len(buffers))))]
    )
    if binary:
        _write_lines(file, outputs)
        _native.write_binary_gates(packed_gates(circuit), top + 1, file.write)
        packed = b"".join(literal.to_bytes(4, sys.byteorder) for gate in buffers for literal in gate)
        _native.write_binary_gates(packed, largest + 1, file.write)
    else:
        _write_lines(file, [*(2 * index for index in inputs), *outputs])
        _native.write_ascii_gates(packed_gates(circuit), list(inputs), top, file.write)
        _write_lines(file, (f"{own} {a} {b}" for own, (a, b) in zip(outputs, buffers, strict=False)))
    if not by_index:
        file.write(symbol_table(*labels))
    player = None if layout == "quabs" else circuit.skolem  # the output `result` tells it
    # SQval takes every line after the ports for a gate, so it is spared all comments that can be.
    if (comments := remarks(player, circuit.partial)) and (circuit.partial or not by_index):
        _write_lines(file, ["c", *comments])


def write_sequential(file: BinaryIO, circuit: Circuit, memory: Memory, names: Names, *, binary: bool) -> None:
    """A circuit with latches, in the named layout."""
    top, ports = len(circuit.inputs), memory.ports(circuit)
    counts = top + circuit.gates, len(ports), len(memory.initial), len(circuit.roots), circuit.gates
    _write_lines(file, [" ".join(map(str, ("aig" if binary else "aag", *counts)))])
    literals = input_literals(circuit.inputs)
    _write_lines(file, () if binary else map(literals.__getitem__, ports))
    for variable, then in memory.next_states.items():
        own = "" if binary else f"{literals[variable]} "
        start = " 1" if memory.initial[variable] else ""
        _write_lines(file, [f"{own}{then}{start}"])
    _write_lines(file, circuit.roots.values())
    if binary:
        _native.write_binary_gates(packed_gates(circuit), top + 1, file.write)
    else:
        _native.write_ascii_gates(packed_gates(circuit), list(range(1, top + 1)), top, file.write)
    for kind, variables in zip("ilo", (ports, memory.initial, circuit.outputs), strict=True):
        _write_lines(file, (f"{kind}{index} {names.label(v)}" for index, v in enumerate(variables)))
    _write_lines(file, ["c", *remarks(circuit.skolem, False)])


def _renumbered(literal: int, inputs: tuple[int, ...] | range, top: int) -> int:
    node = node_of(literal)
    if node > len(inputs):
        return literal + 2 * (top - len(inputs))
    return 2 * inputs[node - 1] + (is_negated(literal)) if node else literal


def _write_lines(file: BinaryIO, lines: Iterable[object]) -> None:
    file.write("".join([f"{line}\n" for line in lines]).encode(errors="surrogateescape"))
