"""Reads a netlist as a formula: one output becomes the matrix, and the inputs get their quantifiers."""

import fnmatch
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from resqu._core._native import Aig
from resqu.circuit.spelling import port_number
from resqu.formats import yosys
from resqu.formats.module import Module
from resqu.formats.netlist import Netlist
from resqu.formats.sniff import kind_of
from resqu.formats.symbols import AigerFile, CircuitFile
from resqu.formula.buses import Bus, buses_among, grouped, split_bit
from resqu.formula.formula import Formula, circuit_formula
from resqu.formula.gates import Gates
from resqu.formula.names import Names
from resqu.literals import input_literals, negated
from resqu.system.errors import InputError, printable
from resqu.system.input import Input, open_input
from resqu.system.progress import announce

CONTROLLABLE = "controllable_"
_MOST_SHOWN = 40


def read_netlist(source: Input, netlist: Netlist) -> Formula:
    file = _circuit(source, netlist)
    labels = [file.symbols.get(port, f"i{port}") for port in file.inputs]
    if repeated := [label for label, count in Counter(labels).items() if count > 1]:
        raise InputError(f"{source.name}: two inputs are named '{printable(repeated[0])}'")
    buses = buses_among(labels) | {
        bus.name: bus for bus in grouped(labels, file.buses or {}) if isinstance(bus, Bus)
    }
    output = _output(file, netlist.output)
    levels = _levels(_Inputs(file, labels, buses), netlist)
    if isinstance(file, Module):
        file.keep_outputs([output])
    roots = file.roots if isinstance(file, Module) else [file.roots[file.outputs.index(output)]]

    names = sorted(labels, key=levels.__getitem__)
    aig, literals = Aig(len(names)), input_literals(names)
    (root,) = aig.graft(file.gates, [literals[label] for label in labels], roots)
    gates = Gates(len(names), aig.gate_bytes(), negated(root) if netlist.means == "error" else root)
    formula = circuit_formula(names, sorted(levels.values()), gates)
    formula.names = Names(formula.names, by_default=True, buses=buses)
    return formula


def _circuit(source: Input, netlist: Netlist) -> CircuitFile:
    if kind_of(source) == "verilog":
        sources = [source, *map(open_input, netlist.files[1:])]
        return yosys.read_verilog(sources, netlist.top, netlist.parameters)
    if netlist.files[1:] or netlist.top or netlist.parameters:
        raise InputError(f"{source.name}: only Verilog has further files, a top module or parameters")
    if kind_of(source) == "blif":
        return Module(source, is_verilog=False)
    (file := AigerFile(source)).refuse_latches()
    return file


def _listed(labels: Iterable[str], buses: dict[str, Bus]) -> str:
    words = [w if isinstance(w, str) else f"{w.name}[{w.left}:{w.right}]" for w in grouped(labels, buses)]
    more = f" and {len(words) - _MOST_SHOWN} more" if words[_MOST_SHOWN:] else ""
    return printable(", ".join(words[:_MOST_SHOWN])) + more or "none"


def _hint(file: CircuitFile) -> str:
    is_certificate = file.remarks[0] is not None or all(map(port_number, file.symbols.values()))
    return " If this is a certificate: are the arguments in the right order?" * is_certificate


def _output(file: CircuitFile, wanted: str | None) -> int:
    labels = {port: file.symbols.get(port, f"o{index}") for index, port in enumerate(file.outputs)}
    ports = [
        port for port, label in labels.items() if wanted in (None, label, (split_bit(label) or (label,))[0])
    ]
    if len(ports) == 1:
        return ports[0]
    if not labels:
        problem = "there is no output. A specification has one, which tells whether it is met"
    elif not ports:
        problem = f"no output is named '{printable(wanted or '')}'"
    else:
        problem = (
            f"there are {len(ports)} output bits; name the one that is the specification with --spec-output"
        )
    listing = _listed(labels.values(), buses_among(labels.values()))
    raise InputError(f"{file.source.name}: {problem}. The outputs are: {listing}.{_hint(file)}")


class _Inputs:
    """Finds the inputs that a user means."""

    def __init__(self, file: CircuitFile, labels: Sequence[str], buses: dict[str, Bus]) -> None:
        self.file, self.labels, self._buses = file, labels, buses
        self._by_name: dict[str, list[str]] = {}
        for label in labels:
            if bit := split_bit(label):
                self._by_name.setdefault(bit[0], []).append(label)
        self._by_name |= {label: [label] for label in labels}

    def error(self, problem: str, place: str = "", hint: str = "") -> InputError:
        listing = _listed(self.labels, self._buses)
        return InputError(f"{place or self.file.source.name}: {problem}. The inputs are: {listing}.{hint}")

    def chosen(self, items: Sequence[str]) -> Iterator[str]:
        for item in items:
            is_list = item.startswith("@") and item not in self._by_name
            for name, place in _lines(open_input(item[1:])) if is_list else [(item, "")]:
                if not (found := self._matching(name)):
                    raise self.error(f"no input matches '{printable(name[:80])}'", place)
                yield from found

    def _matching(self, item: str) -> list[str]:
        if found := self._by_name.get(item) or self._by_name.get(item.removeprefix("\\")):
            return found
        if part := re.fullmatch(r"(.+)\[(-?\d{1,9}):(-?\d{1,9})\]", item, re.ASCII):
            bus = Bus(part[1], int(part[2]), int(part[3]))
            is_within = bus.width <= len(self.labels) and all(label in self._by_name for label in bus.labels)
            return bus.labels if is_within else []
        pattern = re.compile(fnmatch.translate(item.replace("[", "[[]")))
        return [label for name, labels in self._by_name.items() if pattern.match(name) for label in labels]


def _lines(source: Input) -> list[tuple[str, str]]:
    """The names in a list, each with its place."""
    lines = ((re.sub(rb"(^|\s)(#|//).*", b"", line).strip(), number) for number, line in source.lines())
    if not (
        names := [
            (line.decode(errors="surrogateescape"), f"{source.name}:{number}")
            for line, number in lines
            if line
        ]
    ):
        raise InputError(f"{source.name}: the list names no input")
    return names


def _levels(inputs: _Inputs, netlist: Netlist) -> dict[str, int]:
    """Odd levels are universal."""
    if not netlist.prefix:
        given = netlist.controlled
        controlled = _controllable(inputs, netlist) if given is None else inputs.chosen(given)
        return dict.fromkeys(inputs.labels, 1) | dict.fromkeys(controlled, 2)
    levels: dict[str, int] = {}
    level = 0
    for kind, items in netlist.prefix:
        level += level % 2 != (kind == "a")
        for label in inputs.chosen(items):
            if levels.setdefault(label, level) != level:
                raise InputError(
                    f"{inputs.file.source.name}: the input '{printable(label)}' is in two blocks"
                )
    return dict.fromkeys(inputs.labels, level + 1) | levels


def _controllable(inputs: _Inputs, netlist: Netlist) -> list[str]:
    if not (found := [label for label in inputs.labels if label.startswith(CONTROLLABLE)]):
        problem = (
            "name the inputs to synthesise with --controlled, or quantify them with --exists and --forall"
        )
        raise inputs.error(problem, hint=_hint(inputs.file))
    reading = (
        "must be 1; if it signals an error, give --output-means error"
        if netlist.means == "met"
        else "must be 0"
    )
    announce(f"the inputs named {CONTROLLABLE}... are synthesised, and the output {reading}")
    return found
