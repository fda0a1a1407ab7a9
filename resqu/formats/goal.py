"""What a netlist asks for, and which of its inputs a user means. Formulas and games share both."""

import fnmatch
import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from resqu._core._native import Aig
from resqu.circuit.spelling import port_number
from resqu.formats.design import Check, Design, Signal, conjunction, negation
from resqu.formats.netlist import Netlist
from resqu.formula.buses import Bus, buses_among, grouped, split_bit
from resqu.literals import FALSE, negated, node_of
from resqu.system.errors import InputError, InputWarning, printable
from resqu.system.input import Input, open_input

CONTROLLABLE = "controllable_"
_MOST_SHOWN = 40


class Goal(NamedTuple):
    """In the design's literals."""

    design: Design
    output: int | None
    """The port, if one counts."""
    is_error: bool
    """Whether that must be 0."""
    assertions: Sequence[Check]
    assumptions: Sequence[Check]

    @property
    def subject(self) -> str:
        """For messages."""
        if self.output is None:
            return "an assertion or assumption"
        output = f"the output '{printable(self.design.symbols.get(self.output, 'o0'))}'"
        return f"{output}, an assertion or an assumption" if self.assertions or self.assumptions else output

    def in_graph(self, aig: Aig, image: Callable[[int], int]) -> tuple[Signal, Signal]:
        """Whether all assumptions hold, and whether the goal is met."""
        assumed, met = (
            [Signal(*map(image, check.holds)) for check in checks]
            for checks in (self.assumptions, self.assertions)
        )
        if self.output is not None:
            output = Signal(*map(image, self.design.output(self.output)))
            met.append(negation(output) if self.is_error else output)
            if self.design.dont_cares:
                assumed.append(
                    Signal(negated(image(self.design.dont_cares[self.design.outputs.index(self.output)])))
                )
        return conjunction(aig, assumed), conjunction(aig, met)

    def warn_of_assumptions(self, read: Iterable[str]) -> None:
        """`read` are the controlled inputs on which the assumptions depend."""
        if read := list(read):
            places = list(dict.fromkeys(check.place for check in self.assumptions))
            warnings.warn(
                f"{places[0] if len(places) == 1 else self.design.source.name}: an assumption depends on "
                f"{listed(read, self.design.buses or buses_among(read))}, which resqu chooses. The circuit "
                "could win by breaking the assumption; if it must keep it, assert it.",
                InputWarning,
                stacklevel=2,
            )


def goal_of(design: Design, netlist: Netlist, *, is_error_by_default: bool) -> Goal:
    is_error = netlist.means == "error" if netlist.is_meaning_given else is_error_by_default
    assertions, assumptions, name = design.assertions, design.assumptions, design.source.name
    has_no_output = netlist.output == "" or (netlist.output is None and not design.outputs)
    if has_no_output and assumptions and not assertions:  # as in Yosys's qbfsat
        return Goal(design, None, False, assumptions, ())
    if assertions and (has_no_output or netlist.output is None):
        if has_no_output or len(design.outputs) > 1 or design.is_aiger:
            return Goal(design, None, False, assertions, assumptions)
        problem = f"the output {design.quoted(design.outputs[0])} must be {int(not is_error)} too"
        remedy = "give --spec-output with its name to agree, or with '' for the assertions alone"
        warnings.warn(f"{name}: {problem}; {remedy}", InputWarning, stacklevel=2)
    return Goal(design, _output(design, netlist.output), is_error, assertions, assumptions)


def support(aig: Aig, literals: Sequence[int]) -> set[int]:
    """The inputs that they read, counted from 0."""
    operands = (operand for gate in aig.cone(literals) for operand in aig.operands(gate))
    return {node - 1 for node in map(node_of, (*literals, *operands)) if FALSE < node <= aig.inputs}


def listed(labels: Iterable[str], buses: Mapping[str, Bus]) -> str:
    words = [
        word if isinstance(word, str) else word.name + f"[{word.left}:{word.right}]" * (not word.is_scalar)
        for word in grouped(labels, buses)
    ]
    more = f" and {len(words) - _MOST_SHOWN} more" if words[_MOST_SHOWN:] else ""
    return printable(", ".join(words[:_MOST_SHOWN])) + more or "none"


def _hint(file: Design) -> str:
    is_certificate = file.remarks[0] is not None or all(map(port_number, file.symbols.values()))
    return " If this is a certificate: are the arguments in the right order?" * is_certificate


def _output(file: Design, wanted: str | None) -> int:
    labels = {port: file.symbols.get(port, f"o{index}") for index, port in enumerate(file.outputs)}
    ports = [
        port for port, label in labels.items() if wanted in (None, label, (split_bit(label) or (label,))[0])
    ]
    if len(ports) == 1:
        return ports[0]
    if not labels:
        problem = "there is no output and no assertion. A specification needs one, to tell whether it is met"
    elif not ports:
        problem = f"no output is named '{printable(wanted or '')}'"
    else:
        problem = (
            f"there are {len(ports)} output bits; name the one that is the specification with --spec-output"
        )
    listing = listed(labels.values(), buses_among(labels.values()))
    raise InputError(f"{file.source.name}: {problem}. The outputs are: {listing}.{_hint(file)}")


def buses_of(labels: Sequence[str], design: Design) -> dict[str, Bus]:
    declared = {bus.name: bus for bus in grouped(labels, design.buses or {}) if isinstance(bus, Bus)}
    return {
        name: bus._replace(is_loose=not bus.is_scalar and bus.labels[0] in design.scalars)
        for name, bus in (buses_among(labels) | declared).items()
    }


class Inputs:
    """Finds the inputs that a user means."""

    def __init__(self, file: Design) -> None:
        self.file, self.labels = file, (labels := file.labels)
        if repeated := [label for label, count in Counter(labels).items() if count > 1]:
            raise InputError(f"{file.source.name}: two inputs are named '{printable(repeated[0])}'")
        self.buses = buses_of(labels, file)
        self._by_name: dict[str, list[str]] = {}
        for label in labels:
            if bit := split_bit(label):
                self._by_name.setdefault(bit[0], []).append(label)
        self._by_name |= {label: [label] for label in labels}

    def error(self, problem: str, place: str = "", hint: str = "") -> InputError:
        listing = listed(self.labels, self.buses)
        return InputError(f"{place or self.file.source.name}: {problem}. The inputs are: {listing}.{hint}")

    def chosen(self, items: Sequence[str]) -> Iterator[str]:
        for item in items:
            is_list = item.startswith("@") and item not in self._by_name
            for name, place in _lines(open_input(item[1:])) if is_list else [(item, "")]:
                if not (found := self._matching(name)):
                    raise self.error(f"no input matches '{printable(name[:80])}'", place)
                yield from found

    def controlled(self, netlist: Netlist) -> list[str]:
        """Those that are named, or else the holes and those that are marked by their names."""
        if netlist.controlled is not None:
            return list(self.chosen(netlist.controlled))
        holes = [label for label, kind in self.file.holes.items() if kind.startswith("any")]
        if not (found := [label for label in self.labels if label.startswith(CONTROLLABLE)] or holes):
            problem = "name the inputs to synthesise with --controlled"
            problem += ", or quantify them with --exists and --forall" * (not self.file.registers)
            raise self.error(problem, hint=_hint(self.file))
        return found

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
