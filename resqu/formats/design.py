"""What a netlist says, in whichever language: ports, registers, assertions, and where it gives x."""

from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from typing import Literal, NamedTuple

from resqu._core._native import Aig
from resqu.formats.symbols import CircuitFile
from resqu.formula.names import Names
from resqu.literals import FALSE, TRUE, first_literals, negated
from resqu.sat.circuit import CircuitSat
from resqu.system.errors import InputError, printable

_LONGEST_EXAMPLE = 200


class Cause(NamedTuple):
    """Where an x comes from. `problem` goes on from "the output depends on"."""

    place: str | int
    """The file and the line, or an offset in the design's own file."""
    problem: str
    is_slip: bool = False
    """Whether it is wrong even in a state that is never reached."""


class Signal(NamedTuple):
    value: int
    doubt: int = FALSE
    """1 wherever a simulator may have x or z in place of the value."""


class Check(NamedTuple):
    holds: Signal
    place: str


class Register(NamedTuple):
    label: str
    place: str | int
    next: int
    initial: bool | None
    edges: tuple[tuple[int, bool], ...] = ()
    """Those of its clock and its asynchronous reset: a literal each, and whether that must rise."""
    role: Literal["state", "past", "doubt", "first"] = "state"
    """It may be there for ``$past``, or say that the register before it is x, or be 1 in the first cycle."""


class Design(CircuitFile):
    """The gates read the inputs, the registers and the causes. A cause takes effect where its input is 1."""

    name = ""
    is_aiger = False
    doubts: Sequence[int] = ()
    """For each output, unless there are no causes."""
    dont_cares: Sequence[int] = ()
    """For each output, if the file says on which inputs it does not count."""
    registers: Sequence[Register] = ()
    causes: Sequence[Cause] = ()
    assertions: Sequence[Check] = ()
    assumptions: Sequence[Check] = ()
    triggers: Sequence[tuple[tuple[int, bool], ...]] = ()
    """The edges that assertions and assumptions wait for."""
    holes: Mapping[str, str] = {}
    """The inputs that are no ports, each with its kind, such as ``anyconst``."""
    scalars: Set[str] = frozenset()
    """Labels that are whole ports, even if they look like a bit of a bus."""
    is_error_signal = False
    """Whether the file says that its output must be 0."""
    objective: tuple[str, str] | None = None
    """``maximize`` or ``minimize``, and the bus that is so marked."""

    @property
    def labels(self) -> list[str]:
        """Of the inputs."""
        return [self.symbols.get(port, f"i{port}") for port in self.inputs]

    def output(self, port: int) -> Signal:
        index = self.outputs.index(port)
        return Signal(self.roots[index], self.doubts[index] if self.doubts else FALSE)

    def copy_into(self, aig: Aig, leaves: Sequence[int]) -> Callable[[int], int]:
        """Gives the image of each literal that the design lists. Causes that `leaves` lacks take effect."""
        count = len(self.inputs) + len(self.registers) + len(self.causes)
        literals = list(self._literals())
        images = aig.graft(self.gates, [*leaves, *[TRUE] * (count - len(leaves))], literals)
        return dict(zip(literals, images, strict=True)).__getitem__

    def _literals(self) -> Iterator[int]:
        yield from (FALSE, TRUE, *self.roots, *self.doubts, *self.dont_cares)
        for check in (*self.assertions, *self.assumptions):
            yield from check.holds
        yield from (register.next for register in self.registers)

    def refuse_doubt(
        self, what: str, doubt: Callable[[Aig, Sequence[int]], int], free: int | None = None
    ) -> None:
        """Raises `InputError` if a `doubt` can be 1. It is built from `free` inputs and then the causes."""
        if not self.causes:
            return
        aig = Aig(len(self.inputs) if free is None else free)
        inputs, sat = first_literals(aig.inputs), CircuitSat(aig)
        if (some := doubt(aig, [*inputs, *[TRUE] * len(self.causes)])) == FALSE or not sat.solve([some]):
            return
        values = sat.values(inputs)
        names = Names(dict(enumerate(self.labels, 1)), buses=self.buses or {})
        example = names.told(variable if values[variable - 1] else -variable for variable in names)
        when = f"for {printable(example)}, " if 0 < len(example) < _LONGEST_EXAMPLE else ""
        raise self.blame(when + what, lambda causes: doubt(Aig(0), [*map(int, values), *causes]) == TRUE)

    def blame(self, what: str, is_doubtful: Callable[[list[int]], object]) -> InputError:
        """Names a cause of a doubt, given the test of whether some causes together bring it about."""
        low, high = 0, len(self.causes)
        while high - low > 1:
            middle = (low + high) // 2
            is_among_first = is_doubtful([int(index < middle) for index in range(len(self.causes))])
            low, high = (low, middle) if is_among_first else (middle, high)
        place, problem, _ = self.causes[low]
        return InputError(f"{self.place(place)}: {what} depends on {problem}.")

    def place(self, place: str | int) -> str:
        return self.source.place(place) if isinstance(place, int) else place


def conjunction(aig: Aig, signals: Sequence[Signal]) -> Signal:
    """As in Verilog, one operand that is surely 0 settles it."""
    value, doubt = aig.all([each.value for each in signals]), aig.any([each.doubt for each in signals])
    return Signal(value, doubt and aig.all([doubt, *(aig.disjoin(*each) for each in signals)]))


def negation(signal: Signal) -> Signal:
    return Signal(negated(signal.value), signal.doubt)
