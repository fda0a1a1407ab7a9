"""The facts that a link keeps a circuit's functions."""

from collections.abc import Sequence

from resqu import tuning
from resqu._core._native import Aig, Derivation, Embedding, follow_link
from resqu.evidence.solver import ProvingSat
from resqu.literals import negated
from resqu.system.errors import InternalError
from resqu.system.progress import progress
from resqu.validation.proposals import Link

Equality = tuple[int, int, int, int]
"""Two literals of a derivation, the fact that the first implies the second, and the converse."""


def itself(literal: int) -> Equality:
    return literal, literal, 0, 0


def turned(equality: Equality) -> Equality:
    one, other, forth, back = equality
    return other, one, back, forth


def across(
    derivation: Derivation, link: Link, inputs: Sequence[int], gates: bytes, roots: Sequence[int]
) -> list[Equality]:
    """For each root of the gates over `inputs`, that it equals its image."""
    aig = Aig(len(inputs))
    _, pairs = follow_link(aig, *link, gates, list(roots))
    graph, proved = Embedding(derivation, aig, inputs), {}
    for done, (one, other) in enumerate(pairs):
        progress("proving a change", done, len(pairs))
        if done % tuning.CALLS_PER_SOLVER == 0:
            solver = ProvingSat(graph, aig, wide=False)
        proved[one, other] = _implies(solver, one, other), _implies(solver, other, one)
    return graph.follow(aig, link.images, link.cuts, gates, roots, proved)


def _implies(solver: ProvingSat, one: int, other: int) -> int:
    if (fact := solver.refute([one, negated(other)])) is None:
        raise InternalError("a change of the circuit does not keep its functions")
    solver.require_any([negated(one), other], fact)
    return fact
