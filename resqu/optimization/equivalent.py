"""The passes that keep every function. They run in the core, and each gives a link for validation."""

import math
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from resqu import tuning
from resqu._core._native import Aig, Sweeper, rewrite
from resqu.circuit.circuit import Circuit, packed_gates, with_functions
from resqu.formula.prefix import Prefix
from resqu.hints.tactics import link_of
from resqu.literals import first_literals, image_of
from resqu.optimization.effort import Effort
from resqu.sat.circuit import CircuitSat, renewed
from resqu.validation.proposals import Link


class Change(NamedTuple):
    circuit: Circuit
    link: Link


def changes(circuit: Circuit, prefix: Prefix | None, effort: Effort, *, keep_depth: bool) -> Iterator[Change]:
    """Circuits that never grow, each linked to the one before. Without a `prefix` there is no sweeping."""
    passes: list[Callable[[Circuit], Change]] = [
        partial(rewritten, sideways=turn % 2 == 1, keep_depth=keep_depth)
        for turn in range(tuning.REWRITING_ROUNDS)
    ]
    if prefix is not None:
        passes.insert(1, lambda circuit: swept(circuit, prefix, effort.part(0.5)))
    sizes, seconds_per_gate = [circuit.gates], tuning.REWRITING_PACE
    most_depth = circuit.depth if keep_depth else math.inf
    for step in passes:
        start = time.monotonic()
        if not circuit.gates or seconds_per_gate * circuit.gates > effort.seconds:
            return
        change = step(circuit)
        if step is passes[0]:
            seconds_per_gate = (time.monotonic() - start) / circuit.gates
        if change.circuit.gates <= circuit.gates and (not keep_depth or change.circuit.depth <= most_depth):
            circuit = change.circuit
            yield change
        sizes.append(circuit.gates)
        last_two_gained_little = len(sizes) > 3 and sizes[-1] > (1 - tuning.LEAST_GAIN) * sizes[-3]
        if last_two_gained_little:
            return


def rewritten(circuit: Circuit, *, sideways: bool, keep_depth: bool) -> Change:
    """See `_core/shrink/rewriting.hpp`."""
    aig = Aig(len(circuit.inputs))
    images = rewrite(aig, packed_gates(circuit), list(circuit.roots.values()), sideways, keep_depth)
    return change_to(circuit, aig, images)


def swept(circuit: Circuit, prefix: Prefix, effort: Effort, model: Circuit | None = None) -> Change:
    """See `_core/shrink/sweeping.hpp`."""
    aig, inputs = Aig(len(circuit.inputs)), first_literals(len(circuit.inputs))
    levels = [prefix.level(v) if v in prefix else len(prefix.blocks) + 1 for v in circuit.inputs]
    sweeper = Sweeper(aig, packed_gates(model) if model else b"", packed_gates(circuit), levels)
    solvers = renewed(aig)
    while not effort.is_spent and (pair := sweeper.question()):
        before = _work_of(solver := next(solvers))
        differ = solver.can_differ(*pair, conflicts=tuning.SWEEP_CONFLICTS)
        effort.propagations -= _work_of(solver) - before + tuning.CALL_WORK
        if differ:
            sweeper.separate(solver.values(inputs))
            effort.propagations -= circuit.gates // tuning.SIMULATED_PER_WORK + len(inputs)
        elif differ is None:
            sweeper.keep()
        else:
            sweeper.merge()
    return change_to(circuit, aig, sweeper.finish())


def _work_of(solver: CircuitSat) -> int:
    return solver.sat.propagations + tuning.ENCODING_WORK * solver.sat.variables


def change_to(circuit: Circuit, aig: Aig, images: bytes) -> Change:
    image = memoryview(images).cast("I")
    gates, roots = aig.cones([image_of(image, root) for root in circuit.roots.values()])
    return Change(with_functions(circuit, gates, roots), link_of(aig, packed_gates(circuit), images))
