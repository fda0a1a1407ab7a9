"""AIGER as a design: its latches are registers, its bad states assertions, its constraints assumptions."""

import re
from itertools import count, islice
from typing import NamedTuple

from resqu.formats.design import Check, Design, Register, Signal
from resqu.formats.symbols import AigerFile
from resqu.literals import negated
from resqu.system.input import Input


class AigerDesign(Design):
    is_aiger = True

    def __init__(self, source: Input) -> None:
        file = AigerFile(source)
        self.source, self.gates, self.roots = source, file.gates, file.roots
        self.inputs, self.outputs = range(file.latches.start), file.outputs
        self.symbols, self.literals, self.remarks = file.symbols, file.literals, file.remarks
        self.registers = [
            Register(
                file.symbols.get(port, f"l{index}"),
                file.start,
                next_state,
                bool(initial) if initial < 2 else None,
            )
            for index, (port, next_state, initial) in enumerate(
                zip(file.latches, file.next_states, file.initial, strict=True)
            )
        ]
        self.assertions = [Check(Signal(negated(bad)), source.name) for bad in file.bad_states]
        self.assumptions = [Check(Signal(constraint), source.name) for constraint in file.constraints]
        self.is_error_signal = any(comment.startswith("#!SYNTCOMP") for comment in file.comments)


class Listing(NamedTuple):
    """An AIGER file in its own literals and its own order, as its ASCII form has them."""

    largest: int
    """The greatest index that is in use, or that the header claims."""
    inputs: list[int]
    latches: list[tuple[int, ...]]
    """The latch, its next state, and its first value if the file gives one."""
    outputs: list[int]
    bad_states: list[int]
    constraints: list[int]
    gates: list[tuple[int, ...]]
    symbols: dict[str, str]
    """By their slots, such as ``i0`` and ``l3``."""


def listing_of(source: Input) -> Listing:
    file = AigerFile(source)
    header, _, body = source.data[file.start : file.table_start].partition(b"\n")
    counts = [len(file.latches), len(file.outputs), len(file.bad_states), len(file.constraints)]
    inputs = list(file.literals[: file.latches.start])
    *lines, rest = body.split(b"\n", sum(counts)) if file.binary else (body + b"\n").split(b"\n")
    rows = [tuple(map(int, line.split())) for line in lines if line.strip()]
    if file.binary:
        rows[: counts[0]] = (
            (file.literals[port], *row) for port, row in zip(file.latches, rows, strict=False)
        )
        deltas = map(_base_128, re.findall(rb"[\x80-\xff]*[\x00-\x7f]", rest))
        for gate, first, second in zip(count(2 * len(file.inputs) + 2, 2), deltas, deltas, strict=False):
            rows.append((gate, gate - first, gate - first - second))
    remaining = iter(rows if file.binary else rows[len(inputs) :])
    latches, *single = (list(islice(remaining, size)) for size in counts)
    outputs, bad_states, constraints = ([row[0] for row in each] for each in single)
    gates = list(remaining)
    largest = max(
        int(header.split()[1]), *(literal // 2 for literal in (0, *inputs, *(row[0] for row in rows)))
    )
    kinds = {"i": range(len(inputs)), "l": file.latches, "o": file.outputs}
    slots = ((f"{kind}{index}", port) for kind, ports in kinds.items() for index, port in enumerate(ports))
    symbols = {slot: file.symbols[port] for slot, port in slots if port in file.symbols}
    return Listing(largest, inputs, latches, outputs, bad_states, constraints, gates, symbols)


def _base_128(digits: bytes) -> int:
    return sum((digit & 127) << 7 * position for position, digit in enumerate(digits))
