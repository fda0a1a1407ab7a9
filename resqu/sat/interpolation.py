"""Craig interpolants, from the DRUP proof of a SAT call."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from resqu._core import _native
from resqu.sat.solver import Sat

Clauses = Sequence[Sequence[int]]


class Interpolant(NamedTuple):
    literal: int
    """Of the AIG. A implies it, and it contradicts B."""
    steps: list[tuple[list[int], int]]
    """The proof's lemmas in order, each with its partial interpolant. Where that is false, A implies the
    lemma's literals that B lacks. Where it is true, B implies the others."""


def interpolate(
    a: Clauses, b: Clauses, shared: Mapping[int, int], aig: _native.Aig, *, conflicts: int = 0
) -> Interpolant | None:
    """None if A and B have a model together, or if a budget of `conflicts` runs out.

    `shared` gives a literal of `aig` for at least each variable that occurs in both.
    """
    names = [0, *sorted(set(map(abs, chain.from_iterable(chain(a, b)))))]
    numbers = {sign * name: sign * number for number, name in enumerate(names) for sign in (1, -1)}
    a, b = (list(_renamed(part, numbers)) for part in (a, b))
    sat = Sat("glucose", proof=True)
    sat.add_all(chain(a, b))
    if sat.solve(conflicts=conflicts) is not False:
        return None
    literals = {number: shared[name] for number, name in enumerate(names) if name in shared}
    steps = _native.interpolate(aig, a, b, len(names) - 1, literals, sat.proof())
    named = [([names[x] if x > 0 else -names[-x] for x in lemma], partial) for lemma, partial in steps]
    return Interpolant(steps[-1][1], named)


def _renamed(clauses: Clauses, numbers: Mapping[int, int]) -> Iterator[list[int]]:
    return ([numbers[literal] for literal in clause] for clause in clauses)
