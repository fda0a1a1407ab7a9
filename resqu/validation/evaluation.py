"""Looks for a play that beats a certificate by evaluating the miter: on all plays, or on BDDs.

These reach what SAT search does not, such as dense parities and products. They leave no refutation.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import cycle, product
from typing import Any

from resqu._core._native import Aig
from resqu.bdd.manager import Manager, growing
from resqu.literals import FALSE, first_literals, is_negated, negated, positive
from resqu.system.progress import progress
from resqu.validation.miter import Loss, Miter
from resqu.validation.proposals import UndecidedError

_AT_ONCE = 16
"""Inputs whose plays are the bits of one number."""
_SAMPLES = 2048
"""Gates whose BDDs are measured. To measure one takes longer than to build it."""


def loss_among_all_plays(miter: Miter, most_work: int) -> Loss | None:
    """Raises `UndecidedError` at once if the plays times the gates are more than `most_work`."""
    root = miter.aig.conjoin(miter.lost, miter.premise)
    gates = _gates(miter.aig, root)
    inputs = sorted(_reads(gates, root).keys() - gates.keys() - {FALSE})
    if len(gates) << len(inputs) > most_work:
        raise UndecidedError
    inner, outer = inputs[:_AT_ONCE], inputs[_AT_ONCE:]
    columns, plays = {FALSE: 0}, 1
    for x in inner:  # each doubles the plays, and is true in the new half
        columns = {earlier: column << plays | column for earlier, column in columns.items()}
        columns[x] = (1 << plays) - 1 << plays
        plays *= 2
    everywhere = (1 << plays) - 1
    for done, constants in enumerate(product((0, everywhere), repeat=len(outer))):
        progress("trying all plays", done, 1 << len(outer))
        columns.update(zip(outer, constants, strict=True))
        if lost := _evaluated(gates, root, columns, everywhere.__xor__):
            play = lost.bit_length() - 1
            return miter.loss([columns.get(x, 0) >> play & 1 == 1 for x in first_literals(miter.aig.inputs)])
    return None


def loss_by_bdds(miter: Miter, order: Sequence[int], most_nodes: int) -> Loss | None:
    """`order` has the miter's inputs. Raises `UndecidedError` after BDDs with about `most_nodes` in all."""
    root = miter.aig.conjoin(miter.lost, miter.premise)
    for cut_point, function in miter.definitions.items():
        root = miter.aig.conjoin(root, negated(miter.aig.parity(cut_point, function)))
    gates = _gates(miter.aig, root)
    weights = cycle([len(gates) // _SAMPLES + 1] + [0] * (len(gates) // _SAMPLES))

    def charge(function: Any) -> None:
        nonlocal most_nodes
        if weight := next(weights):
            most_nodes -= weight * len(function)
        if most_nodes < 0:
            raise UndecidedError

    with growing("evaluating the miter"):
        manager = Manager(order, reordering=False)
        inputs = first_literals(miter.aig.inputs)
        functions = {FALSE: manager.false} | {x: manager.literal(x) for x in inputs}
        lost = _evaluated(gates, root, functions, lambda function: ~function, charge)
        if lost == manager.false:
            return None
        play = manager.pick(lost)
    return miter.loss([play.get(x, False) for x in inputs])


def _gates(aig: Aig, root: int) -> dict[int, tuple[int, int]]:
    return {gate: aig.operands(gate) for gate in aig.cone([root])}


def _reads(gates: Mapping[int, tuple[int, int]], root: int) -> Counter[int]:
    return Counter([positive(root), *(positive(x) for operands in gates.values() for x in operands)])


def _evaluated(
    gates: Mapping[int, tuple[int, int]],
    root: int,
    inputs: Mapping[int, Any],
    complement: Callable[[Any], Any],
    charge: Callable[[Any], None] = lambda _: None,
) -> Any:
    """A value is anything with `&`. Each is dropped after its last use."""
    values, reads = dict(inputs), _reads(gates, root)

    def read(literal: int) -> Any:
        node = positive(literal)
        reads[node] -= 1
        value = values[node] if reads[node] else values.pop(node)
        return complement(value) if is_negated(literal) else value

    for gate, (left, right) in gates.items():
        values[gate] = read(left) & read(right)
        charge(values[gate])
    return read(root)
