"""Whether a circuit computes what an earlier one does, change by change."""

from resqu._core._native import Aig, follow_link
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.sat.circuit import CircuitSat
from resqu.strategy.chain import Chain
from resqu.system.progress import progress


def leads_to(chain: Chain, circuit: Circuit) -> bool:
    """Truth tables prove most changes, in the core. SAT search has the rest."""
    start = chain.start
    gates, roots = packed_gates(start), list(start.roots.values())
    for link in chain.links:
        aig = Aig(len(start.inputs))
        roots, pairs = follow_link(aig, link.gates, link.images, gates, roots)
        solver = CircuitSat(aig, wide=False)
        for done, (one, other) in enumerate(pairs):
            progress("proving a change", done, len(pairs))
            for sign in (0, 1):
                if solver.solve([one ^ sign, other ^ sign ^ 1]):
                    return False
                solver.require_any([one ^ sign ^ 1, other ^ sign])
        gates, roots = aig.cones(roots)
    functions = dict(zip(start.outputs, roots, strict=True))
    return circuit == Circuit(start.inputs, gates, functions, start.skolem, partial=start.partial)
