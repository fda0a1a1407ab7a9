"""RFAO arrays as decision lists, before the winner's functions are substituted into each other."""

from collections.abc import Mapping
from typing import NamedTuple

from resqu.circuit.circuit import Circuit
from resqu.formula.prefix import Prefix


class Rfao(NamedTuple):
    """A variable takes the value of the first of its nodes that fires. Where none does, it is free.

    Any choice at the free points wins, as long as later arrays read the value that was chosen.
    """

    prefix: Prefix
    skolem: bool
    circuit: Circuit
    """Holds the nodes' gates and has no outputs. Its inputs are all of `prefix.variables`, the winner's
    too; a node reads only blocks before that of its variable."""
    arrays: Mapping[int, bytes]
    """For each of the winner's variables, in prefix order: pairs of unsigned 32-bit literals."""

    def nodes(self, variable: int) -> list[tuple[int, int]]:
        """The literals in `circuit` of when each node fires and of the value that it gives."""
        literals = memoryview(self.arrays[variable]).cast("I")
        return list(zip(literals[::2], literals[1::2], strict=True))
