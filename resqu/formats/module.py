"""Reads one flat module of Verilog or BLIF, which needs no outside program."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from resqu._core import _native
from resqu._core._native import Aig
from resqu.circuit.circuit import Circuit
from resqu.circuit.spelling import unescaped
from resqu.formats.heading import BY_NUMBER, read_heading
from resqu.formats.ports import certificate_in
from resqu.formats.symbols import CircuitFile
from resqu.formula.buses import Bus, buses_among
from resqu.formula.names import Names
from resqu.literals import FALSE, first_literals
from resqu.system.deferred import deferred
from resqu.system.errors import InputError, printable, quoted
from resqu.system.faults import translated
from resqu.system.input import Input

if TYPE_CHECKING:
    from resqu.sat import circuit
else:
    (circuit,) = deferred("resqu.sat", "circuit")


class NotFlat(InputError):
    """The text may be good Verilog, but is more than one module of gates."""


class Module(CircuitFile):
    """The gates read the inputs and then the unknown bits, until `keep_outputs` has done away with those."""

    def __init__(self, source: Input, *, is_verilog: bool) -> None:
        self.source = source
        with translated(source):
            try:
                name, inputs, outputs, self._unknowns, self.gates, self.roots = _native.read_netlist(
                    source.data, is_verilog
                )
            except _native.Fault as fault:
                if fault.args[4] == "not flat":
                    raise NotFlat(f"{source.place(fault.args[2])}: {fault.args[1]}") from None
                raise
        self.name = name.decode(errors="surrogateescape")
        heading = source.data[:200].decode("latin-1").partition("\n")[0].lstrip("/# ")
        self.remarks = read_heading(heading)
        self._is_ours, self._is_by_number = " written by resqu" in heading, BY_NUMBER in heading
        self._declared: dict[str, Bus] = {}
        labels = self._labels(inputs)
        self.inputs = range(len(labels))
        labels += self._labels(outputs)
        self.outputs, self.symbols = range(len(self.inputs), len(labels)), dict(enumerate(labels))
        self.buses = buses_among(labels) | self._declared if self._declared else None

    def _labels(self, ports: Sequence[tuple[bytes, tuple[int, int] | None, bool]]) -> list[str]:
        labels = []
        for word, bounds, signed in ports:
            name = word.decode(errors="surrogateescape")
            if self._is_ours:
                name = name.removeprefix("v") if self._is_by_number else unescaped(name)
            if bounds:
                self._declared[name] = Bus(name, *bounds, signed)
            labels += self._declared[name].labels if bounds else [name]
        return labels

    def keep_outputs(self, ports: Sequence[int]) -> None:
        """Drops the other outputs. Raises `InputError` if one of these depends on an unknown bit.

        Yosys leaves an x in each `case` that lists all values, so it is not enough to look for one.
        """
        self.roots, count = [self.roots[self.outputs.index(port)] for port in ports], len(self.inputs)
        if self._unknowns:
            self._require_defined(ports)
            aig = Aig(count)
            inputs = [*first_literals(count), *[FALSE] * len(self._unknowns)]
            self.gates, self.roots = aig.cones(aig.graft(self.gates, inputs, self.roots))

    def _require_defined(self, ports: Sequence[int]) -> None:
        count = len(self.inputs)
        aig = Aig(count + len(self._unknowns))
        literals = list(first_literals(aig.inputs))

        def roots_with(values: Sequence[int]) -> list[int]:
            return aig.graft(self.gates, [*values, *[FALSE] * (len(literals) - len(values))], self.roots)

        differences = list(map(aig.parity, roots_with(literals), roots_with(literals[:count])))
        sat = circuit.CircuitSat(aig)
        if (some := aig.any(differences)) == FALSE or not sat.solve([some]):
            return
        values = list(map(int, sat.values(literals)))
        low, high, calm = count, len(values), roots_with(values[:count])
        while high - low > 1:  # finds an unknown bit at which the outputs change
            middle = (low + high) // 2
            low, high = (middle, high) if roots_with(values[:middle]) == calm else (low, middle)
        port = next(p for p, a, b in zip(ports, calm, roots_with(values[:high]), strict=True) if a != b)
        name, offset = self._unknowns[low - count]
        if re.fullmatch(rb"(_\d+_(\[\d+\])?)?", name):
            cause = (
                "an x or z. Give it a value: a 'default' in a 'case', or a test before an index or a division"
            )
        else:
            cause = f"{quoted(name)}, which nothing drives. Drive it, or make it an input"
        inputs = Names({port + 1: self.symbols[port] for port in self.inputs}, buses=self.buses or {})
        example = inputs.told((port + 1) * (1 if values[port] else -1) for port in self.inputs)
        when = f"for {printable(example)}, " if 0 < len(example) < 200 else ""
        raise InputError(
            f"{self.source.place(offset)}: {when}the output {self.quoted(port)} depends on {cause}."
        )


def certificate_of(module: Module, names: Names | None) -> Circuit:
    module.keep_outputs(module.outputs)
    return certificate_in(module, names)
