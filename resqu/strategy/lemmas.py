"""A solver's advice to validation."""

from typing import NamedTuple


class Lemmas(NamedTuple):
    """Conditions that hold in no play that the strategy loses, in an order in which that is easy to show.

    They are proved, never believed.
    """

    variables: tuple[int, ...] = ()
    """The inputs of the gates: variables of both players."""
    gates: bytes = b""
    literals: tuple[int, ...] = ()
