"""Whose strategy a certificate is."""

from typing import Protocol

from resqu.formula.prefix import Prefix
from resqu.system.errors import CertificateError


class Ports(Protocol):
    @property
    def inputs(self) -> tuple[int, ...]: ...
    @property
    def outputs(self) -> tuple[int, ...]: ...
    @property
    def skolem(self) -> bool | None: ...


def player_of(certificate: Ports, prefix: Prefix) -> bool:
    """True if the strategy is the existential player's. For an unmarked circuit, its ports tell."""
    if certificate.skolem is not None:
        return certificate.skolem
    for variable in (*certificate.outputs, *certificate.inputs):
        if variable in prefix:
            return prefix.is_existential(variable) == (variable in certificate.outputs)
    raise CertificateError("the circuit names no variable of the formula, so its player cannot be told")
