"""What a solver, a proof or a file gives, before it is validated."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from resqu.bdd.certificate import Certificate
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import Circuit
from resqu.formula.formula import Formula
from resqu.literals import FALSE
from resqu.validation.proposals import Lemmas
from resqu.validation.verdict import Verdict

if TYPE_CHECKING:
    from resqu.proof.proof import Proof


class Strategy(NamedTuple):
    """One player's functions, with hints for their validation. Nothing in it is believed.

    It has no formula: validation takes that from the user's claim.
    """

    certificate: Certificate
    proof: Proof | None = None
    """The proof that the circuit is said to come from."""
    is_extracted: bool = False
    """Whether it has just been built from `proof`, which can then give BDDs with don't-cares too."""
    steps: int = 0
    """The inferences of the proof or log that it came from."""
    lemmas: Lemmas = Lemmas()
    sat: str = "minisat"
    """The SAT solver that suits those lemmas."""
    verdict: Verdict | None = None
    """One that validation has given already. It counts only for the very obligation that it is about."""
    solver: str = ""
    """The name of the one that found it."""


def circuit_of(certificate: Certificate) -> Circuit:
    """BDDs are converted, and nothing checks that."""
    return certificate if isinstance(certificate, Circuit) else certificate.to_circuit()


def decoded(strategy: Strategy, formula: Formula | None) -> Strategy:
    """From a strategy for a formula's encoding to one for the formula.

    The proof stays, and gives validation the functions of the helper variables as witnesses.
    """
    if formula is None or not formula.has_gates:
        return strategy
    return strategy._replace(certificate=without_helpers(strategy.certificate, formula), verdict=None)


def without_helpers(whole: Certificate, formula: Formula) -> Circuit:
    """Helper variables are innermost, so no function of a right strategy reads them."""
    own = [variable for variable in whole.outputs if variable in formula.prefix]
    circuit = whole if isinstance(whole, Circuit) else whole.select(own).to_circuit()
    builder = CircuitBuilder(variable for variable in circuit.inputs if variable in formula.prefix)
    inputs = dict.fromkeys(circuit.inputs, FALSE) | builder.inputs
    functions = dict(zip(own, builder.graft(circuit, inputs, [circuit.roots[v] for v in own]), strict=True))
    return builder.finish(functions, circuit.skolem, partial=whole.partial, top=formula.max_variable)
