"""What optimisation returns."""

from dataclasses import dataclass

from resqu.circuit.circuit import Circuit


@dataclass(frozen=True)
class Optimization:
    """The smallest circuit that was proved, with `notes` on what was left out."""

    circuit: Circuit
    notes: tuple[str, ...] = ()
    wins: bool = False
    """Whether SAT search has shown that it wins. If not, it is equivalent to the one given."""
