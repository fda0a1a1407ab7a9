"""A circuit file before its ports get a meaning, and AIGER as one: gates, symbols and comments."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice

from resqu._core import _native
from resqu.circuit.remarks import read_remarks
from resqu.formats.sniff import header_offset
from resqu.formula.buses import Bus
from resqu.system.errors import InputError, quoted
from resqu.system.faults import translated
from resqu.system.input import Input

Port = int
"""The inputs count from 0, and the outputs go on from there. Latches count as the last inputs."""


class CircuitFile:
    source: Input
    inputs: range
    outputs: range
    symbols: dict[Port, str]
    gates: bytes
    roots: list[int]
    remarks: tuple[bool | None, bool]
    """Whose functions these are and whether they are a selection, if resqu wrote the file."""
    buses: Mapping[str, Bus] | None = None
    """Those that the file declares, if it can."""
    declared: Iterable[Bus] | None = None
    """Of a Verilog module: exactly the ports that it declares with a range."""
    literals: Sequence[int] = ()
    """Of the ports as written, if the file has such numbers."""

    def error(self, port: Port, problem: str) -> InputError:
        """`problem` goes on from "input 3"."""
        name = f"input {port}" if port in self.inputs else f"output {self.outputs.index(port)}"
        return InputError(f"{self.source.name}: {name} {problem}")

    def quoted(self, port: Port) -> str:
        return quoted(self.symbols[port].encode(errors="surrogateescape"))


class AigerFile(CircuitFile):
    def __init__(self, source: Input) -> None:
        self.source = source
        self.start = header_offset(source)
        self.binary = source.data[self.start : self.start + 3] == b"aig"
        with translated(source, binary=self.binary):
            body = _native.read_aiger_body(source.data, self.start)
        inputs, self.initial, outputs, counts, roots, self.gates, end = body
        latches, outputs, rest = len(self.initial), outputs[: len(outputs) - sum(counts)], iter(roots)
        self.next_states, self.roots, self.bad_states, self.constraints = (
            list(islice(rest, count)) for count in (latches, len(outputs), *counts)
        )
        self.latches = range(len(inputs) - latches, len(inputs))
        self.literals = inputs + outputs
        self.inputs, self.outputs = range(len(inputs)), range(len(inputs), len(self.literals))
        self.symbols = {}
        self.table_start = end
        self.comments = self._read_symbols(end + (0 if latches else self._read_plain_table()))
        self.remarks = read_remarks(self.comments)

    def refuse_latches(self) -> None:
        if self.latches:
            raise self.error_at(self.start, "the circuit has latches, expected a combinational one")
        self.refuse_properties()

    def refuse_properties(self) -> None:
        if self.bad_states or self.constraints:
            raise self.error_at(
                self.start, "the circuit has properties or constraints, expected only outputs"
            )

    def error(self, port: Port, problem: str) -> InputError:
        kinds = {"latch": self.latches, "input": self.inputs, "output": self.outputs}
        name = next(f"{kind} {ports.index(port)}" for kind, ports in kinds.items() if port in ports)
        lines = self._lines(self.table_start) if port in self.symbols else ()
        offsets = (offset for offset, line in lines if self._symbol(line, offset)[0] == port)
        return self.error_at(next(offsets, None), f"{name} {problem}")

    def error_at(self, offset: int | None, problem: str) -> InputError:
        return InputError(f"{self.source.place(offset, binary=self.binary)}: {problem}")

    def _read_plain_table(self) -> int:
        """Takes one word for each port in turn, all at once, if that is what stands there. Gives its size."""
        text, words = self.source.data[self.table_start :], 2 * len(self.literals)
        symbols = text.decode(errors="surrogateescape").split(None, words)[1:words:2]
        table = symbol_table(symbols[: len(self.inputs)], symbols[len(self.inputs) :])
        if not text.startswith(table):
            return 0
        self.symbols = dict(enumerate(symbols))
        return len(table)

    def _read_symbols(self, start: int) -> list[str]:
        """Reads the lines from `start` on, and returns the comments."""
        for offset, line in self._lines(start):
            if line.startswith(b"c"):  # ABC's &w goes on with binary data
                comments = self.source.data[offset:].splitlines(keepends=True)[1:]
                return [comment.decode("latin-1") for comment in comments]
            port, symbol = self._symbol(line, offset)
            if port in self.symbols:
                raise self.error_at(offset, f"port {quoted(line.split()[0])} is named twice")
            self.symbols[port] = symbol
        return []

    def _lines(self, offset: int) -> Iterator[tuple[int, bytes]]:
        """Those that are not blank and name no property, stripped and with their offsets."""
        has_properties = self.bad_states or self.constraints
        for line in self.source.data[offset:].splitlines(keepends=True):
            if (stripped := line.strip()) and not (has_properties and re.match(rb"[bc]\d+\s", stripped)):
                yield offset, stripped
            offset += len(line)

    def _symbol(self, line: bytes, offset: int) -> tuple[Port, str]:
        slot, *name = line.split(None, 1)
        kind, position = slot[:1], slot[1:]
        if not name or kind not in b"ilo" or not position.isdigit() or len(position) >= 20:
            problem = f"expected a symbol or 'c' after the gates that the header counts, found {quoted(line)}"
            raise self.error_at(offset, problem)
        ports = {b"i": range(self.latches.start), b"l": self.latches, b"o": self.outputs}[kind]
        if int(position) >= len(ports):
            raise self.error_at(offset, f"symbol {quoted(slot)} names a port that the circuit lacks")
        return ports[int(position)], name[0].decode(errors="surrogateescape")


def symbol_table(inputs: Iterable[int | str], outputs: Iterable[int | str]) -> bytes:
    return _native.symbol_lines("i", inputs) + _native.symbol_lines("o", outputs)
