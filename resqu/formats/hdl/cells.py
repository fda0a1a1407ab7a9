"""A netlist of Yosys's cells on numbered bits, to which more can be added."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from resqu.formats.design import Cause

Bits: TypeAlias = list[int]
"""The least significant first."""
ZERO, ONE = 0, 1


@dataclass(eq=False, slots=True)
class Cell:
    kind: str
    inputs: dict[str, Bits]
    output: Bits
    place: str = ""
    signed: set[str] = field(default_factory=set)
    """The inputs that are."""


class Cells:
    def __init__(self) -> None:
        self.drivers: dict[int, Cell] = {}
        self.sources: dict[int, int] = {}
        """For each bit that is a copy of another."""
        self.unknowns: dict[Cause, int] = {}
        self.contested: set[int] = set()
        """The bits with several drivers."""
        self._claimed: set[int] = set()
        self._count = 2

    def fresh(self, count: int) -> range:
        self._count += count
        return range(self._count - count, self._count)

    def unknown(self, cause: Cause) -> int:
        """A bit that is x."""
        if cause not in self.unknowns:
            (self.unknowns[cause],) = self.fresh(1)
        return self.unknowns[cause]

    def claim(self, bit: int) -> None:
        (self.contested if bit in self._claimed else self._claimed).add(bit)

    def connect(self, target: int, source: int) -> None:
        if target > ONE:
            self.claim(target)
            self.sources[target] = source

    def original(self, bit: int) -> int:
        """The bit that this one is a copy of, or itself."""
        seen = set()
        while bit in self.sources and bit not in seen:
            seen.add(bit)
            bit = self.sources[bit]
        return bit

    def add(self, cell: Cell) -> None:
        for bit in cell.output:
            self.claim(bit)
            self.drivers[bit] = cell

    def apply(self, kind: str, width: int, signed: Sequence[str] | set[str] = (), **inputs: Bits) -> Bits:
        cell = Cell(kind, inputs, list(self.fresh(width)), signed=set(signed))
        self.drivers.update(dict.fromkeys(cell.output, cell))
        return cell.output

    # These add a cell only for the bits whose result is not plain to see.

    def choose(self, test: int, then: Bits, otherwise: Bits) -> Bits:
        if test in (ZERO, ONE):
            return then if test else otherwise
        if not (
            pairs := list({pair: None for pair in zip(then, otherwise, strict=True) if pair[0] != pair[1]})
        ):
            return then
        chosen = self.apply("$mux", len(pairs), A=[b for _, b in pairs], B=[a for a, _ in pairs], S=[test])
        results = dict(zip(pairs, chosen, strict=True))
        return [results.get(pair, pair[0]) for pair in zip(then, otherwise, strict=True)]

    def both(self, left: Bits, right: Bits) -> Bits:
        return self._bitwise("$and", ONE, left, right)

    def either(self, left: Bits, right: Bits) -> Bits:
        return self._bitwise("$or", ZERO, left, right)

    def _bitwise(self, kind: str, neutral: int, left: Bits, right: Bits) -> Bits:
        def plain(a: int, b: int) -> int:
            return a if b in (neutral, a) else b if a == neutral else 1 - neutral

        every = list(zip(left, right, strict=True))
        pairs = list({(a, b): None for a, b in every if a != b and min(a, b) > ONE})
        bits = self.apply(kind, len(pairs), A=[a for a, _ in pairs], B=[b for _, b in pairs])
        results = dict(zip(pairs, bits, strict=True))
        return [results.get(pair) or plain(*pair) for pair in every]

    def inverted(self, bits: Bits) -> Bits:
        varying = list({bit: None for bit in bits if bit > ONE})
        results = dict(zip(varying, self.apply("$not", len(varying), A=varying), strict=True))
        return [results.get(bit, 1 - bit) for bit in bits]

    def any(self, bits: Bits) -> int:
        varying = list({bit: None for bit in bits if bit != ZERO})
        if ONE in varying or len(varying) < 2:
            return min(varying, default=ZERO)
        return self.apply("$reduce_or", 1, A=varying)[0]

    def equal(self, left: Bits, right: Bits) -> int:
        pairs = list(zip(left, right, strict=True))
        if any(a != b for a, b in pairs if max(a, b) <= ONE):
            return ZERO
        if not (pairs := [pair for pair in pairs if max(pair) > ONE]):
            return ONE
        if len(pairs) == 1 and ONE in pairs[0]:
            return max(pairs[0])
        return self.apply("$eq", 1, A=[a for a, _ in pairs], B=[b for _, b in pairs])[0]

    def doubt(self, bits: Bits) -> int:
        """A bit that is x if one of these is, and else 0."""
        return self.apply("$doubt", 1, A=bits)[0]


def extended(bits: Bits, width: int, is_signed: bool) -> Bits:
    return (bits + [bits[-1] if is_signed and bits else ZERO] * (width - len(bits)))[:width]
