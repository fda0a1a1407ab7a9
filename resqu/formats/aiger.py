"""AIGER certificates, ASCII and binary, in the named and the indexed layout.

The core reads and writes the gates. This module says which port stands for which variable.
"""

import io
import sys
from collections.abc import Iterable, Mapping
from typing import BinaryIO

from resqu._core import _native
from resqu.circuit.circuit import FALSE, TRUE, Circuit, packed_gates
from resqu.circuit.remarks import RESULT, port_variable, read_remarks, remarks
from resqu.formats.sniff import header_offset, kind_of, unexpected
from resqu.formats.table import Target
from resqu.formula.formula import Formula
from resqu.formula.prefix import MAX_VARIABLE, Prefix
from resqu.strategy.strategy import Strategy, fitted
from resqu.system.errors import InputError, quoted
from resqu.system.faults import translated
from resqu.system.input import Input

LAYOUTS = ("named", "indexed")


def check_layout(layout: str) -> None:
    if layout not in LAYOUTS:
        raise InputError(f"there is no layout {layout!r}; choose from {', '.join(LAYOUTS)}")


def write_ascii(file: BinaryIO, strategy: Strategy, target: Target) -> None:
    write_aiger(file, strategy.circuit, binary=False, layout=target.layout)


def write_binary(file: BinaryIO, strategy: Strategy, target: Target) -> None:
    write_aiger(file, strategy.circuit, binary=True, layout=target.layout)


def aiger_bytes(circuit: Circuit, *, binary: bool, layout: str = "named") -> bytes:
    file = io.BytesIO()
    write_aiger(file, circuit, binary=binary, layout=layout)
    return file.getvalue()


def write_aiger(file: BinaryIO, circuit: Circuit, *, binary: bool, layout: str = "named") -> None:
    """Streams the circuit to `file`. The indexed layout gives every output a gate of its own."""
    check_layout(layout)
    by_index = layout == "indexed" and not binary
    inputs = circuit.inputs if by_index else range(1, len(circuit.inputs) + 1)
    top = circuit.max_variable if by_index else len(inputs)
    largest = top + circuit.gates
    outputs = roots = [_renumbered(root, inputs, top) for root in circuit.roots.values()]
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
        _write_lines(file, (f"i{i} {variable}" for i, variable in enumerate(circuit.inputs)))
        _write_lines(file, (f"o{i} {variable}" for i, variable in enumerate(circuit.outputs)))
    # SQval takes every line after the ports for a gate, so it is spared all comments that can be.
    if (comments := remarks(circuit.skolem, circuit.partial)) and (circuit.partial or not by_index):
        _write_lines(file, ["c", *comments])


def _renumbered(literal: int, inputs: tuple[int, ...] | range, top: int) -> int:
    node = literal >> 1
    if node > len(inputs):
        return literal + 2 * (top - len(inputs))
    return 2 * inputs[node - 1] + (literal & 1) if node else literal


def _write_lines(file: BinaryIO, lines: Iterable[object]) -> None:
    file.write("".join([f"{line}\n" for line in lines]).encode())


def read_strategy(source: Input, formula: Formula | None) -> Strategy:
    return Strategy.of(fitted(read_aiger(source), formula), formula)


def read_aiger(source: Input, prefix: Prefix | None = None) -> Circuit:
    """Reads either convention. With a `prefix`, writing it again keeps clear of all its variables."""
    if kind_of(source) not in ("aag", "aig"):
        raise unexpected(source, "an AIGER certificate, which starts with 'aag' or 'aig'")
    start = header_offset(source)
    binary = source.data[start : start + 3] == b"aig"
    with translated(source, binary=binary):
        inputs, outputs, roots, gates, end = _native.read_aiger_body(source.data, start)
    ports = _Ports(source, binary, {b"i": inputs, b"o": outputs})
    skolem, partial = read_remarks(ports.read_symbols(end))
    variables = [ports.variable(b"i", i) for i in range(len(inputs))]
    functions: dict[int, int] = {}
    for i, root in enumerate(roots):
        if ports.name(b"o", i) != RESULT.encode():
            functions[ports.variable(b"o", i)] = root
        elif root in (FALSE, TRUE):
            skolem = root == TRUE
        else:
            raise ports.error(b"o", i, f"the output '{RESULT}' is not a constant")
    top = max(prefix.variables, default=0) if prefix else 0
    return Circuit(variables, gates, functions, skolem, partial=partial, top=top)


class _Ports:
    """The symbol table, and the variable that each port stands for."""

    def __init__(self, source: Input, binary: bool, literals: Mapping[bytes, list[int]]) -> None:
        self.source = source
        self.binary = binary
        self.literals = literals
        self.symbols: dict[tuple[bytes, int], tuple[bytes, int]] = {}  # name and offset
        self.taken: set[int] = set()

    def read_symbols(self, offset: int) -> list[str]:
        """Reads the lines from `offset` on, and returns the comments."""
        lines = iter(self.source.data[offset:].splitlines(keepends=True))
        for line in lines:
            if line.lstrip().startswith(b"c"):  # ABC's &w goes on with binary data
                break
            if line.strip():
                self.add_symbol(line.strip(), offset)
            offset += len(line)
        return [line.decode("latin-1") for line in lines]

    def add_symbol(self, line: bytes, offset: int) -> None:
        slot, *name = line.split(None, 1)
        kind, position = slot[:1], slot[1:]
        if not name or kind not in self.literals or not _is_number(position):
            problem = f"expected a symbol or 'c' after the gates that the header counts, found {quoted(line)}"
        elif int(position) >= len(self.literals[kind]):
            problem = f"symbol {quoted(slot)} names a port that the circuit lacks"
        elif (kind, int(position)) in self.symbols:
            problem = f"port {quoted(slot)} is named twice"
        else:
            self.symbols[kind, int(position)] = name[0], offset
            return
        raise InputError(f"{self.source.place(offset, binary=self.binary)}: {problem}")

    def name(self, kind: bytes, position: int) -> bytes | None:
        return self.symbols.get((kind, position), (None,))[0]

    def variable(self, kind: bytes, position: int) -> int:
        name, literal = self.name(kind, position), self.literals[kind][position]
        port = f"{'input' if kind == b'i' else 'output'} {position}"
        if name is None and (literal & 1 or not 0 < literal // 2 <= MAX_VARIABLE):
            problem = f"{port} has no symbol, and its literal {literal} is not twice a variable"
            raise self.error(kind, position, f"{problem}. ABC keeps the symbols with 'write_aiger -s'.")
        variable = literal // 2 if name is None else port_variable(name.decode("latin-1"))
        if variable is None:
            problem = f"{port} is named {quoted(name or b'')}, expected a variable's number"
            raise self.error(kind, position, problem)
        if variable in self.taken:
            raise self.error(kind, position, f"{port} stands for variable {variable}, as another port does")
        self.taken.add(variable)
        return variable

    def error(self, kind: bytes, position: int, problem: str) -> InputError:
        offset = self.symbols.get((kind, position), (b"", None))[1]
        return InputError(f"{self.source.place(offset, binary=self.binary)}: {problem}")


def _is_number(word: bytes) -> bool:
    return word.isdigit() and len(word) < 20
