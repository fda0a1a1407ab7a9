"""What the writers of netlists share: a heading, and names for a circuit's nodes that cannot become code."""

from collections.abc import Mapping
from typing import NamedTuple

from resqu.circuit.circuit import Circuit

IDENTIFIER = r"[A-Za-z_][A-Za-z0-9_$]*"
MODULE = "certificate"
BY_NUMBER = "Port vN is variable N"
AS_DECLARED = "The ports are those of the specification"
_KINDS = {True: "Skolem functions", False: "Herbrand functions", None: "Functions"}
_SELECTION = " (a selection from a strategy)"


class Memory(NamedTuple):
    """What makes a circuit sequential. Its last inputs are then registers, and no ports."""

    next_states: Mapping[int, int] = {}
    """For each of those variables, a literal of the circuit."""
    initial: Mapping[int, bool] = {}
    clock: int | None = None
    """One of the other inputs."""
    rising: bool = True

    def ports(self, circuit: Circuit) -> tuple[int, ...]:
        return circuit.inputs[: len(circuit.inputs) - len(self.next_states)]


NO_MEMORY = Memory()


def heading(circuit: Circuit) -> str:
    """One line for a comment."""
    return f"{_KINDS[circuit.skolem]} written by resqu" + (_SELECTION if circuit.partial else "")


def read_heading(text: str) -> tuple[bool | None, bool]:
    """The player and the partiality that a comment from `heading` gives. Any other comment gives neither."""
    players = (skolem for skolem, kind in _KINDS.items() if text.startswith(f"{kind} written by resqu"))
    return next(players, None), f"written by resqu{_SELECTION}" in text


def node_names(circuit: Circuit, ports: Mapping[int, str]) -> list[str]:
    """By node: `zero`, the inputs, then the gates from `g1` on, or from `g_1` on if a port is so named."""
    bare = (name.strip("\\ ").partition("[")[0].rstrip() for name in ports.values())
    taken = {name.rstrip("0123456789") for name in bare if name[-1:].isdigit()}
    stem = "g"
    while stem in taken:
        stem += "_"
    inputs = (ports[variable] for variable in circuit.inputs)
    return ["zero", *inputs, *(f"{stem}{gate}" for gate in range(1, circuit.gates + 1))]
