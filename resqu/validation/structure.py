"""The first half of every validation: whether the claim is well formed."""

from resqu.bdd.certificate import check_consistency
from resqu.circuit.circuit import Circuit
from resqu.circuit.player import player_of
from resqu.formula.formula import Formula
from resqu.system.errors import CertificateError, InputError
from resqu.system.record import replaced
from resqu.validation.dependencies import require_fit
from resqu.validation.report import Refuted, Validation
from resqu.validation.verdict import Claim


def require_structure(claim: Claim) -> bool:
    """Gives True for the existential player. Raises `Refuted` if the ports or dependencies are wrong."""
    formula, certificate, where_possible = claim
    if where_possible:
        require_specification(formula)
    try:
        if both := set(certificate.inputs).intersection(certificate.outputs):
            raise CertificateError(f"variable {min(both)} is both an input and an output")
        require_fit(certificate, formula.prefix)
        if where_possible and not set(formula.prefix.universals).isdisjoint(certificate.outputs):
            raise CertificateError("the circuit gives the specification's inputs, not its outputs")
        if not isinstance(certificate, Circuit):
            check_consistency(certificate)
    except CertificateError as error:
        report = report_on(claim, "structure", certificate.skolem)
        raise Refuted(replaced(report, valid=False, reason=str(error))) from None
    return where_possible or player_of(certificate, formula.prefix)


def require_specification(formula: Formula) -> None:
    kinds = [kind for kind, _ in formula.prefix.blocks]
    if kinds not in ([], ["a"], ["e"], ["a", "e"]):
        shape = " ".join(kinds[:6]) + (" ..." if kinds[6:] else "")
        raise InputError(
            f"a specification has universal inputs and then existential outputs, but this prefix is {shape} "
            "(free variables count as a first e); 'resqu solve' takes any prefix"
        )


def report_on(claim: Claim, method: str, skolem: bool | None) -> Validation:
    """The report for a claim that holds."""
    answer, partial = None if claim.where_possible else skolem, claim.certificate.partial
    return Validation(
        valid=True, answer=answer, method=method, partial=partial, where_possible=claim.where_possible
    )
