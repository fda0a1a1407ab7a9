"""A netlist of Yosys's cells on numbered bits, to which more can be added."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from resqu.formats.design import Cause

Bits: TypeAlias = list[int]
"""The least significant first."""
ZERO, ONE = 0, 1

BY_ZERO = "an x or z, from a division by zero. Test the divisor first"
_OUTSIDE = "an x or z, from an index out of range. Test the index first"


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
            """For operands that are equal, or of which one is constant."""
            if b in (neutral, a):
                return a
            return b if a == neutral else 1 - neutral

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


def _power(cells: Cells, cell: Cell) -> Bits:
    """Yosys has no gates for one, so it becomes products."""
    width = max(len(cell.output), len(cell.inputs["A"]))
    base = square = extended(cell.inputs["A"], width, "A" in cell.signed)
    result = one = extended([ONE], width, False)
    for bit in cell.inputs["B"]:
        product = square if result is one else cells.apply("$mul", width, A=result, B=square)
        result, square = cells.choose(bit, product, result), cells.apply("$mul", width, A=square, B=square)
    x = [cells.unknown(Cause(cell.place, BY_ZERO))] * width
    if "B" in cell.signed:  # to a negative power, only 1 and -1 give more than a fraction
        units = [one, [ONE] * width] if "A" in cell.signed else [one]
        fraction = cells.choose(cells.any(base), [ZERO] * width, x)
        inverse = cells.choose(cells.any([cells.equal(base, unit) for unit in units]), result, fraction)
        result = cells.choose(cell.inputs["B"][-1], inverse, result)
    return cells.choose(cells.doubt(base + cell.inputs["B"]), x, result)[: len(cell.output)]


def _selection(cells: Cells, cell: Cell) -> Bits:
    """Of bits at a computed index. Yosys would shift the whole vector, and take any value for an x."""
    vector, width, x = cell.inputs["A"], len(cell.output), cells.unknown(Cause(cell.place, _OUTSIDE))
    index = list(map(cells.original, cell.inputs["B"]))
    sign = index.pop() if "B" in cell.signed else ZERO
    low = min(len(index), (max(len(vector), width) - 1).bit_length())
    steps = [*((bit, 1 << position) for position, bit in enumerate(index[:low])), (sign, -(1 << low))]

    def shifted(count: int, positions: list[int]) -> Bits:
        """The bits at these positions, after the first `count` steps."""
        if not count:
            return [vector[at] if 0 <= at < len(vector) else x for at in positions]
        bit, distance = steps[count - 1]
        moved = [at + distance * (bit != ZERO) for at in positions]
        bits = dict(zip(needed := sorted({*positions, *moved}), shifted(count - 1, needed), strict=True))
        return cells.choose(bit, [bits[at] for at in moved], [bits[at] for at in positions])

    is_near = cells.equal(index[low:], [sign] * len(index[low:]))
    result = cells.choose(is_near, shifted(len(steps), list(range(width))), [x] * width)
    return cells.choose(cells.doubt(cell.inputs["B"]), [x] * width, result)


LOWERINGS = {"$pow": _power, "$shiftx": _selection}
"""Each gives a cell's output in terms of simpler cells."""
