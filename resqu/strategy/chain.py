"""How an optimised circuit came from an earlier one, as evidence for validation."""

from typing import NamedTuple

from resqu.circuit.circuit import Circuit


class Link(NamedTuple):
    """A graph over a circuit's inputs, and for each node of the circuit an equal literal of that graph.

    The next circuit is the cone of the outputs' images. A link is proved, never believed.
    """

    gates: bytes
    images: bytes


class Chain(NamedTuple):
    start: Circuit
    links: tuple[Link, ...] = ()
