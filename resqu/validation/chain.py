"""Carries a verdict from a circuit to a smaller one that computes the same."""

from resqu._core._native import Aig, follow_link
from resqu.bdd.certificate import as_circuit
from resqu.circuit.circuit import packed_gates, with_functions
from resqu.sat.circuit import renewed
from resqu.system.errors import InternalError
from resqu.system.frozen import changed
from resqu.system.progress import progress
from resqu.validation.proposals import Link
from resqu.validation.route import Route
from resqu.validation.seal import SEAL
from resqu.validation.structure import require_structure
from resqu.validation.verdict import Verdict


def follow(verdict: Verdict, link: Link) -> Verdict:
    """The verdict on the circuit that the link leads to. Raises `InternalError` if the link is wrong.

    Truth tables prove most of a link, in the core. SAT search has the rest.
    """
    circuit = as_circuit(verdict.certificate)
    aig = Aig(len(circuit.inputs))
    roots, pairs = follow_link(aig, *link, packed_gates(circuit), list(circuit.roots.values()))
    for done, (pair, solver) in enumerate(zip(pairs, renewed(aig), strict=False)):
        progress("proving a change", done, len(pairs))
        if solver.can_differ(*pair) is not False:
            raise InternalError("a change of the circuit does not keep its functions")
    obligation = verdict.obligation._replace(certificate=with_functions(circuit, *aig.cones(roots)))
    require_structure(obligation)
    route = verdict.route or Route(verdict.obligation)
    route = route._replace(changes=(*route.changes, (circuit, link)))
    return Verdict(SEAL, obligation, changed(verdict.report, changes=verdict.report.changes + 1), route)
