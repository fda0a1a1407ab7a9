"""How a verdict was reached. Evidence goes the same way again; no verdict depends on it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from resqu.bdd.certificate import Certificate
from resqu.circuit.circuit import Circuit
from resqu.system.record import Record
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


class Route(Record):
    start: Certificate
    """What was shown to win."""
    lemmas: Lemmas = Lemmas()
    refutation: tuple[bytes, bytes] | None = None
    """If that was along a proof: the gates of the `CnfMiter`, and the LRAT text."""
    changes: tuple[tuple[Circuit, Link], ...] = ()
    """Each with the circuit that it changes."""
