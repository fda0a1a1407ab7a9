"""AIGER certificates, ASCII and binary, in the named and the indexed layout.

The core reads and writes the gates, and `ports` says which port stands for which variable.
"""

import io
import sys
from collections.abc import Iterable
from typing import BinaryIO

from resqu._core import _native
from resqu.circuit.circuit import FALSE, TRUE, Circuit, packed_gates
from resqu.circuit.remarks import remarks
from resqu.formats.ports import circuit_of
from resqu.formats.sniff import kind_of, unexpected
from resqu.formats.symbols import AigerFile, symbol_table
from resqu.formats.table import Target
from resqu.formula.formula import Formula
from resqu.formula.names import NO_NAMES, Names
from resqu.formula.prefix import Prefix
from resqu.strategy.strategy import Strategy, fitted
from resqu.system.errors import InputError
from resqu.system.input import Input

LAYOUTS = ("named", "indexed")


def check_layout(layout: str) -> None:
    if layout not in LAYOUTS:
        raise InputError(f"there is no layout {layout!r}; choose from {', '.join(LAYOUTS)}")


def write_ascii(file: BinaryIO, strategy: Strategy, target: Target) -> None:
    write_aiger(file, strategy.circuit, binary=False, layout=target.layout, names=target.names)


def write_binary(file: BinaryIO, strategy: Strategy, target: Target) -> None:
    write_aiger(file, strategy.circuit, binary=True, layout=target.layout, names=target.names)


def aiger_bytes(circuit: Circuit, *, binary: bool, layout: str = "named", names: Names = NO_NAMES) -> bytes:
    file = io.BytesIO()
    write_aiger(file, circuit, binary=binary, layout=layout, names=names)
    return file.getvalue()


def write_aiger(
    file: BinaryIO, circuit: Circuit, *, binary: bool, layout: str = "named", names: Names = NO_NAMES
) -> None:
    """Streams the circuit to `file`. The indexed layout gives every output a gate of its own."""
    check_layout(layout)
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
        ports = (map(names.label, side) if names else side for side in (circuit.inputs, circuit.outputs))
        file.write(symbol_table(*ports))
    # SQval takes every line after the ports for a gate, so it is spared all comments that can be.
    if (comments := remarks(circuit.skolem, circuit.partial)) and (circuit.partial or not by_index):
        _write_lines(file, ["c", *comments])


def _renumbered(literal: int, inputs: tuple[int, ...] | range, top: int) -> int:
    node = literal >> 1
    if node > len(inputs):
        return literal + 2 * (top - len(inputs))
    return 2 * inputs[node - 1] + (literal & 1) if node else literal


def _write_lines(file: BinaryIO, lines: Iterable[object]) -> None:
    file.write("".join([f"{line}\n" for line in lines]).encode(errors="surrogateescape"))


def read_strategy(source: Input, formula: Formula | None) -> Strategy:
    return Strategy.of(fitted(read_aiger(source, names=formula.names if formula else None), formula), formula)


def read_aiger(source: Input, prefix: Prefix | None = None, names: Names | None = None) -> Circuit:
    """Reads either convention. With a `prefix`, writing it again keeps clear of all its variables."""
    if kind_of(source) not in ("aag", "aig"):
        raise unexpected(source, "an AIGER certificate, which starts with 'aag' or 'aig'")
    return circuit_of(AigerFile(source), names, max(prefix.variables, default=0) if prefix else 0)
