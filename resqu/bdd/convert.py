"""Makes BDD certificates from circuits, and reorders them."""

from resqu.bdd.certificate import BddCertificate, Certificate, certificate_of, forest_of, with_forest
from resqu.bdd.manager import CIRCUIT_HINT, Manager, growing
from resqu.bdd.simulation import Simulation
from resqu.circuit.circuit import Circuit
from resqu.circuit.player import player_of
from resqu.formula.prefix import Prefix
from resqu.system.clock import stage
from resqu.system.frozen import changed
from resqu.system.progress import progress


def other_form(certificate: Certificate, prefix: Prefix | None) -> Certificate:
    """Only a circuit needs the prefix."""
    with stage("extract"):
        if not isinstance(certificate, Circuit):
            return certificate.to_circuit()
        assert prefix is not None
        return from_circuit(certificate, prefix)


def from_circuit(circuit: Circuit, prefix: Prefix) -> BddCertificate:
    """The same functions as BDDs. A variable that the circuit leaves out is a don't-care."""
    skolem = player_of(circuit, prefix)
    roots = {variable: root for variable, root in circuit.roots.items() if variable in prefix}
    manager = Manager()
    with growing("turning the circuit into BDDs", CIRCUIT_HINT):
        simulation = Simulation(manager, circuit, roots.values(), manager.literal)
        functions = {}
        for done, (variable, root) in enumerate(roots.items()):
            progress("building BDDs", done, len(roots))
            functions[variable] = (function := simulation.take(root), ~function)
        manager.reorder()
        certificate = certificate_of(manager, prefix, skolem, functions, partial=circuit.partial)
    return changed(certificate, names=circuit.names)


def reordered(certificate: BddCertificate) -> BddCertificate:
    """The same certificate after sifting, which pays once `select` has dropped functions."""
    manager = Manager(reordering=False)
    with growing("reordering the BDDs"):
        functions = manager.load(forest_of(certificate))
        manager.reordering = True
        manager.reorder()
        forest = manager.dump(functions)
    return with_forest(certificate, forest.among(certificate.inputs), certificate.outputs)
