"""The data by which untrusted code shortens validation. All of it is proved before it is used."""

from collections.abc import Callable, Collection, Generator, Sequence
from typing import NamedTuple, TypeAlias


class Lemmas(NamedTuple):
    """Conditions that hold in no play that the strategy loses, in an order in which that is easy to show."""

    variables: tuple[int, ...] = ()
    """The inputs of the gates: variables of both players."""
    gates: bytes = b""
    literals: tuple[int, ...] = ()


class Link(NamedTuple):
    """A graph over a circuit's inputs, and for each node of the circuit an equal literal of that graph.

    The next circuit is the cone of the outputs' images. `_core/trusted/link.hpp` explains the cuts.
    """

    gates: bytes
    images: bytes
    cuts: bytes = b""


class Refute(NamedTuple):
    """Try to show that `condition`, a literal of the miter, holds in no lost play."""

    condition: int
    conflicts: int = 0
    """The budget; 0 for none."""
    cut_points: Sequence[int] = ()
    """Those whose value the condition decides."""


class Bind(NamedTuple):
    """Tie a cut point to its function."""

    cut_point: int


class AssumeLoss(NamedTuple):
    """Look only at lost plays from now on. Before that, the solver holds just what each question reads."""


Step: TypeAlias = Refute | Bind | AssumeLoss | Link
"""A `Link` is for the cones of the open disjuncts, and closes those that it maps to false."""

Steps: TypeAlias = Generator[Step, bool, None]
"""It is told after each `Refute` whether that succeeded."""


class MiterView(NamedTuple):
    """What a tactic may read of the miter."""

    inputs: int
    gates: int
    disjuncts: Sequence[int]
    """The strategy loses just where one of these holds."""
    lemmas: Sequence[int]
    disjuncts_of: Callable[[int], list[int]]
    operands: Callable[[int], tuple[int, int]]
    cones: Callable[[Sequence[int]], tuple[bytes, list[int]]]


class Tactic(NamedTuple):
    """An order of work for the search of a miter."""

    steps: Callable[[MiterView], Steps] | None = None
    lemmas: Lemmas = Lemmas()
    cut_points: Collection[int] = ()
    """Outputs that start as free variables, so that the solver need not hold their functions."""
    conflicts: int = 0
    """The budget of the last call, which gives the verdict; 0 for none."""


class UndecidedError(Exception):
    """A search has given up."""
