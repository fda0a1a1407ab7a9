"""A design from Yosys's cells: its ports, holes, assertions and registers, as gates."""

import re
from collections.abc import Callable, Iterator

from resqu._core._native import Aig
from resqu.formats.design import Check, Design, Register, Signal
from resqu.formats.hdl.cells import ONE, Bits, Cell
from resqu.formats.hdl.rails import Rails
from resqu.formats.hdl.rtlil import FlipFlop, Rtlil, Wire, is_formal
from resqu.formats.module import Module
from resqu.formula.buses import Bus, buses_among
from resqu.literals import FALSE, TRUE, first_literals
from resqu.system.errors import InputError, printable
from resqu.system.input import Input

_ONCE = (
    "gets a value that is no constant, from 'initial' or its declaration. A simulator assigns that only once"
)


class Elaborated(Design):
    """It is put together on the bits of the cells, which become literals once Yosys has made the gates."""

    def __init__(self, source: Input, module: Rtlil, make_gates: Callable[[bytes, bool], bytes]) -> None:
        self.source, self.remarks, self._module = source, (None, False), module
        ports = sorted(
            (wire for wire in module.wires.values() if wire.direction), key=lambda wire: wire.position
        )
        if wire := next((wire for wire in ports if wire.direction == "inout"), None):
            raise InputError(
                f"{wire.place}: the port '{printable(wire.bus.name)}' must be an input or an output"
            )
        holes = dict(self._holes())
        inputs = [*(wire for wire in ports if wire.direction == "input"), *holes]
        outputs = [wire for wire in ports if wire.direction == "output"]
        labels = [label for wire in (*inputs, *outputs) for label in wire.bus.labels]
        free = [bit for wire in inputs for bit in wire.bits]
        self.inputs, self.outputs = range(len(free)), range(len(free), len(labels))
        self.symbols = dict(enumerate(labels))
        self.holes = {label: kind for wire, kind in holes.items() for label in wire.bus.labels}
        marked = (
            (word, wire.bus.name)
            for wire in inputs
            for word in ("maximize", "minimize")
            if word in wire.attributes
        )
        self.objective = next(marked, None)

        (self._first,) = module.cells.fresh(1)
        self._uses_first, self._triggers = False, list[FlipFlop]()
        checks = [
            (cell, self._condition(cell)) for cell in module.formal if not re.match(r"\$a(ny|ll)", cell.kind)
        ]
        self._rails = rails = Rails(module, [*free, self._first])
        signals = {
            bit: rails.signal(bit)
            for bit in (*(bit for wire in outputs for bit in wire.bits), *dict(checks).values())
        }
        signals |= self._signals_of_registers()
        states = sorted(rails.states)
        leaves = [*free, *(bit for state in states for bit in (state, rails.states[state]))]
        leaves += [self._first] * self._uses_first + list(rails.causes.values())
        self._literals_of = self._make_gates(make_gates, leaves, signals)

        results = [self._literals_of[bit] for wire in outputs for bit in wire.bits]
        self.roots, self.doubts = [each.value for each in results], [each.doubt for each in results]
        self.assertions, self.assumptions = (
            [Check(self._literals_of[bit], cell.place) for cell, bit in checks if cell.kind == kind]
            for kind in ("$assert", "$assume")
        )
        self.triggers = list(map(self._edges, self._triggers))
        self.registers = [register for state in states for register in self._registers(state)]
        self.registers += [Register("first_cycle", "", FALSE, True, role="first")] * self._uses_first
        self.causes = list(rails.causes)
        for variable, value in rails.constants.items():
            if self._literals_of[value].value > TRUE:
                raise rails.error([variable], f"{_ONCE}: use 'assign'")
        wires = (*inputs, *outputs, *filter(None, map(module.wire_of, states)))
        declared = {wire.bus.name: wire.bus for wire in wires if wire.bus.signed or not wire.bus.is_scalar}
        self.buses = buses_among(labels) | declared if declared else None
        self.scalars = {wire.bus.name for wire in ports if wire.bus.is_scalar}
        self.declared = tuple(wire.bus for wire in ports if wire.bus.name in declared)

    def _holes(self) -> Iterator[tuple[Wire, str]]:
        """Each goes by the name of the wire that it drives."""
        module = self._module
        holes = [cell for cell in module.formal if re.match(r"\$a(ny|ll)", cell.kind)]
        named = (wire for wire in module.wires.values() if not wire.is_private)
        by_source = {tuple(map(module.cells.sources.get, wire.bits)): wire for wire in named} if holes else {}
        for number, cell in enumerate(holes, 1):
            bits = range(cell.output[0], cell.output[-1] + 1)
            bus = Bus(f"{cell.kind[1:]}_{number}", len(bits) - 1, 0, is_scalar=len(bits) == 1)
            wire = by_source.get(tuple(bits)) or Wire(bus, bits, cell.place, frozenset())
            yield wire._replace(bits=bits), cell.kind[1:]

    def _condition(self, cell: Cell) -> int:
        """The bit that is 1 in a cycle in which an assertion or an assumption holds."""
        cells = self._module.cells
        if cell.kind in ("$live", "$fair"):
            raise InputError(f"{cell.place}: this is a liveness property, and resqu takes safety properties")
        if cell.kind == "$initstate":
            self._uses_first = True
            cells.connect(cell.output[0], self._first)
            return ONE
        is_enabled, holds = (self._in_same_cycle(cell.inputs[port]) for port in ("EN", "A"))
        if edges := tuple(
            zip(cell.inputs.get("TRG", ()), map(bool, cell.inputs.get("POLARITY", ())), strict=False)
        ):
            self._triggers.append(FlipFlop(ONE, edges, cell.place))
        elif cell.inputs.get("IS_TRIGGERED") == [ONE]:  # in an 'initial' block
            self._uses_first, is_enabled = True, cells.both(is_enabled, [self._first])
        return cells.either(cells.inverted(is_enabled), holds)[0]

    def _in_same_cycle(self, bits: Bits) -> Bits:
        flip_flop, wire = self._module.flip_flops.get(bits[0]), self._module.wire_of(bits[0])
        if flip_flop and wire and is_formal(wire):
            self._triggers.append(flip_flop)
            return [flip_flop.next]
        return bits

    def _signals_of_registers(self) -> dict[int, Signal]:
        """Of their next states, clocks and first values, which may bring in further registers."""
        module, rails, signals = self._module, self._rails, dict[int, Signal]()
        while True:
            flip_flops = [*self._triggers, *(module.flip_flops[state] for state in rails.states)]
            bits = [bit for each in flip_flops for bit in (each.next, *dict(each.edges))]
            bits += (module.initial[state] for state in rails.states if state in module.initial)
            if not (
                new := [
                    bit for bit in dict.fromkeys((*bits, *rails.constants.values())) if bit not in signals
                ]
            ):
                return signals
            signals |= {bit: rails.signal(bit) for bit in new}

    def _make_gates(
        self, make_gates: Callable[[bytes, bool], bytes], leaves: Bits, signals: dict[int, Signal]
    ) -> dict[int, Signal]:
        bits = list({bit: None for signal in signals.values() for bit in signal if bit > ONE})
        blif = make_gates(self._rails.as_json(leaves, bits), self._rails.has_cycle)
        try:
            gates = Module(Input(self.source.name, blif), is_verilog=False)
        except InputError as error:
            if "is on a loop" not in str(error):
                raise
            raise self._rails.loop_error() from None
        if any(gates.doubts):  # a bit that is only a copy of itself
            raise self._rails.loop_error()
        aig = Aig(len(leaves))
        image = gates.copy_into(aig, first_literals(len(leaves)))
        self.gates, roots = aig.cones(list(map(image, gates.roots)))
        literals = {FALSE: FALSE, TRUE: TRUE} | dict(zip(bits, roots, strict=False))
        return {bit: Signal(literals[value], literals[doubt]) for bit, (value, doubt) in signals.items()}

    def _edges(self, flip_flop: FlipFlop) -> tuple[tuple[int, bool], ...]:
        return tuple((self._literals_of[bit].value, rising) for bit, rising in flip_flop.edges)

    def _registers(self, state: int) -> Iterator[Register]:
        """The register, and the one that says whether it is x."""
        flip_flop, label = self._module.flip_flops[state], self._module.label(state)
        initial = (
            self._literals_of[self._module.initial[state]]
            if state in self._module.initial
            else Signal(FALSE, TRUE)
        )
        if initial.value > TRUE:
            raise self._rails.error([state], _ONCE)
        next_state, edges, is_past = (
            self._literals_of[flip_flop.next],
            self._edges(flip_flop),
            "$past$" in label,
        )
        label = f"past_{state}" if is_past else label
        yield Register(
            label,
            flip_flop.place,
            next_state.value,
            None if initial.doubt else initial.value == TRUE,
            edges,
            "past" if is_past else "state",
        )
        yield Register(
            f"{label}_is_x", flip_flop.place, next_state.doubt, initial.doubt != FALSE, edges, "doubt"
        )
