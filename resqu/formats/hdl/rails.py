"""Gives each bit a second one, its doubt, which is 1 wherever a simulator may have x or z for it.

A bit without doubt has the simulator's value. After this step no x is left, so Yosys may optimise freely.
"""

import json
from collections.abc import Iterator

from resqu.formats.design import Cause, Signal
from resqu.formats.hdl.cells import BY_ZERO, LOWERINGS, ONE, ZERO, Bits, Cell, extended
from resqu.formats.hdl.rtlil import Rtlil
from resqu.system.errors import InputError, printable

_SHIFTS = ("$shl", "$shr", "$sshl", "$sshr", "$shift")
_TRUTHS = ("$reduce_and", "$reduce_or", "$reduce_bool", "$logic_not", "$logic_and", "$logic_or")
_SUMS = ("$add", "$sub", "$neg", "$mul", "$div", "$mod")
_TESTS = ("$lt", "$le", "$gt", "$ge", "$eq", "$ne", "$eqx", "$nex", "$reduce_xor", "$reduce_xnor", "$doubt")
_ON_LOOP = "is on a loop: it depends on itself. Break the loop, or put a register into it"


class Rails:
    """Only what `signal` is asked for gets a doubt, so that the rest of a design can be anything."""

    def __init__(self, design: Rtlil, inputs: Bits) -> None:
        self._design, self._cells = design, design.cells
        self._doubts = dict.fromkeys((ZERO, ONE, *inputs), ZERO)
        self._is_done: dict[Cell, bool] = {}
        self.causes: dict[Cause, int] = {}
        """The sources of doubt that were reached. Each is there only while its bit, an input, is 1."""
        self.states: dict[int, int] = {}
        """The flip-flops that were reached, each with the input that is its doubt."""
        self.constants: dict[int, int] = {}
        """The variables that only ``initial`` assigns, each with its value."""
        self._on_cycles: Bits = []
        for bit in inputs:
            self._cells.claim(bit)
        for cell in {cell: None for cell in self._cells.drivers.values() if cell.kind in LOWERINGS}:
            self._cells.sources.update(zip(cell.output, LOWERINGS[cell.kind](self._cells, cell), strict=True))
        self._causes = {bit: cause for cause, bit in self._cells.unknowns.items()}

    @property
    def has_cycle(self) -> bool:
        """Whether a cell reads itself. That is no loop if it does so in other bits."""
        return bool(self._on_cycles)

    def signal(self, bit: int) -> Signal:
        path = [(cell, self._operands(cell))] if (cell := self._pending(bit := self._resolved(bit))) else []
        while path:
            if cell := next(filter(None, map(self._pending, path[-1][1])), None):
                path.append((cell, self._operands(cell)))
            else:
                self._finish(path.pop()[0])
        return Signal(self._value(bit), self._doubt(bit))

    def _operands(self, cell: Cell) -> Iterator[int]:
        self._is_done[cell] = False
        cell.inputs = {port: list(map(self._resolved, bits)) for port, bits in cell.inputs.items()}
        return iter([bit for bits in cell.inputs.values() for bit in bits if bit > ONE])

    def _pending(self, bit: int) -> Cell | None:
        cell = self._cells.drivers.get(bit)
        return None if cell in self._is_done else cell

    def _resolved(self, bit: int) -> int:
        """The constant, input, flip-flop, x or output of a cell that the bit is a copy of."""
        design, cells, chain = self._design, self._cells, dict[int, None]()
        while bit > ONE:
            if bit in cells.contested or bit in chain:
                problem = _ON_LOOP if bit in chain else "has two drivers. Drive each net from one place"
                raise self.error([*chain, bit][::-1], problem)
            chain[bit] = None
            if bit in cells.sources:
                bit = cells.sources[bit]
            elif bit in design.initial and bit not in design.flip_flops and bit not in cells.drivers:
                bit = self.constants.setdefault(bit, design.initial[bit])
            else:
                break
        if bit in self._doubts or bit in cells.drivers:
            return bit
        if bit in design.flip_flops:
            self._doubts[bit] = self.states[bit] = cells.fresh(1)[0]
            return bit
        if bit not in self._causes:
            wire = design.wire_of(bit)
            name, place = (printable(wire.bus.name), wire.place) if wire else ("?", "")
            self._causes[bit] = Cause(
                place, f"'{name}', which nothing drives. Drive it, or make it an input", True
            )
        self._doubts[bit] = self._cause(self._causes[bit])
        return bit

    def error(self, bits: Bits, problem: str) -> InputError:
        """It names the first of the bits that the user has a name for."""
        wires = [(bit, wire) for bit in bits if (wire := self._design.wire_of(bit))]
        bit, wire = min(wires, key=lambda pair: pair[1].is_private)
        return InputError(f"{wire.place}: '{printable(self._design.label(bit))}' {problem}.")

    def loop_error(self) -> InputError:
        on_cycles = set(self._on_cycles)
        copies = [bit for bit in self._cells.sources if self._cells.original(bit) in on_cycles]
        return self.error([*copies, *self._on_cycles], _ON_LOOP)

    def _cause(self, cause: Cause) -> int:
        if cause not in self.causes:
            (self.causes[cause],) = self._cells.fresh(1)
        return self.causes[cause]

    def _value(self, bit: int) -> int:
        is_x = bit in self._causes or ((cell := self._cells.drivers.get(bit)) and cell.kind == "$doubt")
        return ZERO if is_x else bit

    def _doubt(self, bit: int) -> int:
        if bit not in self._doubts:
            self._on_cycles.append(bit)
            (self._doubts[bit],) = self._cells.fresh(1)
        return self._doubts[bit]

    def _finish(self, cell: Cell) -> None:
        doubts = {port: list(map(self._doubt, bits)) for port, bits in cell.inputs.items()}
        cell.inputs = {port: list(map(self._value, bits)) for port, bits in cell.inputs.items()}
        result = extended(self._doubts_of(cell, doubts), len(cell.output), False)
        for bit, doubt in zip(cell.output, result, strict=True):
            if self._doubts.setdefault(bit, doubt) != doubt:
                self._cells.add(Cell("$pos", {"A": [doubt]}, [self._doubts[bit]]))
        self._is_done[cell] = True

    def _doubts_of(self, cell: Cell, doubts: dict[str, Bits]) -> Bits:
        cells, kind, width = self._cells, cell.kind, len(cell.output)
        if kind in _SHIFTS:
            return self._of_shift(cell, doubts)
        if kind in _SUMS or kind in _TESTS:
            doubt = cells.any([bit for bits in doubts.values() for bit in bits])
            if kind in ("$div", "$mod"):
                is_zero = cells.inverted([cells.any(cell.inputs["B"])])
                doubt = cells.any([doubt, *cells.both(is_zero, [self._cause(Cause(cell.place, BY_ZERO))])])
            return [doubt] * (width if kind in _SUMS else 1)
        if kind not in (*_TRUTHS, "$mux", "$not", "$pos", "$and", "$or", "$xor", "$xnor"):
            raise InputError(f"{cell.place}: resqu has no meaning for Yosys's cell {printable(kind)}")
        if not any(map(any, doubts.values())):
            return []
        if kind == "$mux":
            return cells.either(
                cells.choose(cell.inputs["S"][0], doubts["B"], doubts["A"]), doubts["S"] * width
            )
        if kind in _TRUTHS:
            operands = [
                self._truth(cell.inputs[port], doubts[port], kind == "$reduce_and") for port in doubts
            ]
        else:
            is_signed = cell.signed.issuperset(doubts)
            operands = [
                (extended(cell.inputs[port], width, is_signed), extended(doubts[port], width, is_signed))
                for port in doubts
            ]
        result = cells.either(operands[0][1], operands[-1][1])
        if kind.endswith(("$and", "$or", "logic_and", "logic_or")):  # one sure operand can settle it
            for values, own in operands:
                is_neutral = values if kind.endswith("and") else cells.inverted(values)
                result = cells.both(result, cells.either(own, is_neutral))
        return result

    def _truth(self, values: Bits, doubts: Bits, of_all: bool) -> tuple[Bits, Bits]:
        """The value and the doubt of "some bit is 1", or with `of_all` of "some bit is 0"."""
        cells = self._cells
        is_sure = [
            cells.any(cells.both(cells.inverted(values) if of_all else values, cells.inverted(doubts)))
        ]
        return is_sure, cells.both([cells.any(doubts)], cells.inverted(is_sure))

    def _of_shift(self, cell: Cell, doubts: dict[str, Bits]) -> Bits:
        cells, width, distance = self._cells, len(cell.output), cell.inputs["B"]
        result = [cells.any(doubts["B"])] * width
        if distance[-1] == ZERO or cell.kind != "$shift":
            cell.signed = cell.signed - {"B"}
        if "B" not in cell.signed:  # Yosys's optimiser takes a vast distance for a negative one
            low = max(width, len(doubts["A"])).bit_length() + 1
            distance = cell.inputs["B"] = [*distance[:low], cells.any(distance[low:])]
            while distance[1:] and distance[-1] == ZERO:
                distance.pop()
        if any(doubts["A"]):
            result = cells.either(
                result, cells.apply(cell.kind, width, cell.signed, A=doubts["A"], B=distance)
            )
        return result

    def as_json(self, inputs: Bits, outputs: Bits) -> bytes:
        """A module for Yosys. Its two ports each end in a spare bit, so that neither is empty."""

        def spelled(bits: Bits) -> list[int | str]:
            return [bit if bit > ONE else "01"[bit] for bit in bits]

        found: dict[Cell, None] = {}
        pending = [outputs]
        while pending:
            for cell in dict.fromkeys(map(self._cells.drivers.get, pending.pop())):
                if cell and cell not in found:
                    found[cell] = None
                    pending += cell.inputs.values()
        cells, nets = dict[str, object](), dict[str, object]()
        for cell in sorted(found, key=lambda cell: cell.output[0]):
            ports = cell.inputs | {"Y": cell.output}
            widths = {f"{port}_WIDTH": len(bits) for port, bits in ports.items()}
            signs = {f"{port}_SIGNED": int(port in cell.signed) for port in cell.inputs}
            cells[f"$c{len(cells)}"] = {
                "type": cell.kind,
                "parameters": {"WIDTH": len(cell.output)} if cell.kind == "$mux" else widths | signs,
                "connections": {port: spelled(bits) for port, bits in ports.items()},
            }
            nets[f"$n{len(nets)}"] = {"bits": cell.output}
        sides = {"i": ("input", [*inputs, *self._cells.fresh(1)]), "o": ("output", [*outputs, ZERO])}
        module = {name: {"direction": side, "bits": spelled(bits)} for name, (side, bits) in sides.items()}
        return json.dumps({"modules": {"m": {"ports": module, "cells": cells, "netnames": nets}}}).encode()
