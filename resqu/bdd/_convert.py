"""Makes BDD certificates from circuits and from RFAO arrays."""

from __future__ import annotations

from itertools import chain

from resqu._progress import progress
from resqu.bdd._certificate import BddCertificate, certificate_of
from resqu.bdd._fit import player_of, require_fit
from resqu.bdd._freedom import loosen_herbrand, loosen_skolem, without
from resqu.bdd._manager import Function, Manager, Pair, growing
from resqu.bdd._simulation import Simulation
from resqu.circuit._circuit import Circuit
from resqu.circuit._rfao import Rfao
from resqu.formula._formula import Formula
from resqu.formula._prefix import Prefix

_MOST_NODES_FOR_FREEDOM = 3_000


def from_circuit(
    circuit: Circuit, formula_or_prefix: Formula | Prefix, *, reordering: bool = True
) -> BddCertificate:
    """The same functions as BDDs. A variable that the circuit leaves out is a don't-care."""
    prefix = formula_or_prefix.prefix if isinstance(formula_or_prefix, Formula) else formula_or_prefix
    skolem = player_of(circuit, prefix)
    require_fit(circuit, prefix)
    roots = {variable: root for variable, root in circuit._roots.items() if variable in prefix}
    manager = _manager(prefix, skolem, reordering)
    with growing("turning the circuit into BDDs"):
        simulation = Simulation(manager, circuit, roots.values(), manager.literal)
        functions = {}
        for done, (variable, root) in enumerate(roots.items()):
            progress("building BDDs", done, len(roots))
            functions[variable] = (function := simulation.take(root), ~function)
        manager.reorder()
        return certificate_of(manager, prefix, skolem, functions, partial=circuit.partial)


def from_rfao(rfao: Rfao, formula: Formula | None = None, *, reordering: bool = True) -> BddCertificate:
    """The strategy of a proof. The points that the proof leaves free are don't-cares where that is safe.

    Without the `formula`, that is known only for the variables that no later array reads.
    """
    manager = _manager(rfao.prefix, rfao.skolem, reordering)
    with growing("turning the proof into BDDs"):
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
        if (len(nodes) - done) % 8 == 1 and len(free) > _MOST_NODES_FOR_FREEDOM:
            free = manager.false
    return manager.restrict(function, ~free), free


def reordered(certificate: BddCertificate) -> BddCertificate:
    """The same certificate after sifting, which pays once `select` has dropped functions."""
    manager = Manager(reordering=False)
    with growing("reordering the BDDs"):
        functions = manager.load(certificate._forest)
        manager.reordering = True
        manager.reorder()
        forest = manager.dump(functions)
    return certificate._with(forest.among(certificate.inputs), certificate.outputs)


def _manager(prefix: Prefix, skolem: bool, reordering: bool) -> Manager:
    return Manager(() if reordering else prefix._sides(skolem)[1], reordering=reordering)
