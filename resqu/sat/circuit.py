"""A SAT solver that is asked about the literals of a growing AIG."""

from collections.abc import Iterator, Sequence
from itertools import repeat

from resqu import tuning
from resqu._core._native import Aig, Encoder
from resqu.literals import negated
from resqu.sat.solver import Sat


class CircuitSat:
    """Gates enter the solver when a question first reads them, and stay.

    With `wide`, a tree of gates becomes one gate, so `expect` what will be asked about later.
    """

    def __init__(self, aig: Aig, name: str = "minisat", *, wide: bool = True) -> None:
        self.sat = Sat(name)
        self._encoder = Encoder(aig, wide)
        self.expect = self._encoder.expect
        self.conjuncts = self._encoder.conjuncts

    def encode(self, edges: Sequence[int]) -> list[int]:
        """For each edge, a literal of `sat` that implies it."""
        encoder = self._encoder
        encoder.variables = self.sat.variables
        literals = encoder.implying(edges)
        self.sat.variables = encoder.variables
        self.sat.add_all(encoder.take_clauses())
        return literals

    def equivalents(self, edges: Sequence[int]) -> list[int]:
        """For each edge, a literal of `sat` that is equal to it."""
        return self.encode([*edges, *(negated(edge) for edge in edges)])[: len(edges)]

    def require_any(self, edges: Sequence[int]) -> None:
        self.sat.add(self.encode(edges))

    def disjuncts(self, edge: int) -> list[int]:
        """Edges whose disjunction is `edge`, from the oldest gate on."""
        return sorted(map(negated, self.conjuncts(negated(edge))))

    def forbid(self, edge: int) -> None:
        self.require_any(list(map(negated, self.conjuncts(edge))))

    def solve(self, edges: Sequence[int] = (), *, conflicts: int = 0, propagations: int = 0) -> bool | None:
        """Whether `edges` can all be true. The budgets are those of `Sat.solve`."""
        return self.sat.solve(self.encode(edges), conflicts=conflicts, propagations=propagations)

    def core(self, edges: Sequence[int], conflicts: int) -> list[int] | None:
        """Some of `edges` that cannot all be true; None unless that is shown within `conflicts`."""
        literals = self.encode(edges)
        if self.sat.solve(literals, conflicts=conflicts) is not False:
            return None
        core = set(self.sat.core())
        return [edge for edge, literal in zip(edges, literals, strict=True) if literal in core]

    def can_differ(self, one: int, other: int, *, conflicts: int = 0) -> bool | None:
        """If they cannot, the solver keeps that."""
        for case in ([one, negated(other)], [negated(one), other]):
            if (differ := self.solve(case, conflicts=conflicts)) is not False:
                return differ
            self.require_any(list(map(negated, case)))
        return False

    def prefer(self, inputs: Sequence[int]) -> None:
        """Makes the search try these literals of inputs first."""
        self.sat.prefer(self.encode(inputs))

    def values(self, inputs: Sequence[int]) -> list[bool]:
        """In the last model. An input that no question has read is false."""
        model = self.sat.model()
        return [0 < v <= len(model) and model[v - 1] > 0 for v in map(self._encoder.literal, inputs)]


def renewed(aig: Aig) -> Iterator[CircuitSat]:
    """A solver for each of many questions about small parts. A call costs as much as its solver is large."""
    while True:
        yield from repeat(CircuitSat(aig, wide=False), tuning.CALLS_PER_SOLVER)
