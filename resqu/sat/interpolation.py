"""Craig interpolants, from the DRUP proof of a SAT call."""

from collections.abc import Mapping, Sequence
from itertools import chain

from resqu._core import _native
from resqu.sat.solver import Sat

Clauses = Sequence[Sequence[int]]


def interpolate(a: Clauses, b: Clauses, shared: Mapping[int, int], aig: _native.Aig) -> int | None:
    """A literal of `aig` that A implies and that contradicts B. None if A and B have a model together.

    `shared` gives a literal of `aig` for at least each variable that occurs in both.
    """
    names = [0, *sorted(set(map(abs, chain.from_iterable(chain(a, b)))))]
    numbers = {sign * name: sign * number for number, name in enumerate(names) for sign in (1, -1)}
    a, b = ([[numbers[literal] for literal in clause] for clause in part] for part in (a, b))
    sat = Sat("glucose", proof=True)
    sat.add_all(chain(a, b))
    if sat.solve():
        return None
    literals = {number: shared[name] for number, name in enumerate(names) if name in shared}
    return _native.interpolate(aig, a, b, len(names) - 1, literals, sat.proof())
