"""Reads the flat module that Yosys writes in RTLIL, as cells on numbered bits.

Its processes become multiplexers here. Yosys's own ``proc`` would drop a branch that only an x can take, and
would read a variable that a block has not yet assigned as if it had.
"""

import re
from collections import ChainMap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from resqu.formats.design import Cause
from resqu.formats.hdl.cells import ONE, ZERO, Bits, Cell, Cells
from resqu.formats.hdl.refusals import WIDEST
from resqu.formats.hdl.rewrite import TRUE_WIRE
from resqu.formula.buses import Bus
from resqu.system.errors import InputError, LimitError, printable

MOST_BITS = 1 << 24  # of all wires together

_ANY = -1  # in the pattern of a case
_AN_X = "an x or z. Give it a value: a 'default' in a 'case', or a test before an index or a division"
_HELD = (
    "the value that '{0}' had before: a latch is inferred for {0}. Assign it on every path through its "
    "'always' block before it is read, or give it a default at the top"
)


class Wire(NamedTuple):
    bus: Bus
    bits: range
    place: str
    attributes: frozenset[str]
    direction: str = ""
    position: int = 0
    """Among the ports."""

    @property
    def is_private(self) -> bool:
        """Whether Yosys made it for a part of an expression."""
        return self.bus.name.startswith("$")


class FlipFlop(NamedTuple):
    next: int
    edges: tuple[tuple[int, bool], ...]
    """The bits that it waits for, each with whether that must rise."""
    place: str


@dataclass
class _Switch:
    selector: Bits
    before: ChainMap[int, int]
    cases: list[tuple[list[Bits], dict[int, int]]] = field(default_factory=list)
    """The patterns of each, of which the default has none, and what it assigns."""


