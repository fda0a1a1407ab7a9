"""Makes a BDD certificate from a proof's RFAO arrays."""

from collections.abc import Mapping
from itertools import chain
from typing import NamedTuple

from resqu import tuning
from resqu._core import _native
from resqu.bdd.certificate import BddCertificate, certificate_of
from resqu.bdd.manager import CIRCUIT_HINT, Function, Manager, Pair, growing
from resqu.bdd.simulation import Simulation
from resqu.circuit.circuit import Circuit
from resqu.extraction.freedom import loosen_herbrand, loosen_skolem, without
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.proof.proof import Proof, trace_of
from resqu.system.progress import progress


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


def rfao_arrays(proof: Proof) -> Rfao:
    trace = trace_of(proof)
    counts, gates, arrays = trace.walk(_native.Core.extract_arrays)
    trace.summarise(counts)
    prefix = proof.prefix
    nodes = Circuit(prefix.variables, gates, {}, proof.answer)
    return Rfao(prefix, proof.answer, nodes, dict(zip(prefix.sides(proof.answer)[0], arrays, strict=True)))


def from_rfao(rfao: Rfao, formula: Formula | None = None, *, reordering: bool = True) -> BddCertificate:
    """The strategy of a proof. The points that the proof leaves free are don't-cares where that is safe.

    Without the `formula`, that is known only for the variables that no later array reads.
    """
    manager = Manager(() if reordering else rfao.prefix.sides(rfao.skolem)[1], reordering=reordering)
    with growing("turning the proof into BDDs", CIRCUIT_HINT):
        pairs, free = _follow_arrays(manager, rfao)
        if formula is not None and free:
            (loosen_skolem if rfao.skolem else loosen_herbrand)(manager, formula, pairs, free)
        free.clear()
        manager.reorder()
        return certificate_of(manager, rfao.prefix, rfao.skolem, pairs)


def _follow_arrays(manager: Manager, rfao: Rfao) -> tuple[dict[int, Pair], dict[int, Function]]:
    """A winning pair for each variable, and the free points that got a value for a later array's sake."""
    functions: dict[int, Function] = {}
    free: dict[int, Function] = {}
    were_read = set()

    def read(variable: int) -> Function:
        were_read.add(variable)
        return functions[variable] if variable in functions else manager.literal(variable)

    wanted = chain.from_iterable(memoryview(array).cast("I") for array in rfao.arrays.values())
    simulation = Simulation(manager, rfao.circuit, wanted, read)
    for done, variable in enumerate(rfao.arrays):
        progress("building BDDs", done, len(rfao.arrays))
        functions[variable], free[variable] = _follow_array(manager, simulation, rfao.nodes(variable))
    pairs = {v: (f, ~f) if v in were_read else without((f, ~f), free[v]) for v, f in functions.items()}
    return pairs, {v: points for v, points in free.items() if v in were_read and points != manager.false}


def _follow_array(
    manager: Manager, simulation: Simulation, nodes: list[tuple[int, int]]
) -> tuple[Function, Function]:
    """A function that has the value of the first node that fires, and the points where none does.

    As a BDD, these points can be far larger than the function. Then they are given up.
    """
    function, free = manager.false, manager.true
    for done, (fires, value) in enumerate(reversed(nodes)):
        test, then = simulation.take(fires), simulation.take(value)
        function = manager.choose(test, then, function) if done else then
        free &= ~test
        if (len(nodes) - done) % 8 == 1 and len(free) > tuning.FREEDOM_NODES:
            free = manager.false
    return manager.restrict(function, ~free), free
