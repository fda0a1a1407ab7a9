"""A specification with registers, as a safety game."""

from typing import NamedTuple

from resqu.formula.names import Names
from resqu.system.input import Input
from resqu.system.record import Record


class Clock(NamedTuple):
    """The input at whose edge every register takes its next value. It is no variable of the game."""

    name: str
    rising: bool = True


class Reset(NamedTuple):
    """An input of the environment that has the value `active` in the first cycle, and any value later.

    It acts through the next states alone, so a copy of a latch is reset whenever the original is. If the
    reset fixes every latch, the game starts in the cycle after it. Otherwise that cycle `is_played`.
    """

    variable: int
    active: bool
    is_played: bool


class SafetyGame(Record):
    """In each cycle the environment sets its `inputs`, and then the controller sets the `controlled` ones.

    The controller sees the latches and the inputs of the same cycle, and must keep `error` at 0 for ever.
    Assumptions and the reset are already part of `error`, through latches of their own where they need any.

    The variables count from 1: the inputs, the controlled inputs, the latches. Variable v has the literal 2v
    in `gates`, which are numbered as those of a `Circuit` are.
    """

    inputs: tuple[int, ...]
    controlled: tuple[int, ...]
    latches: tuple[int, ...]
    gates: bytes
    next_states: tuple[int, ...]
    """For each latch, the literal of its value in the next cycle."""
    initial: tuple[bool, ...]
    """For each latch, its value in the first cycle."""
    error: int
    names: Names
    """Of every variable, with the buses among the inputs and the registers."""
    clock: Clock | None = None
    """None where the file names none, as in AIGER."""
    reset: Reset | None = None
    added_latches: int = 0
    """How many of the last latches are resqu's own, and stand for no register of the design."""
    name: str = "the game"
    path: str | None = None
    file: Input | None = None
    """The content, if that is AIGER."""
    file_literals: tuple[int, ...] = ()
    """The literal that such a file has for each variable, from the first on. The added latches have none."""

    _uncompared = ("name", "path", "file", "file_literals")

    def __repr__(self) -> str:
        return f"<SafetyGame: {len(self.latches)} latches, {len(self.gates) // 8} gates>"

    @property
    def variables(self) -> tuple[int, ...]:
        return (*self.inputs, *self.controlled, *self.latches)
