"""Writes a circuit in the Berkeley Logic Interchange Format."""

from collections.abc import Iterator, Sequence

from resqu.circuit.circuit import Circuit
from resqu.circuit.spelling import escaped
from resqu.formats.heading import MODULE, NO_MEMORY, Memory, heading, node_names
from resqu.formula.names import NO_NAMES, Names
from resqu.literals import is_negated, negated, node_of

_PORTS_PER_LINE = 16
_UNSAFE = rb"^[.$]|[\0- #\\\x7f]|%(?=[0-9A-F]{2})"  # what ABC or Yosys would take for syntax


def blif_text(
    circuit: Circuit, names: Names = NO_NAMES, module: str | None = None, memory: Memory = NO_MEMORY
) -> str:
    """One model. Ports have the names that AIGER's symbols give them, so that ABC can pair the two."""
    ports = {
        variable: escaped(names.label(variable), _UNSAFE) for variable in (*circuit.inputs, *circuit.outputs)
    }
    nodes = node_names(circuit, ports)

    def table(target: str, *operands: int) -> str:
        """The conjunction of `operands`. ABC wants no constant and no signal twice in a table."""
        literals = dict.fromkeys(literal for literal in operands if literal != 1)
        if any(literal == 0 or negated(literal) in literals for literal in literals):
            return f".names {target}"
        signals = " ".join([*(nodes[node_of(literal)] for literal in literals), target])
        row = "".join("10"[is_negated(literal)] for literal in literals)
        return f".names {signals}\n" + f"{row} 1".lstrip()

    lines = [f"# {heading(circuit)}. A port's name is its variable.", f".model {module or MODULE}"]
    lines += _ports(".inputs", [ports[variable] for variable in memory.ports(circuit)])
    lines += _ports(".outputs", [ports[variable] for variable in circuit.outputs])
    edge = "" if memory.clock is None else f" {'re' if memory.rising else 'fe'} {ports[memory.clock]}"
    for variable, literal in memory.next_states.items():
        net = f"${ports[variable]}.next"  # no port starts so
        lines += (f".latch {net} {ports[variable]}{edge} {memory.initial[variable]:d}", table(net, literal))
    lines += (table(nodes[node_of(gate)], left, right) for gate, left, right in circuit.and_gates())
    lines += (table(ports[variable], root) for variable, root in circuit.roots.items())
    return "\n".join(lines) + "\n.end\n"


def _ports(keyword: str, ports: Sequence[str]) -> Iterator[str]:
    for start in range(0, len(ports), _PORTS_PER_LINE):
        yield " ".join([keyword, *ports[start : start + _PORTS_PER_LINE]])
