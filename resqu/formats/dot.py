"""Draws a circuit in Graphviz's DOT language."""

from resqu.bdd.certificate import Certificate
from resqu.circuit.circuit import Circuit
from resqu.formats.forest_dot import bdd_dot, label_text
from resqu.formats.heading import MODULE, heading, node_names
from resqu.formula.names import NO_NAMES, Names
from resqu.literals import is_negated, node_of


def picture(certificate: Certificate, names: Names) -> str:
    return (
        circuit_dot(certificate, names) if isinstance(certificate, Circuit) else bdd_dot(certificate, names)
    )


def circuit_dot(circuit: Circuit, names: Names = NO_NAMES) -> str:
    """Inputs at the top, outputs at the bottom; a dashed edge negates. Unread inputs are left out."""
    nodes = node_names(circuit, {variable: f"v{variable}" for variable in circuit.inputs})
    wires = [(x, nodes[node_of(gate)]) for gate, *operands in circuit.and_gates() for x in operands]
    wires += [(root, f"v{variable}") for variable, root in circuit.roots.items()]
    read = {node_of(literal) for literal, _ in wires if literal > 1}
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
            style = " [style=dashed, arrowhead=odot]" * (is_negated(literal))
            lines.append(f"{nodes[node_of(literal)]} -> {reader}{style};")
    return f"digraph {MODULE} {{\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


def _ports(rank: str, variables: list[int], names: Names, look: str) -> str:
    nodes = "".join(f'    v{v} [label="{label_text(names.label(v))}"];\n' for v in variables)
    return f"{{\n    rank={rank}; node [{look}, width=0.5, margin=0.05];\n{nodes}  }}"
