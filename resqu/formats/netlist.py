"""What the netlist formats share: a heading, and names for a circuit's nodes that cannot become code."""

import re
from collections.abc import Mapping

from resqu.circuit.circuit import Circuit
from resqu.system.deferred import urllib_parse

MODULE = "certificate"


def heading(circuit: Circuit) -> str:
    """One line for a comment."""
    kind = {True: "Skolem functions", False: "Herbrand functions", None: "Functions"}[circuit.skolem]
    return f"{kind} written by resqu" + (" (a selection from a strategy)" if circuit.partial else "")


def escaped(name: str) -> str:
    """With %XX, as in a URL, for each byte that some reader of Verilog or BLIF takes for syntax."""
    quoted = urllib_parse.quote(name, "[]$@:+", errors="surrogateescape")
    return re.sub(r"^[.$]", lambda sign: f"%{ord(sign[0]):X}", quoted)


def node_names(circuit: Circuit, ports: Mapping[int, str]) -> list[str]:
    """By node: `zero`, the inputs, then the gates from `g1` on, or from `g_1` on if a port is so named."""
    taken = {name.strip("\\ ").rstrip("0123456789") for name in ports.values() if name.strip()[-1].isdigit()}
    stem = "g"
    while stem in taken:
        stem += "_"
    inputs = (ports[variable] for variable in circuit.inputs)
    return ["zero", *inputs, *(f"{stem}{gate}" for gate in range(1, circuit.gates + 1))]
