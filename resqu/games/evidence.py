"""The obligation of a solution, with every gate of its files as it stands. docs/evidence.md defines it."""

from collections.abc import Sequence
from functools import reduce

from resqu.circuit.circuit import Circuit
from resqu.formats.aiger_design import Listing, listing_of
from resqu.formats.qaiger import read_qaiger
from resqu.formats.syntcomp import aiger_text, symbols_of
from resqu.literals import TRUE, first_literals, negated, positive, signed_like
from resqu.system.input import Input
from resqu.validation.claims import Obligation
from resqu.validation.games import rank_falls, stays_safe


class _Gates:
    """Each gate is made as it is asked for, even if it exists already."""

    def __init__(self, inputs: int) -> None:
        self.rows: list[tuple[int, ...]] = []
        self._first = 2 * inputs + 2

    def _both(self, left: int, right: int) -> int:
        self.rows.append((self._first + 2 * len(self.rows), left, right))
        return self.rows[-1][0]

    def all(self, literals: Sequence[int]) -> int:
        return reduce(self._both, literals) if literals else TRUE

    def any(self, literals: Sequence[int]) -> int:
        return negated(self.all(list(map(negated, literals))))

    def copy(self, file: Listing, leaves: Sequence[int]) -> list[int]:
        """Gives the outputs and the next states. The `leaves` stand for the inputs and the latches."""
        first = self._first + 2 * len(self.rows)
        written = (0, *file.inputs, *(row[0] for row in (*file.latches, *file.gates)))
        images = dict(zip(written, (0, *leaves, *range(first, first + 2 * len(file.gates), 2)), strict=True))
        self.rows += (tuple(signed_like(images[positive(x)], x) for x in gate) for gate in file.gates)
        return [
            signed_like(images[positive(x)], x) for x in (*file.outputs, *(row[1] for row in file.latches))
        ]


def obligation_of(solution: Input, witness: Input, *, for_controller: bool) -> Obligation:
    """All its variables are universal, since the solution holds the winner's functions."""
    closed, conditions = listing_of(solution), listing_of(witness)
    leaves = list(first_literals(len(closed.inputs) + len(closed.latches)))
    gates = _Gates(len(leaves))
    error, *nexts = gates.copy(closed, leaves)
    states = ([(*row, 0)[2] for row in closed.latches], leaves[len(closed.inputs) :], nexts)
    first, now, then = (gates.copy(conditions, state) for state in states)
    root = (stays_safe if for_controller else rank_falls)(gates, error, first, now, then)
    symbols = symbols_of([f"1 v{literal}" for literal in leaves], [], [])
    file = Listing(len(leaves) + len(gates.rows), leaves, [], [root], [], [], gates.rows, symbols)
    formula = read_qaiger(Input(solution.name, aiger_text(file, "an obligation")))
    assert formula is not None
    return Obligation(formula, Circuit((), b"", {}, True))
