"""Proposes a refutation of the miter along the proof that a circuit came from."""

from functools import partial

from resqu._core._native import Core, Rules, RupChecker, propose_refutation
from resqu.circuit.circuit import Circuit
from resqu.formula.formula import Formula
from resqu.proof.proof import Proof, against, trace_of
from resqu.proof.trace import Trace
from resqu.system.errors import InternalError
from resqu.system.input import Path
from resqu.system.ledger import during
from resqu.system.output import Outputs
from resqu.validation.claims import Obligation
from resqu.validation.cnf import CnfMiter, by_refutation
from resqu.validation.conversion import follows
from resqu.validation.structure import require_structure
from resqu.validation.verdict import Verdict

_OTHER_CIRCUIT = "the circuit is not the one that this trace gives; it may be optimised, or another tool's"


def along_proof(
    obligation: Obligation, proof: Proof, cnf: Path | None = None, lrat: Path | None = None
) -> Verdict | str:
    """Only with a verdict are `cnf` and `lrat` written. Otherwise the result says what stood in the way."""
    formula, skolem = obligation.formula, require_structure(obligation)
    trace = trace_of(against(proof, formula.encoding))
    if trace.answer != skolem:
        return "the trace is a proof for the other player"
    miter = CnfMiter(obligation, _witnesses(obligation, trace) if formula.has_gates else None)
    fits: list[bool] = []

    def propose(checker: RupChecker) -> None:
        fits.append(trace.run(partial(propose_refutation, checker)))

    with during("validating along the proof"):
        verdict = by_refutation(miter, propose)
        if fits == [False] and (traced := _as_traced(trace, formula.encoding)) != formula.encoding:
            trace = Trace(trace.outline, traced, trace.core)
            verdict = by_refutation(miter, propose)
        if verdict is None:
            return "the checker refused a lemma that the trace suggests" if fits[-1] else _OTHER_CIRCUIT
        with Outputs() as files:
            if lrat is not None and not miter.is_refuted_by(propose, files.open(lrat)):
                raise InternalError("the refutation failed when it was written")
            if cnf is not None:
                miter.write(files.open(cnf))
    return verdict


def _witnesses(obligation: Obligation, trace: Trace) -> Circuit:
    """The trace's functions for the encoding, in the shape that the obligation's circuit has."""
    own, other = obligation.formula.encoding.prefix.sides(trace.answer)
    known = [v for v in obligation.certificate.outputs if v in obligation.formula.prefix]
    shapes = (False, True) if trace.answer else ()  # only Skolem functions need witnesses
    for shallow in shapes:
        _, gates, roots = trace.run(partial(_extract, shallow=shallow))
        circuit = Circuit(other, gates, dict(zip(own, roots, strict=True)), True)
        if follows(circuit, obligation.certificate, known):
            return circuit
    return Circuit((), b"", {}, trace.answer)


def _extract(core: Core, rules: Rules, *, shallow: bool) -> tuple[object, bytes, list[int]]:
    return core.extract(rules, shallow)


def _as_traced(trace: Trace, formula: Formula) -> Formula:
    """The formula under the trace's prefix, whose order shapes a circuit extracted without the formula."""
    blocks = trace.outline.prefix.blocks
    return Formula(
        ((kind, [v for v in block if v in formula.prefix]) for kind, block in blocks), formula.clauses
    )
