"""Writes a circuit in the Berkeley Logic Interchange Format."""

from collections.abc import Iterator, Sequence
from typing import BinaryIO

from resqu.circuit.circuit import Circuit
from resqu.formats.netlist import MODULE, heading, node_names
from resqu.formats.table import Target
from resqu.strategy.strategy import Strategy

_PORTS_PER_LINE = 16


def write(file: BinaryIO, strategy: Strategy, _target: Target) -> None:
    file.write(blif_text(strategy.circuit).encode())


def blif_text(circuit: Circuit) -> str:
    """One model. Ports have the names that AIGER's symbols give them, so that ABC can pair the two."""
    names = node_names(circuit, "")

    def table(target: str, *operands: int) -> str:
        """The conjunction of `operands`. ABC wants no constant and no signal twice in a table."""
        literals = dict.fromkeys(literal for literal in operands if literal != 1)
        if any(literal == 0 or literal ^ 1 in literals for literal in literals):
            return f".names {target}"
        signals = " ".join([*(names[literal >> 1] for literal in literals), target])
        row = "".join("10"[literal & 1] for literal in literals)
        return f".names {signals}\n" + f"{row} 1".lstrip()

    lines = [f"# {heading(circuit)}. A port's name is its variable.", f".model {MODULE}"]
    lines += _ports(".inputs", circuit.inputs)
    lines += _ports(".outputs", circuit.outputs)
    lines += (table(names[gate >> 1], left, right) for gate, left, right in circuit.and_gates())
    lines += (table(str(variable), root) for variable, root in circuit.roots.items())
    return "\n".join(lines) + "\n.end\n"


def _ports(keyword: str, variables: Sequence[int]) -> Iterator[str]:
    for start in range(0, len(variables), _PORTS_PER_LINE):
        yield " ".join([keyword, *map(str, variables[start : start + _PORTS_PER_LINE])])
