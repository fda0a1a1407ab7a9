"""Draws a circuit in Graphviz's DOT language."""

from typing import BinaryIO

from resqu.circuit.circuit import Circuit
from resqu.formats.forest_dot import bdd_dot, label_text
from resqu.formats.netlist import MODULE, heading, node_names
from resqu.formats.table import Target
from resqu.formula.names import NO_NAMES, Names
from resqu.strategy.strategy import Strategy


def write(file: BinaryIO, strategy: Strategy, target: Target) -> None:
    """The picture shows the form that the strategy has by nature."""
    names = target.names
    text = (
        circuit_dot(strategy.circuit, names) if strategy.form == "circuit" else bdd_dot(strategy.bdd, names)
    )
    file.write(text.encode())


def circuit_dot(circuit: Circuit, names: Names = NO_NAMES) -> str:
    """Inputs at the top, outputs at the bottom; a dashed edge negates. Unread inputs are left out."""
    nodes = node_names(circuit, {variable: f"v{variable}" for variable in circuit.inputs})
    wires = [(x, nodes[gate >> 1]) for gate, *operands in circuit.and_gates() for x in operands]
    wires += [(root, f"v{variable}") for variable, root in circuit.roots.items()]
    read = {literal >> 1 for literal, _ in wires if literal > 1}
    inputs = [variable for node, variable in enumerate(circuit.inputs, 1) if node in read]

    lines = [
        f'label="{heading(circuit)}\\ndashed edges negate";',
        'node [shape=circle, label="&", width=0.3, margin=0];',
        _ports("source", inputs, names, "shape=box"),
        _ports("sink", list(circuit.outputs), names, "shape=box, style=filled, fillcolor=lightblue"),
    ]
    for index, (literal, reader) in enumerate(wires):
        if literal < 2:  # a constant of its own for each reader keeps the edges short
            label = "true" if literal else "false"
            lines.append(f'c{index} [shape=plaintext, label="{label}"]; c{index} -> {reader};')
        else:
            style = " [style=dashed, arrowhead=odot]" * (literal & 1)
            lines.append(f"{nodes[literal >> 1]} -> {reader}{style};")
    return f"digraph {MODULE} {{\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


def _ports(rank: str, variables: list[int], names: Names, look: str) -> str:
    nodes = "".join(f'    v{v} [label="{label_text(names.label(v))}"];\n' for v in variables)
    return f"{{\n    rank={rank}; node [{look}, width=0.5, margin=0.05];\n{nodes}  }}"
