"""Whether a certificate of either kind suits a prefix: the right player's variables, over earlier moves."""

from __future__ import annotations

from resqu._errors import CertificateError
from resqu.circuit._circuit import Circuit
from resqu.formula._prefix import Prefix

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    from resqu.bdd._certificate import BddCertificate

Certificate: TypeAlias = "Circuit | BddCertificate"

PLAYERS = {True: "existential", False: "universal"}


def player_of(certificate: Certificate, prefix: Prefix) -> bool:
    """True if the strategy is the existential player's. For an unmarked circuit, its ports tell."""
    if certificate.skolem is not None:
        return certificate.skolem
    for variable in (*certificate.outputs, *certificate.inputs):
        if variable in prefix:
            return prefix.is_existential(variable) == (variable in certificate.outputs)
    raise CertificateError("the circuit names no variable of the formula, so its player cannot be told")


def require_fit(certificate: Certificate, prefix: Prefix) -> None:
    """Raises `CertificateError` unless each function is the winner's and reads only earlier moves.

    A function for a variable that the formula does not have is harmless, and passed over.
    """
    skolem = player_of(certificate, prefix)
    # The last input that each output reads, with the inputs that nothing may read coming last of all.
    ranks = {v: rank for rank, v in enumerate(prefix.variables) if prefix.is_existential(v) != skolem}
    inputs = sorted(certificate.inputs, key=lambda variable: ranks.get(variable, len(prefix.variables)))
    weights = {variable: weight for weight, variable in enumerate(inputs, 1)}
    for variable, weight in zip(certificate.outputs, _heaviest_inputs(certificate, weights), strict=True):
        if variable not in prefix:
            continue
        if prefix.is_existential(variable) != skolem:
            whose = f"the {PLAYERS[skolem]} player's strategy"
            raise CertificateError(
                f"{whose} has a function for the {PLAYERS[not skolem]} variable {variable}"
            )
        if weight == 0:
            continue
        reading = f"the function of variable {variable} reads variable {(read := inputs[weight - 1])}"
        if read not in ranks:
            raise CertificateError(f"{reading}, which is no {PLAYERS[not skolem]} variable of the formula")
        if prefix.level(read) > prefix.level(variable):
            raise CertificateError(f"{reading}, which is quantified after it")


def _heaviest_inputs(certificate: Certificate, weights: dict[int, int]) -> list[int]:
    if isinstance(certificate, Circuit):
        return certificate._highest([weights[variable] for variable in certificate.inputs])
    heaviest = [0, 0]
    for variable, then, otherwise in certificate._forest.nodes:
        heaviest.append(max(weights[variable], heaviest[then], heaviest[abs(otherwise)]))
    return [max(heaviest[abs(root)] for root in pair) for pair in certificate._roots.values()]
