"""How an optimised circuit came from an earlier one, as evidence for validation."""

from typing import NamedTuple

from resqu.circuit.circuit import Circuit
from resqu.strategy.lemmas import Lemmas


class Link(NamedTuple):
    """A graph over a circuit's inputs, and for each node of the circuit an equal literal of that graph.

    The next circuit is the cone of the outputs' images. A link is proved, never believed.
    """

    gates: bytes
    images: bytes


class Chain(NamedTuple):
    start: Circuit
    end: Circuit
    links: tuple[Link, ...] = ()
    lemmas: Lemmas = Lemmas()
    """For the validation of `start`."""

    def then(self, circuit: Circuit, link: Link) -> "Chain":
        return self._replace(end=circuit, links=(*self.links, link))
