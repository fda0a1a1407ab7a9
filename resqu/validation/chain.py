"""Whether a circuit computes what an earlier one does, change by change."""

from resqu._core._native import Aig, follow_link
from resqu.circuit.circuit import packed_gates, with_functions
from resqu.formula.formula import Formula
from resqu.sat.circuit import renewed
from resqu.strategy.chain import Chain
from resqu.strategy.verdict import Validation
from resqu.system.progress import progress
from resqu.system.record import replaced
from resqu.validation.validate import check_dependencies


def validate_chain(formula: Formula, chain: Chain, start: Validation) -> Validation:
    """The verdict on the chain's end, given that on its start."""
    if not start or (not chain.links and chain.end == chain.start):
        return start
    if not (fit := check_dependencies(formula, chain.end)):
        return fit
    if not holds(chain):
        return replaced(start, valid=False, reason="a change of the circuit does not keep its functions")
    return replaced(start, changes=len(chain.links))


def holds(chain: Chain) -> bool:
    """Truth tables prove most changes, in the core. SAT search has the rest."""
    start = chain.start
    gates, roots = packed_gates(start), list(start.roots.values())
    for link in chain.links:
        aig = Aig(len(start.inputs))
        roots, pairs = follow_link(aig, link.gates, link.images, gates, roots)
        for done, (pair, solver) in enumerate(zip(pairs, renewed(aig), strict=False)):
            progress("proving a change", done, len(pairs))
            if solver.can_differ(*pair):
                return False
        gates, roots = aig.cones(roots)
    return chain.end == with_functions(start, gates, roots)
