"""Reads one flat module of Verilog, or BLIF, which needs no outside program."""

import re
from collections.abc import Sequence
from functools import partial

from resqu._core import _native
from resqu._core._native import Aig
from resqu.circuit.circuit import Circuit
from resqu.circuit.spelling import unescaped
from resqu.formats.design import Cause, Design, Register
from resqu.formats.heading import AS_DECLARED, BY_NUMBER, read_heading
from resqu.formats.ports import certificate_in
from resqu.formula.buses import Bus, buses_among
from resqu.formula.names import Names
from resqu.literals import first_literals
from resqu.system.errors import InputError, printable, quoted
from resqu.system.faults import translated
from resqu.system.input import Input

_EDGES = {b"re": True, b"fe": False}


class NotFlat(InputError):
    """The text may be good Verilog, but is more than one module of gates."""


class Module(Design):
    def __init__(self, source: Input, *, is_verilog: bool) -> None:
        self.source = source
        with translated(source):
            try:
                module = _native.read_netlist(source.data, is_verilog)
            except _native.Fault as fault:
                if fault.args[4] == "not flat":
                    raise NotFlat(f"{source.place(fault.args[2])}: {fault.args[1]}") from None
                raise
        name, inputs, outputs, latches, unknowns, self.gates, roots, doubts = module
        self.name = name.decode(errors="surrogateescape")
        heading = source.data[:200].decode("latin-1").partition("\n")[0].lstrip("/# ")
        self.remarks = read_heading(heading)
        self._is_ours = " written by resqu" in heading and AS_DECLARED not in heading
        self._is_by_number = BY_NUMBER in heading
        self._declared: dict[str, Bus] = {}
        labels = self._labels(inputs)
        self.inputs = range(len(labels) - len(latches))
        labels[len(self.inputs) :], states = self._labels(outputs), labels[len(self.inputs) :]
        self.outputs, self.symbols = range(len(self.inputs), len(labels)), dict(enumerate(labels))
        self.buses = buses_among(labels) | self._declared if self._declared else None
        self.declared = tuple(self._declared.values()) if is_verilog else None
        if is_verilog and any(word.endswith(b"]") for word, _, _ in inputs):  # ABC's dialect escapes none
            escaped = re.findall(rb"\\(\S+\])\s", source.data)
            self.scalars = {word.decode(errors="surrogateescape") for word in escaped}
        count, end = len(self.outputs), len(self.outputs) + 2 * len(latches)
        self.roots, self.doubts, self.dont_cares = roots[:count], doubts[:count], roots[end:]
        self.causes = list(map(self._cause, unknowns))
        self.registers = list(
            map(self._register, states, latches, roots[count:end:2], roots[count + 1 : end : 2])
        )
        self._refuse_doubts(doubts[count:])

    def _labels(self, ports: Sequence[tuple[bytes, tuple[int, int] | None, bool]]) -> list[str]:
        labels = []
        for word, bounds, signed in ports:
            name = word.decode(errors="surrogateescape")
            if self._is_ours:
                name = name.removeprefix("v") if self._is_by_number else unescaped(name)
            if bounds or signed:
                self._declared[name] = Bus(name, *(bounds or (0, 0)), signed, is_scalar=not bounds)
            labels += self._declared[name].labels if bounds else [name]
        return labels

    def _cause(self, unknown: tuple[bytes, int]) -> Cause:
        name, offset = unknown
        problem = f"{quoted(name)}, which nothing drives. Drive it, or make it an input"
        return Cause(offset, problem if name else "an x or z. Give it a value", True)

    def _register(self, label: str, latch: tuple[bytes, int, int], next_state: int, clock: int) -> Register:
        kind, initial, offset = latch
        if kind and kind not in _EDGES:
            problem = "is level-sensitive. A register must change at the edge of a clock: 're' or 'fe'"
            raise InputError(f"{self.source.place(offset)}: the latch '{printable(label)}' {problem}")
        edges = ((clock, _EDGES[kind]),) if clock else ()
        return Register(label, offset, next_state, bool(initial) if initial < 2 else None, edges)

    def _refuse_doubts(self, doubts: list[int]) -> None:
        """Those of next states and don't-cares, in any state."""
        count = len(self.inputs) + len(self.registers)
        if any(doubts):
            self.refuse_doubt("a latch or '.exdc'", partial(_some, self, doubts), count)


def _some(design: Design, literals: Sequence[int], aig: Aig, leaves: Sequence[int]) -> int:
    return aig.any(aig.graft(design.gates, leaves, literals))


def certificate_of(design: Design, names: Names | None) -> Circuit:
    obstacles = {"registers": design.registers, "holes": design.holes, "'.exdc'": any(design.dont_cares)}
    if found := next(filter(obstacles.get, obstacles), None):
        raise InputError(f"{design.source.name}: the circuit has {found}, expected a function of its inputs")
    if design.causes:
        design.refuse_doubt("an output", partial(_some, design, design.doubts))
        aig = Aig(len(design.inputs))
        image = design.copy_into(aig, first_literals(aig.inputs))
        design.gates, design.roots = aig.cones(list(map(image, design.roots)))
    return certificate_in(design, names)
