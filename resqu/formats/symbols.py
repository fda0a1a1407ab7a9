"""An AIGER file before its ports get a meaning: the gates, the symbol table and the comments."""

import re

from resqu._core import _native
from resqu.formats.sniff import header_offset
from resqu.system.errors import InputError, quoted
from resqu.system.faults import translated
from resqu.system.input import Input

Port = tuple[bytes, int]
"""The letter of its kind, ``i`` or ``o``, and its position."""


class AigerFile:
    def __init__(self, source: Input) -> None:
        self.source = source
        self.start = header_offset(source)
        self.binary = source.data[self.start : self.start + 3] == b"aig"
        with translated(source, binary=self.binary):
            inputs, outputs, self.roots, self.gates, end = _native.read_aiger_body(source.data, self.start)
        self.inputs: list[Port] = [(b"i", position) for position in range(len(inputs))]
        self.outputs: list[Port] = [(b"o", position) for position in range(len(outputs))]
        self.literals = dict(zip(self.inputs + self.outputs, inputs + outputs, strict=True))
        """As written."""
        self.symbols: dict[Port, str] = {}
        self._offsets: dict[Port, int] = {}
        self.comments = self._read_symbols(end)

    def error(self, port: Port, problem: str) -> InputError:
        """`problem` goes on from "input 3"."""
        kind = "input" if port[0] == b"i" else "output"
        return self.error_at(self._offsets.get(port), f"{kind} {port[1]} {problem}")

    def error_at(self, offset: int | None, problem: str) -> InputError:
        return InputError(f"{self.source.place(offset, binary=self.binary)}: {problem}")

    def quoted(self, port: Port) -> str:
        return quoted(self.symbols[port].encode(errors="surrogateescape"))

    def _read_symbols(self, offset: int) -> list[str]:
        """Reads the lines from `offset` on, and returns the comments."""
        lines = iter(self.source.data[offset:].splitlines(keepends=True))
        for line in lines:
            if line.lstrip().startswith(b"c"):  # ABC's &w goes on with binary data
                break
            if line.strip():
                self._add_symbol(line.strip(), offset)
            offset += len(line)
        return [line.decode("latin-1") for line in lines]

    def _add_symbol(self, line: bytes, offset: int) -> None:
        slot, *name = line.split(None, 1)
        kind, position = slot[:1], slot[1:]
        if not name or kind not in b"io" or not position.isdigit() or len(position) >= 20:
            problem = f"expected a symbol or 'c' after the gates that the header counts, found {quoted(line)}"
        elif (port := (kind, int(position))) not in self.literals:
            problem = f"symbol {quoted(slot)} names a port that the circuit lacks"
        elif port in self.symbols:
            problem = f"port {quoted(slot)} is named twice"
        else:
            self.symbols[port], self._offsets[port] = name[0].decode(errors="surrogateescape"), offset
            return
        raise self.error_at(offset, problem)


def split_level(symbol: str) -> tuple[int, str] | None:
    """The two parts of QAIGER's ``LEVEL name``."""
    match = re.fullmatch(r"(\d{1,18})\s+(.+)", symbol, re.ASCII)
    return match and (int(match[1]), match[2])
