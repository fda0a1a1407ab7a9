"""How a verdict was reached. Evidence goes the same way again; no verdict depends on it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from resqu.circuit.circuit import Circuit
from resqu.validation.claims import Obligation
from resqu.validation.proposals import Lemmas, Link

keeping_routes = ContextVar("keeping_routes", default=False)
"""They can be large, so a verdict has one only while evidence is wanted."""


@contextmanager
def routes_kept(wanted: bool) -> Iterator[None]:
    token = keeping_routes.set(wanted)
    try:
        yield
    finally:
        keeping_routes.reset(token)


class Refutation(NamedTuple):
    """Of a `Miter`, or along a proof of a `CnfMiter`. `_core/evidence/refutation.hpp` has the encoding."""

    gates: bytes
    steps: bytes
    is_along_proof: bool = False


class Route(NamedTuple):
    start: Obligation
    """What was proved first."""
    lemmas: Lemmas = Lemmas()
    refutation: Refutation | None = None
    changes: tuple[tuple[Circuit, Link], ...] = ()
    """The later changes of its circuit, each with the circuit that it changes."""
    is_evaluated: bool = False
    """Whether the miter was evaluated, since a quick search did not refute it."""