class Rtlil:
    def __init__(self, text: str, place_of: Callable[[str], str], restored: Callable[[str], str]) -> None:
        self.cells = Cells()
        self.wires: dict[str, Wire] = {}
        self.flip_flops: dict[int, FlipFlop] = {}
        self.initial: dict[int, int] = {}
        self.formal: list[Cell] = []
        """Assertions, assumptions, holes and the like, which compute nothing."""
        self._place_of, self._restored = place_of, restored
        self._source, self._attributes = "", set[str]()
        self._wire_of: list[Wire] = []
        self._blocks: list[dict[int, int]] = []
        self._lines = self._statements(text)
        readers = {"wire": self._wire, "cell": self._cell, "process": self._process, "connect": self._connect}
        for words in self._lines:
            if words[0] in readers:
                readers[words[0]](words)
            elif words[0] == "memory":
                raise InputError(f"{self._place()}: Yosys cannot turn this array into signals")
        for wire in filter(None, map(self.wire_of, self.cells.contested & self.cells.drivers.keys())):
            if wire.is_private:  # the result of a selection, where it should have been the selected bits
                problem = "Yosys cannot assign at a computed index here. Give that a statement of its own."
                raise InputError(f"{wire.place}: {problem}")
        for block in self._blocks:
            self._cut_held_values(block)

    def wire_of(self, bit: int) -> Wire | None:
        return self._wire_of[bit - 2] if 2 <= bit < len(self._wire_of) + 2 else None

    def label(self, bit: int) -> str:
        wire = self._wire_of[bit - 2]
        index = wire.bus.right + (bit - wire.bits.start) * (1 if wire.bus.left >= wire.bus.right else -1)
        return wire.bus.name if wire.bus.is_scalar else f"{wire.bus.name}[{index}]"

    def _statements(self, text: str) -> Iterator[list[str]]:
        for words in map(str.split, text.split("\n")):
            if words[:1] == ["attribute"]:
                self._attributes.add(words[1][1:])
                self._source = words[2] if words[1] == "\\src" else self._source
            elif words:
                yield words
                self._attributes.clear()

    def _place(self) -> str:
        return self._place_of(self._source)

    def _wire(self, words: list[str]) -> None:
        options = dict(pairwise(words))
        width, offset = int(options.get("width", 1)), int(options.get("offset", 0))
        if width > WIDEST or len(self._wire_of) + width > MOST_BITS:
            problem = (
                f"a width passes the limit of {WIDEST}"
                if width > WIDEST
                else f"the signals pass the limit of {MOST_BITS}"
            )
            raise LimitError(f"{self._place()}: {problem} bits")
        bounds = (offset, offset + width - 1) if "upto" in words else (offset + width - 1, offset)
        is_scalar = bounds == (0, 0) and "single_bit_vector" not in self._attributes
        bus = Bus(self._restored(words[-1].removeprefix("\\")), *bounds, "signed" in words, is_scalar)
        direction = next((word for word in ("input", "output", "inout") if word in options), "")
        bits, attributes = self.cells.fresh(width), frozenset(self._attributes)
        wire = Wire(bus, bits, self._place(), attributes, direction, int(options.get(direction, 0)))
        self.wires[words[-1]] = wire
        self._wire_of += [wire] * width

    def _signals(self, words: Sequence[str], place: str | None = None) -> list[Bits]:
        """Each with its least significant bit first. The `place` is that of any x among them."""
        levels: list[list[Sequence[int]]] = [[]]
        for word in words:
            if word[0] in "\\$":
                levels[-1].append(self.wires[word].bits)
            elif word[0] == "[":
                high, _, low = word[1:-1].partition(":")
                levels[-1][-1] = levels[-1][-1][int(low or high) : int(high) + 1]
            elif word == "{":
                levels.append([])
            elif word == "}":
                parts = levels.pop()
                levels[-1].append([bit for part in reversed(parts) for bit in part])
            elif word != ",":
                levels[-1].append(self._constant(word, place))
        return list(map(list, levels[0]))

    def _constant(self, word: str, place: str | None) -> Bits:
        size, tick, digits = word.partition("'")
        if not tick:
            return [int(word) >> position & 1 for position in range(32)]
        digits = digits.removeprefix("s")
        digits = digits.rjust(int(size), "0" if digits[:1] == "1" else digits[:1] or "x")
        meanings = {"0": ZERO, "1": ONE, "-": _ANY}
        x = self.cells.unknown(Cause(place or self._place(), _AN_X)) if digits.strip("01-") else ZERO
        return [meanings.get(digit, x) for digit in reversed(digits)][: int(size)]

    def _connect(self, words: list[str]) -> None:
        wire = self.wires.get(words[1 + (words[1] == "{")])
        for target, value in zip(*self._signals(words[1:], wire and wire.place), strict=True):
            self.cells.connect(target, value)

    def _cell(self, words: list[str]) -> None:
        cell = Cell(words[1], {}, [], self._place())
        while (line := next(self._lines))[0] != "end":
            if line[1] == "\\TRG" and line[-1].endswith(TRUE_WIRE):
                del cell.inputs["IS_TRIGGERED"]
            elif line[0] == "connect":
                (bits,) = self._signals(line[2:], cell.place)
                if line[1] == "\\Y":
                    cell.output.extend(bits)
                else:
                    cell.inputs[line[1][1:]] = bits
            elif line[-2].endswith("_SIGNED") and line[-1][-1] == "1":
                cell.signed.add(line[-2][1])
            elif line[-2] == "\\FLAVOR":
                cell.kind = "$" + line[-1].strip('"')
            elif line[-2] == "\\TRG_POLARITY":
                cell.inputs["POLARITY"] = self._constant(line[-1], None)
            elif line[-2] == "\\TRG_ENABLE":
                cell.inputs["IS_TRIGGERED"] = [int(line[-1][-1])]
        if re.fullmatch(r"\$(assert|assume|live|fair|(any|all)(const|seq)|initstate)", cell.kind):
            self.formal.append(cell)
        elif cell.output:
            self.cells.add(cell)
        elif cell.kind not in ("$print", "$cover", "$scopeinfo") and not cell.kind.startswith("$spec"):
            raise InputError(f"{cell.place}: resqu has no meaning for Yosys's cell {printable(cell.kind)}")

    def _process(self, _: list[str]) -> None:
        place, values, switches = self._place(), ChainMap[int, int](), list[_Switch]()
        syncs: dict[tuple[str, int], dict[int, int]] = {}
        while (words := next(self._lines))[0] != "end" or switches:
            if words[0] == "assign":
                values.maps[0].update(zip(*self._signals(words[1:]), strict=True))
            elif words[0] == "switch":
                switches.append(_Switch(self._signals(words[1:])[0], values))
            elif words[0] == "case":
                values = switches[-1].before.new_child()
                switches[-1].cases.append((self._signals(words[1:]), values.maps[0]))  # type: ignore[arg-type]
            elif words[0] == "end":
                values = switches[-1].before
                values.maps[0].update(self._merged(switches.pop()))
            elif words[0] == "sync":
                event = ["always"] if words[-1].endswith(TRUE_WIRE) else words[1:]
                updates = syncs.setdefault(
                    (event[0], self._signals(event[1:])[0][0] if event[1:] else ZERO), {}
                )
            elif words[0] == "update":
                updates.update(zip(*self._signals(words[1:]), strict=True))
        for target, value in values.items():
            self.cells.connect(target, value)
        self._synchronise(syncs, place)

    def _synchronise(self, syncs: dict[tuple[str, int], dict[int, int]], place: str) -> None:
        updates = {target: value for each in syncs.values() for target, value in each.items()}
        if edges := tuple((bit, kind == "posedge") for kind, bit in syncs if kind in ("posedge", "negedge")):
            for target, value in updates.items():
                self.cells.claim(target)
                self.flip_flops[target] = FlipFlop(value, edges, place)
            return
        for target, value in updates.items():
            if ("init", ZERO) in syncs and not is_formal(self._wire_of[target - 2]):
                self.initial[target] = value
            elif target not in syncs.get(("init", ZERO), ()):
                self.cells.connect(target, value)
        self._blocks.append(
            {target: value for target, value in updates.items() if target not in self.initial}
        )

    def _merged(self, switch: _Switch) -> dict[int, int]:
        """What the switch assigns. A bit with no value in a branch is not read on that path."""
        assigned = {bit: value for _, case in switch.cases for bit, value in case.items()}
        before = {bit: switch.before.get(bit, value) for bit, value in assigned.items()}
        rows = [
            (patterns, [case.get(bit, value) for bit, value in before.items()])
            for patterns, case in switch.cases
        ]
        end = next((index for index, (patterns, _) in enumerate(rows) if not patterns), len(rows))
        result = rows[end][1] if end < len(rows) else list(before.values())
        if (table := self._table(switch.selector, rows[:end], result)) is not None:
            return dict(zip(before, table, strict=True))
        for patterns, row in reversed(rows[:end]):
            matches = [self._matches(switch.selector, pattern) for pattern in patterns]
            result = self.cells.choose(self.cells.any(matches), row, result)
        return dict(zip(before, result, strict=True))

    def _matches(self, selector: Bits, pattern: Bits) -> int:
        pairs = [(a, b) for a, b in zip(selector, pattern, strict=True) if _ANY not in (a, b)]
        return self.cells.equal([a for a, _ in pairs], [b for _, b in pairs])

    def _table(self, selector: Bits, rows: list[tuple[list[Bits], Bits]], default: Bits) -> Bits | None:
        """A tree of multiplexers, which is smaller than a chain if the cases list most values."""
        varying = [position for position, bit in enumerate(selector) if bit > ONE]
        patterns = [(pattern, row) for listed, row in rows for pattern in listed]
        is_constant = all({*pattern} <= {ZERO, ONE} for pattern, _ in patterns) and _ANY not in selector
        if not is_constant or len(varying) < 2 or 2 * len(patterns) <= 1 << len(varying):
            return None
        level = [default] * (1 << len(varying))
        for pattern, row in reversed(patterns):
            if all(bit > ONE or bit == wanted for bit, wanted in zip(selector, pattern, strict=True)):
                level[sum(pattern[position] << index for index, position in enumerate(varying))] = row
        for position in varying:
            pairs = zip(level[1::2], level[::2], strict=True)
            level = [self.cells.choose(selector[position], *pair) for pair in pairs]
        return self.cells.choose(self.cells.doubt(selector), default, level[0])  # an x takes the default

    def _cut_held_values(self, block: dict[int, int]) -> None:
        """Where a block without a clock reads what it has not yet assigned, the value is not known."""

        def cut(bit: int) -> int:
            wire = self.wire_of(bit)
            if wire and bit in block:
                return self.cells.unknown(Cause(wire.place, _HELD.format(printable(wire.bus.name)), True))
            if (not wire or wire.is_private) and bit not in seen:
                seen.add(bit)
                pending.append(bit)
            return bit

        seen, pending, done = set[int](), list(block), set[int]()
        while pending:
            if (bit := pending.pop()) in self.cells.sources:
                self.cells.sources[bit] = cut(self.cells.sources[bit])
            elif (cell := self.cells.drivers.get(bit)) and id(cell) not in done:
                done.add(id(cell))
                cell.inputs = {port: list(map(cut, bits)) for port, bits in cell.inputs.items()}


def is_formal(wire: Wire) -> bool:
    """Older versions of Yosys pass the condition of an assertion through such a variable."""
    return wire.is_private and "$formal$" in wire.bus.name
