"""Whether a certificate follows another: it gives the same value wherever that one gives any.

A strategy wins whatever its don't-cares and omitted variables do, so one that follows it wins too. Showing
this costs about as much as the conversion did, where a new search of the miter could take far longer.
"""

from collections import Counter
from collections.abc import Sequence

from resqu._core._native import Encoder
from resqu.bdd.certificate import BddCertificate, Certificate, forest_of, form_of, load_pairs
from resqu.bdd.manager import Function, Manager, Pair, growing
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import Circuit
from resqu.formula.prefix import Prefix
from resqu.literals import FALSE, is_negated, negated, positive
from resqu.system.errors import InternalError
from resqu.system.frozen import changed
from resqu.system.progress import progress
from resqu.validation.seal import SEAL
from resqu.validation.structure import require_structure
from resqu.validation.verdict import Verdict


def carry_over(verdict: Verdict, certificate: Certificate) -> Verdict:
    """The verdict on the same strategy in another form. Raises `InternalError` if it is not the same."""
    old, obligation = verdict.certificate, verdict.obligation._replace(certificate=certificate)
    skolem = require_structure(obligation)
    require_same(certificate, old, verdict.formula.prefix)
    if skolem != (verdict.report.answer is not False):
        raise InternalError("the converted certificate is the other player's")
    converted = verdict.report.converted or form_of(certificate) != form_of(old)
    return Verdict(SEAL, obligation, changed(verdict.report, converted=converted))


def require_same(new: Certificate, old: Certificate, prefix: Prefix | None) -> None:
    if not follows(new, old, [variable for variable in old.outputs if prefix is None or variable in prefix]):
        raise InternalError("the converted certificate differs from the one that it came from")


def follows(new: Certificate, old: Certificate, variables: Sequence[int]) -> bool:
    """On the functions of `variables`. Two circuits must have the same gates, once those are hashed."""
    if not {*new.outputs}.issuperset(variables):
        return False
    if new == old:
        return True
    if isinstance(new, Circuit) and isinstance(old, Circuit):
        builder = CircuitBuilder({*new.inputs, *old.inputs})
        one, other = (builder.graft(x, builder.inputs, [x.roots[v] for v in variables]) for x in (new, old))
        return one == other
    forest = next(forest_of(x) for x in (old, new) if isinstance(x, BddCertificate))
    manager = Manager(forest.support, reordering=isinstance(old, Circuit))
    with growing("checking the conversion"):
        pairs = zip(_pairs(new, variables, manager), _pairs(old, variables, manager), strict=True)
        return all(was[0] <= now[0] and was[1] <= now[1] for now, was in pairs)


def _pairs(certificate: Certificate, variables: Sequence[int], manager: Manager) -> list[Pair]:
    if isinstance(certificate, Circuit):
        return [(function, ~function) for function in _simulated(certificate, variables, manager)]
    pairs = load_pairs(certificate, manager)
    return [pairs[variable] for variable in variables]


def _simulated(circuit: Circuit, variables: Sequence[int], manager: Manager) -> list[Function]:
    """A tree of gates is taken as one wide gate, and a gate's BDD is dropped after its last use."""
    builder = CircuitBuilder(circuit.inputs)
    roots = builder.graft(circuit, builder.inputs, [circuit.roots[variable] for variable in variables])
    encoder = Encoder(builder.aig, True)
    encoder.expect(roots)
    uses, operands = Counter(map(positive, roots)), dict[int, list[int]]()
    for gate in reversed(builder.aig.cone(roots)):
        if gate in uses:
            operands[gate] = encoder.conjuncts(gate)
            uses.update(map(positive, operands[gate]))
    functions = {x: manager.literal(v) for v, x in builder.inputs.items() if x in uses}
    functions[FALSE] = manager.false

    def take(literal: int) -> Function:
        uses[node := positive(literal)] -= 1
        function = functions[node] if uses[node] else functions.pop(node)
        return ~function if is_negated(literal) else function

    for done, gate in enumerate(reversed(operands)):
        functions[gate] = ~manager.any_of(take(negated(operand)) for operand in operands[gate])
        progress("checking the conversion", done, len(operands))
    return list(map(take, roots))
