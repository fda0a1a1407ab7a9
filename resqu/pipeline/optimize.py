"""From a certificate to a smaller circuit within a budget, alone or as a stage."""

from resqu.bdd.certificate import Certificate, as_circuit
from resqu.circuit.circuit import Circuit, packed_gates, with_functions
from resqu.formats.readers import read_formula
from resqu.formula.formula import Formula
from resqu.optimization.incumbent import Task
from resqu.optimization.optimize import shrink
from resqu.optimization.result import Optimization
from resqu.pipeline.forms import in_form
from resqu.pipeline.obtain import stored_strategy
from resqu.pipeline.plan import Plan
from resqu.proof.proof import Proof
from resqu.system.clock import stage
from resqu.system.input import Path
from resqu.system.progress import announce
from resqu.system.record import replaced
from resqu.validation.agreement import agreement
from resqu.validation.conversion import carry_over
from resqu.validation.verdict import Claim, Outcome, Unvalidated, Verdict


def optimize(
    certificate: Path | Certificate,
    formula: Path | Formula | None = None,
    *,
    proof: Path | Proof | None = None,
    budget: float = 30.0,
) -> Optimization:
    """The smallest circuit with the same ports that can be found and proved in `budget` seconds.

    With `formula`, the functions may change as long as the strategy wins. Without it, the result is
    equivalent. `proof` is accepted and not needed.
    """
    strategy = stored_strategy(certificate, None if formula is None else read_formula(formula))
    given = in_form(
        [Unvalidated(formula=strategy.formula, certificate=strategy.certificate)], "circuit", None
    )
    circuit, verdict, notes = _smallest(given, strategy.formula, budget, keep_depth=False)
    return Optimization(circuit, notes, verdict is not None)


def optimized(outcome: Outcome, plan: Plan) -> Outcome:
    """A validated circuit gives way only to one that is validated too."""
    assert plan.budget is not None
    with stage("optimize"):
        formula = None if plan.check == "dependencies" else outcome.formula
        circuit, verdict, notes = _smallest(outcome, formula, plan.budget, keep_depth=plan.keep_depth)
    for note in notes:
        announce(note)
    return (verdict or outcome) if isinstance(outcome, Verdict) else replaced(outcome, certificate=circuit)


def _smallest(
    outcome: Outcome, formula: Formula | None, budget: float, *, keep_depth: bool
) -> tuple[Circuit, Verdict | None, tuple[str, ...]]:
    """The verdict is that the circuit wins. Without one, it has been shown to agree with the given one."""
    circuit, known = as_circuit(outcome.certificate), outcome if isinstance(outcome, Verdict) else None
    task = Task(circuit=circuit, formula=formula, verdict=known, keep_depth=keep_depth)
    verdict, notes = shrink(task, budget)
    if verdict is not None:
        smaller = as_circuit(verdict.certificate)
        smaller = with_functions(circuit, packed_gates(smaller), (smaller.roots[v] for v in circuit.outputs))
        if formula and verdict.proves(
            Claim(formula, smaller, known is not None and known.claim.where_possible)
        ):
            return smaller, carry_over(verdict, smaller), notes
        if verdict.proves(Claim(agreement(circuit), smaller)):
            return smaller, None, notes
    return circuit, None, notes
