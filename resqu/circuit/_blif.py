"""Writes a circuit in the Berkeley Logic Interchange Format."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from resqu.circuit._circuit import Circuit
from resqu.circuit._netlist import MODULE, heading, node_names

_PORTS_PER_LINE = 16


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
    lines += (table(names[gate >> 1], left, right) for gate, left, right in circuit._each_gate())
    lines += (table(str(variable), root) for variable, root in circuit._roots.items())
    return "\n".join(lines) + "\n.end\n"


def _ports(keyword: str, variables: Sequence[int]) -> Iterator[str]:
    for start in range(0, len(variables), _PORTS_PER_LINE):
        yield " ".join([keyword, *map(str, variables[start : start + _PORTS_PER_LINE])])
