"""From a certificate to a smaller circuit within a budget, alone or as a stage."""

from dataclasses import dataclass
from typing import overload

from resqu.bdd.certificate import Certificate, as_circuit
from resqu.circuit.circuit import Circuit, packed_gates, with_functions
from resqu.formats.readers import read_formula
from resqu.formula.formula import Formula
from resqu.optimization.incumbent import Task
from resqu.optimization.optimize import shrink
from resqu.pipeline.forms import in_form
from resqu.pipeline.obtain import stored_strategy
from resqu.proof.proof import Proof
from resqu.system.clock import stage
from resqu.system.input import Path
from resqu.system.progress import announce
from resqu.validation.agreement import agreement
from resqu.validation.claims import Obligation
from resqu.validation.conversion import carry_over
from resqu.validation.verdict import Outcome, Unvalidated, Verdict


@dataclass(frozen=True)
class Optimization:
    """The smallest circuit that was proved, with `notes` on what was left out."""

    circuit: Circuit
    notes: tuple[str, ...] = ()
    wins: bool = False
    """Whether SAT search has shown that it wins. If not, it is equivalent to the one given."""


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
    played = None if formula is None else read_formula(formula)
    given = in_form([Unvalidated(played, stored_strategy(certificate, played).certificate)], "circuit")
    circuit, verdict, notes = _smallest(given, played, budget, keep_depth=False)
    return Optimization(circuit, notes, verdict is not None)


@overload
def optimized(outcome: Verdict, formula: Formula, budget: float, *, keep_depth: bool = False) -> Verdict: ...
@overload
def optimized(
    outcome: Outcome, formula: Formula | None, budget: float, *, keep_depth: bool = False
) -> Outcome: ...
def optimized(
    outcome: Outcome, formula: Formula | None, budget: float, *, keep_depth: bool = False
) -> Outcome:
    """The stage. A validated circuit gives way only to one that is validated too."""
    outcome = in_form([outcome], "circuit")
    with stage("optimize"):
        circuit, verdict, notes = _smallest(outcome, formula, budget, keep_depth=keep_depth)
    for note in notes:
        announce(note)
    return (verdict or outcome) if isinstance(outcome, Verdict) else outcome._replace(certificate=circuit)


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
            Obligation(formula, smaller, known.obligation.premise if known else None)
        ):
            return smaller, carry_over(verdict, smaller), notes
        if verdict.proves(Obligation(agreement(circuit), smaller)):
            return smaller, None, notes
    return circuit, None, notes
