"""What the netlist formats share: a heading, and names for a circuit's nodes.

Only numbers enter these texts, so no name from a file can become code in them.
"""

from resqu.circuit.circuit import Circuit

MODULE = "certificate"


def heading(circuit: Circuit) -> str:
    """One line for a comment."""
    kind = {True: "Skolem functions", False: "Herbrand functions", None: "Functions"}[circuit.skolem]
    return f"{kind} written by resqu" + (" (a selection from a strategy)" if circuit.partial else "")


def node_names(circuit: Circuit, stem: str) -> list[str]:
    """By node: `zero`, each input as `stem` and its variable, then the gates from `g1` on."""
    inputs = (f"{stem}{variable}" for variable in circuit.inputs)
    return ["zero", *inputs, *(f"g{gate}" for gate in range(1, circuit.gates + 1))]
